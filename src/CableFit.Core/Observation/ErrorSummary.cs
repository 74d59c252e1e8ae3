namespace CableFit.Core.Observation;

/// <summary>Distances, such as those between measured and modelled markers, over the points that were seen.</summary>
internal readonly record struct ErrorSummary(double Mean, double Rms, double Max)
{
    /// <summary>The markers' distances from their own middle positions.</summary>
    public static ErrorSummary OfTravel(Tracks tracks) =>
        Of(Enumerable.Range(0, tracks.Markers).SelectMany(tracks.Excursions));

    public static ErrorSummary Of(IEnumerable<double> distances)
    {
        double[] seen = [.. distances.Where(distance => !double.IsNaN(distance))];
        if (seen.Length == 0)
            return new ErrorSummary(double.NaN, double.NaN, double.NaN);
        return new ErrorSummary(seen.Average(), Math.Sqrt(Numbers.Dot(seen, seen) / seen.Length), seen.Max());
    }
}
