using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Uncertainty;

namespace CableFit.Core.Identification;

/// <summary>How well the fitted values are known.</summary>
/// <param name="Values">With their intervals; null if none could be made.</param>
/// <param name="Map">The error over stiffness and damping.</param>
/// <param name="LoadDoubt">Null unless the load's place matters and is not known.</param>
internal sealed record Certainty(FittedValue[]? Values, ErrorMap? Map, LoadDoubt? LoadDoubt)
{
    /// <param name="context">The fit's.</param>
    /// <param name="solution">Its answer.</param>
    /// <param name="answer">The same with its residuals; null if it cannot be simulated.</param>
    /// <param name="isWrongModel">Whether the model plainly does not describe the recordings.</param>
    public static Certainty Of(FitContext context, Solution solution, Candidate? answer, bool isWrongModel)
    {
        context.Report(new Stage.FindingIntervals());
        FittedValue[]? values = IntervalsOf(Candidate.ContextBeside(answer, context), solution, isWrongModel);
        ErrorMap? map = ErrorMap.Of(context, solution.Best.Estimate, solution.Best.Free);
        if (!context.Settings.ChoosesTerms || isWrongModel || answer is null)
            return new Certainty(values, map, null);
        return new Certainty(values, map, LoadDoubt.Of(context, answer));
    }

    private static FittedValue[]? IntervalsOf(FitContext context, Solution solution, bool isWrongModel)
    {
        if (solution.Robust is not { } robust)
            return null;

        // A wrong model can have a sharp minimum too, and an interval about it would be a confident wrong number.
        if (isWrongModel)
            return Intervals.Unlimited(solution.Best.Estimate, solution.Best.Free);
        return Intervals.Profiled(context, solution.Best, robust.Estimate, robust.Covariance);
    }
}
