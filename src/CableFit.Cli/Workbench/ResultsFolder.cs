using System.IO.Compression;
using CableFit.Core.Results;
using CableFit.Formats;
using CableFit.Formats.Output;

namespace CableFit.Cli.Workbench;

/// <summary>An experiment's results, wherever they were made, as the page shows them.</summary>
internal sealed class ResultsFolder(string experiment, Confinement confinement)
{
    // Above this size an input is judged by its date, so that a list of long videos appears at once.
    private const long MostHashedBytes = 32 << 20;

    private readonly string folder = Job.DefaultFolder(experiment);

    public string Name => Path.GetFileName(folder);

    public string PathOf(string name) =>
        new Confinement(confinement.Require(folder)).Require(Path.Combine(folder, name));

    public StoredResult? Read() =>
        File.Exists(PathOf(ResultFiles.Fit)) ? StoredResult.Read(PathOf(ResultFiles.Fit)) : null;

    public FileStream Open(string name) =>
        File.Exists(PathOf(name))
            ? File.OpenRead(PathOf(name))
            : throw new InputException($"{Name} has no {name}. Run the fit again.");

    /// <summary>Its files. Links are not followed.</summary>
    public string[] Names() =>
        [
            .. Directory
                .EnumerateFiles(
                    PathOf(""),
                    "*",
                    new EnumerationOptions
                    {
                        RecurseSubdirectories = true,
                        AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
                    }
                )
                .Select(path => Paths.Relative(folder, path))
                .Order(StringComparer.Ordinal),
        ];

    public async Task Pack(string[] names, Stream stream)
    {
        // Parts of the archive are written synchronously, which a response does not allow.
        await using var scratch = new FileStream(
            Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp"),
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.None,
            4096,
            FileOptions.DeleteOnClose
        );
        await using (var archive = new ZipArchive(scratch, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (string name in names)
                await archive.CreateEntryFromFileAsync(PathOf(name), $"{Name}/{name}");
        }
        scratch.Position = 0;
        await scratch.CopyToAsync(stream);
    }

    /// <param name="inputs">The experiment file and all that it names; null if it cannot be read.</param>
    public object? Show(string[]? inputs)
    {
        if (Read() is not { Summary: var summary } stored)
            return null;
        DateTime made = File.GetLastWriteTimeUtc(PathOf(ResultFiles.Fit));
        bool IsUnchanged(string input) =>
            new FileInfo(Paths.Real(input)) is { Exists: true, Length: <= MostHashedBytes }
                ? stored.Inputs.Contains(InputFiles.Identify(input))
                : Path.Exists(input) && File.GetLastWriteTimeUtc(input) <= made;
        return new
        {
            Trust = Quantity.Name(summary.Trust),
            summary.Verdict,
            summary.Links,
            Error = Quantity.Millimetres(summary.Error.Mean),
            Made = made,
            IsCurrent = inputs?.Length == stored.Inputs.Length && inputs.All(IsUnchanged),
            Values = summary.Values.Select(value => new
            {
                Key = value.Name,
                value.Label,
                Unit = Quantity.Unit(value.Parameter.Unit),
                Text = value.IsDetermined ? Quantity.Number(value.Value, Diagnosis.Digits(value)) : null,
                Range = Diagnosis.Range(value),
                value.Value,
                value.Low,
                value.High,
            }),
            Warnings = summary.Warnings.Select(warning => new { warning.Code, warning.Message }),
            Files = Names().Where(name => !name.StartsWith("figures/", StringComparison.Ordinal)),
        };
    }
}
