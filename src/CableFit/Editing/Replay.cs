using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Statics;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;
using CableFit.Workflows;

namespace CableFit.Editing;

/// <summary>
/// A stored fit of one recording, which can be simulated again with other values and drawn over its frames.
/// </summary>
internal interface IReplay
{
    /// <summary>With every spring and every damper multiplied.</summary>
    ReplayOverview Overview(double stiffness, double damping, CancellationToken cancellation);
}

/// <summary>That of a cable.</summary>
internal sealed class Replay(Recording recording, CableModel fitted, View view, Start start, double startTime) : IReplay
{
    // A slider must answer in a blink. More rows would not show, and more steps mean values that are far too stiff.
    public const int MostRows = 4000;
    public const double MostSteps = 1e6;

    // Either way. A slider goes less far.
    private const double LargestFactor = 1000;

    private readonly Tracks rows = recording.Tracks.Thinned(MostRows);
    private readonly int stride = recording.Tracks.ThinningStride(MostRows);

    public CableModel Fitted => fitted;

    /// <param name="job">On the result's fitted.toml.</param>
    /// <param name="result">Its fit.json.</param>
    /// <param name="entry">Which [[recording]] table.</param>
    public static IReplay Load(Job job, StoredResult result, int entry)
    {
        Experiment experiment = new ExperimentReader(job.Settings, Purpose.Fit).Read();
        int index = experiment.Recordings.ToList().FindIndex(swing => swing.Clips.Any(clip => clip.Entry == entry));
        StoredRecording? stored = result.Recordings.ElementAtOrDefault(index);

        // If fit.json lacks the first recording's start, fitted.toml has it.
        Start? start = stored?.Start;
        if (stored is not null && index == 0)
            start ??= new ExperimentReader(job.Settings, Purpose.Simulate).Read().Start;
        if (stored is null || start is null)
            throw NoStart();

        RecordingSource source = experiment.Recordings[index];
        CableModel model = WithWrittenPaths(experiment.For(source).Model, source, job.Settings);
        if (stored.Cameras.Length > 0)
            return CameraReplay.Load(job, experiment, source, entry, stored with { Start = start }, model);
        var (recording, view) = AsFitted(job, experiment, source, stored);
        return new Replay(recording, model, view, start, stored.StartTime);
    }

    /// <summary>The part of a recording that was fitted, and the view of it.</summary>
    public static (Recording, View) AsFitted(
        Job job,
        Experiment experiment,
        RecordingSource source,
        StoredRecording stored
    )
    {
        Recording recording = LoaderAsFitted(experiment, job)
            .AsFitted(source, Path.GetDirectoryName(job.Settings.Source)!);
        Recording fitted =
            stored.Used is { } used && recording.Tracks.Until(used.High).From(used.Low).Rows > 1
                ? recording.Part(used)
                : recording;
        return (fitted, stored.ViewOf(recording));
    }

    public static InputException NoStart() =>
        new("This result does not hold the start of this recording. Fit again to see it played.");

    public static void RequireFactors(params double[] factors)
    {
        if (!factors.All(factor => factor is >= 1 / LargestFactor and <= LargestFactor))
            throw new InputException(
                Invariant(
                    $"The factors on stiffness and damping must lie between {1 / LargestFactor} and {LargestFactor}."
                )
            );
    }

    public ReplayOverview Overview(double stiffness, double damping, CancellationToken cancellation)
    {
        CableModel model = fitted.Scaled(JointKeys.Stiffness, stiffness).Scaled(JointKeys.Damping, damping);
        var (outline, error) = Run(model, cancellation);
        return Overview(model, recording.FirstFrame, stride, outline, error);
    }

    /// <summary>A model's outline, with its values in words.</summary>
    public static ReplayOverview Overview(CableModel model, int firstFrame, int stride, Tracks outline, double error)
    {
        string? Value(Parameter key) =>
            model.Has(key) && model.Uses(key) ? Quantity.Of(model.Value(key), key, 3) : null;
        return new ReplayOverview(
            firstFrame,
            stride,
            outline.Markers,
            Shown.Coordinates(outline.Points),
            Quantity.Millimetres(error),
            Value(Parameter.BendingStiffness),
            Value(Parameter.BendingDamping)
        )
        {
            Depths = Shown.Depths(outline),
        };
    }

    /// <summary>A model's outline in the frames' coordinates, and its mean error in metres.</summary>
    public (Tracks Outline, double Error) Run(CableModel model, CancellationToken cancellation)
    {
        Trial trial = start.ToTrial(model.ToRig(), startTime);
        var shutter = Shutter.Of(recording, rows, model);
        var options = new SimulationOptions { MostSteps = MostSteps, Cancellation = cancellation };
        Func<Tracks>[] runs =
        [
            () => shutter.Expose(Simulator.Run(trial, shutter.Times, options).Markers, model),
            () => Outline.Of(trial, rows.Times, options),
        ];
        Tracks[] motions = Numbers.GenerateInParallel(runs.Length, i => runs[i]());

        double error = ErrorSummary.Of(motions[0].DistancesTo(rows.Map(view.ToWorld))).Mean;
        return (motions[1].Map((row, point) => recording.ToFrame(row * stride, view.ToRecording(point))), error);
    }

    // The first release took every lens for a standard one without asking, and its results were fitted so.
    private static RecordingLoader LoaderAsFitted(Experiment experiment, Job job)
    {
        try
        {
            return RecordingLoader.For(experiment, job);
        }
        catch (InputException fault) when (fault.Keys.Contains(Keys.CameraLensModel))
        {
            Camera standard = experiment.Camera with { LensModel = LensModel.Standard };
            return RecordingLoader.For(experiment with { Camera = standard }, job);
        }
    }

    // An end that followed its marker moves along the path that the fit wrote.
    private static CableModel WithWrittenPaths(CableModel model, RecordingSource source, Settings settings)
    {
        Drive Written(string name, bool isRoot)
        {
            string PathIn(string folder) => Path.Combine(Path.GetDirectoryName(settings.Source)!, folder, name);

            // Format 1 cut a frame folder's name at its last full stop.
            string path = File.Exists(PathIn(source.Name))
                ? PathIn(source.Name)
                : PathIn(Path.GetFileNameWithoutExtension(source.Path));
            RawTracks tracks = TracksReader.ReadRaw(
                new RecordingSource("", settings.Confinement?.Require(path) ?? path)
            );
            return Drive.Along(tracks.Positions.ToTracks(), isRoot);
        }
        Ends ends = model.Ends with
        {
            RootDrive = model.FollowsRoot ? Written(ResultNames.RootPath, isRoot: true) : model.Ends.RootDrive,
            FarDrive = model.FollowsFarEnd ? Written(ResultNames.FarPath, isRoot: false) : model.Ends.FarDrive,
        };
        return model with { Ends = ends };
    }
}
