namespace CableFit.Core.Uncertainty;

/// <summary>
/// How much a cable seems to grow and shrink in one camera's picture, as it does if it leaves its plane.
/// </summary>
/// <remarks>
/// What goes with its place in the plane is left out, since a tilt or a lens does that too. So is what goes with its
/// speed up and down, which a rolling shutter does.
/// </remarks>
internal static class ApparentLength
{
    // Rows that are this many to a period apart share a swing's depth, but not their noise.
    private const double LagsInPeriod = 40;

    // In standard errors of the covariance. Noise alone stays below.
    private const double Clear = 4;

    // Of the rows. The rest may be a tracker's lapses, and count as no larger.
    private const double SoundQuantile = 0.98;

    // The regression has five terms.
    private const int FewestRows = 20;

    /// <summary>Its standard deviation, as a share of the length; 0 unless it is clearly more than noise.</summary>
    /// <param name="seen">In the plane, in metres from the root.</param>
    /// <param name="flat">A planar model's markers, in the same rows.</param>
    /// <param name="period">Of the main swing.</param>
    public static double Change(Tracks seen, Tracks flat, double period)
    {
        Point[] path = flat.Path(Enumerable.Range(0, flat.Markers).MaxBy(flat.Travel));
        double[] Terms(int row) =>
            [1, path[row].X, Numbers.Square(path[row].X), path[row].Y, path[row + 1].Y - path[row - 1].Y];
        double[] ratios = Numbers.Generate(seen.Rows, row => Ratio(seen.Row(row), flat.Row(row)));
        int[] rows = [.. Enumerable.Range(1, Math.Max(0, seen.Rows - 2)).Where(row => double.IsFinite(ratios[row]))];
        if (rows.Length < FewestRows)
            return 0;
        var (low, high) = (ratios.Quantile(1 - SoundQuantile), ratios.Quantile(SoundQuantile));
        double[] sound = Array.ConvertAll(rows, row => Math.Clamp(ratios[row], low, high));
        double[][] terms = Array.ConvertAll(rows, Terms);
        double[] factors = Regression.Of(terms, sound);
        double[] left = [.. sound.Zip(terms, (ratio, own) => ratio - Numbers.Dot(own, factors))];
        int lag = Math.Clamp((int)Math.Round(period / LagsInPeriod / seen.Interval), 1, left.Length / 2);
        double lasting = Numbers.Dot(left.AsSpan(lag), left) / (left.Length - lag);
        return lasting > Clear * Numbers.Dot(left, left) / Math.Pow(left.Length, 1.5) ? Math.Sqrt(lasting) : 0;
    }

    /// <summary>
    /// The standard deviation that bending alone gives the sum of a model's chords, as a share of it.
    /// </summary>
    public static double ChangeByBending(Tracks flat)
    {
        double[] lengths = Numbers.Generate(flat.Rows, row => Chords(flat.Row(row)).Sum());
        return MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(lengths) / lengths.Average();
    }

    private static double[] Chords(ReadOnlySpan<Point> markers)
    {
        Point[] line = [default, .. markers];
        return [.. line.Zip(markers.ToArray(), (before, marker) => before.DistanceTo(marker))];
    }

    private static double Ratio(ReadOnlySpan<Point> seen, ReadOnlySpan<Point> flat)
    {
        var chords = Chords(seen).Zip(Chords(flat)).Where(chord => !double.IsNaN(chord.First)).ToArray();
        return 2 * chords.Length > seen.Length
            ? chords.Sum(chord => chord.First) / chords.Sum(chord => chord.Second)
            : double.NaN;
    }
}
