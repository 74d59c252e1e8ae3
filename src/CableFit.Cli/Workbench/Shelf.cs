using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Vision;
using Microsoft.AspNetCore.Http;

namespace CableFit.Cli.Workbench;

/// <summary>The workbench's folder: what is in it, and how a recording becomes an experiment.</summary>
internal sealed class Shelf(Confinement folder) : IDisposable
{
    // Each holds frames and tracks in memory.
    private const int MostOpenDesks = 3;

    private const int DeepestFolder = 3,
        MostListed = 2000;

    private readonly OrderedDictionary<string, Desk> desks = [];
    private readonly Lock gate = new();

    public Confinement Folder { get; } = folder;

    public TrackingCache Cache { get; } = new(Path.Combine(folder.Root, TrackingCache.FolderName), folder);

    /// <summary>With paths as they are within the folder.</summary>
    public Failure Describe(Exception error) =>
        new(
            Failure.IsExpected(error)
                    ? error.Message.Replace(Folder.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
                : error is OperationCanceledException ? "Cancelled."
                : $"This is a fault in CableFit, not in your input. Please report it: {error.GetType().Name}: {error.Message}",
            (error as TrackingException)?.Found ?? 0
        );

    public Desk Open(string name)
    {
        string path = Inside(name);
        if (!InputFiles.IsExperiment(path) || !File.Exists(path))
            throw new InputException($"There is no experiment {name} in this folder. Pick one from the list.");
        lock (gate)
        {
            desks.Remove(path, out Desk? desk);
            desks[path] = desk ??= new Desk(this, path);
            foreach (Desk idle in desks.Values.SkipLast(MostOpenDesks))
                idle.Clear();
            return desk;
        }
    }

    public object List()
    {
        string[] paths = [.. Inventory.Of(Folder.Root, DeepestFolder, Folder.Holds).Take(MostListed)];
        Desk DeskOf(string path)
        {
            lock (gate)
                return desks.GetValueOrDefault(path) ?? new Desk(this, path);
        }
        return new
        {
            Folder = Folder.Root,
            UploadLimit = Limits.UploadBytes,
            Experiments = paths.Where(InputFiles.IsExperiment).Select(path => DeskOf(path).State()).ToArray(),
            Recordings = paths.Where(path => !InputFiles.IsExperiment(path)).Select(NameOf),
        };
    }

    public string NameOf(string path) => Paths.Relative(Folder.Root, path);

    /// <summary>A new experiment beside a recording that is in the folder.</summary>
    public object Begin(string recording)
    {
        string path = Path.TrimEndingDirectorySeparator(Folder.RequireInput(Inside(recording)));
        if (InputFiles.IsExperiment(path))
            throw new InputException(
                $"{recording} is an experiment, not a recording. Put it in the workbench's folder, and it will be listed."
            );
        Inventory.RequireRecording(path);
        string beside = Folder.Require(Path.GetDirectoryName(path)!),
            file = ExperimentWriter.Format(Path.GetFileName(path));
        return Create(beside, Path.GetFileNameWithoutExtension(path), _ =>
            $"format = {ExperimentReader.Format}\n\n[[recording]]\nfile = {file}\n"
        );
    }

    public object BeginDemo() => Create(Folder.Root, "demo", stem =>
        {
            string video = Paths.FreeName(stem, name => IsFree(Path.Combine(Folder.Root, name + ".mp4"))) + ".mp4";
            OutputFolder.WriteOne(
                Path.Combine(Folder.Root, video),
                (output, name) => output.Add(name, File.ReadAllBytes(Demo.Video)),
                Folder
            );
            return ExperimentEditor.With(
                File.ReadAllText(Demo.Experiment),
                Demo.Experiment,
                "recording.file",
                0,
                video
            );
        });

    /// <summary>Streams a recording into the folder, never over another file, and begins an experiment on it.</summary>
    public async Task<object> Receive(string name, long? length, Stream body, CancellationToken aborted)
    {
        if (length > Limits.UploadBytes)
            throw new BadHttpRequestException(
                Invariant(
                    $"{name} is past the limit of {Limits.UploadBytes >> 30} GB. Copy it into the folder yourself, and pick it from the list."
                ),
                StatusCodes.Status413PayloadTooLarge
            );
        name = SafeName(name);
        string partial = Path.Combine(Folder.Root, $".upload-{Path.GetRandomFileName()}.tmp");
        try
        {
            await using (var file = new FileStream(partial, FileMode.CreateNew))
                await body.CopyToAsync(file, aborted);
            string PathOf(string stem) => Path.Combine(Folder.Root, stem + Path.GetExtension(name));
            lock (gate)
            {
                string path = PathOf(
                    Paths.FreeName(Path.GetFileNameWithoutExtension(name), stem => IsFree(PathOf(stem)))
                );
                File.Move(partial, path, overwrite: false);
                partial = path;
            }
            object begun = Begin(NameOf(partial));
            partial = "";
            return begun;
        }
        finally
        {
            if (File.Exists(partial))
                File.Delete(partial);
        }
    }

    public void Dispose()
    {
        foreach (Desk desk in desks.Values)
            desk.Dispose();
    }

    private static bool IsFree(string path) => !Path.Exists(path) && new FileInfo(path).LinkTarget is null;

    // Short enough to leave room for what results add to it.
    private static string SafeName(string name)
    {
        name = new string([
            .. name.Split('/', '\\')[^1]
                .Select(letter =>
                    char.IsControl(letter) || Path.GetInvalidFileNameChars().Contains(letter) ? '_' : letter
                ),
        ]);
        string stem = Path.GetFileNameWithoutExtension(name).Trim('.', ' '),
            extension = Path.GetExtension(name);
        while (
            System.Text.Encoding.UTF8.GetByteCount(stem) > 150 || (stem.Length > 0 && char.IsHighSurrogate(stem[^1]))
        )
            stem = stem[..^1];
        return (stem.Length > 0 ? stem : "recording") + (extension.Length <= 10 ? extension : "");
    }

    private string Inside(string name) =>
        name.Any(char.IsControl)
            ? throw new InputException("A file's name cannot hold control characters. Rename it.")
            : Folder.Require(Path.GetFullPath(Path.Combine(Folder.Root, name)));

    private object Create(string beside, string stem, Func<string, string> text)
    {
        lock (gate)
        {
            string PathOf(string name) => Path.Combine(beside, name + ".toml");
            stem = Paths.FreeName(stem, name => IsFree(PathOf(name)) && IsFree(Job.DefaultFolder(PathOf(name))));
            OutputFolder.WriteOne(PathOf(stem), (output, name) => output.Add(name, text(stem)), Folder);
            return new { Path = NameOf(PathOf(stem)) };
        }
    }
}
