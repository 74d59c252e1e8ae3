using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;

namespace CableFit.Cli.Workbench;

/// <summary>A change to one point. Frames and markers count from 0.</summary>
/// <param name="Frame">In the whole file.</param>
/// <param name="Marker">From the root.</param>
/// <param name="Place">x and y; empty for "not seen"; null to take the correction back.</param>
internal sealed record PointEdit(int Frame, int Marker, double[]? Place);

/// <summary>An experiment file and its corrections. Every change is made to the file as it is on disk at that moment, and saved at once.</summary>
internal sealed class ExperimentDocument(string path, Shelf shelf)
{
    private const string CountKey = "markers.count",
        CorrectionsKey = "recording.corrections";

    private static readonly Lock Writing = new();

    private static readonly string[] ListKeys =
    [
        "markers.at",
        "recording.origin",
        "recording.root_near",
        "recording.columns",
        "fit.free",
        Keys.OwnFree,
    ];

    public string Path { get; } = path;

    public Settings Load() => Settings.Load(Path, shelf.Folder);

    /// <summary>Reads as much as tracking needs, with a number of markers to go by until the user gives one.</summary>
    public static Experiment ReadLoosely(Settings settings, int markers = Limits.VideoMarkers)
    {
        if (!HasMarkers(settings))
            settings.Override(CountKey, Invariant($"{markers}"), CountKey);
        return new ExperimentReader(settings, Purpose.Track).Read();
    }

    public static bool HasMarkers(Settings settings) =>
        (settings[CountKey] ?? settings["markers.at"]) is { IsFlag: false };

    public static RecordingSource SourceOf(Experiment experiment, int recording) =>
        experiment.Recordings.ElementAtOrDefault(recording)
        ?? throw new InputException("The experiment has no such recording. Reload the page.");

    /// <summary>Sets keys to what was typed, or removes them. A value that is refused is not saved.</summary>
    /// <returns>The refusals, by key.</returns>
    public Dictionary<string, string> Change(int recording, Dictionary<string, string?> changes)
    {
        lock (Writing)
        {
            var refusals = new Dictionary<string, string>();
            string original = Settings.TextOf(Path, shelf.Folder),
                text = original;
            if (recording < 0 || recording >= Math.Max(1, Settings.Parse(text, Path).Entries(Keys.Recording)))
                throw new InputException("The experiment has no such recording. Reload the page.");
            foreach (var (key, typed) in changes)
            {
                string edited = ExperimentEditor.With(
                    text,
                    Path,
                    key,
                    recording,
                    string.IsNullOrWhiteSpace(typed) ? null : ValueOf(key, typed.Trim())
                );

                // A fault that was there before, and is about another key, does not stand in the way.
                if (
                    ProblemOf(edited) is { } problem
                    && (problem.Contains(key, StringComparison.Ordinal) || ProblemOf(text) is null)
                )
                    refusals[key] = problem;
                else
                    text = edited;
            }
            if (text != original)
                Save(Path, (output, name) => output.Add(name, text));
            return refusals;
        }
    }

    public void Correct(int recording, PointEdit[] edits)
    {
        lock (Writing)
        {
            Settings settings = Load();
            Experiment experiment = ReadLoosely(settings);
            RecordingSource source = SourceOf(experiment, recording);
            int markers = experiment.For(source).Model.Markers!.Count;
            var corrections = (
                source.CorrectionsPath is { } known ? CorrectionsFile.Read(known, markers) : []
            ).ToDictionary(one => (one.Frame, one.Marker));
            foreach (var (frame, marker, place) in edits)
            {
                if (
                    frame is < 0 or >= Limits.Rows
                    || marker < 0
                    || marker >= markers
                    || place is not (null or [] or [> -1e9 and < 1e9, > -1e9 and < 1e9])
                )
                    throw new InputException("That point is not in the recording. Reload the page.");
                if (place is null)
                    corrections.Remove((frame, marker));
                else
                    corrections[(frame, marker)] = new Correction(
                        frame,
                        marker,
                        place is [var x, var y] ? new Point(x, y) : Point.Unseen
                    );
            }
            string PathOf(string stem) =>
                System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path)!, stem + Inventory.CorrectionsEnding);
            string file = source.CorrectionsPath
                ?? PathOf(
                    Paths.FreeName(System.IO.Path.GetFileNameWithoutExtension(Path), stem => !File.Exists(PathOf(stem)))
                );
            Save(file, (output, name) => output.Add(name, writer => CorrectionsFile.Write(writer, corrections.Values)));
            if (source.CorrectionsPath is null)
                Change(recording, new() { [CorrectionsKey] = System.IO.Path.GetFileName(file) });
        }
    }

    /// <summary>The file stays, and is no longer used.</summary>
    public void ClearCorrections(int recording) => Change(recording, new() { [CorrectionsKey] = null });

    private static object ValueOf(string key, string typed) =>
        ListKeys.Contains(key) ? Array.ConvertAll(new Setting(key, typed, "").Items(), item => ValueOf("", item.Text()))
        : key != "name" && Units.TryNumber(typed, out double number) && double.IsFinite(number) ? number
        : typed;

    // Through a link to the file, not over it.
    private void Save(string file, Action<OutputFolder, string> add) =>
        OutputFolder.WriteOne(Paths.Real(shelf.Folder.Require(file)), add, shelf.Folder);

    private string? ProblemOf(string text)
    {
        try
        {
            ReadLoosely(Settings.Parse(text, Path, shelf.Folder));
            return null;
        }
        catch (InputException refusal)
        {
            return shelf.Describe(refusal).Problem;
        }
    }
}
