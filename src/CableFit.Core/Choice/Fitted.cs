using CableFit.Core.Fitting;
using CableFit.Core.Optimization;

namespace CableFit.Core.Choice;

/// <summary>A hypothesis that is near enough to its robust minimum to be compared with another.</summary>
internal sealed record Fitted(Hypothesis Hypothesis, Misses Misses)
{
    // While the misses fall to less than this share in a round, the loss's scale lags behind them, and another round is needed.
    private const double StillFalling = 0.9;

    // In the units of a gain. No decision turns on less.
    private const double NegligibleGain = 0.5;

    // A fit that will cost more than so many times its rival's has lost, and by how much does not matter.
    private const double Hopeless = 1.5;

    private const int MostRounds = 4,
        Iterations = 12;

    /// <summary>Null if it cannot be simulated.</summary>
    public static Fitted? AsItIs(FitContext context, Hypothesis hypothesis) =>
        Misses.Of(Problem(context, hypothesis)) is { } misses ? new Fitted(hypothesis, misses) : null;

    /// <param name="context">The fit's.</param>
    /// <param name="hypothesis">Where to begin.</param>
    /// <param name="rival">The misses to beat. A fit that has no hope of that is not finished.</param>
    public static Fitted? Settled(FitContext context, Hypothesis hypothesis, Misses rival)
    {
        FitContext loose = context.Loosened(rival.Tolerance);
        FitProblem problem = Problem(loose, hypothesis);
        Misses? misses = Misses.Of(problem);
        for (int round = 0; round < MostRounds && misses is { Share: var before }; round++)
        {
            var stop = new StopRule(Iterations)
            {
                ValueTolerance = NegligibleGain / Math.Max(rival.Independent, misses.Independent),
                Patience = 1,
                Goal = Hopeless * rival.CostIn(problem),
            };
            hypothesis = hypothesis with { Estimate = loose.LeastSquares(problem, "Search", stop) };
            loose = context.Loosened(Math.Min(rival.Tolerance, misses.Tolerance));
            misses = Misses.Of(problem = Problem(loose, hypothesis));
            if (!(misses?.Share < StillFalling * before))
                break;
        }
        return misses is null ? null : new Fitted(hypothesis, misses);
    }

    private static FitProblem Problem(FitContext context, Hypothesis hypothesis) =>
        new(context, hypothesis.Estimate, hypothesis.Free, new Scope(Objective.Robust));
}
