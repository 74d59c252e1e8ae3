using CableFit.Core.Uncertainty;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CableFit.Core.Assessment;

/// <summary>One value over the trials that determine it and have no anomaly.</summary>
/// <param name="Kind">Any trial's, for its name and unit.</param>
/// <param name="Count">Of those trials.</param>
/// <param name="Mean">Of their values.</param>
/// <param name="Deviation">The standard deviation from trial to trial.</param>
/// <param name="Stated">The standard deviation that their own intervals lead one to expect.</param>
internal sealed record Repeatability(FittedValue Kind, int Count, double Mean, double Deviation, double Stated)
{
    // In half of a 95% interval of the normal distribution.
    private const double Deviations = 1.96;

    // A false alarm in one batch of a hundred.
    private const double ScatterConfidence = 0.99;

    /// <summary>
    /// The mean with its 95% interval, which comes from the scatter but is never narrower than the trials' own allow.
    /// </summary>
    public FittedValue OfMean
    {
        get
        {
            double fromScatter = StudentT.InvCDF(0, 1, Count - 1, Intervals.UpperQuantile) * Deviation;
            double halfWidth = Math.Max(fromScatter, Deviations * Stated) / Math.Sqrt(Count);
            return Kind with { Value = Mean, Low = Mean - halfWidth, High = Mean + halfWidth };
        }
    }

    /// <summary>Whether the trials differ by more than their intervals explain.</summary>
    public bool IsScattered =>
        (Count - 1) * Numbers.Square(Deviation / Stated) > ChiSquared.InvCDF(Count - 1, ScatterConfidence);

    /// <param name="trials">Two or more.</param>
    public static Repeatability Of(FittedValue[] trials)
    {
        IEnumerable<double> values = trials.Select(trial => trial.Value);
        return new Repeatability(
            trials[0],
            trials.Length,
            values.Average(),
            values.StandardDeviation(),
            trials.Select(StatedDeviation).RootMeanSquare()
        );
    }

    public static double StatedDeviation(FittedValue value) => (value.High - value.Low) / (2 * Deviations);
}
