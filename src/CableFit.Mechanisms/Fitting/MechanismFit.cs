using CableFit.Core.Estimation;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Fitting;

/// <summary>Everything that the fit of a mechanism found.</summary>
internal sealed record MechanismFit(Experiment Experiment, StopReason Status, FittedValue[] Values)
    : ModelFit(Experiment, Status, Values)
{
    /// <summary>As the user gave it, with the fitted values.</summary>
    public required Mechanism Mechanism { get; init; }

    /// <summary>In the experiment's order.</summary>
    public required MechanismMatch[] Recordings { get; init; }

    public override IReadOnlyList<RecordingMatch> Matches => Recordings;

    public override int LinkCount => Mechanism.Bodies.Length;

    public Assembly Assembly => Recordings[0].Motion.Assembly;
}
