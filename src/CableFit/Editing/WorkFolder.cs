using System.Text;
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

    // A name may have 255 bytes, and results add to it. A longer ending is no extension.
    private const int MostStemBytes = 150;
    private const int LongestExtension = 10;

    private readonly Confinement folder;
    private readonly TrackingCache cache;

    // Held from finding a free name until it is taken.
    private readonly Lock naming = new();

    private WorkFolder(Confinement folder) =>
        (this.folder, cache) = (folder, new TrackingCache(Path.Combine(folder.Root, TrackingCache.FolderName), folder));

    public string Root => folder.Root;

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
            [.. paths[false].Select(NameOf)]
        );
    }

    public ExperimentFile Experiment(string name)
    {
        string path = Inside(name);
        if (!InputFiles.IsExperiment(path) || !File.Exists(path))
            throw new InputException($"There is no experiment {name} in this folder. Pick one from the list.");
        return new ExperimentFile(path, folder, cache);
    }

    /// <summary>Writes a new experiment beside a recording that is in the folder, and answers with its name.</summary>
    public string Begin(string recording)
    {
        string path = Path.TrimEndingDirectorySeparator(folder.RequireInput(Inside(recording)));
        if (InputFiles.IsExperiment(path))
            throw new InputException(
                $"{recording} is an experiment, not a recording. "
                    + $"Put it in the workbench's folder, and it will be listed."
            );
        Inventory.RequireRecording(path);
        string beside = folder.Require(Path.GetDirectoryName(path)!);
        return Create(beside, Paths.Stem(path), _ => ExperimentWriter.ForRecording(Path.GetFileName(path)));
    }

    /// <summary>The same for a copy of the demo.</summary>
    public string BeginDemo() => Create(Root, "demo", CopyDemo);

    /// <summary>Streams a recording into the folder, never over another file, and begins an experiment on it.</summary>
    public async Task<string> Receive(string name, Stream body, CancellationToken aborted)
    {
        string path = Path.Combine(Root, $".upload-{Path.GetRandomFileName()}.tmp");
        try
        {
            await using (var file = new FileStream(path, FileMode.CreateNew))
                await body.CopyToAsync(file, aborted);
            lock (naming)
            {
                string named = FreePath(SafeName(name));
                File.Move(path, named, overwrite: false);
                path = named;
            }
            return Begin(NameOf(path));
        }
        catch when (File.Exists(path))
        {
            File.Delete(path);
            throw;
        }
    }

    private static bool IsFree(string path) => !Path.Exists(path) && new FileInfo(path).LinkTarget is null;

    private static (string Stem, string Extension) SafeName(string given)
    {
        static char Safe(char letter) =>
            char.IsControl(letter) || Path.GetInvalidFileNameChars().Contains(letter) ? '_' : letter;
        string name = string.Concat(given.Split('/', '\\')[^1].Select(Safe));
        var (stem, extension) = (Path.GetFileNameWithoutExtension(name).Trim('.', ' '), Path.GetExtension(name));
        while (Encoding.UTF8.GetByteCount(stem) > MostStemBytes || (stem.Length > 0 && char.IsHighSurrogate(stem[^1])))
            stem = stem[..^1];
        return (stem.Length > 0 ? stem : "recording", extension.Length <= LongestExtension ? extension : "");
    }

    private string FreePath((string Stem, string Extension) name)
    {
        string PathOf(string stem) => Path.Combine(Root, stem + name.Extension);
        return PathOf(Paths.FreeName(name.Stem, stem => IsFree(PathOf(stem))));
    }

    private string NameOf(string path) => Paths.Relative(Root, path);

    private string Inside(string name)
    {
        if (name.Any(char.IsControl))
            throw new InputException("A file's name cannot hold control characters. Rename it.");
        return folder.Require(Path.GetFullPath(Path.Combine(Root, name)));
    }

    // Answers with the text of an experiment that names the copy.
    private string CopyDemo(string stem)
    {
        string video = FreePath((stem, ".mp4"));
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
        lock (naming)
        {
            string stem = Paths.FreeName(wanted, name =>
                IsFree(PathOf(name)) && IsFree(Job.DefaultFolder(PathOf(name)))
            );
            OutputFolder.WriteOne(PathOf(stem), (output, name) => output.Add(name, textFor(stem)), folder);
            return NameOf(PathOf(stem));
        }
    }
}
