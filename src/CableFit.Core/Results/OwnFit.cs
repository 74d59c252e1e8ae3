using CableFit.Core.Fitting;
using CableFit.Core.Uncertainty;

namespace CableFit.Core.Results;

/// <summary>One recording fitted by itself with the same model. Values that agree across set-ups are the material's.</summary>
/// <param name="Values">Those that reach this recording, with linearised intervals.</param>
/// <param name="MeanError">In metres.</param>
internal sealed record OwnFit(FittedValue[] Values, double MeanError)
{
    /// <summary>From the shared answer, and on the whole recording even if that was only predicted. Null if it cannot be simulated.</summary>
    public static OwnFit? Of(FitContext context, CableModel shared, Swing swing, IEnumerable<FreeValue> values)
    {
        context.Report($"Fitting {swing.Recording.Source.Name} alone");
        FreeValue[] free = [.. values.Where(value => value.Reaches(swing))];
        var search = new Search(context, free);
        var whole = new Estimate(shared, [swing with { Compared = FirstGuess.Thinned(swing.Recording.Tracks) }]);
        Estimate alone = search.Improve(search.Follow(whole, firstWindow: 2), double.PositiveInfinity, 1e-4);
        return context.IsInterrupted || Covariance.Of(context, alone, free) is not { } covariance
            ? null
            : new OwnFit(
                Intervals.Linear(alone, free, covariance),
                RecordingFit.Of(alone.Swings[0], alone.Model, context.Simulation).Error.Mean
            );
    }
}
