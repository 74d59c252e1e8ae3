using OpenCvSharp;

namespace CableFit.Vision.Detection;

/// <summary>One guess at the markers' colours, with its patches in every frame.</summary>
internal sealed class ColorTrail
{
    private const double FaintestMarker = 22,
        HueStep = 30;

    // How far a real marker's hue may be from the one that its name stands for.
    private const double NameWidth = 42;

    private readonly BlobDetector[] detectors;
    private readonly int cableWidth;

    private ColorTrail(MarkerColor[] colors, double contrast, int cableWidth = 0)
    {
        (Colors, this.cableWidth) = (colors, cableWidth);
        Palette = [.. colors.Distinct()];

        // Low enough to keep a marker that blur or shade has dulled.
        detectors = Array.ConvertAll(Palette, color => new BlobDetector(
            color.Hue,
            color.Shade == Shade.Vivid ? Math.Max(0.6 * FaintestMarker, 0.2 * contrast) : FaintestMarker
        ));
    }

    /// <summary>Each marker's.</summary>
    public MarkerColor[] Colors { get; }

    /// <summary>The distinct colours, which a patch's label counts.</summary>
    public MarkerColor[] Palette { get; }

    public byte[] Labels => Array.ConvertAll(Colors, color => (byte)Array.IndexOf(Palette, color));

    public List<Blob[]> Frames { get; } = [];

    /// <summary>Whether the last frame looked at had about as many patches as there are markers.</summary>
    public bool IsPromising => Frames.Count > 0 && 2 * Frames[^1].Length >= Colors.Length;

    /// <summary>The trails for colours that need no looking for: one for each marker, or white or black. Otherwise none.</summary>
    public static ColorTrail[] Given(MarkerColor[] named, int markers)
    {
        MarkerColor[] colors = named.Length == 1 ? [.. Enumerable.Repeat(named[0], markers)] : named;
        return colors.Any(color => color.Shade != Shade.Vivid)
                ? Array.ConvertAll(SpotFilter.CableWidths, width => new ColorTrail(colors, 0, width))
            : colors.Distinct().Count() > 1 ? [new ColorTrail(colors, 0)]
            : [];
    }

    /// <summary>
    /// The few hues of a frame that have the most vivid patches. All of them are followed through the video,
    /// since only movement tells a marker from a coloured thing on the wall.
    /// </summary>
    public static ColorTrail[] Found(
        Mat frame,
        PixelMarks marks,
        int markers,
        MarkerColor? named,
        IEnumerable<ColorTrail> known
    )
    {
        var found = new List<(MarkerColor Color, double Contrast, double Score)>();
        double[] probes = named is { Hue: var hue }
            ? [hue - HueStep, hue, hue + HueStep]
            : Numbers.Generate((int)(360 / HueStep), i => i * HueStep);
        foreach (double probe in probes)
        {
            Blob[] best =
            [
                .. new BlobDetector(probe, FaintestMarker)
                    .Find(new Picture(frame), marks)
                    .Where(blob =>
                        new MarkerColor(blob.Hue) is var own
                        && own.DistanceTo(new(probe)) < 0.7 * HueStep
                        && own.DistanceTo(named ?? own) < NameWidth
                    )
                    .Take(markers),
            ];
            double offset = best.Select(blob => Math.IEEERemainder(blob.Hue - probe, 360)).Median();
            if (best.Length > 0)
                found.Add(
                    (
                        new MarkerColor((probe + offset + 360) % 360),
                        best.Select(blob => (double)blob.Contrast).Median(),
                        best.Sum(blob => blob.Contrast)
                    )
                );
        }
        var kept = new List<ColorTrail>();
        foreach (var (color, contrast, score) in found.OrderByDescending(candidate => candidate.Score))
        {
            if (
                kept.Count < (markers > 3 ? 4 : 7)
                && score > 0.2 * found.Max(other => other.Score)
                && known.Concat(kept).All(other => other.Palette[0].DistanceTo(color) > HueStep / 2)
            )
                kept.Add(new ColorTrail([.. Enumerable.Repeat(color, markers)], contrast));
        }
        return [.. kept];
    }

    /// <summary>The patches of one frame. Each goes to the nearest of the markers' colours only.</summary>
    public Blob[] Find(Mat frame, PixelMarks marks) =>
        [
            .. Palette.SelectMany(
                (color, label) =>
                {
                    using Mat? spots =
                        color.Shade == Shade.Vivid ? null : SpotFilter.Apply(frame, color.Shade, cableWidth);
                    return detectors[label]
                        .Find(new Picture(spots ?? frame), marks)
                        .Where(blob =>
                            spots is not null || Palette.MinBy(other => other.DistanceTo(new(blob.Hue))) == color
                        )
                        .Take(2 * Colors.Length + 40)
                        .Select(blob => blob with { Label = (byte)label })
                        .ToArray();
                }
            ),
        ];

    /// <summary>Keeps one more frame's patches. Earlier frames that were not looked at count as empty.</summary>
    public void Add(int row, Blob[] blobs)
    {
        while (Frames.Count < row)
            Frames.Add([]);
        Frames.Add(blobs);
    }
}
