using CableFit.Core.Estimation;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Choice;

/// <summary>
/// Estimates, without a fit, what some changes would gain. The unit is that of
/// <see cref="ResidualStatistics.GainOver"/>.
/// </summary>
/// <param name="problem">Robust, and about its minimum.</param>
/// <param name="errors">Its own.</param>
internal sealed class Promises(FitProblem problem, Point[][] errors)
{
    /// <summary>
    /// A change that is promised less is not tried. It is half of the least gain that any change needs.
    /// </summary>
    public const double WorthTrying = 5;

    // Of a median, in that of a mean.
    private const double MedianVariance = Math.PI / 2;

    // Without the stated numbers' priors. Taking one out again would leave its rounding, which may be all there is.
    private readonly Lazy<(Matrix<double> Curvature, double[] Slope)?> ofRecordings = new(() =>
        new Jacobian(problem, problem.Origin) is var jacobian && jacobian.OfDatasets() is { } blocks
            ? ResidualBlock.NormalEquations([.. blocks, jacobian.OfPrior()], problem.Axes.Length)
            : null
    );

    private readonly Lazy<double> ofOffsets = new(() => errors.Zip(problem.Comparisons, OfOffsets).Sum());

    /// <summary>Whether taking each marker's mean error away would gain enough, beyond what chance does.</summary>
    public bool AreOffsetsWorthTrying => ofOffsets.Value > WorthTrying;

    /// <summary>If a stated number had no prior: the score test for an outlier among the measurements.</summary>
    public double OfOverruling(StatedValue value)
    {
        if (
            Equations(without: null) is not var (curvature, slope)
            || Equations(value) is not var (freeCurvature, freeSlope)
        )
            return 0;
        StatedPrior prior = problem.StatedPrior;
        var (unknown, priorSlope) = PriorOn(value);
        double residual = priorSlope * problem.Origin[unknown];
        double gain = residual * residual + Fall(freeCurvature, freeSlope) - Fall(curvature, slope);

        // At its bound, the prior has lost already, and the slopes promise as much with it as without.
        double alreadyOff = Numbers.Square(residual / prior.Weight);
        return Math.Max(gain / Numbers.Square(prior.Weight), alreadyOff);
    }

    /// <summary>To which a stated number would be found if it had no prior, in its coordinate.</summary>
    public double HalfWidthIfOverruled(StatedValue value)
    {
        if (Equations(value) is not var (curvature, _))
            return double.NaN;
        int unknown = PriorOn(value).Unknown;
        double variance = Curvature.Invert(curvature)[unknown, unknown];
        return StatedValue.Deviations * problem.StatedPrior.Weight * Math.Sqrt(variance);
    }

    /// <summary>
    /// The estimate with a stated number at some coordinate, and the other unknowns where they best make up for that.
    /// </summary>
    public Estimate? AlongValley(StatedValue value, double coordinate)
    {
        if (Equations(value) is not var (curvature, _))
            return null;
        int unknown = PriorOn(value).Unknown;
        Vector<double> valley = Curvature.Invert(curvature).Column(unknown);
        double step = (coordinate - problem.Origin[unknown]) / valley[unknown];
        double Moved(int i) => i == unknown ? coordinate : problem.Axes[i].Clamp(problem.Origin[i] + step * valley[i]);
        return problem.Layout.At(Numbers.Generate(valley.Count, Moved));
    }

    private (int Unknown, double Slope) PriorOn(StatedValue value)
    {
        StatedPrior prior = problem.StatedPrior;
        int index = Array.FindIndex(prior.Values, other => other.Identity == value.Identity);
        return (prior.First + index, prior.Slope(index));
    }

    // JᵀJ and Jᵀr, with the priors of all the stated numbers but perhaps one.
    private (Matrix<double> Curvature, double[] Slope)? Equations(StatedValue? without)
    {
        if (ofRecordings.Value is not { } own)
            return null;
        var (curvature, slope) = (own.Curvature.Clone(), own.Slope.ToArray());
        foreach (StatedValue value in problem.StatedPrior.Values.Where(value => value.Identity != without?.Identity))
        {
            var (unknown, priorSlope) = PriorOn(value);
            curvature[unknown, unknown] += priorSlope * priorSlope;
            slope[unknown] += priorSlope * priorSlope * problem.Origin[unknown];
        }
        return (curvature, slope);
    }

    // The errors that would be left are the measure of chance.
    private static double OfOffsets(Point[] errors, Comparison comparison)
    {
        Tracks own = comparison.Rows.With(errors);
        Point[] offsets = Numbers.Generate(own.Markers, marker => Point.Median(own.Path(marker)));
        Point[] left = Numbers.Generate(errors.Length, i => errors[i] - offsets[i % own.Markers]);
        double variance = Numbers.Square(Loss.ScaleOf(left.Select(error => error.Length)) / Loss.DeviationsInScale);
        double rows = own.Rows * Persistence.IndependentShare(Persistence.Of([comparison], [left]));
        return offsets
            .Where(offset => offset.IsSeen)
            .Sum(offset => rows * offset.LengthSquared / variance - MedianVariance * own.Dimensions);
    }

    // Of the sum of squares, in one Gauss-Newton step.
    private static double Fall(Matrix<double> curvature, double[] slope) =>
        Numbers.Dot(slope, (Curvature.Invert(curvature) * CreateVector.Dense(slope)).AsArray());
}
