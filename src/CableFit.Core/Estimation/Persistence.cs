namespace CableFit.Core.Estimation;

/// <summary>How far a fit's errors carry on from one row to the next.</summary>
internal static class Persistence
{
    /// <summary>Their autocorrelation, with outliers weighted down.</summary>
    public static double Of(Comparison[] comparisons, Point[][] errors)
    {
        var (lagged, whole) = (0.0, double.Epsilon);
        foreach (var (own, comparison) in errors.Zip(comparisons))
        {
            Point[] weighted = Array.ConvertAll(own, error =>
                error.IsSeen ? comparison.Loss.Weight(error) * error : default
            );
            for (int i = 0; i < weighted.Length; i++)
            {
                whole += weighted[i].LengthSquared;
                lagged += i < comparison.Rows.Markers ? 0 : weighted[i].Dot(weighted[i - comparison.Rows.Markers]);
            }
        }
        return lagged / whole;
    }

    /// <summary>The share of such errors that count as independent.</summary>
    public static double IndependentShare(double autocorrelation) =>
        Math.Min(1, (1 - autocorrelation) / (1 + autocorrelation));
}
