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

    /// <summary>The one that it is in, from which its paths count.</summary>
    public string Folder => Path.GetDirectoryName(path)!;

    public ExperimentOverview Overview()
    {
        // First, so that a change during the reading shows as a newer stamp.
        string stamp = Stamp();
        var (settings, failure) = Failure.Attempt(Load, folder);
        bool isModel = settings?.Entries(Keys.Recording) == 0;
        Experiment? experiment = null;
        if (settings is not null)
        {
            var reader = new ExperimentReader(settings, isModel ? Purpose.Reduce : Purpose.Fit);
            (experiment, failure) = Failure.Attempt(reader.Read, folder);
        }
        IEnumerable<string>? inputs = isModel && experiment is not null ? [] : experiment?.Inputs;
        var (result, unreadable) = Failure.Attempt(() => Results.Overview(inputs), folder);

        return new ExperimentOverview(
            folder.NameOf(path),
            settings?[Keys.Name]?.Typed ?? Path.GetFileNameWithoutExtension(path),
            [.. settings?.All.Select(one => SettingText.Of(one.Setting, one.Entry)) ?? []],
            failure ?? unreadable,
            experiment is not null && !isModel,
            result
        )
        {
            Stamp = stamp,
            IsModel = isModel,
            CanReduce = experiment is { IsOfMechanism: false } && isModel,
            Entries = MechanismKeys
                .RepeatedTables.Append(Keys.Link)
                .ToDictionary(table => table, table => settings?.Entries(table) ?? 0),
            IsMechanism = settings is not null && MechanismReader.IsAlone(settings),
        };
    }

    /// <summary>Changes whenever the overview could, and is far quicker to make.</summary>
    public string Stamp()
    {
        // Without the check of each frame in a folder, since it is asked for every second.
        IEnumerable<string> named =
            from one in Failure.Attempt(Load, folder).Value?.All ?? []
            where Keys.IsFile(one.Setting.Key)
            from file in one.Setting.Files()
            select Path.Combine(Folder, file.Typed.Replace('\\', '/'));
        string[] files = [path, Results.FitPath, .. named.Where(folder.Holds)];
        return InputFiles.Digest(string.Join('\n', files.Select(InputFiles.Stamp)));
    }

    public Settings Load() => Settings.Load(path, folder);

    public RecordingPreview Preview(int recording) => RecordingPreview.Of(new Job(Load()) { Cache = cache }, recording);

    public TablePreview Table(int recording) =>
        TablePreview.Of(
            new RecordingReader(Load()).Read().ElementAtOrDefault(recording) ?? throw LooseExperiment.NoSuchRecording()
        );

    public FolderCampaign Campaign() => new(Load(), folder);

    /// <summary>If it is cancelled it writes nothing, and the last result stays.</summary>
    public void Fit(IProgress<FitProgress> progress, CancellationToken cancellation) =>
        FitWorkflow.Run(JobWith(progress, cancellation));

    /// <summary>The same for reducing it to some numbers of links, which are checked at once.</summary>
    public Action<IProgress<FitProgress>, CancellationToken> Reduction(string links)
    {
        int[] counts = Counts.OfLinks(links, "--links");

        // Its result would take the place of the fit's.
        if (Load().Entries(Keys.Recording) > 0)
            throw new InputException("This experiment has recordings. Fit it, and reduce the fitted model.");
        return (progress, cancellation) => ReduceWorkflow.Run(JobWith(progress, cancellation), counts);
    }

    /// <summary>Sets keys to what was typed, or removes them. A value that is refused is not saved.</summary>
    /// <returns>The refusals, by key.</returns>
    public Dictionary<string, string> Change(int recording, Dictionary<string, string?> changes)
    {
        lock (Writing)
        {
            string original = Settings.TextOf(path, folder);
            var (text, refusals) = new TypedChanges(path, folder, recording).Apply(original, changes);
            if (text != original)
                Save(path, (output, name) => output.Add(name, text));
            return refusals;
        }
    }

    /// <summary>Names a file in a key, of one recording or of a new one.</summary>
    public AttachmentOverview Attach(int recording, Key key, string file, bool isNewRecording)
    {
        lock (Writing)
        {
            int entry = isNewRecording ? Load().Entries(Keys.Recording) : recording;
            string name = Paths.Relative(Folder, file);
            if (
                Change(recording, new() { [isNewRecording ? key.InRecording(entry) : key] = name })
                    .Values.FirstOrDefault() is
                { } refusal
            )
                throw new InputException(refusal);
            return new AttachmentOverview(key, entry, name);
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

    private Job JobWith(IProgress<FitProgress> progress, CancellationToken cancellation) =>
        new(Load())
        {
            Progress = progress,
            Interruption = cancellation,
            Cache = cache,
            MustFinish = true,
            KeepsLastResult = true,
        };

    private string NewCorrectionsPath()
    {
        string PathOf(string stem) => Path.Combine(Folder, stem + Inventory.CorrectionsEnding);
        return PathOf(Paths.FreeName(Path.GetFileNameWithoutExtension(path), stem => !File.Exists(PathOf(stem))));
    }

    // Through a link to the file, not over it.
    private void Save(string file, Action<OutputFolder, string> add) =>
        OutputFolder.WriteOne(Paths.Real(folder.Require(file)), add, folder);
}
