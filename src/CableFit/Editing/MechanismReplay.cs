using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Kinematics;
using CableFit.Mechanisms.Parts;
using CableFit.Workflows;

namespace CableFit.Editing;

/// <summary>The replay of a mechanism.</summary>
internal sealed class MechanismReplay(Recording recording, MechanismTrial fitted, View view, Rotation yaw) : IReplay
{
    /// <inheritdoc cref="Replay.Load"/>
    public static MechanismReplay Load(Job job, StoredResult result, int index)
    {
        Experiment experiment = new ExperimentReader(job.Settings, Purpose.Fit).Read();
        StoredRecording? stored = result.Recordings.Take(experiment.Recordings.Count).ElementAtOrDefault(index);
        Mechanism mechanism = MechanismReader.Read(job.Settings);
        if (stored?.Mechanism is not { } pose || pose.Joints.Length != mechanism.Joints.Length)
            throw Replay.NoStart();
        var (recording, view) = Replay.AsFitted(job, experiment, experiment.Recordings[index], stored);
        double until = pose.Clock + recording.Tracks.Times[^1] - stored.StartTime;
        Assembly assembly = Refusals.Within(job.Settings.Source, () => Planning.Assemble(mechanism, until));
        MechanismState start = assembly.Start.Copy() with
        {
            Clock = pose.Clock,
            Integrals = pose.Integrals is [] ? null : pose.Integrals,
        };
        for (int joint = 0; joint < pose.Joints.Length; joint++)
        {
            start.SetCoordinates(assembly.Linkage, joint, pose.Joints[joint]);
            start.SetSpeeds(assembly.Linkage, joint, pose.Rates[joint]);
        }
        var trial = new MechanismTrial(assembly, start, stored.StartTime);
        return new MechanismReplay(recording, trial, view, Rotation.About(Point.Up, pose.Yaw));
    }

    public ReplayOverview Overview(double stiffness, double damping, CancellationToken cancellation)
    {
        Tracks rows = recording.Tracks.Thinned(Outline.MostRows);
        int stride = recording.Tracks.ThinningStride(Outline.MostRows);
        Mechanism scaled = fitted.Assembly.Mechanism.Scaled(stiffness, damping);
        MechanismTrial trial = fitted with { Assembly = fitted.Assembly with { Mechanism = scaled } };
        var options = new SimulationOptions { MostSteps = Replay.MostSteps, Cancellation = cancellation };
        var motion = new MechanismMotion(trial, MechanismRun.Points(trial, rows.Times, options), options);
        Tracks Turned(Tracks world) => world.Map(point => yaw * point).In(rows.Dimensions);

        Tracks shape = Turned(motion.Shape)
            .Map((row, point) => point.IsSeen ? recording.ToFrame(row * stride, view.ToRecording(point)) : point);
        double error = ErrorSummary.Of(Turned(motion.Points).DistancesTo(rows.Map(view.ToWorld))).Mean;
        return new ReplayOverview(
            recording.FirstFrame,
            stride,
            shape.Markers,
            Shown.Coordinates(shape.Points),
            Quantity.Millimetres(error),
            Stiffness: null,
            Damping: null
        )
        {
            Depths = Shown.Depths(shape),
        };
    }
}
