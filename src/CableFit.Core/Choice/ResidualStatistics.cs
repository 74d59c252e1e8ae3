using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Choice;

/// <summary>
/// How a fitted hypothesis misses its recordings, and what a difference from another's residuals is worth.
/// </summary>
internal sealed class ResidualStatistics
{
    // Residuals are only noise if they are at most this many times the tracks' own, and do not carry on from row to
    // row.
    private const double NearNoise = 1.2,
        Uncorrelated = 0.1;

    // With errors above this share of the movement, the model is out of step, and its values are no guide to a better
    // one's.
    private const double OutOfStep = 0.1;

    // A tracker's lapse is over sooner than this, and a hand stays longer.
    private const double LastingPeriods = 0.25;

    // A change that leaves more than this share of the error is not what is wrong with a fit.
    private const double ClearlyBelow = 0.9;

    // An integrator's error of this share of a standard error changes no comparison between two fits.
    private const double HarmlessShare = 0.5;

    private readonly FitProblem problem;
    private readonly Point[][] errors;
    private readonly double autocorrelation;

    private ResidualStatistics(FitProblem problem, Point[][] errors)
    {
        (this.problem, this.errors, RelativeError) = (problem, errors, problem.RelativeError);
        autocorrelation = Persistence.Of(problem.Comparisons, errors);
        MeanError = ErrorSummary
            .Of(errors.SelectMany((own, i) => own.Select(error => error.Length * problem.MarkedLengths[i])))
            .Mean;
    }

    /// <summary>The mean distance between the model's markers and the measured ones, in metres.</summary>
    public double MeanError { get; }

    /// <inheritdoc cref="MarkerProblem.RelativeError"/>
    public double RelativeError { get; }

    /// <summary>
    /// The mean over time of the typical error, in the recordings' own units. It leaves out the tracker's lapses, but
    /// not a short stretch in which the whole cable is off.
    /// </summary>
    public double LastingError
    {
        get
        {
            IEnumerable<double> Typical(Point[] own, int index)
            {
                var (survey, rows) = (problem.Estimate.Datasets[index].Survey, problem.Comparisons[index].Rows);
                int stretch = rows.Markers * (int)Math.Ceiling(LastingPeriods * survey.Period / rows.Interval);
                return own.Chunk(stretch)
                    .Select(some => survey.MarkedLength * some.Select(error => error.Length).Median());
            }
            return ErrorSummary.Of(errors.SelectMany(Typical)).Mean;
        }
    }

    /// <summary>The error over what the tracks' noise alone would give.</summary>
    public double TimesNoise => RelativeError / (TrackNoise.MeanDistance * problem.Estimate.RelativeNoise);

    /// <summary>
    /// The effective sample size: how many independent numbers they amount to, going by their autocorrelation.
    /// </summary>
    public double IndependentCount => Math.Max(1, Count * Persistence.IndependentShare(autocorrelation));

    /// <summary>The loosest tolerance, in metres, at which fits with such residuals can still be compared.</summary>
    public double Tolerance =>
        HarmlessShare * RelativeError * problem.MarkedLengths.Min() / Math.Sqrt(IndependentCount);

    public bool AreOnlyNoise => TimesNoise < NearNoise && Math.Abs(autocorrelation) < Uncorrelated;

    /// <summary>Whether they are too small to say anything against the model.</summary>
    public bool AreSmall => TimesNoise < TrackNoise.ClearlyAbove;

    /// <summary>Whether they are far more than noise, so that the model surely lacks something.</summary>
    public bool AreMisfit => !(TimesNoise < TrackNoise.FarAbove);

    /// <summary>What the slopes promise for changes that are too dear to try blindly.</summary>
    public Promises Promises => field ??= new Promises(problem, errors);

    public bool AreOutOfStep => !AreOnlyNoise && WouldBeOutOfStep(RelativeError);

    private double RelativeTravel =>
        problem.Estimate.Datasets.Average(dataset => dataset.Survey.Travel / dataset.Survey.MarkedLength);

    // What the stated numbers' distances from their measured values, and the markers' shifts, count against the fit.
    private double PriorCost =>
        problem.Estimate.Stated.Sum(value => Numbers.Square(value.PriorSlope * value.Read(problem.Estimate)))
        + problem.Estimate.Datasets.SelectMany(dataset => dataset.Places.PriorResiduals()).Sum(Numbers.Square);

    private int Count => problem.CoordinatesCounted;

    /// <summary>Of a robust problem's own estimate; null if that cannot be simulated.</summary>
    public static ResidualStatistics? Of(FitProblem problem) =>
        problem.Errors is { } errors ? new ResidualStatistics(problem, errors) : null;

    /// <summary>Whether they are so much smaller than others that one would see it.</summary>
    public bool AreClearlyBelow(ResidualStatistics other) => RelativeError < ClearlyBelow * other.RelativeError;

    /// <summary>Whether a model with some other relative error on the same rows would be.</summary>
    public bool WouldBeOutOfStep(double relativeError) => relativeError > OutOfStep * RelativeTravel;

    /// <summary>What they would cost in another problem on the same rows.</summary>
    public double CostIn(FitProblem other)
    {
        static double Cost(Point[] own, Comparison comparison) =>
            own.Where(error => error.IsSeen).Sum(error => comparison.Loss.Residual(error).LengthSquared);
        return errors.Zip(other.Comparisons, Cost).Sum();
    }

    /// <summary>
    /// How much better these are than others, in units of what one needless unknown would gain by chance.
    /// </summary>
    /// <remarks>
    /// Chance is measured on the better fit's own residuals, at the frequencies and markers at which the two fits
    /// differ. So errors that last, or that the markers share, count for as little as they should.
    /// </remarks>
    public double GainOver(ResidualStatistics other)
    {
        if (other.RelativeError < RelativeError)
            return -other.GainOver(this);
        double gain = other.CostIn(problem) - CostIn(problem);
        double ofMarkers = gain == 0 ? 0 : gain / (ChanceGainAlong(other) + problem.LeastCost);
        return ofMarkers + other.PriorCost - PriorCost;
    }

    // The difference between the two fits is taken as the slope of one unknown, whose variance is then what chance
    // gains.
    private double ChanceGainAlong(ResidualStatistics other)
    {
        double[] Difference(int dataset) =>
            [
                .. errors[dataset]
                    .Zip(other.errors[dataset], (own, theirs) => own.IsSeen ? own - theirs : default)
                    .SelectMany(difference => difference.Coordinates(problem.Comparisons[dataset].Rows.Dimensions)),
            ];
        double[][] differences = Numbers.Generate(errors.Length, Difference);
        double size = differences.Sum(difference => Numbers.Dot(difference, difference));
        var scores = Numbers.Generate(errors.Length, i => problem.Comparisons[i].Scores(errors[i]));
        double Variance(int dataset)
        {
            var slope = new ResidualBlock([], [0], [differences[dataset]]);
            Matrix<double> inverse = CreateMatrix.Dense(1, 1, 1 / size);
            return new ResidualSpectrum(slope, scores[dataset].Values, problem.Comparisons[dataset].Rows, inverse)
                .Variance(0)
                .Variance;
        }
        double coloured = size * Enumerable.Range(0, errors.Length).Sum(Variance);
        double white = scores.Sum(score => Numbers.Dot(score.Values, score.Values)) / Count;
        return scores.Average(score => score.Gain) * Math.Max(white, coloured);
    }
}
