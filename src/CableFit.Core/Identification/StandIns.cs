using CableFit.Core.Choice;
using CableFit.Core.Estimation;

namespace CableFit.Core.Identification;

/// <summary>Takes out a term that, in the end, only does another value's work.</summary>
/// <remarks>
/// The choice of the model compares rough fits. The exact one may have gone on to where a term is needless.
/// </remarks>
internal static class StandIns
{
    public static Solution Drop(FitContext context, Solution solution)
    {
        ChangeOutcome? standIn = Array.Find(solution.ModelChoices, outcome =>
            outcome.IsKept && outcome.Change.StandsIn(context, solution.Best)
        );
        Hypothesis? without = standIn?.Change.Undone(solution.Best);
        if (context.IsInterrupted || without is null)
            return solution;
        ChangeOutcome Corrected(ChangeOutcome outcome) =>
            outcome == standIn ? outcome with { StandsIn = true, IsKept = false } : outcome;
        return Solution.Of(
            context,
            new ChosenModel(Search.Explore(context, without), Array.ConvertAll(solution.ModelChoices, Corrected))
            {
                Alternatives = Array.FindAll(solution.Alternatives, other => other.IsTakenBack),
            }
        );
    }
}
