using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;
using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>
/// A TIFF file with a page for each frame. OpenCV would read all the pages before one again to reach it.
/// </summary>
internal sealed partial class TiffStack : PictureSeries
{
    private readonly string path;
    private readonly Tiff file;
    private readonly long[] pages;

    static TiffStack() => Tiff.SetErrorHandler(new Silence());

    private TiffStack(Clip clip, Tiff file, long[] pages)
        : base(clip, Numbers.Generate(pages.Length, page => (double)page), "a TIFF stack") =>
        (path, this.file, this.pages) = (clip.Path, file, pages);

    /// <summary>Whether it is named as a TIFF file and has a second page, as a photo has not.</summary>
    public static bool IsOne(string path)
    {
        if (Path.GetExtension(path).ToLowerInvariant() is not (".tif" or ".tiff"))
            return false;
        try
        {
            return OrNull(() => Pages(path, most: 2))?.Length > 1;
        }
        catch (InputException)
        {
            return false;
        }
    }

    public static new TiffStack Open(Clip clip)
    {
        InputException Damaged() =>
            new($"{clip.Path} cannot be read as a TIFF stack. It is damaged or cut short: copy or save it again.");
        long[] pages = OrNull(() => Pages(clip.Path, Limits.Rows + 1)) ?? throw Damaged();
        if (pages.Length > Limits.Rows)
            throw new InputException(Invariant($"{clip.Path} is past the limit of {Limits.Rows} frames. Cut it down."));
        Tiff file = OrNull(() => Tiff.Open(clip.Path, "r")) ?? throw Damaged();
        try
        {
            RequireOnePagePerTime(
                clip.Path,
                file.GetField(TiffTag.IMAGEDESCRIPTION)?[0].ToString() ?? "",
                pages.Length
            );
            return pages.Length > 1 ? new TiffStack(clip, file, pages) : throw clip.NoFrames();
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public override void Dispose()
    {
        file.Dispose();
        base.Dispose();
    }

    protected override string NameOf(int frame) => Invariant($"{path}, page {frame + 1},");

    protected override Mat? Load(int frame) =>
        OrNull(() => file.SetSubDirectory(pages[frame]) ? new TiffPage(file).Read() : null);

    // The library fails in many ways on a damaged file.
    private static T? OrNull<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            return null;
        }
    }

    private static long[] Pages(string path, int most)
    {
        using var directories = new TiffDirectories(path);
        return [.. directories.Pages().Take(most)];
    }

    // ImageJ interleaves a hyperstack's channels, and past 4 GB it lists only the first page.
    private static void RequireOnePagePerTime(string path, string description, int pages)
    {
        int Stated(string name) =>
            ImageJCount()
                .Matches(description)
                .Where(count => count.Groups[1].Value == name)
                .Select(count => int.Parse(count.Groups[2].ValueSpan, CultureInfo.InvariantCulture))
                .FirstOrDefault();
        if (
            Stated("channels") > 1
            || (Stated("slices") > 1 && Stated("frames") > 1)
            || (pages == 1 && Stated("images") > 1)
        )
            throw new InputException(
                $"{path} is an ImageJ stack with several pictures for each time, or one past 4 GB. "
                    + $"In ImageJ, make it RGB or take one channel, and save it as an image sequence."
            );
    }

    [GeneratedRegex("^(images|channels|slices|frames)=([0-9]{1,9})$", RegexOptions.Multiline)]
    private static partial Regex ImageJCount();

    // The library would write straight to the terminal.
    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
