using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Uncertainty;

namespace CableFit.Core.Identification;

/// <summary>A model fitted at full accuracy.</summary>
/// <param name="Best">The minimum of the user's objective.</param>
/// <param name="Robust">The robust minimum with its covariance; null after an interruption.</param>
/// <param name="Refinements">The fit at each link count tried.</param>
internal sealed record Solution(Hypothesis Best, Refinement? Robust, IReadOnlyList<Refinement> Refinements)
{
    /// <summary>What was tried in choosing the model.</summary>
    public ChangeOutcome[] ModelChoices { get; init; } = [];

    /// <summary>
    /// Finishes the fit and, if the experiment asks for it, doubles the links until the values settle.
    /// </summary>
    public static Solution Of(FitContext context, ChosenModel chosen)
    {
        Solution solution = AtOwnLinks(context, chosen.Hypothesis);
        if (context.Experiment.RefinesLinks)
            solution = solution.Refined(context);
        return solution with { ModelChoices = chosen.Outcomes };
    }

    public static Solution AtOwnLinks(FitContext context, Hypothesis hypothesis)
    {
        var search = new Search(context, hypothesis.Free);
        Hypothesis best = hypothesis with { Estimate = search.Finish(hypothesis.Estimate) };
        if (context.IsInterrupted)
            return new Solution(best, null, []);
        Estimate robust = IsRobust(context) ? best.Estimate : search.Polish(best.Estimate, Objective.Robust);
        return new Solution(best, Refinement.Of(context, robust, best.Free), []);
    }

    /// <summary>The fit at this link count and at twice as many, or at every count that refining has tried.</summary>
    public IReadOnlyList<Refinement> CheckLinks(FitContext context) =>
        context.Experiment.RefinesLinks || Robust is null
            ? Refinements
            : Robust.Doubled(context, Best.Free, untilSettled: false);

    private static bool IsRobust(FitContext context) => context.Settings.Objective == Objective.Robust;

    private Solution Refined(FitContext context)
    {
        List<Refinement> series = Robust?.Doubled(context, Best.Free, untilSettled: true) ?? [];
        if (series is not [.., var coarser, var finer])
            return this;
        Refinement finest = finer.IsWorseThan(coarser) ? coarser : finer;
        Estimate best = IsRobust(context) ? finest.Estimate : new Search(context, Best.Free).Finish(finest.Estimate);
        return new Solution(new Hypothesis(best, Best.Free), finest, series);
    }
}
