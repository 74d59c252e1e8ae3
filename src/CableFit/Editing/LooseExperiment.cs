using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Formats.Experiments;

namespace CableFit.Editing;

/// <summary>As much of an unfinished experiment as tracking needs.</summary>
internal static class LooseExperiment
{
    /// <param name="settings">As they are on disk. They are not changed.</param>
    /// <param name="markers">A number to go by until the user gives one.</param>
    public static Experiment Read(Settings settings, int markers = Limits.VideoMarkers)
    {
        Settings copy = settings.Copy(isFromProgram: false);
        if (!HasMarkers(settings))
            copy.Set(Keys.MarkersCount, (double)markers, Keys.MarkersCount);
        return new ExperimentReader(copy, Purpose.Track).Read();
    }

    public static bool HasMarkers(Settings settings) =>
        (settings[Keys.MarkersCount] ?? settings[Keys.MarkersAt]) is not null;

    public static RecordingSource SourceOf(Experiment experiment, int recording) =>
        experiment.Recordings.ElementAtOrDefault(recording) ?? throw NoSuchRecording();

    public static InputException NoSuchRecording() => new("The experiment has no such recording. Reload the page.");
}
