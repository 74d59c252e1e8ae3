using System.Numerics;
using System.Runtime.CompilerServices;
using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision.Background;

/// <summary>What a clip shows without the things that move, and a few frames with them.</summary>
internal sealed class Scenery
{
    // The surroundings are the median over a window of about a twentieth of the picture, made at a quarter of its size.
    private const int SurroundingsReduction = 4;
    private const double SurroundingsShare = 0.04;

    // A pixel of the median shows a resting cable if it is this many levels from its surroundings, summed over the
    // colours, and if some frames come three times as near to them.
    private const int GhostLevels = 45,
        GhostRatio = 3;

    // In levels summed over the colours: the least noise, since video repeats a still background exactly.
    private const double LeastNoise = 3;

    // Most of a picture does not move, so even this quantile of its changes is noise.
    private const double NoiseQuantile = 0.8;

    /// <param name="canvas">Their pixels.</param>
    /// <param name="glimpses">Frames that are unlike each other. Their lighting is made alike, in place.</param>
    public Scenery(Canvas canvas, Raster[] glimpses)
    {
        (Canvas, Glimpses) = (canvas, glimpses);
        Raster usual = glimpses.OrderBy(Brightness).ElementAt(glimpses.Length / 2);
        foreach (Raster glimpse in glimpses)
            Lighting.Match(glimpse, usual);
        var (low, middle, high) = (canvas.Blank(), canvas.Blank(), canvas.Blank());
        Rank(glimpses, low.Bytes, middle.Bytes, high.Bytes);
        Surroundings = SurroundingsOf(middle);
        RemoveGhosts(middle.Bytes, low.Bytes, high.Bytes, Surroundings.Bytes);
        Background = middle;
        Noise = Math.Max(LeastNoise, glimpses.SelectMany(Changes).Quantile(NoiseQuantile));
    }

    public Canvas Canvas { get; }

    /// <summary>In the order of their times.</summary>
    public Raster[] Glimpses { get; }

    /// <summary>It still has whatever never leaves its place, such as a cable next to its clamp.</summary>
    public Raster Background { get; }

    /// <summary>The background without any thin or small thing, and without its detail.</summary>
    public Raster Surroundings { get; }

    /// <summary>How far a pixel that does not move usually is from the background, summed over its colours.</summary>
    public double Noise { get; }

    /// <summary>Fills a smaller picture with the means of a larger one's pixels.</summary>
    public static void Shrink(Raster picture, Raster small)
    {
        // OpenCV is far quicker where a whole number of pixels go into one.
        int reduction = Math.Min(picture.Width / small.Width, picture.Height / small.Height);
        using Mat all = picture.AsMat();
        using var whole = new Mat(all, new Rect(0, 0, reduction * small.Width, reduction * small.Height));
        using Mat target = small.AsMat();
        Cv2.Resize(whole, target, target.Size(), interpolation: InterpolationFlags.Area);
    }

    /// <summary>Draws a frame on the canvas, lit as the background is.</summary>
    /// <returns>False if the camera was lost.</returns>
    public bool Draw(Frame frame, Raster into)
    {
        if (!Canvas.Draw(frame, into))
            return false;
        Lighting.Match(into, Background);
        return true;
    }

    private static int Brightness(Raster picture) =>
        Enumerable.Range(0, Picture.Samples).Sum(i => picture.Bytes[3 * picture.Picture.Sample(i) + 1]);

    // Each byte's median, and its second lowest and second highest value, since the extremes may be a passing hand's.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rank(Raster[] pictures, byte[] low, byte[] middle, byte[] high)
    {
        var sorted = new Vector<byte>[pictures.Length];
        int margin = Math.Min(1, (pictures.Length - 1) / 2);
        for (int next = 0; next < middle.Length; next += Vector<byte>.Count)
        {
            int first = Math.Min(next, middle.Length - Vector<byte>.Count);
            for (int i = 0; i < sorted.Length; i++)
            {
                var value = new Vector<byte>(pictures[i].Bytes, first);
                for (int j = 0; j < i; j++)
                    (sorted[j], value) = (Vector.Min(sorted[j], value), Vector.Max(sorted[j], value));
                sorted[i] = value;
            }
            sorted[margin].CopyTo(low, first);
            sorted[sorted.Length / 2].CopyTo(middle, first);
            sorted[^(1 + margin)].CopyTo(high, first);
        }
    }

    private static Raster SurroundingsOf(Raster picture)
    {
        var small = new Raster(picture.Width / SurroundingsReduction, picture.Height / SurroundingsReduction);
        Shrink(picture, small);
        var surroundings = new Raster(picture.Width, picture.Height);
        using Mat shrunk = small.AsMat();
        using Mat smooth = shrunk.MedianBlur(Math.Max(5, (int)(SurroundingsShare * small.Diagonal)) | 1);
        using Mat target = surroundings.AsMat();
        Cv2.Resize(smooth, target, target.Size());
        return surroundings;
    }

    // A cable that swings little covers its middle place in most frames. The others show what is behind it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RemoveGhosts(byte[] middle, byte[] low, byte[] high, byte[] surroundings)
    {
        for (int first = 0; first < middle.Length; first += 3)
        {
            int off = 0;
            for (int i = first; i < first + 3; i++)
                off += Math.Abs(middle[i] - surroundings[i]);
            if (off < GhostLevels)
                continue;
            int nearest = 0;
            for (int i = first; i < first + 3; i++)
                nearest += Math.Abs(Math.Clamp(surroundings[i], low[i], high[i]) - surroundings[i]);
            for (int i = first; i < first + 3 && GhostRatio * nearest < off; i++)
                middle[i] = Math.Clamp(surroundings[i], low[i], high[i]);
        }
    }

    private IEnumerable<double> Changes(Raster glimpse) =>
        Enumerable
            .Range(0, Picture.Samples)
            .Select(i => 3 * glimpse.Picture.Sample(i))
            .Select(first =>
                (double)Enumerable.Range(first, 3).Sum(i => Math.Abs(glimpse.Bytes[i] - Background.Bytes[i]))
            );
}
