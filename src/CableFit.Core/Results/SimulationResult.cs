using CableFit.Core.Dynamics;

namespace CableFit.Core.Results;

/// <summary>A simulation's markers and forces.</summary>
/// <param name="Name">Its experiment's.</param>
/// <param name="Tracks">The markers.</param>
/// <param name="Outline">The cable, for drawing.</param>
/// <param name="Forces">Of the same run.</param>
/// <param name="Disagreement">How far the markers may be from the exact motion.</param>
/// <param name="Warnings">About the run.</param>
internal sealed record SimulationResult(
    string Name,
    Tracks Tracks,
    Lazy<Tracks> Outline,
    Lazy<ForceHistory> Forces,
    double Disagreement,
    IReadOnlyList<Warning> Warnings
)
{
    public static SimulationResult Of(Experiment experiment, CancellationToken cancellation)
    {
        Trial trial = experiment.ToTrial();
        var (motion, disagreement, tightest) = Simulator.RunChecked(
            trial,
            experiment.Times,
            new() { Tolerance = experiment.Tolerance, Cancellation = cancellation }
        );
        var sensitive = new Warning(
            "sensitive-motion",
            $"The tolerance could not be confirmed: the two tightest runs differ by {Quantity.Millimetres(disagreement)}.",
            "A lightly damped chain can be chaotic, and then only the first part of its motion can be predicted. Shorten simulation.duration."
        );
        return new SimulationResult(
            experiment.Name,
            motion.Markers,
            new(() =>
                RecordingFit.OutlineOf(trial, motion.Markers.Thinned(RecordingFit.MostDrawnRows).Times, tightest)
            ),
            new(() => ForceHistory.Of(trial, experiment.Times, tightest)),
            disagreement,
            disagreement > experiment.Tolerance ? [sensitive] : []
        );
    }
}
