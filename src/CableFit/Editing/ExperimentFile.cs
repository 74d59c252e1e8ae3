using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;
using CableFit.Workflows;

namespace CableFit.Editing;

/// <summary>
/// An experiment file and its corrections. Every change is made to the file as it is on disk at that moment, and saved
/// at once.
/// </summary>
internal sealed class ExperimentFile(string path, Confinement folder, TrackingCache cache)
{
    // Far beyond any picture or any room.
    private const double FarthestPlace = 1e9;

    private static readonly Lock Writing = new();

    public string Location => path;

    public ResultsFolder Results { get; } = new(path, folder, cache);

    public ExperimentOverview Overview()
    {
        var (settings, failure) = Failure.Attempt(Load, folder);
        Experiment? experiment = null;
        if (settings is not null)
            (experiment, failure) = Failure.Attempt(new ExperimentReader(settings, Purpose.Fit).Read, folder);
        var (result, unreadable) = Failure.Attempt(() => Results.Overview(experiment), folder);

        string name = settings?[Keys.Name]?.Typed ?? Path.GetFileNameWithoutExtension(path);
        SettingText[] texts =
        [
            .. settings?.All.Select(one => new SettingText(one.Setting.Key, one.Entry, one.Setting.Typed)) ?? [],
        ];
        return new ExperimentOverview(
            Paths.Relative(folder.Root, path),
            name,
            texts,
            failure ?? unreadable,
            experiment is not null,
            result
        );
    }

    public RecordingPreview Preview(int recording) => RecordingPreview.Of(new Job(Load()) { Cache = cache }, recording);

    /// <summary>If it is cancelled it writes nothing, and the last result stays.</summary>
    public void Fit(IProgress<FitProgress> progress, CancellationToken cancellation) =>
        FitWorkflow.Run(
            new Job(Load())
            {
                Progress = progress,
                Interruption = cancellation,
                Cache = cache,
                MustFinish = true,
                KeepsLastResult = true,
            }
        );

    /// <summary>Sets keys to what was typed, or removes them. A value that is refused is not saved.</summary>
    /// <returns>The refusals, by key.</returns>
    public Dictionary<string, string> Change(int recording, Dictionary<string, string?> changes)
    {
        lock (Writing)
        {
            string original = Settings.TextOf(path, folder);
            if (recording < 0 || recording >= Math.Max(1, Settings.Parse(original, path).Entries(Keys.Recording)))
                throw LooseExperiment.NoSuchRecording();

            var (text, refusals) = (original, new Dictionary<string, string>());
            foreach (var (key, typed) in changes)
            {
                string edited = ExperimentEditor.With(text, path, key, recording, ValueOf(key, typed));

                // A fault that was there before, and is about another key, does not stand in the way.
                if (FaultOf(edited) is { } fault && (fault.Keys.Contains(key) || FaultOf(text) is null))
                    refusals[key] = Failure.Of(fault, folder).Problem;
                else
                    text = edited;
            }
            if (text != original)
                Save(path, (output, name) => output.Add(name, text));
            return refusals;
        }
    }

    public void Correct(int recording, PointEdit[] edits)
    {
        lock (Writing)
        {
            Experiment experiment = LooseExperiment.Read(Load());
            RecordingSource source = LooseExperiment.SourceOf(experiment, recording);
            int markers = experiment.For(source).Model.Markers!.Count;
            var corrections = CorrectionsFile.Of(source, markers).ToDictionary(one => (one.Frame, one.Marker));
            foreach (PointEdit edit in edits)
            {
                if (CorrectionOf(edit, markers) is { } correction)
                    corrections[(edit.Frame, edit.Marker)] = correction;
                else
                    corrections.Remove((edit.Frame, edit.Marker));
            }

            string file = source.CorrectionsPath ?? NewCorrectionsPath();
            Save(file, (output, name) => output.Add(name, writer => CorrectionsFile.Write(writer, corrections.Values)));
            if (source.CorrectionsPath is null)
                Change(recording, new() { [Keys.RecordingCorrections] = Path.GetFileName(file) });
        }
    }

    /// <summary>The file stays, and is no longer used.</summary>
    public void ClearCorrections(int recording) => Change(recording, new() { [Keys.RecordingCorrections] = null });

    // Null for an edit that takes a correction back.
    private static Correction? CorrectionOf(PointEdit edit, int markers)
    {
        var (frame, marker, place) = edit;
        bool isPlace =
            place is null or [] || (place.Length == 2 && place.All(value => Math.Abs(value) < FarthestPlace));
        if (frame is < 0 or >= Limits.Rows || marker < 0 || marker >= markers || !isPlace)
            throw new InputException("That point is not in the recording. Reload the page.");
        return place is null ? null : new Correction(frame, marker, place is [] ? Point.Unseen : Point.Of(place));
    }

    private static object? ValueOf(string key, string? typed)
    {
        static object NumberOrText(string text) =>
            Units.TryNumber(text, out double number) && double.IsFinite(number) ? number : text;
        if (string.IsNullOrWhiteSpace(typed))
            return null;
        if (key == Keys.RecordingPoints)
            return PairsOf(typed);
        if (Keys.Named(key) is { IsList: true })
            return Array.ConvertAll(new Setting(key, typed, "").Items(), item => NumberOrText(item.Text()));
        return key == Keys.Name ? typed.Trim() : NumberOrText(typed.Trim());
    }

    // Text that is not pairs stays as it is, for the reader to refuse.
    private static object PairsOf(string typed)
    {
        try
        {
            string numbers = string.Concat(typed.Split('[', ']'));
            return PixelReader.Points(new Setting(Keys.RecordingPoints, numbers, ""));
        }
        catch (InputException)
        {
            return typed;
        }
    }

    private Settings Load() => Settings.Load(path, folder);

    private string NewCorrectionsPath()
    {
        string PathOf(string stem) => Path.Combine(Path.GetDirectoryName(path)!, stem + Inventory.CorrectionsEnding);
        return PathOf(Paths.FreeName(Path.GetFileNameWithoutExtension(path), stem => !File.Exists(PathOf(stem))));
    }

    // Through a link to the file, not over it.
    private void Save(string file, Action<OutputFolder, string> add) =>
        OutputFolder.WriteOne(Paths.Real(folder.Require(file)), add, folder);

    private InputException? FaultOf(string text)
    {
        try
        {
            LooseExperiment.Read(Settings.Parse(text, path, folder));
            return null;
        }
        catch (InputException refusal)
        {
            return refusal;
        }
    }
}
