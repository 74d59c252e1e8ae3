using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Statics;
using CableFit.Formats.Output;
using CableFit.Workflows;

namespace CableFit.Editing;

/// <summary>The replay of a swing that several cameras filmed, in one of them.</summary>
internal sealed class CameraReplay(CameraClip clip, PlacedCamera camera, CableModel fitted, StoredRecording stored)
    : IReplay
{
    /// <param name="job">On the result's fitted.toml.</param>
    /// <param name="experiment">As that has it.</param>
    /// <param name="swing">One of its recordings.</param>
    /// <param name="entry">The table whose first clip is shown.</param>
    /// <param name="stored">With its start.</param>
    /// <param name="model">As it was fitted.</param>
    public static CameraReplay Load(
        Job job,
        Experiment experiment,
        RecordingSource swing,
        int entry,
        StoredRecording stored,
        CableModel model
    )
    {
        var loader = RecordingLoader.For(experiment, job);
        RecordingSource[] clips = loader.ClipsOf(swing);
        int index = Array.FindIndex(clips, clip => clip.Entry == entry);
        PlacedCamera camera = stored.Cameras.ElementAtOrDefault(index) ?? throw Replay.NoStart();
        Recording recording = loader.AsFitted(clips[index], Path.GetDirectoryName(job.Settings.Source)!);
        Interval used = stored.Used ?? throw Replay.NoStart();

        // Before two cameras saw it, a cable that was already moving has no model.
        double from = stored.Start!.Shape == StartShape.Angles ? Math.Max(used.Low, stored.StartTime) : used.Low;
        return new CameraReplay(
            new CameraClip(recording.Part(new Interval(from - camera.Offset, used.High - camera.Offset))),
            camera,
            model,
            stored
        );
    }

    /// <summary>Its error is this camera's own, as a distance at the cable.</summary>
    public ReplayOverview Overview(double stiffness, double damping, CancellationToken cancellation)
    {
        CableModel model = fitted.Scaled(JointKeys.Stiffness, stiffness).Scaled(JointKeys.Damping, damping);
        Trial trial = stored.Start!.ToTrial(model.ToRig(), stored.StartTime);
        var options = new SimulationOptions { MostSteps = Replay.MostSteps, Cancellation = cancellation };
        Recording recording = clip.Recording;
        double[] times = Array.ConvertAll(recording.Tracks.Thinned(Replay.MostRows).Times, time =>
            time + camera.Offset
        );
        int stride = recording.Tracks.ThinningStride(Replay.MostRows);
        Tracks outline = Outline
            .Of(trial, times, options)
            .Map((row, point) => recording.ToFrame(row * stride, camera.ToPixel(point)));
        Tracks samples = Simulator
            .Run(trial, SampledMotion.TimesFor(new Interval(times[0], times[^1]), [clip]), options)
            .Markers;
        var fit = CameraFit.Of(clip, camera, new SampledMotion(samples, trial.Rig), isUsed: _ => true);
        double error = fit.Error.Mean / camera.ScaleAt(Point.Median(samples.Points));
        return Replay.Overview(model, recording.FirstFrame, stride, outline.In(2), error);
    }
}
