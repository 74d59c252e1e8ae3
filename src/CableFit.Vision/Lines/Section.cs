using System.Runtime.CompilerServices;

namespace CableFit.Vision.Lines;

/// <summary>A cut across a line, between the places where it has fallen to half of its peak.</summary>
/// <param name="Center">Between them.</param>
/// <param name="Width">In pixels; infinite if it has no edge within reach.</param>
/// <param name="Peak">Its highest coverage.</param>
internal readonly record struct Section(Point Center, double Width, double Peak)
{
    // Blur spreads a cable over up to ten times its width. Anything fainter is noise.
    private const double FaintestPeak = 0.1;

    // Blur keeps the product of width and peak. It may be this share of the cable's own where the light is poor, and
    // this much and a few pixels where the cable is taped or turned.
    private const double LeastAreaShare = 0.25,
        MostAreaShare = 1.9,
        MostAreaMargin = 2;

    // In pixels: the farthest that an edge is ever looked for.
    private const int FarthestEdge = 200;

    public bool IsAbsent => Peak < FaintestPeak;

    public double Area => Width * Peak;

    /// <param name="coverage">Of the frame.</param>
    /// <param name="near">Where the line is expected.</param>
    /// <param name="across">A unit vector.</param>
    /// <param name="search">How far from there its peak may be.</param>
    /// <param name="reach">How far from there its edges may be.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Section Of(Coverage coverage, Point near, Point across, int search, double reach)
    {
        // Of two equal peaks, the nearer one is taken.
        const double NearnessPerPixel = 0.02;
        var (top, best) = (0, double.NegativeInfinity);
        for (int offset = -search; offset <= search; offset++)
        {
            double merit = coverage.At(near + offset * across) * (1 - NearnessPerPixel * Math.Abs(offset));
            if (merit > best)
                (top, best) = (offset, merit);
        }
        Point start = near + top * across;
        double peak = coverage.At(start);
        if (peak < FaintestPeak)
            return new Section(near, 0, peak);

        int most = (int)Math.Min(reach, FarthestEdge);
        Span<double> values = stackalloc double[2 * most + 1];
        values[most] = peak;
        var (first, last) = (most, most);
        while (first > 0 && values[first] >= peak / 2)
            peak = Math.Max(peak, values[--first] = coverage.At(start + (first - most) * across));
        while (last < 2 * most && values[last] >= peak / 2)
            peak = Math.Max(peak, values[++last] = coverage.At(start + (last - most) * across));
        double half = peak / 2;
        if (values[first] >= half || values[last] >= half)
            return new Section(near, double.PositiveInfinity, peak);
        while (values[first + 1] < half)
            first++;
        while (values[last - 1] < half)
            last--;
        double left = first + (half - values[first]) / (values[first + 1] - values[first]);
        double right = last - (half - values[last]) / (values[last - 1] - values[last]);
        bool isCut =
            !coverage.Picture.Contains(start + (first - most) * across)
            || !coverage.Picture.Contains(start + (last - most) * across);
        return isCut
            ? new Section(near, 0, 0)
            : new Section(start + ((left + right) / 2 - most) * across, right - left, peak);
    }

    public bool IsWiderThan(double width) => !IsAbsent && Area > MostAreaShare * width + MostAreaMargin;

    /// <summary>Whether it could be a cable's whose width lies between these two.</summary>
    public bool Suits(double narrowest, double widest) =>
        !IsAbsent && Area > LeastAreaShare * narrowest && !IsWiderThan(widest);
}
