using System.Security.Cryptography;
using System.Text;

namespace CableFit.Formats.Output;

/// <summary>The files of one result. They appear whole or not at all, and never in an input's place.</summary>
internal sealed class OutputFolder
{
    // Enough that two writers never choose the same.
    private const int MarkDigits = 12;

    private readonly string[] inputs;
    private readonly Confinement? confinement;
    private readonly List<(string Path, Action<string> Write)> files;

    // Random, since the nodes of a cluster share the folder and not their process numbers.
    private readonly string mark = RandomNumberGenerator.GetHexString(MarkDigits, lowercase: true);

    private OutputFolder(
        string path,
        string[] inputs,
        Confinement? confinement,
        List<(string, Action<string>)> files
    ) => (Location, this.inputs, this.confinement, this.files) = (path, inputs, confinement, files);

    public string Location { get; }

    /// <summary>Each with what writes it, at the temporary path that it is given.</summary>
    public IReadOnlyList<(string Path, Action<string> Write)> Files => files;

    /// <summary>Refuses at once a folder that cannot take files, so that no work is lost to it.</summary>
    /// <param name="path">It need not exist yet.</param>
    /// <param name="inputs">That no file may replace.</param>
    /// <param name="confinement">That no file may leave.</param>
    public static OutputFolder At(string path, IEnumerable<string> inputs, Confinement? confinement = null)
    {
        confinement?.Require(path);
        if (path.Length == 0)
            throw new InputException("--out is empty. Name a folder.");
        string existing = Path.GetFullPath(path);
        while (!Path.Exists(existing))
            existing = Path.GetDirectoryName(existing)!;
        if (!Directory.Exists(existing))
            throw new InputException(
                $"{existing} is a file, so the results cannot go into {path}. Name another folder with --out."
            );

        string[] realInputs = [.. inputs.SelectMany(input => new[] { Paths.Real(input), Paths.InRealFolder(input) })];
        var output = new OutputFolder(path, realInputs, confinement, []);
        string probe = output.Beside(Path.Combine(existing, "probe"));
        output.Guarded(() => File.Create(probe, bufferSize: 1, FileOptions.DeleteOnClose).Dispose());
        return output;
    }

    /// <summary>Writes one file, whole or not at all.</summary>
    public static void WriteOne(string path, Action<OutputFolder, string> add, Confinement? confinement = null)
    {
        OutputFolder output = At(Path.GetDirectoryName(Path.GetFullPath(path))!, [], confinement);
        add(output, Path.GetFileName(path));
        output.Commit();
    }

    /// <summary>The full name of a file in this folder. It is refused if it is an input.</summary>
    public string Reserve(string name)
    {
        string path = Path.Combine(Location, name);
        confinement?.Require(Path.GetDirectoryName(path)!);
        if (IsInput(path))
            throw new InputException(
                $"{path} is an input, and the results would overwrite it. Name another folder with --out."
            );
        if (Directory.Exists(path))
            throw new InputException(
                $"{path} is a folder, where a result file should go. Name another folder with --out."
            );
        return path;
    }

    public bool IsInput(string path) =>
        inputs.Contains(Paths.InRealFolder(path), StringComparer.FromComparison(Paths.Comparison));

    /// <summary>A folder inside this one, whose files are committed with this one's.</summary>
    public OutputFolder Within(string name) => new(Path.Combine(Location, name), inputs, confinement, files);

    public void AddStream(string name, Action<Stream> write) => AddByPath(name, path =>
        {
            using FileStream stream = File.Create(path);
            write(stream);
        });

    public void Add(string name, byte[] content) => AddStream(name, stream => stream.Write(content));

    public void Add(string name, string content) => Add(name, Encoding.UTF8.GetBytes(content));

    public void Add(string name, Action<TextWriter> write) => AddStream(name, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            write(writer);
        });

    /// <summary>
    /// A file made by something that insists on a file name. A <see cref="ResultFolder"/> keeps its extension.
    /// </summary>
    public void AddByPath(string name, Action<string> write) => files.Add((Reserve(name), write));

    /// <summary>
    /// Writes every file under a temporary name, and only then renames them all. A command's results go through a
    /// <see cref="ResultFolder"/> instead.
    /// </summary>
    public void Commit() => Guarded(WriteAndPublish);

    /// <summary>Turns a failure to write into a refusal.</summary>
    public void Guarded(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"cannot write into {Location}: {error.Message.TrimEnd('.')}. "
                    + $"Name another folder with --out, or make room."
            );
        }
    }

    private void WriteAndPublish()
    {
        try
        {
            foreach (var (path, write) in files)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                write(Beside(path));
            }
            foreach (var (path, _) in files)
                File.Move(Beside(path), path, overwrite: true);
        }
        finally
        {
            foreach (string leftover in files.Select(file => Beside(file.Path)).Where(File.Exists))
                File.Delete(leftover);
        }
    }

    private string Beside(string path) =>
        Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetFileName(path)}.{mark}.tmp");
}
