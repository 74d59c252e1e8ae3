using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Formats;
using CableFit.Formats.Experiments;

namespace CableFit.Editing;

/// <summary>As much of an unfinished experiment as tracking needs.</summary>
internal static class LooseExperiment
{
    /// <param name="settings">As they are on disk. They are not changed.</param>
    public static Experiment Read(Settings settings)
    {
        // A tracks file would be read to count its markers, and the keys that make it readable may still be missing.
        Settings copy = settings.Copy(isFromProgram: false);
        if ((settings[Keys.MarkersCount] ?? settings[Keys.MarkersAt]) is null && !IsAllFootage(settings))
            copy.Set(Keys.MarkersCount, (double)Limits.VideoMarkers, Keys.MarkersCount);
        return new ExperimentReader(copy, Purpose.Track).Read();
    }

    public static RecordingSource SourceOf(Experiment experiment, int recording) =>
        experiment.Recordings.ElementAtOrDefault(recording) ?? throw NoSuchRecording();

    public static InputException NoSuchRecording() => new("The experiment has no such recording. Reload the page.");

    private static bool IsAllFootage(Settings settings) =>
        new RecordingReader(settings)
            .Read()
            .All(source => Path.Exists(source.Path) && InputFiles.KindOf(source) != InputKind.Table);
}
