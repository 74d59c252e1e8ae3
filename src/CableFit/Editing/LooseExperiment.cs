using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Formats;
using CableFit.Formats.Experiments;

namespace CableFit.Editing;

/// <summary>As much of an unfinished experiment as tracking needs.</summary>
internal static class LooseExperiment
{
    // In metres: so long that no marker's place lies beyond it.
    private const double UntoldRodLength = 1000;

    /// <param name="settings">As they are on disk. They are not changed.</param>
    public static Experiment Read(Settings settings)
    {
        // A tracks file would be read to count its markers, and the keys that make it readable may still be missing.
        Settings copy = settings.Copy(isFromProgram: false);
        if (
            (settings[Keys.MarkersCount] ?? settings[Keys.MarkersAt]) is null
            && !IsAllFootage(settings)
            && !MechanismReader.IsAlone(settings)
        )
            copy.Set(Keys.MarkersCount, (double)Limits.VideoMarkers, Keys.MarkersCount);
        foreach (int link in Enumerable.Range(0, copy.Entries(Keys.Link)))
        {
            if (copy[Keys.LinkLength, link] is null)
                copy.Add(new Setting(Keys.LinkLength, UntoldRodLength, copy.Source), link);
        }
        try
        {
            return new ExperimentReader(copy, Purpose.Track).Read();
        }
        catch (InputException fault)
            when (fault.Keys is [var follow, var places] && places == Keys.MarkersAt && IsFollow(follow))
        {
            // An end is said to follow its marker before the markers' places are given.
            copy.Set(follow, null, follow);
            return Read(copy);
        }
    }

    /// <summary>Refuses what is wrong, but not what is only missing. That may be the recording.</summary>
    public static void Check(Settings settings)
    {
        Settings copy = settings.Copy(isFromProgram: false);
        if (copy.Entries(Keys.Recording) == 0)
            copy.Set(Keys.RecordingFile, settings.Source, Keys.RecordingFile);
        Read(copy);
    }

    /// <summary>The first clip of one [[recording]] table.</summary>
    public static RecordingSource SourceOf(Experiment experiment, int recording) =>
        experiment.Recordings.SelectMany(swing => swing.Clips).FirstOrDefault(clip => clip.Entry == recording)
        ?? throw NoSuchRecording();

    public static InputException NoSuchRecording() => new("The experiment has no such recording. Reload the page.");

    private static bool IsFollow(string key) => key == Keys.RootFollow || key == Keys.FarEndFollow;

    private static bool IsAllFootage(Settings settings) =>
        new RecordingReader(settings)
            .Read()
            .SelectMany(source => source.Clips)
            .All(source => Path.Exists(source.Path) && InputFiles.KindOf(source) != InputKind.Table);
}
