using System.Numerics;
using System.Runtime.CompilerServices;
using CableFit.Core.Observation;
using CableFit.Vision.Frames;

namespace CableFit.Vision.Detection;

/// <summary>Finds the patches of one hue in a frame.</summary>
/// <remarks>
/// A pixel's score is its chroma along the hue less its chroma across it. That is linear in the share of the pixel that
/// a marker covers, whatever the brightness behind it, so the weighted centroid is good to a fraction of a pixel.
/// Only every second pixel of every second line is looked at, until one scores; the patch around it is then read in
/// full.
/// </remarks>
internal sealed class BlobDetector
{
    // Scores are in 64ths of a level, which keeps them within 16 bits.
    private const int Unit = 64;

    // Fewer pixels are one sample of a video's colour, which may be noise. More patches than this are a pattern in the
    // room.
    private const int FewestPixels = 4,
        MostBlobs = 300;

    // A patch is cut at this share of its own peak, which also frees a marker from a duller patch of the same hue
    // around it.
    private const double Cut = 0.3;

    // Area over 2π times the mean squared radius: 1 for a disc, and about 2/n for a streak n times as long as it is
    // wide.
    private const double LeastRoundness = 0.13;

    // The score is the smaller of two sums, each over red less green and blue less green.
    private readonly short red1,
        blue1,
        red2,
        blue2;
    private readonly double leastContrast;
    private readonly List<int> region = [],
        patch = [];

    public BlobDetector(double hue, double leastContrast)
    {
        this.leastContrast = leastContrast;
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(hue));
        var along = new Point(cos, sin);
        (short, short) Weights(Point direction) =>
            (
                (short)Math.Round(Unit * direction.Dot(MarkerColor.Chroma(1, 0, 0))),
                (short)Math.Round(Unit * direction.Dot(MarkerColor.Chroma(0, 0, 1)))
            );
        (red1, blue1) = Weights(along + along.Normal);
        (red2, blue2) = Weights(along - along.Normal);
    }

    /// <summary>The patches that lie wholly inside the frame, strongest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Blob[] Find(Picture picture, PixelMarks marks)
    {
        int background = Background(picture);
        int threshold = Math.Min(background + (int)(Unit * leastContrast), short.MaxValue);
        var test = new ScoreAbove(new(red1), new(blue1), new(red2), new(blue2), new((short)threshold));
        var (inRegion, inPatch) = marks.Fresh(picture);
        var blobs = new List<Blob>();
        for (int y = 0; y < picture.Height; y += 2)
        {
            for (int x = picture.Skip(0, y, test); x < picture.Width; x += 2)
            {
                int pixel = y * picture.Width + x;
                if (marks.Marks[pixel] >= inRegion)
                    continue;
                if (Score(picture, pixel) <= threshold)
                {
                    x = Math.Max(x, picture.Skip(x, y, test) - 2);
                    continue;
                }
                Grow(picture, pixel, threshold, marks.Marks, inRegion, region);
                if (region.Count < FewestPixels)
                    continue;
                int level = Math.Max(threshold, background + (int)(Cut * (Peak(picture, region) - background)));
                Divide(picture, background, level, marks.Marks, inPatch, blobs);
            }
        }
        return [.. Blob.Joined([.. blobs.OrderByDescending(blob => blob.Contrast).Take(MostBlobs)])];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Score(Picture picture, int pixel)
    {
        ReadOnlySpan<byte> color = picture[pixel];
        var (red, blue) = (color[2] - color[1], color[0] - color[1]);
        return Math.Min(red1 * red + blue1 * blue, red2 * red + blue2 * blue);
    }

    // A warm wall has some red in it everywhere.
    private int Background(Picture picture)
    {
        Span<int> scores = stackalloc int[Picture.Samples];
        for (int i = 0; i < scores.Length; i++)
            scores[i] = Score(picture, picture.Sample(i));
        scores.Sort();
        return Math.Max(0, scores[scores.Length / 2]);
    }

    // Collects the pixels above a level that join the seed.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(Picture picture, int seed, int level, byte[] marks, byte mark, List<int> pixels)
    {
        pixels.Clear();
        pixels.Add(seed);
        marks[seed] = mark;
        for (int i = 0; i < pixels.Count; i++)
        {
            int pixel = pixels[i];
            int x = pixel % picture.Width;
            ReadOnlySpan<int> neighbours =
            [
                pixel - picture.Width,
                pixel + picture.Width,
                x > 0 ? pixel - 1 : -1,
                x + 1 < picture.Width ? pixel + 1 : -1,
            ];
            foreach (int next in neighbours)
            {
                if ((uint)next < (uint)marks.Length && marks[next] < mark && Score(picture, next) > level)
                {
                    marks[next] = mark;
                    pixels.Add(next);
                }
            }
        }
    }

    // The highest score that a pixel shares with its neighbours, so that a thin saturated line does not set it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Peak(Picture picture, List<int> pixels)
    {
        int peak = 0;
        int last = picture.Width * picture.Height - 1;
        foreach (int pixel in pixels)
        {
            int score = Score(picture, pixel);
            foreach (int step in (ReadOnlySpan<int>)[-1, 1, -picture.Width, picture.Width])
                score = score > peak ? Math.Min(score, Score(picture, Math.Clamp(pixel + step, 0, last))) : score;
            peak = Math.Max(peak, score);
        }
        return peak;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Divide(Picture picture, int background, int level, byte[] marks, byte inPatch, List<Blob> blobs)
    {
        foreach (int seed in region)
        {
            if (marks[seed] >= inPatch || Score(picture, seed) <= level)
                continue;
            Grow(picture, seed, level, marks, inPatch, patch);
            if (patch.Count >= FewestPixels && Measure(picture, background, level) is { } blob)
                blobs.Add(blob);
        }
    }

    // Null for a line, and for a patch that the frame's edge cuts, whose centre is unknown.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Blob? Measure(Picture picture, int background, int level)
    {
        double total = 0;
        double squares = 0;
        double red = 0;
        double green = 0;
        double blue = 0;
        Point moment = default;
        int highest = level;
        foreach (int pixel in patch)
        {
            var (y, x) = Math.DivRem(pixel, picture.Width);
            if (x == 0 || y == 0 || x == picture.Width - 1 || y == picture.Height - 1)
                return null;
            int score = Score(picture, pixel);
            double weight = score - level;
            total += weight;
            moment += weight * new Point(x, y);
            squares += weight * new Point(x, y).LengthSquared;
            highest = Math.Max(highest, score);
            blue += weight * picture[pixel][0];
            green += weight * picture[pixel][1];
            red += weight * picture[pixel][2];
        }
        Point center = moment / total;
        if (patch.Count < LeastRoundness * Math.Tau * (squares / total - center.LengthSquared))
            return null;
        return new Blob(
            center,
            (float)(total + (double)patch.Count * (level - background)) / Unit,
            (float)(highest - background) / Unit,
            MathF.Sqrt(patch.Count / MathF.PI),
            (float)MarkerColor.Of(MarkerColor.Chroma(red, green, blue)).Hue
        );
    }

    private readonly record struct ScoreAbove(
        Vector<short> Red1,
        Vector<short> Blue1,
        Vector<short> Red2,
        Vector<short> Blue2,
        Vector<short> Threshold
    ) : IColorTest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<short> Passes(ColorLanes colors)
        {
            Vector<short> red = colors.Red - colors.Green;
            Vector<short> blue = colors.Blue - colors.Green;
            return Vector.GreaterThan(Vector.Min(Red1 * red + Blue1 * blue, Red2 * red + Blue2 * blue), Threshold);
        }
    }
}
