using System.Text.RegularExpressions;
using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>A folder of pictures in natural order, in which frame10 follows frame9.</summary>
internal sealed partial class FrameFolder : FrameReader
{
    // Numbers are padded to more digits than any counter or time stamp has, so that they sort as text.
    private const int PaddedDigits = 24;

    // A longer gap in the numbers is another run of files, and no dropped frames.
    private const int LongestGap = 100;

    private static readonly string[] Extensions =
    [
        ".png",
        ".jpg",
        ".jpeg",
        ".tif",
        ".tiff",
        ".bmp",
        ".webp",
        ".ppm",
        ".pgm",
    ];

    private readonly string[] files;
    private readonly double[] times;
    private int index = -1;
    private Size? size;

    public FrameFolder(Clip clip)
    {
        files = Pictures(clip.Path);
        if (clip.Times is null && clip.Rate is null)
            throw new InputException(
                $"{clip.Path}: a folder of frames has no times. "
                    + $"Give {Keys.RecordingRate} (--rate), or a CSV of times in {Keys.RecordingTimes} (--times).",
                Keys.RecordingRate,
                Keys.RecordingTimes
            );
        times = clip.Times ?? [.. FrameNumbers().Select(number => number / clip.Rate!.Value)];
        if (times.Length != files.Length)
            throw new InputException(
                Invariant(
                    $"{clip.TimesPath} has {times.Length} times, but {clip.Path} has {files.Length} frames. "
                        + $"Give one time for each."
                )
            );
    }

    // Hidden files include the "._" twins that macOS leaves on other file systems.
    public static bool IsPicture(string file) =>
        Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
        && !Path.GetFileName(file).StartsWith('.');

    public static string[] Pictures(string folder)
    {
        string[] pictures =
        [
            .. Directory
                .EnumerateFiles(folder)
                .Where(IsPicture)
                .OrderBy(
                    file => Digits().Replace(Path.GetFileName(file), number => number.Value.PadLeft(PaddedDigits, '0')),
                    StringComparer.OrdinalIgnoreCase
                ),
        ];
        return pictures.Length > 0
            ? pictures
            : throw new InputException(
                $"{folder} is a folder with no pictures in it. Name a video, a tracks file or a folder of "
                    + $"PNG, JPEG or TIFF frames."
            );
    }

    /// <summary>Read through .NET, so that any path works on any system.</summary>
    public static Mat ReadPicture(string file)
    {
        byte[] bytes = File.ReadAllBytes(file);
        Mat? picture = bytes.Length > 0 ? Cv2.ImDecode(bytes, ImreadModes.Color) : null;
        return picture?.Empty() == false
            ? picture
            : throw new InputException(
                $"{file} cannot be read as a picture. Replace it, or take it out of the folder."
            );
    }

    public override bool Advance()
    {
        index++;
        if (index >= files.Length)
            return false;
        Time = times[index];
        return true;
    }

    public override bool Decode(Mat into)
    {
        using Mat frame = ReadPicture(files[index]);
        frame.CopyTo(into);
        size ??= frame.Size();
        if (frame.Size() != size)
            throw new InputException(
                $"{files[index]} is not the size of the frames before it. "
                    + $"Keep only one recording's frames in the folder."
            );
        return true;
    }

    public override bool Seek(double time)
    {
        index = times.Count(own => own < time) - 1;
        return true;
    }

    // Where the files count up by one, a missing number is a dropped frame, and the later frames keep their times.
    private IEnumerable<double> FrameNumbers()
    {
        double[] numbers = Array.ConvertAll(files, file =>
            Digits().Matches(Path.GetFileNameWithoutExtension(file)) is [.., var last]
                ? double.Parse(last.ValueSpan, CultureInfo.InvariantCulture)
                : double.NaN
        );
        double[] steps = numbers.Differences();
        return steps.Median() == 1 && steps.All(step => step is >= 1 and < LongestGap)
            ? numbers.Select(number => number - numbers[0])
            : Enumerable.Range(0, files.Length).Select(i => (double)i);
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
