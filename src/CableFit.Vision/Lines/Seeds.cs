using System.Runtime.CompilerServices;
using CableFit.Vision.Background;
using OpenCvSharp;

namespace CableFit.Vision.Lines;

/// <summary>A short, straight piece of something thin that is not in the background.</summary>
/// <param name="Place">Its middle.</param>
/// <param name="Heading">A unit vector along it.</param>
/// <param name="Strength">By how many levels it stands out from both of its sides.</param>
internal readonly record struct Seed(Point Place, Point Heading, double Strength);

/// <summary>Looks through a whole picture for pieces of cable, whatever their colour.</summary>
internal static class Seeds
{
    // Of the picture's diagonal: half of a seed's length, which is also the side of a cell and the widest cable.
    private const double HalfLengthShare = 0.012;
    private const int LeastHalfLength = 8;

    private const int Directions = 16,
        SamplesEachWay = 4;

    // A line must stand out by this many times the noise, and by as many levels as an eye needs.
    private const double LeastInNoise = 3,
        LeastLevels = 15;

    /// <summary>The strongest first.</summary>
    public static unsafe Seed[] In(Raster picture, Raster background, double noise)
    {
        using Mat change = Change.Of(picture, background);
        Cv2.GaussianBlur(change, change, new Size(3, 3), 0);
        var levels = new Levels(new(change.DataPointer, picture.Width * picture.Height), picture.Width, picture.Height);
        int half = HalfLength(picture);
        double least = Math.Max(LeastLevels, LeastInNoise * noise) / Change.Unit;
        var seeds = new List<Seed>();
        for (int top = 0; top < picture.Height; top += half)
        {
            for (int left = 0; left < picture.Width; left += half)
            {
                Point place = levels.HighestIn(left, top, half);
                if (levels.At(place) > least && Through(levels, place, half) is var seed && seed.Strength > least)
                    seeds.Add(seed with { Strength = Change.Unit * seed.Strength });
            }
        }
        return [.. seeds.OrderByDescending(seed => seed.Strength)];
    }

    public static int HalfLength(Raster picture) =>
        Math.Max(LeastHalfLength, (int)(HalfLengthShare * picture.Diagonal));

    // The direction in which even the second weakest sample is strongest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Seed Through(Levels levels, Point place, int half)
    {
        var best = new Seed(place, Point.Up, 0);
        for (int direction = 0; direction < Directions; direction++)
        {
            Point heading = Point.Along(Math.PI * direction / Directions);
            var (weakest, second) = (int.MaxValue, int.MaxValue);
            for (int i = -SamplesEachWay; i <= SamplesEachWay && second > best.Strength; i++)
            {
                int level = levels.At(place + (double)i * half / SamplesEachWay * heading);
                (weakest, second) = (Math.Min(weakest, level), Math.Min(second, Math.Max(weakest, level)));
            }
            if (second > best.Strength)
                best = new Seed(place, heading, second);
        }
        Point aside = half * best.Heading.Normal;
        int left = Math.Min(levels.At(place + aside), levels.At(place + 0.5 * aside));
        int right = Math.Min(levels.At(place - aside), levels.At(place - 0.5 * aside));
        return best with { Strength = best.Strength - Math.Max(left, right) };
    }

    private readonly ref struct Levels(ReadOnlySpan<byte> bytes, int width, int height)
    {
        private readonly ReadOnlySpan<byte> bytes = bytes;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int At(Point place) =>
            place.X >= 0 && place.Y >= 0 && place.X <= width - 1 && place.Y <= height - 1
                ? bytes[(int)(place.Y + 0.5) * width + (int)(place.X + 0.5)]
                : 0;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Point HighestIn(int left, int top, int side)
        {
            var (highest, place) = (-1, default(Point));
            for (int y = top; y < Math.Min(height, top + side); y++)
            {
                ReadOnlySpan<byte> row = bytes.Slice(y * width + left, Math.Min(side, width - left));
                for (int x = 0; x < row.Length; x++)
                {
                    if (row[x] > highest)
                        (highest, place) = (row[x], new Point(left + x, y));
                }
            }
            return place;
        }
    }
}
