using CableFit.Core.Dynamics;
using CableFit.Core.Fitting;
using CableFit.Core.Results;
using CableFit.Core.Views;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;

namespace CableFit;

/// <summary>A stored fit of one recording, which can be simulated again with other values and drawn over its frames.</summary>
internal sealed class Replay
{
    private const int MostRows = 4000;

    private readonly Recording recording;
    private readonly View view;
    private readonly Start start;
    private readonly double startTime;
    private readonly Tracks measured;

    /// <param name="fitted">A job on the result's fitted.toml.</param>
    /// <param name="result">Its fit.json.</param>
    /// <param name="index">Which recording.</param>
    public Replay(Job fitted, StoredResult result, int index)
    {
        Experiment experiment = new ExperimentReader(fitted.Settings, Purpose.Fit).Read();
        StoredRecording? stored =
            index < experiment.Recordings.Count ? result.Recordings.ElementAtOrDefault(index) : null;
        start = stored?.Start
            ?? (
                stored is not null && index == 0
                    ? new ExperimentReader(fitted.Settings, Purpose.Simulate).Read().Start
                    : null
            )
            ?? throw new InputException(
                "This result does not hold the start of this recording. Fit again to see it played."
            );
        recording = new Recordings(experiment, fitted, null).Corrected(experiment.Recordings[index]);
        (view, startTime) = (stored!.ViewOf(recording), stored.StartTime);
        Drive? Written(bool follows, string name, bool isRoot)
        {
            string path = Path.Combine(Path.GetDirectoryName(fitted.Settings.Source)!, recording.Source.Name, name);
            return follows
                ? Drive.Along(
                    TracksReader
                        .ReadRaw(new RecordingSource("", fitted.Settings.Confinement?.Require(path) ?? path))
                        .Positions.ToTracks(),
                    isRoot
                )
                : null;
        }
        var (model, ends) = (experiment.For(recording.Source).Model, experiment.Model.Ends);
        Model = model with
        {
            Ends = ends with
            {
                RootDrive = Written(model.FollowsRoot, ResultFiles.RootPath, isRoot: true) ?? ends.RootDrive,
                FarDrive = Written(model.FollowsFarEnd, ResultFiles.FarPath, isRoot: false) ?? ends.FarDrive,
            },
        };
        Stride = recording.Tracks.ThinningStride(MostRows);
        measured = recording.Tracks.Thinned(MostRows).Map(view.ToWorld);
    }

    public CableModel Model { get; }

    public int FirstFrame => recording.FirstFrame;

    /// <summary>One frame in so many is simulated.</summary>
    public int Stride { get; }

    /// <summary>The cable's outline in the frames' coordinates and its mean miss in metres, with every spring and every damper scaled.</summary>
    public (Tracks Outline, double Error) Run(double stiffness, double damping, CancellationToken cancellation)
    {
        CableModel model = Model.Scaled(JointKeys.Stiffness, stiffness).Scaled(JointKeys.Damping, damping);
        Trial trial = start.ToTrial(model.ToRig(), startTime);
        var shutter = new Shutter(recording, recording.Tracks.Thinned(MostRows), model);
        var options = new SimulationOptions { MostSteps = 1e6, Cancellation = cancellation };
        Tracks[] motions = Numbers.GenerateInParallel(2, i =>
            i == 0
                ? shutter.Expose(Simulator.Run(trial, shutter.Times, options).Markers, model)
                : RecordingFit.OutlineOf(trial, measured.Times, options)
        );
        return (
            motions[1].Map((row, point) => recording.ToFrame(row * Stride, view.ToRecording(point))),
            ErrorSummary.Of(motions[0].DistancesTo(measured)).Mean
        );
    }
}
