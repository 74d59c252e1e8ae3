using CableFit.Core.Fitting;
using CableFit.Formats;
using CableFit.Formats.Tables;
using CableFit.Vision;

namespace CableFit;

/// <summary>Gets an experiment's markers, from a tracks file or by tracking a video.</summary>
internal static class Recordings
{
    public static Recording[] Load(Experiment experiment, Job job)
    {
        // Every file is opened before any is tracked, so that a wrong name costs no waiting.
        bool[] areTables = [.. experiment.Recordings.Select(source => InputFiles.IsTable(source.Path))];
        return [.. experiment.Recordings.Select((source, i) => areTables[i] ? Read(source, experiment.Model.Markers!) : Track(source, experiment, job))];
    }

    private static Recording Read(RecordingSource source, MarkerLayout markers)
    {
        Recording recording = TracksReader.Read(source);
        Tracks tracks = recording.Tracks;
        if (tracks.Markers != markers.Count)
            throw new InputException(Invariant($"{source.Path} has {tracks.Markers} markers, but the experiment has {markers.Count}. Correct markers.count or markers.at."));
        if (tracks.Rows < 2)
            throw new InputException(Invariant($"{source.Path} has {tracks.Rows} rows of tracks to use. Check the file, and recording.from and recording.to."));
        if (tracks.Duration > Limits.Seconds)
            throw new InputException(Invariant($"{source.Path} lasts {tracks.Duration:G6} s, past the limit of {Limits.Seconds} s. Check that its times are in seconds."));
        return recording;
    }

    // A method of its own, so that work on tracks files never loads OpenCV.
    private static Recording Track(RecordingSource source, Experiment experiment, Job job) => new VideoTracker(source, experiment.Model.Markers!, experiment.MarkerHue).Track(
        share => job.Progress?.Report(new FitProgress($"Tracking {Path.GetFileName(source.Path)} {(share > 0 ? Core.Results.Quantity.Percent(share) : "")}", double.NaN)), job.Interruption);
}
