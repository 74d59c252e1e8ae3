using CableFit.Core.Fitting;
using CableFit.Core.Results;
using CableFit.Core.Views;
using CableFit.Formats;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;
using CableFit.Vision;
using CableFit.Vision.Frames;

namespace CableFit;

/// <summary>Gets an experiment's markers, from tracks files or by tracking footage. Work on tracks files never loads OpenCV.</summary>
internal sealed class Recordings(Experiment experiment, Job job, OutputFolder output)
{
    private readonly Lens? lens = experiment.Camera.CalibrationPath is { } path ? LensFile.Read(path) : null;

    public static Action<double> Reporter(IProgress<FitProgress>? progress, string stage) =>
        share => progress?.Report(new FitProgress($"{stage} {(share > 0 ? Quantity.Percent(share) : "")}", double.NaN));

    public Recording[] Load()
    {
        // Every file is opened before any is tracked, so that a wrong name costs no waiting.
        InputKind[] kinds = [.. experiment.Recordings.Select(source => InputFiles.KindOf(source.Path))];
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
        Recording[] recordings =
        [
            .. experiment.Recordings.Select((source, i) => kinds[i] == InputKind.Table ? Read(source) : Track(source, kinds[i])),
        ];
        RequireUse(lens is not null && !recordings.Any(recording => recording.IsPicture), "camera.calibration", "footage and to tracks in pixels");
        return recordings;
    }

    /// <summary>The recording with its contact sheet, and its overlay video in the output if that was asked for.</summary>
    public Recording WithEvidence(Recording recording)
    {
        if (recording.Footage is null)
            return recording;
        Clip clip = ClipOf(recording.Source);
        if (job.WritesOverlay)
            output.AddByPath(Path.Combine(recording.Source.Name, "overlay.mp4"), path => Evidence.WriteOverlay(recording, clip, path));
        return Evidence.WithContactSheet(recording, clip);
    }

    private void RequireUse(bool isIdle, string key, string appliesTo)
    {
        if (isIdle)
            throw new InputException($"{job.Settings.Source}: {key} would have no effect, since it applies only to {appliesTo}. Remove it.");
    }

    private Clip ClipOf(RecordingSource source) => new(source, experiment.Camera.CaptureRate, TracksReader.ReadTimes(source));

    private Recording Read(RecordingSource source)
    {
        Recording recording = new TracksInterpreter(
            TracksReader.ReadRaw(source, experiment.Model.Markers!.Count),
            source,
            experiment.Model
        ).ToRecording();
        return recording.IsPicture && lens is not null ? recording with { Lens = lens, Tracks = recording.Tracks.Map(lens.ToIdeal) } : recording;
    }

    private Recording Track(RecordingSource source, InputKind kind)
    {
        if (kind == InputKind.Video && (source.Rate is not null || source.TimesPath is not null))
            throw new InputException(
                $"{source.Path} has times of its own, so recording.rate and recording.times do not apply. For slow motion, use camera.capture_rate."
            );
        RequireUse(
            source is not { LengthUnit: null, TimeUnit: null, Up: null, Columns: [], OriginDepth: null },
            "recording.units, columns, up or a third coordinate of origin",
            "tracks files"
        );
        var tracker = new VideoTracker(ClipOf(source), experiment.Model.Markers!, experiment.Colors)
        {
            LensFor = lens is null
                ? null
                : (width, height) => InputException.Within(experiment.Camera.CalibrationPath!, () => lens.For(width, height)),
        };
        try
        {
            return tracker.Track(Reporter(job.Progress, $"Tracking {Path.GetFileName(source.Path)}"), job.Interruption);
        }
        catch (TrackingException failure)
        {
            string name = Path.Combine(source.Name, "found.jpg");
            output.Add(name, failure.Jpeg);
            output.Commit();
            throw new InputException($"{failure.Message} What was found is ringed in {output.Reserve(name)}");
        }
    }
}
