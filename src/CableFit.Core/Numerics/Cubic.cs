using System.Runtime.CompilerServices;

namespace CableFit.Core.Numerics;

/// <summary>Interpolation by the polynomial through the four nearest of some points, or through all of fewer.</summary>
internal static class Cubic
{
    public const int Points = 4;

    /// <summary>The first of the knots that are used at a place. The knots ascend.</summary>
    public static int FirstKnot(ReadOnlySpan<double> knots, double place)
    {
        int found = knots.BinarySearch(place);
        return Math.Clamp((found < 0 ? ~found : found) - Points / 2, 0, Math.Max(0, knots.Length - Points));
    }

    /// <summary>It extends past the ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Point At(ReadOnlySpan<double> knots, ReadOnlySpan<Point> values, double place)
    {
        int first = FirstKnot(knots, place);
        int end = Math.Min(first + Points, knots.Length);
        Point sum = default;
        for (int own = first; own < end; own++)
        {
            var (above, below) = (1.0, 1.0);
            for (int other = first; other < end; other++)
            {
                if (other != own)
                    (above, below) = (above * (place - knots[other]), below * (knots[own] - knots[other]));
            }

            sum += above / below * values[own];
        }

        return sum;
    }
}
