using System.Runtime.CompilerServices;

namespace CableFit.Vision;

/// <summary>A patch of one colour in one frame.</summary>
/// <param name="Position">Its weighted centroid, in pixels.</param>
/// <param name="Mass">Its colour above the background, summed over its pixels. Blur spreads this but hardly changes it.</param>
/// <param name="Contrast">Its strongest colour above the background, from 0 to 255.</param>
/// <param name="Chroma">Its mean colour.</param>
internal readonly record struct Blob(Point Position, double Mass, double Contrast, Point Chroma)
{
    /// <summary>Whether something of this colour is in this place all through the video.</summary>
    public bool IsStill { get; init; }
}

/// <summary>Finds the patches of one hue in a frame.</summary>
/// <remarks>
/// A pixel's score is its chroma along the hue less its chroma across it. That is linear in the share of the pixel that
/// a marker covers, whatever the brightness behind it, so the weighted centroid is good to a fraction of a pixel.
/// </remarks>
internal sealed class BlobDetector
{
    private const int Unit = 256, FewestPixels = 4, MostBlobs = 400;

    // A patch is cut at this share of its own peak, which also frees a marker from a duller patch of the same hue around it.
    private const double Cut = 0.3;

    private readonly int red1, green1, blue1, red2, green2, blue2;
    private readonly double leastContrast;
    private readonly List<int> region = [], patch = [];

    public BlobDetector(double hue, double leastContrast)
    {
        this.leastContrast = leastContrast;
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(hue));
        var along = new Point(cos, sin);
        (int, int, int) Weights(Point direction) => (
            (int)Math.Round(Unit * direction.Dot(Hues.Chroma(1, 0, 0))),
            (int)Math.Round(Unit * direction.Dot(Hues.Chroma(0, 1, 0))),
            (int)Math.Round(Unit * direction.Dot(Hues.Chroma(0, 0, 1))));
        (red1, green1, blue1) = Weights(along + along.Normal);
        (red2, green2, blue2) = Weights(along - along.Normal);
    }

    /// <summary>The patches that lie wholly inside the frame, strongest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Blob[] Find(Picture picture, PixelMarks marks)
    {
        int background = Background(picture), threshold = background + (int)(Unit * leastContrast);
        int shortSide = Math.Min(picture.Width, picture.Height), stride = shortSide < 400 ? 1 : shortSide < 1400 ? 2 : 3;
        var (inRegion, inPatch) = marks.Fresh(picture);
        var blobs = new List<Blob>();
        for (int y = 0; y < picture.Height; y += stride)
        {
            for (int pixel = y * picture.Width, end = pixel + picture.Width; pixel < end; pixel += stride)
            {
                if (Score(picture.Bytes, pixel) <= threshold || marks.Marks[pixel] >= inRegion)
                    continue;
                int peak = Grow(picture, pixel, threshold, marks.Marks, inRegion, region);
                if (region.Count < FewestPixels)
                    continue;
                int level = Math.Max(threshold, background + (int)(Cut * (peak - background)));
                foreach (int seed in region)
                {
                    if (marks.Marks[seed] < inPatch && Score(picture.Bytes, seed) > level)
                    {
                        int ownPeak = Grow(picture, seed, level, marks.Marks, inPatch, patch);
                        if (Measure(picture, background, level, ownPeak) is { } blob)
                            blobs.Add(blob);
                    }
                }
            }
        }
        return [.. blobs.OrderByDescending(blob => blob.Contrast).Take(MostBlobs)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Score(ReadOnlySpan<byte> bytes, int pixel)
    {
        int red = bytes[3 * pixel + 2], green = bytes[3 * pixel + 1], blue = bytes[3 * pixel];
        return Math.Min(red1 * red + green1 * green + blue1 * blue, red2 * red + green2 * green + blue2 * blue);
    }

    // A warm wall has some red in it everywhere.
    private int Background(Picture picture)
    {
        const int Samples = 509;
        Span<int> scores = stackalloc int[Samples];
        for (int i = 0; i < Samples; i++)
            scores[i] = Score(picture.Bytes, i * picture.Height / Samples * picture.Width + i * 197 % Samples * picture.Width / Samples);
        scores.Sort();
        return Math.Max(0, scores[Samples / 2]);
    }

    // Collects the pixels above a level that join the seed, and answers with the highest score among them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Grow(Picture picture, int seed, int level, byte[] marks, byte mark, List<int> pixels)
    {
        pixels.Clear();
        pixels.Add(seed);
        marks[seed] = mark;
        int peak = Score(picture.Bytes, seed), count = picture.Width * picture.Height;
        for (int i = 0; i < pixels.Count; i++)
        {
            int pixel = pixels[i], x = pixel % picture.Width;
            foreach (int next in (ReadOnlySpan<int>)[pixel - picture.Width, pixel + picture.Width, x > 0 ? pixel - 1 : -1, x + 1 < picture.Width ? pixel + 1 : -1])
            {
                if ((uint)next < (uint)count && marks[next] < mark && Score(picture.Bytes, next) is var score && score > level)
                {
                    marks[next] = mark;
                    pixels.Add(next);
                    peak = Math.Max(peak, score);
                }
            }
        }
        return peak;
    }

    // Null for a speck, and for a patch that the frame's edge cuts, whose centre is unknown.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Blob? Measure(Picture picture, int background, int level, int peak)
    {
        if (patch.Count < FewestPixels)
            return null;
        double total = 0, red = 0, green = 0, blue = 0;
        Point moment = default;
        foreach (int pixel in patch)
        {
            var (y, x) = Math.DivRem(pixel, picture.Width);
            if (x == 0 || y == 0 || x == picture.Width - 1 || y == picture.Height - 1)
                return null;
            double weight = Score(picture.Bytes, pixel) - level;
            total += weight;
            moment += weight * new Point(x, y);
            (blue, green, red) = (blue + weight * picture.Bytes[3 * pixel], green + weight * picture.Bytes[3 * pixel + 1], red + weight * picture.Bytes[3 * pixel + 2]);
        }
        return new Blob(moment / total, (total + (double)patch.Count * (level - background)) / Unit, (double)(peak - background) / Unit, Hues.Chroma(red, green, blue) / total);
    }
}

/// <summary>Which pixels a search has visited. Each search takes higher marks than the last, so the array is seldom cleared.</summary>
internal sealed class PixelMarks
{
    private byte highest;

    public byte[] Marks { get; private set; } = [];

    public (byte First, byte Second) Fresh(Picture picture)
    {
        if (Marks.Length != picture.Width * picture.Height)
            (Marks, highest) = (new byte[picture.Width * picture.Height], 0);
        if (highest > byte.MaxValue - 2)
        {
            Array.Clear(Marks);
            highest = 0;
        }
        return (++highest, ++highest);
    }
}
