using CableFit.Core.Estimation;
using CableFit.Core.Uncertainty;

namespace CableFit.Core.Results;

/// <summary>
/// One recording fitted by itself with the same model. Values that agree across set-ups are the material's.
/// </summary>
/// <param name="Values">Those that reach this recording, with linearised intervals.</param>
/// <param name="MeanError">In metres.</param>
internal sealed record OwnFit(FittedValue[] Values, double MeanError)
{
    /// <summary>
    /// From the shared answer, and on the whole recording even if that was only predicted. Null if it cannot be
    /// simulated.
    /// </summary>
    public static OwnFit? Of(FitContext context, CableModel shared, Dataset dataset, IEnumerable<FreeValue> values)
    {
        context.Report(new Stage.FittingAlone(dataset.Recording.Source.Name));
        FreeValue[] free = [.. values.Where(value => value.AppliesTo(dataset))];
        var search = new Search(context, free);
        var whole = new Estimate(shared, [dataset with { Compared = dataset.Recording.Compared }]);
        Estimate alone = search.Improve(search.Follow(whole, Search.WindowFromClose));
        if (context.IsInterrupted || Covariance.Of(context, alone, free) is not { } covariance)
            return null;
        double meanError = RecordingFit.Of(alone.Datasets[0], alone.Model, context.Simulation).Error.Mean;
        return new OwnFit(Intervals.Linear(alone, free, covariance), meanError);
    }
}
