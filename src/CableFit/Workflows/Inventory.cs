using CableFit.Core.Observation;
using CableFit.Formats;
using CableFit.Formats.Tables;
using CableFit.Vision.Frames;

namespace CableFit.Workflows;

/// <summary>Finds the experiments and recordings in a folder.</summary>
internal static class Inventory
{
    public const string CorrectionsEnding = ".corrections.csv";

    // Fewer pictures than this are photographs, not the frames of a swing.
    private const int FewestFrames = 10;

    /// <summary>
    /// Experiment files, videos, tracks files and folders of frames, by name. Hidden files and results are left out.
    /// </summary>
    /// <param name="folder">Where to look.</param>
    /// <param name="depth">How many levels of folders within it to look into.</param>
    /// <param name="isAllowed">Asked before anything is looked at.</param>
    public static IEnumerable<string> Of(string folder, int depth, Func<string, bool> isAllowed)
    {
        IEnumerable<string> InputsAt(string path)
        {
            if (HasMadeLensFile(path))
                return [];
            if (!Directory.Exists(path))
                return IsInput(path) ? [path] : [];
            if (
                path.EndsWith(ResultNames.FolderEnding, StringComparison.Ordinal)
                || File.Exists(Path.Combine(path, ResultNames.Fit))
            )
                return [];
            if (Entries(path).Count(FrameFolder.IsPicture) >= FewestFrames)
                return [path];
            return depth > 0 ? Of(path, depth - 1, isAllowed) : [];
        }
        return Entries(folder).Where(isAllowed).Order(StringComparer.Ordinal).SelectMany(InputsAt);
    }

    /// <summary>
    /// Projects, arrays, bare streams and the like often lie beside the videos and tables that they belong to. They are
    /// the recordings only where there is nothing else.
    /// </summary>
    public static string[] WithoutSideFiles(string[] recordings)
    {
        static bool IsMain(string path) =>
            Directory.Exists(path)
            || InputFiles.IsNamedAsTextTable(path)
            || Path.GetExtension(path).Equals(".xlsx", StringComparison.OrdinalIgnoreCase)
            || (InputFiles.IsNamedAsVideo(path) && !InputFiles.IsNamedAsBareStream(path));
        return recordings.Any(IsMain) ? Array.FindAll(recordings, IsMain) : recordings;
    }

    /// <summary>Refuses a file that no setting could make a recording of.</summary>
    public static void RequireRecording(string path)
    {
        try
        {
            if (InputFiles.KindOf(path) == InputKind.Table)
                TracksReader.ReadRaw(new RecordingSource("", path));
            else
                FrameReader.Open(new Clip(path)).Dispose();
        }
        catch (InputException refusal) when (refusal.Keys.Count > 0)
        {
            // Some key would put it right. So it is a recording, and only needs to be described.
        }
    }

    private static string[] Entries(string folder) =>
        Directory.GetFileSystemEntries(folder, "*", new EnumerationOptions { IgnoreInaccessible = true });

    // Then it shows a chessboard, and no swing unless it was fitted too.
    private static bool HasMadeLensFile(string path) =>
        (Directory.Exists(path) || InputFiles.IsNamedAsVideo(path))
        && File.Exists(Path.Combine(Job.DefaultFolder(path), ResultNames.Lens))
        && !File.Exists(Path.Combine(Job.DefaultFolder(path), ResultNames.Fit));

    private static bool IsInput(string file) =>
        (
            InputFiles.IsExperiment(file)
            || InputFiles.IsNamedAsVideo(file)
            || InputFiles.IsNamedAsTable(file)
            || TiffStack.IsOne(file)
        ) && !file.EndsWith(CorrectionsEnding, StringComparison.Ordinal);
}
