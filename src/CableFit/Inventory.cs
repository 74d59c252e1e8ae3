using CableFit.Formats;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;
using CableFit.Vision.Frames;

namespace CableFit;

/// <summary>Finds the experiments and recordings in a folder.</summary>
internal static class Inventory
{
    public const string CorrectionsEnding = ".corrections.csv";

    // Fewer pictures than this are photographs, not the frames of a swing.
    private const int FewestFrames = 10;

    /// <summary>Experiment files, videos, tracks files and folders of frames, by name. Hidden files and results are left out.</summary>
    /// <param name="folder">Where to look.</param>
    /// <param name="depth">How many levels of folders within it to look into.</param>
    /// <param name="isAllowed">Asked before anything is looked at.</param>
    public static IEnumerable<string> Of(string folder, int depth, Func<string, bool> isAllowed)
    {
        string[] Entries(string within) =>
            Directory.GetFileSystemEntries(within, "*", new EnumerationOptions { IgnoreInaccessible = true });
        foreach (string path in Entries(folder).Where(isAllowed).Order(StringComparer.Ordinal))
        {
            if (!Directory.Exists(path))
            {
                bool isInput =
                    InputFiles.IsExperiment(path) || InputFiles.IsNamedAsVideo(path) || InputFiles.IsNamedAsTable(path);
                if (isInput && !path.EndsWith(CorrectionsEnding, StringComparison.Ordinal))
                    yield return path;
            }
            else if (
                !path.EndsWith("-results", StringComparison.Ordinal)
                && !File.Exists(Path.Combine(path, ResultFiles.Fit))
            )
            {
                bool isFrames = Entries(path).Count(FrameFolder.IsPicture) >= FewestFrames;
                foreach (
                    string inner in isFrames ? [path]
                    : depth > 0 ? Of(path, depth - 1, isAllowed)
                    : []
                )
                    yield return inner;
            }
        }
    }

    /// <summary>Refuses a file that no setting could make a recording of.</summary>
    public static void RequireRecording(string path)
    {
        var source = new RecordingSource("", path);
        try
        {
            if (InputFiles.KindOf(path) == InputKind.Table)
                TracksReader.ReadRaw(source);
            else
                FrameReader.Open(new Clip(source)).Dispose();
        }
        catch (InputException refusal)
            when (SettingsThatMend.Any(key => refusal.Message.Contains(key, StringComparison.Ordinal)))
        {
            // It is a recording, and only needs to be described.
        }
    }

    private static string[] SettingsThatMend => ["recording.rate", "recording.units", "recording.columns"];
}
