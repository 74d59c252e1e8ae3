using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision.Background;

/// <summary>
/// Keeps a few frames of a clip that are as unlike each other as can be. A long rest then counts as one pose, however
/// long it lasts.
/// </summary>
internal sealed class Glimpses : IViewer
{
    // Enough for a median that no pose enters, and few enough to hold at full size.
    private const int MostKept = 15;

    // Frames are compared this small, where a thin cable still shows, and by the pixels that differ by this many
    // levels.
    private const int ThumbnailSide = 240,
        NoticeableLevels = 10;

    private readonly List<Glimpse> kept = [];
    private Canvas? canvas;
    private Raster? spare;

    public IEnumerable<Point[]> Look(Frame frame)
    {
        canvas ??= new Canvas(frame);
        spare ??= canvas.Blank();

        // The others are compared with the first, so it counts even if nothing in it can steady a camera.
        if (!canvas.Draw(kept.Count == 0 ? frame with { Shake = Similarity.None } : frame, spare))
            return [];
        var fresh = new Glimpse(spare, Thumbnail(spare));
        spare = null;
        foreach (Glimpse other in kept)
            fresh.Distances[other] = other.Distances[fresh] = Distance(fresh.Thumbnail, other.Thumbnail);
        kept.Add(fresh);
        if (kept.Count > MostKept)
            spare = DropLeastNew().Picture;
        return [];
    }

    public Scenery ToScenery() => new(canvas!, [.. kept.Select(glimpse => glimpse.Picture)]);

    private static int Distance(Raster one, Raster other)
    {
        using Mat first = one.AsMat();
        using Mat second = other.AsMat();
        using var difference = new Mat();
        Cv2.Absdiff(first, second, difference);
        using Mat levels = difference.Reshape(1);
        Cv2.Threshold(levels, levels, NoticeableLevels, 1, ThresholdTypes.Binary);
        return levels.CountNonZero();
    }

    private Raster Thumbnail(Raster picture)
    {
        int reduction = Math.Max(1, Math.Max(picture.Width, picture.Height) / ThumbnailSide);
        var small = new Raster(Math.Max(1, picture.Width / reduction), Math.Max(1, picture.Height / reduction));
        Scenery.Shrink(picture, small);
        if (kept.Count > 0)
            Lighting.Match(small, kept[0].Thumbnail);
        return small;
    }

    // Of the two that are most alike, the later one goes.
    private Glimpse DropLeastNew()
    {
        Glimpse dropped = Enumerable.Reverse(kept).MinBy(glimpse => glimpse.Distances.Values.Min())!;
        kept.Remove(dropped);
        foreach (Glimpse other in kept)
            other.Distances.Remove(dropped);
        return dropped;
    }

    private sealed class Glimpse(Raster picture, Raster thumbnail)
    {
        public Raster Picture => picture;

        public Raster Thumbnail => thumbnail;

        public Dictionary<Glimpse, int> Distances { get; } = [];
    }
}
