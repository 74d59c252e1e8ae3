using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;

namespace CableFit.Core.Results;

/// <summary>Two runs at the tightest tolerances still differ by this distance, in metres.</summary>
internal sealed record SensitiveMotion(double Disagreement) : Finding("sensitive-motion");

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
    public static SimulationResult Of(Experiment experiment, CancellationToken cancellation)
    {
        Trial trial = experiment.ToTrial();
        var options = new SimulationOptions { Tolerance = experiment.Tolerance, Cancellation = cancellation };
        var (motion, disagreement, tightest) = Simulator.RunChecked(trial, experiment.Times, options);
        return new SimulationResult(
            experiment.Name,
            motion.Markers,
            new(() => Outline.Of(trial, motion.Markers.Thinned(Outline.MostRows).Times, tightest)),
            new(() => ForceHistory.Of(trial, experiment.Times, tightest)),
            disagreement,
            disagreement > experiment.Tolerance ? [new SensitiveMotion(disagreement)] : []
        );
    }
}
