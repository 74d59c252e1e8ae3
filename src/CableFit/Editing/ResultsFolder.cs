using System.IO.Compression;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Reports.Page;
using CableFit.Workflows;

namespace CableFit.Editing;

/// <summary>An experiment's results, wherever they were made.</summary>
internal sealed class ResultsFolder(string experimentPath, Confinement confinement, TrackingCache cache)
{
    // Above this size an input is judged by its date, so that a list of long videos appears at once.
    private const long MostHashedBytes = 32 << 20;

    private readonly string folder = Job.DefaultFolder(experimentPath);

    /// <inheritdoc cref="Document.Policy"/>
    public static string ReportPolicy => Document.Policy;

    public string Name => Path.GetFileName(folder);

    public string FitPath => Path.Combine(folder, ResultNames.Fit);

    public async Task<string> Report(bool isOutdated)
    {
        using var reader = new StreamReader(Open(ResultNames.Report));
        string page = await reader.ReadToEndAsync();
        return isOutdated ? Document.MarkedAsOutdated(page) : page;
    }

    public FileStream Open(string name) =>
        File.Exists(PathOf(name))
            ? File.OpenRead(PathOf(name))
            : throw new InputException($"{Name} has no {name}. Run the fit again.");

    /// <summary>Its files. Links are not followed.</summary>
    public string[] Names()
    {
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
        };
        IEnumerable<string> paths = Directory.EnumerateFiles(PathOf(""), "*", options);
        return [.. paths.Select(path => Paths.Relative(folder, path)).Order(StringComparer.Ordinal)];
    }

    public async Task Pack(string[] names, Stream stream)
    {
        // Parts of the archive are written synchronously, which a response does not allow.
        string path = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        await using var scratch = new FileStream(
            path,
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.None,
            InputFiles.BufferSize,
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

    /// <summary>Loading one recording's fit, to play it again.</summary>
    public SlowWork<IReplay> ReplayOf(int recording)
    {
        IReplay Load(IProgress<FitProgress> progress, CancellationToken cancellation)
        {
            Settings settings = Fitted();
            StoredResult result = Read() ?? throw NoResult();
            var job = new Job(settings)
            {
                Progress = progress,
                Interruption = cancellation,
                Cache = cache,
            };
            return MechanismReader.IsAlone(settings)
                ? MechanismReplay.Load(job, result, recording)
                : Replay.Load(job, result, recording);
        }
        return new(Invariant($"{recording} {InputFiles.Stamp(PathOf(ResultNames.Fit))}"), Load);
    }

    /// <summary>Null if there is no result.</summary>
    /// <param name="named">The files that the experiment now names; null if it cannot be read.</param>
    public ResultOverview? Overview(IEnumerable<string>? named)
    {
        if (Read() is not { } stored)
            return null;
        DateTime made = File.GetLastWriteTimeUtc(PathOf(ResultNames.Fit));
        string[]? inputs = named is null ? null : [experimentPath, .. named];
        var overview = ResultOverview.Of(stored.Summary);
        return overview with
        {
            Made = made,
            IsCurrent = inputs?.Length == stored.Inputs.Length && inputs.All(input => IsUnchanged(input, stored, made)),
            Warnings =
            [
                .. overview.Warnings.Zip(stored.Suggestions, (warning, all) => warning with { Suggestions = all }),
            ],
            Files = Array.FindAll(Names(), name =>
                !name.StartsWith(ResultNames.Figures + "/", StringComparison.Ordinal)
            ),
        };
    }

    /// <summary>The experiment with its fitted values.</summary>
    public Settings Fitted() =>
        File.Exists(PathOf(ResultNames.FittedExperiment))
            ? Settings.Load(PathOf(ResultNames.FittedExperiment), confinement)
            : throw NoResult();

    private static InputException NoResult() => new("There is no result yet. Run the fit.");

    private static bool IsUnchanged(string input, StoredResult stored, DateTime made)
    {
        if (new FileInfo(Paths.Real(input)) is { Exists: true, Length: <= MostHashedBytes })
            return stored.Inputs.Contains(InputFiles.Identify(input));
        return Path.Exists(input) && File.GetLastWriteTimeUtc(input) <= made;
    }

    private string PathOf(string name) =>
        new Confinement(confinement.Require(folder)).Require(Path.Combine(folder, name));

    private StoredResult? Read() =>
        File.Exists(PathOf(ResultNames.Fit)) ? StoredResult.Read(PathOf(ResultNames.Fit)) : null;
}
