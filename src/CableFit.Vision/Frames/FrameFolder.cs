using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>A folder of pictures, in the order of the numbers in their names.</summary>
internal sealed class FrameFolder(Clip clip, string[] files)
    : PictureSeries(clip, FrameNames.Numbers(files), "a folder of frames")
{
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

    // Hidden files include the "._" twins that macOS leaves on other file systems.
    public static bool IsPicture(string file) =>
        Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
        && !Path.GetFileName(file).StartsWith('.');

    public static string[] Pictures(string folder)
    {
        string[] files = Directory.GetFiles(folder);
        if (Array.FindAll(files, IsPicture) is { Length: > 0 } pictures)
            return FrameNames.InOrder(pictures);
        if (files.Any(file => Path.GetExtension(file).ToLowerInvariant() is ".heic" or ".heif"))
            throw FootageFormats.HeicRefusal(folder);
        throw new InputException(
            $"{folder} is a folder with no pictures in it. Name a video, a tracks file or a folder of "
                + $"PNG, JPEG or TIFF frames."
        );
    }

    /// <summary>Read through .NET, so that any path works on any system. Null if it is damaged.</summary>
    public static Mat? ReadPicture(string file, ImreadModes modes = ImreadModes.Color | ImreadModes.AnyDepth)
    {
        byte[] bytes = File.ReadAllBytes(file);
        try
        {
            return bytes.Length > 0 && Cv2.ImDecode(bytes, modes) is var picture && !picture.Empty() ? picture : null;
        }
        catch (OpenCVException)
        {
            return null;
        }
    }

    protected override Mat? Load(int frame) => ReadPicture(files[frame]);

    protected override string NameOf(int frame) => files[frame];
}
