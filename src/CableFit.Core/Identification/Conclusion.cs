using CableFit.Core.Estimation;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Core.Identification;

/// <summary>Puts what the stages of a fit have found into one result.</summary>
internal static class Conclusion
{
    public static FitResult Of(FitContext context, Solution solution, RecordingFit[] recordings, Certainty certainty)
    {
        var (estimate, free) = solution.Best;
        StopReason status = context.IsInterrupted ? StopReason.Interrupted : estimate.Stop;
        FittedValue[]? withIntervals = status == StopReason.Interrupted ? null : certainty.Values;
        FittedValue[] values = withIntervals
            ?? Array.ConvertAll(free, value => FittedValue.WithoutInterval(value, estimate));
        Experiment experiment = context.Experiment with { Fit = context.Settings with { Free = solution.Best.Keys } };
        return new FitResult(experiment, estimate.Model, status, values)
        {
            Recordings = recordings,
            ModelChoices = solution.ModelChoices,
            LoadDoubt = certainty.LoadDoubt,
            PlaneDoubts = certainty.PlaneDoubts,
            Correlations = withIntervals is null ? null : solution.Robust!.Covariance.Correlations,
            Lookalikes = certainty.Lookalikes,
            Map = certainty.Map,
            Links = certainty.Links,
            Material = withIntervals is null ? null : certainty.Material,
            Alternatives = certainty.Alternatives,
            Stated = StatedNumber.AllOf(
                estimate,
                free.Length,
                withIntervals is null ? null : solution.Robust!.Covariance
            ),
            History = estimate.History,
            Evaluations = context.Evaluations,
        };
    }
}
