using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;
using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>A TIFF file with a page for each frame. OpenCV would read all the pages before one again to reach it.</summary>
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
        using Tiff? file = OrNull(() => Tiff.Open(path, "r"));
        return file?.LastDirectory() == false;
    }

    public static new TiffStack Open(Clip clip)
    {
        InputException Damaged() => new($"{clip.Path} cannot be read as a TIFF stack. It is damaged or cut short: copy or save it again.");
        Tiff file = OrNull(() => Tiff.Open(clip.Path, "r")) ?? throw Damaged();
        try
        {
            long[] pages = OrNull(() => Pages(file, clip.Path)) ?? throw Damaged();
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

    protected override Mat? Load(int frame) => OrNull(() => file.SetSubDirectory(pages[frame]) ? new TiffPage(file).Read() : null);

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

    // Where each begins, without the small previews.
    private static long[] Pages(Tiff file, string path)
    {
        string description = file.GetField(TiffTag.IMAGEDESCRIPTION)?[0].ToString() ?? "";
        var page = new TiffPage(file);
        var pages = new List<long>();
        var seen = new HashSet<long>();
        for (bool hasMore = true; hasMore && seen.Add(file.CurrentDirOffset()); hasMore = file.ReadDirectory())
        {
            if ((page.Tag(TiffTag.SUBFILETYPE) & (int)FileType.REDUCEDIMAGE) == 0)
                pages.Add(file.CurrentDirOffset());
            if (seen.Count > Limits.StackPages || (long)page.Tag(TiffTag.IMAGEWIDTH) * page.Tag(TiffTag.IMAGELENGTH) > Limits.PagePixels)
                throw new InputException(Invariant($"{path} is past the limits of {Limits.StackPages} pages and {Limits.PagePixels} pixels on each. Save it as a folder of frames."));
        }

        // ImageJ interleaves a hyperstack's channels, and past 4 GB it lists only the first page.
        int Stated(string name) => ImageJCount().Matches(description).Where(count => count.Groups[1].Value == name).Select(count => int.Parse(count.Groups[2].ValueSpan, CultureInfo.InvariantCulture)).FirstOrDefault();
        if (Stated("channels") > 1 || (Stated("slices") > 1 && Stated("frames") > 1) || (pages.Count == 1 && Stated("images") > 1))
            throw new InputException($"{path} is an ImageJ stack with several pictures for each time, or one past 4 GB. In ImageJ, make it RGB or take one channel, and save it as an image sequence.");
        return [.. pages];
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
