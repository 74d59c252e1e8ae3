using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;

namespace CableFit.Core.Results;

/// <summary>A simulation's markers and forces.</summary>
/// <param name="Name">Its experiment's.</param>
/// <param name="Tracks">The markers.</param>
/// <param name="Shape">The cable, for drawing.</param>
/// <param name="Forces">Of the same run.</param>
/// <param name="Disagreement">How far the markers may be from the exact motion.</param>
/// <param name="Findings">About the run.</param>
internal sealed record SimulationResult(
    string Name,
    Tracks Tracks,
    Lazy<Tracks> Shape,
    Lazy<ForceHistory> Forces,
    double Disagreement,
    IReadOnlyList<Finding> Findings
)
{
    /// <param name="experiment">What to simulate.</param>
    /// <param name="watcher">Told how far the motion has come.</param>
    /// <param name="forcesWatcher">Told the share of the forces that is done, once they are asked for.</param>
    /// <param name="cancellation">Stops it with an exception.</param>
    public static SimulationResult Of(
        Experiment experiment,
        Action<CheckProgress> watcher,
        Action<double> forcesWatcher,
        CancellationToken cancellation
    )
    {
        Trial trial = experiment.ToTrial();
        var options = new SimulationOptions { Tolerance = experiment.Tolerance, Cancellation = cancellation };
        var (motion, disagreement, tightest, doubt) = CheckedRun.Of(trial, experiment.Times, options, watcher);
        return new SimulationResult(
            experiment.Name,
            motion.Markers,
            new(() => Outline.Of(trial, motion.Markers.Thinned(Outline.MostRows).Times, tightest)),
            new(() => ForceHistory.Of(trial, experiment.Times, tightest, forcesWatcher)),
            disagreement,
            doubt is null ? [] : [doubt]
        );
    }
}
