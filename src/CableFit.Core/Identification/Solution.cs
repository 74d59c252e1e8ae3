using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Uncertainty;

namespace CableFit.Core.Identification;

/// <summary>A model fitted at full accuracy.</summary>
/// <param name="Best">The minimum of the user's objective.</param>
/// <param name="Robust">The robust minimum with its covariance; null after an interruption.</param>
/// <param name="Links">The fit at each link count tried.</param>
internal sealed record Solution(Hypothesis Best, Refinement? Robust, LinkStudy Links)
{
    /// <summary>What was tried in choosing the model.</summary>
    public ChangeOutcome[] ModelChoices { get; init; } = [];

    /// <inheritdoc cref="ChosenModel.Alternatives"/>
    public Alternative[] Alternatives { get; init; } = [];

    /// <inheritdoc cref="ChosenModel.Finer"/>
    public Hypothesis? Finer { get; init; }

    /// <summary>
    /// Finishes the fit and, if the experiment asks for it, doubles the links until the values settle.
    /// </summary>
    public static Solution Of(FitContext context, ChosenModel chosen)
    {
        Solution solution = AtOwnLinks(context, chosen.Hypothesis);
        if (context.Experiment.RefinesLinks)
            solution = solution.Refined(context);
        return solution with
        {
            ModelChoices = chosen.Outcomes,
            Alternatives = chosen.Alternatives,
            Finer = chosen.Finer,
        };
    }

    /// <summary>
    /// With its priors weighted again, if the first intervals show that the recordings had too much say, or too little.
    /// </summary>
    public static Solution AtOwnLinks(FitContext context, Hypothesis hypothesis)
    {
        Solution first = Finished(context, hypothesis);
        Estimate estimate = first.Best.Estimate;
        return first.Robust?.Covariance.Reweighted(estimate.Stated) is { } weighted
            ? Finished(context, first.Best with { Estimate = estimate with { Stated = weighted } })
            : first;
    }

    private static Solution Finished(FitContext context, Hypothesis hypothesis)
    {
        var search = new Search(context, hypothesis.Free);
        Hypothesis best = hypothesis with { Estimate = search.Finish(hypothesis.Estimate) };
        if (context.IsInterrupted)
            return new Solution(best, null, LinkStudy.None);
        Estimate robust = IsRobust(context) ? best.Estimate : search.Polish(best.Estimate, Objective.Robust);
        return new Solution(best, Refinement.Of(context, robust, best.Free), LinkStudy.None);
    }

    /// <summary>
    /// The fit with more links: as many as the material's values need, unless the user has given the count.
    /// </summary>
    public LinkStudy CheckLinks(FitContext context)
    {
        if (context.Experiment.RefinesLinks || Robust is null)
            return Links;
        return context.Experiment.HasUsualLinks && Best.Model.Root != RootType.Joint && !Robust.Residuals.AreOutOfStep
            ? LinkStudy.ForMaterial(context, Robust, Best.Free, Finer)
            : LinkStudy.Once(context, Robust, Best.Free, Finer);
    }

    private static bool IsRobust(FitContext context) => context.Settings.Objective == Objective.Robust;

    private Solution Refined(FitContext context)
    {
        LinkStudy study = Robust is null ? LinkStudy.None : LinkStudy.UntilSettled(context, Robust, Best.Free);
        if (study is not { Series.Count: > 1, Finest: { } finest })
            return this;

        Estimate best = IsRobust(context) ? finest.Estimate : new Search(context, Best.Free).Finish(finest.Estimate);
        return new Solution(new Hypothesis(best, Best.Free), finest, study);
    }
}
