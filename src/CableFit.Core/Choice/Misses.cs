using CableFit.Core.Fitting;
using CableFit.Core.Optimization;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Choice;

/// <summary>How a fitted hypothesis misses its recordings, and what a difference from another's misses is worth.</summary>
internal sealed class Misses
{
    // Misses are only noise if they are at most so much larger than the tracks' own, and do not carry on from row to row.
    private const double NearNoise = 1.2,
        Uncorrelated = 0.1;

    // With misses above this share of the movement, the model is out of step, and its values are no guide to a better one's.
    private const double OutOfStep = 0.1;

    // An integrator's error of this share of a standard error changes no comparison between two fits.
    private const double HarmlessShare = 0.5;

    private readonly FitProblem problem;
    private readonly Point[][] misses;
    private readonly double correlation;

    private Misses(FitProblem problem, Point[][] misses)
    {
        (this.problem, this.misses, Share) = (problem, misses, problem.MeanMiss);
        correlation = CorrelationInTime();
        Mean = ErrorSummary
            .Of(misses.SelectMany((own, i) => own.Select(miss => miss.Length * problem.Reaches[i])))
            .Mean;
    }

    /// <summary>The mean distance between the model's markers and the measured ones, in metres.</summary>
    public double Mean { get; }

    /// <summary>The same as a share of the reach, with wild points capped.</summary>
    public double Share { get; }

    /// <summary>Over what the tracks' noise alone would give.</summary>
    public double TimesNoise => Share / (Misfit.NoiseMiss * problem.Estimate.NoiseShare);

    /// <summary>About how many independent numbers they amount to, going by how they carry on from row to row.</summary>
    public double Independent => Math.Max(1, Coordinates * Math.Min(1, (1 - correlation) / (1 + correlation)));

    /// <summary>The loosest tolerance, in metres, at which fits with such misses can still be compared.</summary>
    public double Tolerance => HarmlessShare * Share * problem.Reaches.Min() / Math.Sqrt(Independent);

    public bool AreOnlyNoise => TimesNoise < NearNoise && Math.Abs(correlation) < Uncorrelated;

    public bool AreOutOfStep =>
        !AreOnlyNoise
        && Share > OutOfStep * problem.Estimate.Swings.Average(swing => swing.Survey.Travel / swing.Survey.Reach);

    private int Coordinates =>
        problem.Estimate.Model.Dimensions * problem.Comparisons.Sum(comparison => comparison.PointsCounted);

    /// <summary>Of a robust problem's own estimate; null if that cannot be simulated.</summary>
    public static Misses? Of(FitProblem problem) => problem.Misses is { } misses ? new Misses(problem, misses) : null;

    /// <summary>What they would cost in another problem on the same rows.</summary>
    public double CostIn(FitProblem other) =>
        misses
            .Zip(other.Comparisons, (own, comparison) =>
                own.Where(miss => miss.IsSeen).Sum(miss => comparison.Loss.Residual(miss).LengthSquared)
            )
            .Sum();

    /// <summary>How much better these are than others, in units of what one needless unknown would gain by chance.</summary>
    /// <remarks>
    /// Chance is measured on the better fit's own misses, at the frequencies and markers at which the two fits differ.
    /// So misses that last, or that the markers share, count for as little as they should.
    /// </remarks>
    public double GainOver(Misses other)
    {
        if (other.Share < Share)
            return -other.GainOver(this);
        double gain = other.CostIn(problem) - CostIn(problem);
        return gain == 0 ? 0 : gain / (ChanceAlong(other) + problem.LeastCost);
    }

    private double ChanceAlong(Misses other)
    {
        int dimensions = problem.Estimate.Model.Dimensions;
        double[][] differences = Numbers.Generate(misses.Length, i =>
            misses[i]
                .Zip(other.misses[i], (own, theirs) => own.IsSeen ? own - theirs : default)
                .SelectMany(difference => difference.Coordinates(dimensions))
                .ToArray()
        );
        double size = differences.Sum(difference => Numbers.Dot(difference, difference));
        var scores = Numbers.Generate(misses.Length, i => problem.Comparisons[i].Loss.Scores(misses[i], dimensions));
        double coloured = Enumerable
            .Range(0, misses.Length)
            .Sum(i =>
                new ResidualSpectrum(
                    new ResidualBlock([], [0], [differences[i]]),
                    scores[i].Values,
                    problem.Comparisons[i].Rows,
                    CreateMatrix.Dense(1, 1, 1 / size)
                )
                    .Variance(0)
                    .Variance
            );
        double white = scores.Sum(score => Numbers.Dot(score.Values, score.Values)) / Coordinates;
        return scores.Average(score => score.Gain) * Math.Max(white, size * coloured);
    }

    private double CorrelationInTime()
    {
        var (carried, whole) = (0.0, double.Epsilon);
        foreach (var (own, comparison) in misses.Zip(problem.Comparisons))
        {
            Point[] tame = Array.ConvertAll(own, miss => miss.IsSeen ? comparison.Loss.Weight(miss) * miss : default);
            carried += tame.Zip(tame.Skip(comparison.Rows.Markers), (earlier, later) => earlier.Dot(later)).Sum();
            whole += tame.Sum(miss => miss.LengthSquared);
        }
        return carried / whole;
    }
}
