using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CableFit.Core.Numerics;

/// <summary>Rosner's test for values that stand out, in which one outlier cannot hide another.</summary>
internal static class Outliers
{
    /// <summary>Of two values, neither stands out from the other.</summary>
    public const int FewestValues = 3;

    // A false alarm in one set of a hundred.
    private const double Significance = 0.01;

    // If more than a third stood out, it would not be clear which are the usual ones.
    private const int ValuesPerOutlier = 3;

    /// <returns>Their places.</returns>
    /// <param name="values">About normal, but for the outliers.</param>
    /// <param name="leastDeviation">
    /// For each value, a scatter below which the others' agreement is taken as luck.
    /// </param>
    public static int[] Among(double[] values, double[] leastDeviation)
    {
        List<int> left = [.. Enumerable.Range(0, values.Length)];
        List<int> removed = [];
        int proven = 0;
        while (left.Count >= FewestValues && removed.Count < values.Length / ValuesPerOutlier)
        {
            int count = left.Count;
            double mean = left.Average(i => values[i]);
            int worst = left.MaxBy(i => Math.Abs(values[i] - mean));
            left.Remove(worst);
            removed.Add(worst);

            // Against the others' mean and scatter, the statistic follows Student's t.
            var (center, deviation) = left.Select(i => values[i]).MeanStandardDeviation();
            double distance = Math.Abs(values[worst] - center) / Math.Sqrt(count / (count - 1.0));
            double limit = StudentT.InvCDF(0, 1, count - 2, 1 - Significance / (2 * count));
            if (distance / Math.Max(deviation, leastDeviation[worst]) > limit)
                proven = removed.Count;
        }
        return [.. removed.Take(proven)];
    }
}
