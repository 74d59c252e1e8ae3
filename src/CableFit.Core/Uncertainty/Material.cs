using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>The values of the cable itself: those of a fit with so many links that their number hardly matters.</summary>
internal sealed record Material(int Links, FittedValue[] Values)
{
    /// <summary>Null if the user has fixed the links, or more of them do not describe the same cable.</summary>
    public static Material? Of(FitContext context, LinkStudy study, Budget budget)
    {
        if (!context.Experiment.HasUsualLinks || study.IsChain || study.Series is not [.., var coarser, var finest])
            return null;

        // A "joint" root gets stiffer with every doubling, so what it leads to is another rig.
        if (finest.Estimate.Model.Root == RootType.Joint && finest.LargestMove(coarser).Share > Refinement.Coarse)
            return null;

        var fine = new Hypothesis(finest.Estimate, budget.Best.Free);
        FittedValue[] values = Intervals.Profiled(context, fine, finest.Estimate, finest.Covariance, onlyWide: true);
        return new Material(finest.Links, budget.AddTo(values, study.ShiftsFrom(values)));
    }
}
