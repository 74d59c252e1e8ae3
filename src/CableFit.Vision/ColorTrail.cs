namespace CableFit.Vision;

/// <summary>One colour that might be the markers', with its patches in every frame.</summary>
internal sealed class ColorTrail(double hue, double contrast)
{
    private const double FaintestMarker = 22, HueStep = 30;

    // How far a real marker's hue may be from the one that its name stands for.
    private const double NameWidth = 42;

    // Low enough to keep a marker that blur or shade has dulled.
    private readonly BlobDetector detector = new(hue, Math.Max(0.6 * FaintestMarker, 0.2 * contrast));

    public double Hue { get; } = hue;

    /// <summary>Of the strongest patches in the frame where the colour was found.</summary>
    public double Contrast { get; } = contrast;

    public List<Blob[]> Frames { get; } = [];

    /// <summary>
    /// The few colours of a frame that have the most vivid patches. All of them are followed through the video,
    /// since only movement tells a marker from a coloured thing on the wall.
    /// </summary>
    public static ColorTrail[] Candidates(Picture picture, PixelMarks marks, int markers, double? namedHue)
    {
        var found = new List<(double Hue, double Contrast, double Score)>();
        double[] probes = namedHue is { } named ? [named - HueStep, named, named + HueStep] : Numbers.Generate((int)(360 / HueStep), i => i * HueStep);
        foreach (double probe in probes)
        {
            Blob[] best = [.. new BlobDetector(probe, FaintestMarker).Find(picture, marks)
                .Where(blob => Hues.Apart(Hues.Of(blob.Chroma), probe) < 0.7 * HueStep && !(Hues.Apart(Hues.Of(blob.Chroma), namedHue ?? double.NaN) > NameWidth))
                .Take(markers)];
            if (best.Length > 0)
                found.Add((Hues.Of(Point.Median(best.Select(blob => blob.Chroma))), best.Select(blob => blob.Contrast).Median(), best.Sum(blob => blob.Contrast)));
        }
        var kept = new List<ColorTrail>();
        foreach (var color in found.OrderByDescending(color => color.Score))
        {
            if (kept.Count < (markers > 3 ? 4 : 7) && color.Score > 0.2 * found.Max(other => other.Score) && kept.TrueForAll(other => Hues.Apart(other.Hue, color.Hue) > HueStep / 2))
                kept.Add(new ColorTrail(color.Hue, color.Contrast));
        }
        return [.. kept];
    }

    /// <summary>Whether the last frame looked at had enough patches to be worth following alone.</summary>
    public bool HasShown(int markers) => Frames.Count > 0 && 2 * Frames[^1].Length >= markers;

    /// <summary>Looks at one more frame. Earlier frames that were not looked at count as empty.</summary>
    public void Add(int frame, Picture picture, PixelMarks marks)
    {
        while (Frames.Count < frame)
            Frames.Add([]);
        Frames.Add(detector.Find(picture, marks));
    }
}
