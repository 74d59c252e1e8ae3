using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Vision.Frames;
using CableFit.Workflows;

namespace CableFit.Editing;

/// <summary>
/// A folder that someone works in: what it holds, and how a recording becomes an experiment. Nothing outside it is
/// touched.
/// </summary>
internal sealed class WorkFolder
{
    // A lab's own folders, and not a whole disk, if it was started in the wrong place.
    private const int DeepestFolder = 3;
    private const int MostListed = 2000;

    private readonly Confinement folder;
    private readonly TrackingCache cache;

    private WorkFolder(Confinement folder) =>
        (this.folder, cache) = (folder, new TrackingCache(Path.Combine(folder.Root, TrackingCache.FolderName), folder));

    public string Root => folder.Root;

    public Chessboards Chessboards => new(folder);

    public static WorkFolder Open(string path)
    {
        if (!Directory.Exists(path))
            throw new InputException(
                $"{path} is not a folder. Name the one that holds your recordings, or make it first."
            );
        OpenCv.RefusePlaylists();
        return new WorkFolder(new Confinement(path));
    }

    public Failure Describe(Exception error) => Failure.Of(error, folder);

    public (ExperimentFile[] Experiments, string[] Recordings) Contents()
    {
        ILookup<bool, string> paths = Inventory
            .Of(Root, DeepestFolder, folder.Holds)
            .Take(MostListed)
            .ToLookup(InputFiles.IsExperiment);
        return (
            [.. paths[true].Select(path => new ExperimentFile(path, folder, cache))],
            [.. paths[false].Select(folder.NameOf)]
        );
    }

    public ExperimentFile Experiment(string name)
    {
        string path = folder.PathOf(name);
        if (!InputFiles.IsExperiment(path) || !File.Exists(path))
            throw new InputException($"There is no experiment {name} in this folder. Pick one from the list.");
        return new ExperimentFile(path, folder, cache);
    }

    /// <summary>Writes a new experiment beside a recording that is in the folder, and answers with its name.</summary>
    public string Begin(string recording)
    {
        string path = Path.TrimEndingDirectorySeparator(folder.RequireInput(folder.PathOf(recording)));
        RefuseExperiment(path);
        if (File.Exists(path) && Attachments.KeyFor(path) is var role && role != Keys.RecordingFile)
            throw new InputException(
                $"{recording} looks like a {Quantity.Small(role.Label)}. Drop it together with its recording.",
                role
            );
        Inventory.RequireRecording(path);
        string beside = folder.Require(Path.GetDirectoryName(path)!);
        return Create(beside, Paths.Stem(path), _ => ExperimentWriter.ForRecording(Path.GetFileName(path)));
    }

    /// <summary>The same for a copy of the demo.</summary>
    public string BeginDemo() => Create(Root, "demo", CopyDemo);

    /// <summary>The same for a model with no recording: a new one, or the one that an experiment's fit found.</summary>
    public string BeginModel(ExperimentFile? fitted)
    {
        if (fitted is null)
            return Create(Root, "model", _ => FineModelText.New());
        string text = FineModelText.Of(fitted.Results.Fitted(), fitted.Folder);
        return Create(fitted.Folder, Paths.Stem(fitted.Location) + "-model", _ => text);
    }

    /// <summary>Streams a recording into the folder, and begins an experiment on it.</summary>
    public Task<string> Receive(Upload upload) => Uploads.Receive(Root, upload, path => Begin(folder.NameOf(path)));

    /// <summary>Streams a file to an experiment's side, and names it there.</summary>
    /// <param name="experiment">That gets it.</param>
    /// <param name="recording">Whose file it is, if it is one recording's.</param>
    /// <param name="key">That is to name it. If null the content says, and a recording is added to the others.</param>
    /// <param name="upload">The file.</param>
    public Task<AttachmentOverview> Attach(ExperimentFile experiment, int recording, string? key, Upload upload)
    {
        if (key is not null && !Keys.IsFile(key))
            throw new InputException($"{key} does not name a file. Reload the page.");
        return Uploads.Receive(folder.Require(experiment.Folder), upload, path =>
        {
            RefuseExperiment(path);
            Key role = key is null ? Attachments.KeyFor(path) : Keys.Named(key)!;
            Attachments.Require(role, path);
            return experiment.Attach(recording, role, path, isNewRecording: key is null && role == Keys.RecordingFile);
        });
    }

    public FilesOverview FilesFor(ExperimentFile experiment)
    {
        IEnumerable<string> beside = Directory.EnumerateFileSystemEntries(folder.Require(experiment.Folder));
        IEnumerable<string> lenses = beside
            .Take(MostListed)
            .Select(path => Directory.Exists(path) ? Path.Combine(path, ResultNames.Lens) : path)
            .Where(path => folder.Holds(path) && File.Exists(path) && Attachments.IsLens(path));
        string[] FromExperiment(IEnumerable<string> paths) =>
            [.. paths.Select(path => Paths.Relative(experiment.Folder, path)).Order(StringComparer.Ordinal)];
        return new FilesOverview(FromExperiment(Contents().Recordings.Select(folder.PathOf)), FromExperiment(lenses));
    }

    /// <summary>A campaign's summary or a report, by its path. No other file is given out in this way.</summary>
    public FileStream OpenResult(string name)
    {
        string path = folder.PathOf(name);
        bool isResult =
            Path.GetFileName(path) is ResultNames.Report or ResultNames.SummaryPage or ResultNames.SummaryTable;
        return isResult && File.Exists(path)
            ? File.OpenRead(path)
            : throw new InputException($"There is no result {name}. Run the campaign again.");
    }

    private void RefuseExperiment(string path)
    {
        if (InputFiles.IsExperiment(path))
            throw new InputException(
                $"{folder.NameOf(path)} is an experiment, not a recording. "
                    + $"Put it in the workbench's folder, and it will be listed."
            );
    }

    // Answers with the text of an experiment that names the copy.
    private string CopyDemo(string stem)
    {
        string video = Uploads.FreePath(Root, stem, ".mp4");
        OutputFolder.WriteOne(video, (output, name) => output.Add(name, File.ReadAllBytes(Demo.Video)), folder);
        return ExperimentEditor.With(
            File.ReadAllText(Demo.Experiment),
            Demo.Experiment,
            Keys.RecordingFile,
            0,
            Path.GetFileName(video)
        );
    }

    private string Create(string beside, string wanted, Func<string, string> textFor)
    {
        string PathOf(string stem) => Path.Combine(beside, stem + ".toml");
        lock (Uploads.Naming)
        {
            string stem = Paths.FreeName(wanted, name =>
                Uploads.IsFree(PathOf(name)) && Uploads.IsFree(Job.DefaultFolder(PathOf(name)))
            );
            OutputFolder.WriteOne(PathOf(stem), (output, name) => output.Add(name, textFor(stem)), folder);
            return folder.NameOf(PathOf(stem));
        }
    }
}
