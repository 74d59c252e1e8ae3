using CableFit.Core.Observation;
using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision.Detection;

/// <summary>One guess at the markers' colours, with its patches in every frame.</summary>
internal sealed class ColorCandidate
{
    // In levels of 255. A video's colour noise stays below it.
    private const double FaintestMarker = 22;

    // Once a colour is found, its patches may fall to these shares of that and of their own contrast, through blur or
    // shade.
    private const double DulledShare = 0.6,
        DulledContrastShare = 0.2;

    // In degrees: from one hue that is tried to the next, and how far a patch may be from it, which leaves some
    // overlap.
    private const double HueStep = 30,
        ProbeWidth = 0.7 * HueStep;

    // Each costs a search of every frame. A few markers are easily outshone by the room, so more are kept for them.
    private const int MostCandidates = 4,
        MostCandidatesForFew = 7,
        FewMarkers = 3;

    // Of the most saturated hue's score. A duller one is the background's.
    private const double LeastScoreShare = 0.2;

    // Beyond twice the markers. They bound the memory that a cluttered video takes.
    private const int SparePatches = 40;

    // How far a real marker's hue may be from the one that its name stands for.
    private const double NameWidth = 42;

    private readonly BlobDetector[] detectors;
    private readonly int cableWidth;

    private ColorCandidate(MarkerColor[] colors, double contrast, int cableWidth = 0)
    {
        (Colors, this.cableWidth) = (colors, cableWidth);
        Palette = [.. colors.Distinct()];

        detectors = Array.ConvertAll(Palette, color => new BlobDetector(
            color.Hue,
            color.Shade == Shade.Saturated
                ? Math.Max(DulledShare * FaintestMarker, DulledContrastShare * contrast)
                : FaintestMarker
        ));
    }

    /// <summary>Each marker's.</summary>
    public MarkerColor[] Colors { get; }

    /// <summary>The distinct colours, which a patch's label counts.</summary>
    public MarkerColor[] Palette { get; }

    public byte[] Labels => Array.ConvertAll(Colors, color => (byte)Array.IndexOf(Palette, color));

    public List<Blob[]> Frames { get; } = [];

    /// <summary>Whether its colour was taken from the footage, and not only from a name.</summary>
    public bool IsMeasured { get; private init; } = true;

    /// <summary>Whether the last frame looked at had about as many patches as there are markers.</summary>
    public bool IsPromising => Frames.Count > 0 && 2 * Frames[^1].Length >= Colors.Length;

    /// <summary>
    /// The candidates for colours that need no looking for: one for each marker, or white or black. Otherwise none.
    /// </summary>
    public static ColorCandidate[] Given(MarkerColor[] named, int markers)
    {
        MarkerColor[] colors = named.Length == 1 ? [.. Enumerable.Repeat(named[0], markers)] : named;
        if (colors.Any(color => color.Shade != Shade.Saturated))
            return Array.ConvertAll(SpotFilter.CableWidths, width => new ColorCandidate(colors, 0, width));
        return colors.Distinct().Count() > 1 ? [new ColorCandidate(colors, 0)] : [];
    }

    /// <summary>The hue that a name stands for, whether or not it has been seen.</summary>
    public static ColorCandidate Named(MarkerColor named, int markers) =>
        new([.. Enumerable.Repeat(named, markers)], contrast: 0) { IsMeasured = false };

    /// <summary>
    /// The few hues of a frame that have the most saturated patches. All of them are followed through the video,
    /// since only movement tells a marker from a coloured thing on the wall.
    /// </summary>
    public static ColorCandidate[] Found(
        FramePixels frame,
        PixelMarks marks,
        int markers,
        MarkerColor? named,
        IEnumerable<ColorCandidate> known
    )
    {
        var found = new List<(MarkerColor Color, double Contrast, double Score)>();
        double[] probes = named is { Hue: var hue }
            ? [hue - HueStep, hue, hue + HueStep]
            : Numbers.Generate((int)(360 / HueStep), i => i * HueStep);
        foreach (double probe in probes)
        {
            bool IsOfProbe(MarkerColor own) =>
                own.DistanceTo(new(probe)) < ProbeWidth && own.DistanceTo(named ?? own) < NameWidth;
            Blob[] blobs = new BlobDetector(probe, FaintestMarker).Find(frame.Picture, marks);
            Blob[] best = [.. blobs.Where(blob => IsOfProbe(new MarkerColor(blob.Hue))).Take(markers)];
            if (best.Length == 0)
                continue;
            double offset = best.Select(blob => Math.IEEERemainder(blob.Hue - probe, 360)).Median();
            double contrast = best.Select(blob => (double)blob.Contrast).Median();
            found.Add((new MarkerColor((probe + offset + 360) % 360), contrast, best.Sum(blob => blob.Contrast)));
        }
        int most = markers > FewMarkers ? MostCandidates : MostCandidatesForFew;
        var kept = new List<ColorCandidate>();
        foreach (var (color, contrast, score) in found.OrderByDescending(candidate => candidate.Score))
        {
            bool isNew = known
                .Where(other => other.IsMeasured)
                .Concat(kept)
                .All(other => other.Palette[0].DistanceTo(color) > HueStep / 2);
            if (kept.Count < most && isNew && score > LeastScoreShare * found.Max(other => other.Score))
                kept.Add(new ColorCandidate([.. Enumerable.Repeat(color, markers)], contrast));
        }
        return [.. kept];
    }

    /// <summary>The patches of one frame. Each goes to the nearest of the markers' colours only.</summary>
    public Blob[] Find(FramePixels frame, PixelMarks marks)
    {
        Blob[] OfColor(MarkerColor color, int label)
        {
            using Mat? spots =
                color.Shade == Shade.Saturated ? null : SpotFilter.Apply(frame.Whole(), color.Shade, cableWidth);
            bool IsOwn(Blob blob) =>
                spots is not null || Palette.MinBy(other => other.DistanceTo(new(blob.Hue))) == color;
            IEnumerable<Blob> own = detectors[label]
                .Find(spots is null ? frame.Picture : new Picture(spots), marks)
                .Where(IsOwn);
            return [.. own.Take(2 * Colors.Length + SparePatches).Select(blob => blob with { Label = (byte)label })];
        }
        return [.. Palette.SelectMany(OfColor)];
    }

    /// <summary>Keeps one more frame's patches. Earlier frames that were not looked at count as empty.</summary>
    public void Add(int row, Blob[] blobs)
    {
        while (Frames.Count < row)
            Frames.Add([]);
        Frames.Add(blobs);
    }
}
