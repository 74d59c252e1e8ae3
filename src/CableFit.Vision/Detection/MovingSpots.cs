using System.Runtime.CompilerServices;
using CableFit.Vision.Background;
using OpenCvSharp;

namespace CableFit.Vision.Detection;

/// <summary>Finds the compact things that are not in the background, whatever their colour and size.</summary>
/// <remarks>
/// The change from the background is halved in size again and again. At one of these scales a thing is a peak that is
/// higher than the whole ring around it, which a string, a rod or an arm never is. A spot's label is its scale.
/// </remarks>
internal sealed unsafe class MovingSpots(Scenery scenery, int mostAtOneScale)
{
    // In a picture with a longer side, single pixels are only noise. A scale with a shorter side holds no ring.
    private const int LongestFineSide = 900,
        ShortestSide = 16;

    // In pixels of a scale.
    private const int RingRadius = 3;

    // A spot must stand out by this many times the noise, and by as many levels as an eye needs.
    private const double LeastInNoise = 2,
        LeastLevels = 18;

    // A spot's centre is taken this many scales finer. Its pixels count from the first share of its peak, which leaves
    // out a shadow, and in full from the second, so that what is behind it does not matter.
    private const int FinerScales = 2;
    private const double FromShare = 0.45,
        FullShare = 0.9;

    private static readonly (int X, int Y)[] Ring = Numbers.Generate(16, i =>
    {
        Point place = RingRadius * Point.Along(Math.Tau * i / 16);
        return ((int)Math.Round(place.X), (int)Math.Round(place.Y));
    });

    /// <summary>In the pixels of the canvas that the picture is drawn on.</summary>
    public Blob[] In(Raster picture)
    {
        List<Mat> scales = [Change.Of(picture, scenery.Background)];
        try
        {
            for (int side = Math.Min(picture.Width, picture.Height); side >= 2 * ShortestSide; side = (side + 1) / 2)
                scales.Add(scales[^1].PyrDown());
            int first = Math.Max(picture.Width, picture.Height) > LongestFineSide ? 1 : 0;
            IEnumerable<Blob> At(int scale) =>
                Peaks(scales[scale])
                    .OrderByDescending(peak => peak.Rise)
                    .Take(mostAtOneScale)
                    .Select(peak => Measure(picture, scales, scale, peak))
                    .OfType<Blob>();
            return [.. Enumerable.Range(first, Math.Max(0, scales.Count - first)).SelectMany(At)];
        }
        finally
        {
            scales.ForEach(scale => scale.Dispose());
        }
    }

    // Null if the picture's edge cuts it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Blob? Measure(Raster picture, List<Mat> scales, int scale, Peak peak)
    {
        int fine = Math.Max(0, scale - FinerScales);
        var (width, height, size) = (scales[fine].Width, scales[fine].Height, 1 << fine);
        byte* levels = scales[fine].DataPointer;
        int radius = RingRadius << (scale - fine);
        var (middleX, middleY) = (peak.X << (scale - fine), peak.Y << (scale - fine));
        double from = peak.Height - (1 - FromShare) * peak.Rise;
        double span = (FullShare - FromShare) * peak.Rise;
        var (area, moment, color) = (0.0, default(Point), default(Point));
        for (int y = Math.Max(0, middleY - radius); y <= Math.Min(height - 1, middleY + radius); y++)
        {
            for (int x = Math.Max(0, middleX - radius); x <= Math.Min(width - 1, middleX + radius); x++)
            {
                double weight = Math.Min(1, (levels[y * width + x] - from) / span);
                if (weight <= 0 || Numbers.Square(x - middleX) + Numbers.Square(y - middleY) > radius * radius)
                    continue;
                if (x == 0 || y == 0 || x == width - 1 || y == height - 1)
                    return null;
                var place = new Point(size * x, size * y);
                (area, moment, color) = (
                    area + weight,
                    moment + weight * place,
                    color + weight * picture.ColorAt(place)
                );
            }
        }
        if (area == 0)
            return null;
        double contrast = Change.Unit * peak.Rise;
        double pixels = area * size * size;
        return new Blob(
            moment / area,
            (float)(pixels * contrast),
            (float)contrast,
            (float)Math.Sqrt(pixels / Math.PI),
            Hue: 0
        )
        {
            Label = (byte)scale,
            Color = ((byte)(color.X / area), (byte)(color.Y / area), (byte)(color.Z / area)),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Peak> Peaks(Mat scale)
    {
        var (width, height) = (scale.Width, scale.Height);
        var levels = new ReadOnlySpan<byte>(scale.DataPointer, width * height);
        byte least = (byte)Math.Min(byte.MaxValue, Math.Max(LeastLevels, LeastInNoise * scenery.Noise) / Change.Unit);
        var peaks = new List<Peak>();
        int end = levels.Length - width - 1;
        for (int pixel = width + 1; pixel < end; pixel++)
        {
            int skipped = levels[pixel] >= least ? 0 : levels[pixel..end].IndexOfAnyInRange(least, byte.MaxValue);
            if (skipped < 0)
                break;
            pixel += skipped;
            if (!IsHighest(levels, pixel, width))
                continue;
            var (y, x) = Math.DivRem(pixel, width);
            int around = 0;
            foreach (var (right, down) in Ring)
                around = Math.Max(
                    around,
                    levels[Math.Clamp(y + down, 0, height - 1) * width + Math.Clamp(x + right, 0, width - 1)]
                );
            if (levels[pixel] - around >= least)
                peaks.Add(new Peak(x, y, levels[pixel], levels[pixel] - around));
        }
        return peaks;
    }

    // Of equal neighbours, the first is.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsHighest(ReadOnlySpan<byte> levels, int pixel, int width)
    {
        foreach (int step in (ReadOnlySpan<int>)[1, width - 1, width, width + 1])
        {
            if (levels[pixel] <= levels[pixel - step] || levels[pixel] < levels[pixel + step])
                return false;
        }
        return true;
    }

    private readonly record struct Peak(int X, int Y, int Height, int Rise);
}
