using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>A hypothesis that is near enough to its robust minimum to be compared with another.</summary>
internal sealed record Candidate(Hypothesis Hypothesis, ResidualStatistics Residuals)
{
    // While the error falls to less than this share in a round, the loss's scale lags behind it, and another round is
    // needed.
    private const double StillFalling = 0.9;

    // In the units of a gain. No decision turns on less.
    private const double NegligibleGain = 0.5;

    // A fit that will cost more than this many times its rival's has lost, and by how much does not matter.
    private const double LosingRatio = 1.5;

    // A change that needs longer than this to show its worth began too far off to be trusted.
    private const int MostRounds = 4,
        Iterations = 12;

    /// <summary>Null if it cannot be simulated.</summary>
    public static Candidate? AsItIs(FitContext context, Hypothesis hypothesis) =>
        ResidualStatistics.Of(Problem(context, hypothesis)) is { } residuals
            ? new Candidate(hypothesis, residuals)
            : null;

    /// <summary>
    /// For fits that are only set beside an answer. They need no more accuracy than its residuals let anyone see.
    /// </summary>
    public static FitContext ContextBeside(Candidate? answer, FitContext context) =>
        context.Loosened(answer?.Residuals.Tolerance ?? 0);

    /// <param name="context">The fit's.</param>
    /// <param name="hypothesis">Where to begin.</param>
    /// <param name="rival">The residuals to beat. A fit that has no hope of that is not finished.</param>
    /// <param name="negligibleGain">Its root is how far it may stop from its minimum, in standard deviations.</param>
    public static Candidate? Settled(
        FitContext context,
        Hypothesis hypothesis,
        ResidualStatistics rival,
        double negligibleGain = NegligibleGain
    )
    {
        FitProblem problem = Problem(context.Loosened(rival.Tolerance), hypothesis);
        ResidualStatistics? residuals = ResidualStatistics.Of(problem);
        for (int round = 0; round < MostRounds && residuals is not null; round++)
        {
            ResidualStatistics before = residuals;
            var stop = new StopRule(Iterations)
            {
                ValueTolerance = negligibleGain / Math.Max(rival.IndependentCount, before.IndependentCount),
                Patience = 1,
                Goal = LosingRatio * rival.CostIn(problem),
            };
            hypothesis = hypothesis with { Estimate = problem.ByLeastSquares(new Stage.Searching(), stop) };
            problem = Problem(context.Loosened(Math.Min(rival.Tolerance, before.Tolerance)), hypothesis);
            residuals = ResidualStatistics.Of(problem);
            if (!(residuals?.RelativeError < StillFalling * before.RelativeError))
                break;
        }
        return residuals is null ? null : new Candidate(hypothesis, residuals);
    }

    /// <summary>A rival to this one, from the best of some seeds that have the same free values.</summary>
    /// <param name="context">The fit's.</param>
    /// <param name="seeds">Places to begin from.</param>
    /// <param name="isNeededIfWorse">
    /// Otherwise it is given up as soon as a part of the rows shows that it has lost.
    /// </param>
    public Candidate? Refitted(FitContext context, Hypothesis[] seeds, bool isNeededIfWorse = false)
    {
        FitContext loose = ContextBeside(this, context);
        var search = new Search(loose, seeds[0].Free);
        Estimate seed = PathResponses.Completed(loose, search.BestOf(Array.ConvertAll(seeds, one => one.Estimate)));
        bool isOutOfStep =
            Residuals.AreOutOfStep
            || (!Residuals.AreOnlyNoise && Residuals.WouldBeOutOfStep(search.RelativeError(seed)));
        double mostError = isNeededIfWorse ? double.PositiveInfinity : LosingRatio * Residuals.RelativeError;
        var (followed, hasHope) = isOutOfStep ? search.FollowBelow(seed, mostError) : (seed, true);
        var hypothesis = new Hypothesis(followed, seeds[0].Free);
        return hasHope ? Settled(context, hypothesis, rival: Residuals) : AsItIs(loose, hypothesis);
    }

    private static FitProblem Problem(FitContext context, Hypothesis hypothesis) =>
        FitProblem.About(context, hypothesis.Estimate, hypothesis.Free, new Scope(Objective.Robust));
}
