using CableFit.Core.Observation;
using CableFit.Formats;
using CableFit.Formats.Lenses;
using CableFit.Formats.Tables;
using CableFit.Workflows;

namespace CableFit.Editing;

/// <summary>Tells what a file is to an experiment, and refuses one that is not what it is said to be.</summary>
internal static class Attachments
{
    // A time, and perhaps its frame's number. A wider table has positions too.
    private const int MostTimesColumns = 2;

    // A few lines. Longer text is a table, and would be slow to try.
    private const int MostTypedLensBytes = 1 << 14;

    /// <summary>The key that would name it.</summary>
    public static Key KeyFor(string path)
    {
        if (IsLens(path))
            return Keys.CameraCalibration;
        return IsTimes(path) ? Keys.RecordingTimes : Keys.RecordingFile;
    }

    public static void Require(Key key, string path)
    {
        if (key == Keys.CameraCalibration || key == Keys.RecordingCalibration)
            RequireLens(path);
        else if (key == Keys.RecordingTimes)
            TimesFile.Read(new RecordingSource("", "") { TimesPath = path });
        else if (key == Keys.RecordingCorrections)
            CorrectionsFile.Of(new RecordingSource("", "") { CorrectionsPath = path }, Limits.Markers);
        else
            Inventory.RequireRecording(path);
    }

    /// <summary>XML and plain text may be tracks too, so only their content can say.</summary>
    public static bool IsLens(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".yml" or ".yaml" or ".json" => true,
            ".xml" => Passes(() => RequireLens(path)),
            ".txt" => new FileInfo(path).Length <= MostTypedLensBytes && Passes(() => RequireLens(path)),
            _ => false,
        };

    // Which of two models it is can be said afterwards.
    private static void RequireLens(string path)
    {
        try
        {
            LensFile.Read(path);
        }
        catch (InputException refusal) when (refusal.Keys.Contains(Keys.CameraLensModel))
        {
            LensFile.Read(path, LensModel.Standard);
        }
    }

    private static bool IsTimes(string path)
    {
        bool IsNarrow()
        {
            using var table = new Table(path);
            return table.Head().All(row => !row.IsData || row.Width <= MostTimesColumns);
        }
        return InputFiles.IsNamedAsTable(path) && Holds(IsNarrow) && Passes(() => Require(Keys.RecordingTimes, path));
    }

    private static bool Passes(Action check) =>
        Holds(() =>
        {
            check();
            return true;
        });

    private static bool Holds(Func<bool> test)
    {
        try
        {
            return test();
        }
        catch (InputException)
        {
            return false;
        }
    }
}
