using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Results;

/// <summary>One recording beside the fitted cable, in metres from the root and with every row.</summary>
internal sealed record RecordingFit : RecordingMatch
{
    private RecordingFit(Dataset dataset, View view, Trial trial, Tracks measured, Tracks model, double tolerance)
        : base(measured, model, trial.StartTime, Loss.MiddleAndTip(trial.Rig), tolerance) =>
        (Dataset, View, Trial) = (dataset, view, trial);

    public Dataset Dataset { get; }

    public Trial Trial { get; }

    public override View View { get; }

    public override Recording Recording => Dataset.Recording;

    public override Survey Survey => Dataset.Survey;

    public Start Start => Dataset.Start.ToStart(Trial.Rig);

    /// <summary>The model with this recording's own set-up.</summary>
    public required CableModel Cable { get; init; }

    /// <summary>None unless there are several.</summary>
    public required CameraFit[] Cameras { get; init; }

    /// <summary>Of the swing.</summary>
    public Point Middle => Point.Median(Model.Points);

    /// <summary>From the start on. Only a result that is written needs them.</summary>
    public required Lazy<ForceHistory> Forces { get; init; }

    /// <summary>Null without friction. Only a result that is written needs it.</summary>
    public required Lazy<BendingLoop?> Loop { get; init; }

    /// <summary>Null unless there are other recordings to compare it with.</summary>
    public OwnFit? Alone { get; init; }

    /// <summary>Null unless the cable swings freely several times.</summary>
    public AmplitudeStudy? ByAmplitude => field ??= AmplitudeStudy.Of(this);

    // Depth is noisier than what lies across a picture.
    protected override double NoiseGain =>
        Recording.Filming is { } filming ? Triangulation.NoiseGain(filming.Cameras, filming.Middle) : 1;

    public static RecordingFit Of(Dataset dataset, CableModel shared, SimulationOptions options)
    {
        CableModel model = dataset.ModelOf(shared);
        var (trial, modelled) = RefusalException.About(dataset.Recording.Source.Path, () =>
            Simulate(dataset, shared, options)
        );
        View view = dataset.ViewOf(trial.Rig);
        CameraFit[] cameras = RefusalException.About(dataset.Recording.Source.Path, () =>
            CamerasOf(dataset, trial, options)
        );
        if (cameras.Length == 0 && LinePoints.Of(dataset.Recording, dataset.Recording.Tracks, model) is { } line)
            modelled = line.AsTracked(modelled, view, trial.Rig.Markers[^1]);
        Tracks measured =
            cameras.Length == 0
                ? dataset.Recording.Tracks.Map(view.ToWorld)
                : CameraFit.Triangulated(cameras, modelled);
        double start = trial.StartTime;
        return new RecordingFit(dataset, view, trial, measured, modelled, options.Tolerance)
        {
            Cable = model,
            Cameras = cameras,
            Shape = Outline.Of(trial, measured.Thinned(Outline.MostRows).Times, options),
            Forces = new(() => ForceHistory.Of(trial, measured.Times, options)),
            Loop = new(() =>
                BendingLoop.Of(trial, model, Numbers.Spaced(start, measured.Times[^1], Outline.MostRows), options)
            ),
        };
    }

    private static CameraFit[] CamerasOf(Dataset dataset, Trial trial, SimulationOptions options)
    {
        if (dataset.Recording.Filming is not { } filming)
            return [];
        Tracks samples = Simulator.Run(trial, SampledMotion.TimesFor(filming.Used, filming.Clips), options).Markers;
        var motion = new SampledMotion(samples, trial.Rig);
        return
        [
            .. dataset
                .CamerasOf(trial.Rig)!
                .Select((camera, i) => CameraFit.Of(filming.Clips[i], camera, motion, time => filming.Uses(i, time))),
        ];
    }

    private static (Trial Trial, Tracks Markers) Simulate(Dataset dataset, CableModel shared, SimulationOptions options)
    {
        CableModel model = dataset.ModelOf(shared);
        Trial trial = dataset.TrialOf(shared);
        var shutter = Shutter.Of(dataset.Recording, dataset.Recording.Tracks, model);

        // A fine model's motion has no noise to hide the integrator's error in, so that error is checked.
        Motion motion =
            dataset.Start is KnownStart
                ? CheckedRun.Of(trial, shutter.Times, options).Motion
                : Simulator.Run(trial, shutter.Times, options);
        return (trial, shutter.Expose(motion.Markers, model));
    }
}
