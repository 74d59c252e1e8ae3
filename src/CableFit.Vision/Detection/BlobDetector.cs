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

    // A score is at most its chroma, but for the rounding of its weights.
    private const double MostScorePerChroma = 1.03;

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
    private readonly Area region = new(),
        patch = new();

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
        int leastChroma = (int)(threshold / (Unit * MostScorePerChroma));
        var test = new ScoreAbove(new(red1), new(blue1), new(red2), new(blue2), new((short)threshold), leastChroma);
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
                Grow(picture, x, y, threshold, marks.Marks, inRegion, region);
                if (region.Pixels < FewestPixels)
                    continue;
                int level = Math.Max(threshold, background + (int)(Cut * (Peak(picture) - background)));
                Divide(picture, background, level, marks.Marks, inPatch, blobs);
            }
        }
        return [.. Blob.Joined([.. blobs.OrderByDescending(blob => blob.Contrast).Take(MostBlobs)])];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Score(in Picture picture, int pixel) => Score(picture[pixel], 0);

    // Of the pixel that begins at some byte. The smaller sum is found without a branch, which noise would upset.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Score(ReadOnlySpan<byte> bytes, int first)
    {
        var (red, blue) = (bytes[first + 2] - bytes[first + 1], bytes[first] - bytes[first + 1]);
        int one = red1 * red + blue1 * blue;
        int excess = red2 * red + blue2 * blue - one;
        return one + (excess & (excess >> 31));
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

    // Collects the pixels above a level that join a seed.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(in Picture picture, int x, int y, int level, byte[] marks, byte mark, Area area)
    {
        area.Clear();
        area.Add(RunThrough(picture, x, y, level, marks, mark));
        for (int i = 0; i < area.Count; i++)
        {
            Run run = area[i];
            for (int row = run.Y - 1; row <= run.Y + 1; row += 2)
            {
                if ((uint)row >= (uint)picture.Height)
                    continue;
                int start = row * picture.Width;
                for (int column = run.Left; column < run.Right; column++)
                {
                    if (marks[start + column] >= mark || Score(picture, start + column) <= level)
                        continue;
                    area.Add(RunThrough(picture, column, row, level, marks, mark));
                    column = area[^1].Right;
                }
            }
        }
    }

    // Marks the pixels above a level on both sides of one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Run RunThrough(in Picture picture, int x, int y, int level, byte[] marks, byte mark)
    {
        int start = y * picture.Width;
        var (left, right) = (x, x + 1);
        while (left > 0 && marks[start + left - 1] < mark && Score(picture, start + left - 1) > level)
            left--;
        while (right < picture.Width && marks[start + right] < mark && Score(picture, start + right) > level)
            right++;
        marks.AsSpan(start + left, right - left).Fill(mark);
        return new Run(y, left, right);
    }

    // The region's highest score that a pixel shares with its neighbours, so that no thin saturated line sets it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Peak(in Picture picture)
    {
        int peak = 0;
        int last = picture.Width * picture.Height - 1;
        ReadOnlySpan<int> steps = [-1, 1, -picture.Width, picture.Width];
        for (int i = 0; i < region.Count; i++)
        {
            var (first, count) = (region[i].Y * picture.Width + region[i].Left, region[i].Length);
            ReadOnlySpan<byte> bytes = picture.Stretch(first, count);
            for (int along = 0; along < count; along++)
            {
                int score = Score(bytes, 3 * along);
                for (int side = 0; side < steps.Length && score > peak; side++)
                    score = Math.Min(score, Score(picture, Math.Clamp(first + along + steps[side], 0, last)));
                peak = Math.Max(peak, score);
            }
        }
        return peak;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Divide(in Picture picture, int background, int level, byte[] marks, byte inPatch, List<Blob> blobs)
    {
        for (int i = 0; i < region.Count; i++)
        {
            var (y, left, right) = region[i];
            for (int x = left; x < right; x++)
            {
                int seed = y * picture.Width + x;
                if (marks[seed] >= inPatch || Score(picture, seed) <= level)
                    continue;
                Grow(picture, x, y, level, marks, inPatch, patch);
                if (patch.Pixels >= FewestPixels && Measure(picture, background, level) is { } blob)
                    blobs.Add(blob);
            }
        }
    }

    // Null for a line, and for a patch that the frame's edge cuts, whose centre is unknown.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Blob? Measure(in Picture picture, int background, int level)
    {
        var (total, sumX, sumY, red, green, blue) = (0L, 0L, 0L, 0L, 0L, 0L);
        double squares = 0;
        int highest = level;
        for (int i = 0; i < patch.Count; i++)
        {
            var (y, left, right) = patch[i];
            if (left == 0 || y == 0 || right == picture.Width || y == picture.Height - 1)
                return null;
            ReadOnlySpan<byte> bytes = picture.Stretch(y * picture.Width + left, right - left);
            var (weights, squaresX) = (0L, 0L);
            for (int x = left, first = 0; x < right; x++, first += 3)
            {
                int score = Score(bytes, first);
                long weight = score - level;
                highest = Math.Max(highest, score);
                weights += weight;
                sumX += weight * x;
                squaresX += weight * x * x;
                blue += weight * bytes[first];
                green += weight * bytes[first + 1];
                red += weight * bytes[first + 2];
            }
            total += weights;
            sumY += weights * y;
            squares += squaresX + weights * y * y;
        }
        Point center = new Point(sumX, sumY) / total;
        if (patch.Pixels < LeastRoundness * Math.Tau * (squares / total - center.LengthSquared))
            return null;
        return new Blob(
            center,
            (float)(total + (double)patch.Pixels * (level - background)) / Unit,
            (float)(highest - background) / Unit,
            MathF.Sqrt(patch.Pixels / MathF.PI),
            (float)MarkerColor.Of(MarkerColor.Chroma(red, green, blue)).Hue
        );
    }

    private readonly record struct ScoreAbove(
        Vector<short> Red1,
        Vector<short> Blue1,
        Vector<short> Red2,
        Vector<short> Blue2,
        Vector<short> Threshold,
        int LeastChroma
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
