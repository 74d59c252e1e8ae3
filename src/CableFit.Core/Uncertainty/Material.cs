using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>
/// The values of the cable itself: those of a fit with so many links that their number hardly matters.
/// </summary>
internal sealed record Material(int Links, FittedValue[] Values)
{
    /// <summary>Null if the user has fixed the links, or more of them do not describe the same cable.</summary>
    /// <param name="context">The fit's.</param>
    /// <param name="profiled">Its own values, before the budget.</param>
    /// <param name="budget">What is added to those.</param>
    public static Material? Of(FitContext context, FittedValue[] profiled, Budget budget)
    {
        LinkStudy study = budget.Links;
        if (!context.Experiment.HasUsualLinks || study.IsChain || study.Series is not [var first, .., var finest])
            return null;

        // A "joint" root gets stiffer with every doubling, so what it leads to is another rig.
        if (finest.Estimate.Model.Root == RootType.Joint && finest.LargestMove(first).Share > Refinement.Coarse)
            return null;

        // A profile with so many links would take longer than the fit, so a wide interval keeps the shape that it has.
        FittedValue Of(FittedValue fine, int i) =>
            profiled[i].IsDetermined && !Intervals.IsWide(budget.Best.Free[i], finest.Covariance.HalfWidths[i])
                ? fine
                : profiled[i].MovedTo(fine.Value);

        FittedValue[] values = [.. finest.Values.Select(Of)];
        return new Material(finest.Links, budget.AddTo(values));
    }
}
