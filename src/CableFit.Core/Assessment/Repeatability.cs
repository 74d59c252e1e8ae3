using CableFit.Core.Estimation;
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
    // A false alarm in one batch of a hundred.
    private const double ScatterConfidence = 0.99;

    /// <summary>
    /// How far below and above the trials reach by errors that they share, which no averaging removes.
    /// </summary>
    public Interval Lasting { get; private init; }

    /// <summary>
    /// The mean with its 95% interval, which comes from the scatter but is never narrower than the trials' own allow.
    /// </summary>
    public FittedValue OfMean
    {
        get
        {
            double fromScatter = StudentT.InvCDF(0, 1, Count - 1, Intervals.UpperQuantile) * Deviation;
            double halfWidth = Math.Max(fromScatter, StatedValue.Deviations * Stated) / Math.Sqrt(Count);
            return Kind with
            {
                Value = Mean,
                Low = Mean - halfWidth,
                High = Mean + halfWidth,
                TotalLow = Mean - double.Hypot(halfWidth, Lasting.Low),
                TotalHigh = Mean + double.Hypot(halfWidth, Lasting.High),
            };
        }
    }

    /// <summary>Whether the trials differ by more than their intervals explain.</summary>
    public bool IsScattered =>
        (Count - 1) * Numbers.Square(Deviation / Stated) > ChiSquared.InvCDF(Count - 1, ScatterConfidence);

    /// <param name="trials">Two or more.</param>
    public static Repeatability Of(FittedValue[] trials)
    {
        static double Beyond(double total, double noise) => Math.Sqrt(Math.Max(0, total * total - noise * noise));
        IEnumerable<double> values = trials.Select(trial => trial.Value);
        return new Repeatability(
            trials[0],
            trials.Length,
            values.Average(),
            values.StandardDeviation(),
            trials.Select(StatedDeviation).RootMeanSquare()
        )
        {
            Lasting = new Interval(
                trials.Average(trial => Beyond(trial.Value - trial.TotalLow, trial.Value - trial.Low)),
                trials.Average(trial => Beyond(trial.TotalHigh - trial.Value, trial.High - trial.Value))
            ),
        };
    }

    public static double StatedDeviation(FittedValue value) => (value.High - value.Low) / (2 * StatedValue.Deviations);
}
