using CableFit.Core.Results;
using CableFit.Core.Views;
using CableFit.Formats;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;
using CableFit.Vision;
using CableFit.Vision.Frames;

namespace CableFit;

/// <summary>Gets an experiment's markers, from tracks files or by tracking footage. Work on tracks files never loads OpenCV.</summary>
internal sealed class Recordings(Experiment experiment, Job job, OutputFolder? output)
{
    private readonly Lens? lens = experiment.Camera.CalibrationPath is { } path ? LensFile.Read(path) : null;

    public static Action<double> Reporter(IProgress<FitProgress>? progress, string stage) =>
        share => progress?.Report(new FitProgress($"{stage} {(share > 0 ? Quantity.Percent(share) : "")}", double.NaN));

    public Recording[] Load()
    {
        // Every file is opened before any is tracked, so that a wrong name costs no waiting.
        InputKind[] kinds = [.. experiment.Recordings.Select(source => InputFiles.KindOf(source))];
        RequireUse(
            experiment.Camera.CaptureRate is not null && !kinds.Contains(InputKind.Video),
            "camera.capture_rate",
            "a video; give other input its true times or recording.rate"
        );
        RequireUse(
            (experiment.Model.Has(Parameter.ReadoutTime) || experiment.Fit.Free.Contains(Parameter.ReadoutTime))
                && kinds.All(kind => kind == InputKind.Table),
            Parameter.ReadoutTime.Key,
            "footage"
        );
        Recording[] recordings = [.. experiment.Recordings.Select(Corrected)];
        RequireUse(
            lens is not null && !recordings.Any(recording => recording.IsPicture),
            "camera.calibration",
            "footage and to tracks in pixels"
        );
        return recordings;
    }

    public Recording Corrected(RecordingSource source) =>
        source.CorrectionsPath is { } path
        && CorrectionsFile.Read(path, experiment.For(source).Model.Markers!.Count) is [_, ..] corrections
            ? Uncorrected(source).With(corrections)
            : Uncorrected(source);

    /// <summary>One recording as its file or the tracker gives it.</summary>
    public Recording Uncorrected(RecordingSource source) =>
        InputFiles.KindOf(source) is not InputKind.Table and var kind ? Track(source, kind) : Read(source);

    /// <summary>The recording with its contact sheet, and its overlay video in the output if that was asked for.</summary>
    public Recording WithEvidence(Recording recording)
    {
        if (recording.Footage is null)
            return recording;
        Clip clip = ClipOf(recording.Source, experiment.Camera);
        if (job.WritesOverlay)
            output?.AddByPath(Path.Combine(recording.Source.Name, "overlay.mp4"), path =>
                Evidence.WriteOverlay(recording, clip, path)
            );
        return recording.Footage.ContactSheet is null ? Evidence.WithContactSheet(recording, clip) : recording;
    }

    public static Clip ClipOf(RecordingSource source, Camera camera) =>
        new(source, camera.CaptureRate, TracksReader.ReadTimes(source));

    private void RequireUse(bool isIdle, string key, string appliesTo)
    {
        if (isIdle)
            throw new InputException(
                $"{job.Settings.Source}: {key} would have no effect, since it applies only to {appliesTo}. Remove it."
            );
    }

    private Recording Read(RecordingSource source)
    {
        RequireUse(source.RootNear is not null, "recording.root_near", "footage");
        CableModel model = experiment.For(source).Model;
        Recording recording = new TracksInterpreter(
            TracksReader.ReadRaw(source, model.Markers!.Count),
            source,
            model
        ).ToRecording();
        return recording.IsPicture && lens is not null
            ? recording with
            {
                Lens = lens,
                Tracks = recording.Tracks.Map(lens.ToIdeal),
            }
            : recording;
    }

    private Recording Track(RecordingSource source, InputKind kind)
    {
        if (kind == InputKind.Video && (source.Rate is not null || source.TimesPath is not null))
            throw new InputException(
                $"{source.Path} has times of its own, so recording.rate and recording.times do not apply. For slow motion, use camera.capture_rate."
            );
        RequireUse(
            source is not { LengthUnit: null, TimeUnit: null, Up: null, Columns: [], HasOriginDepth: false },
            "recording.units, columns, up or a third coordinate of origin",
            "tracks files"
        );
        if (experiment.Model.Dimensions == 3)
            throw new InputException(
                $"{source.Path} shows one plane, and environment.dimensions = 3 needs tracks in 3D. Use motion capture, or set it to 2."
            );
        Clip clip = ClipOf(source, experiment.Camera);
        Experiment own = experiment.For(source);
        var tracker = new VideoTracker(clip, own.Model.Markers!, own.Colors)
        {
            RootEnd = RootEnd.Of(own.Model),
            LensFor = lens is null
                ? null
                : (width, height) =>
                    InputException.Within(experiment.Camera.CalibrationPath!, () => lens.For(width, height)),
        };
        try
        {
            Recording Tracked() =>
                tracker.Track(Reporter(job.Progress, $"Tracking {Path.GetFileName(source.Path)}"), job.Interruption);
            return job.Cache?.Recall(own, source, () => Evidence.WithContactSheet(Tracked(), clip), job.Interruption)
                ?? Tracked();
        }
        catch (TrackingException failure) when (output is not null)
        {
            string name = Path.Combine(source.Name, "found.jpg");
            output.Add(name, failure.Jpeg);
            output.Commit();
            throw new InputException($"{failure.Message} What was found is ringed in {output.Reserve(name)}");
        }
    }
}
