using System.Text.Json;
using CableFit.Core.Assessment;
using CableFit.Core.Estimation;
using CableFit.Core.Results;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Workflows;

namespace CableFit.Batches;

/// <summary>
/// One run of a batch. It is done when its record, which is written last, matches its inputs and its files.
/// </summary>
internal sealed class BatchRun(BatchPlan plan, BatchItem item)
{
    // Short beside a fit, and long enough not to burden a shared file system.
    private static readonly TimeSpan LockRetry = TimeSpan.FromMilliseconds(200);

    private readonly string folder = Path.Combine(plan.Output, item.Name);
    private readonly string own = Path.Combine(plan.Records, "runs", item.Name);

    /// <summary>Whether it was done already.</summary>
    public bool WasSkipped { get; private set; }

    /// <summary>Whether it failed by a fault of the program or the machine, not of its input.</summary>
    public bool IsFaulted { get; private set; }

    private string RecordPath => Path.Combine(own, "record.json");

    /// <summary>How it stands, from the files alone.</summary>
    public CampaignRun Look()
    {
        try
        {
            var (_, fingerprint, cable) = Read();
            return Look(fingerprint, cable);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            return new CampaignRun(item.Name, "", null, Refusals.MessageOf(error));
        }
    }

    /// <summary>Fits it unless that is done. Only an interruption is thrown.</summary>
    public CampaignRun Complete(CancellationToken interruption)
    {
        string? fingerprint = null;
        try
        {
            (Settings settings, fingerprint, string cable) = Read();
            using FileStream turn = WaitForTurn(interruption);
            if (Look(fingerprint, cable) is { Result: not null } done)
            {
                WasSkipped = true;
                return done;
            }
            Fit(settings, interruption);
            IEnumerable<string> files = Manifest
                .Read(folder)
                .Where(entry => entry.Command == Command.Fit)
                .Select(entry => entry.Name);
            Write(
                new Record(
                    fingerprint,
                    Problem: null,
                    files.ToDictionary(name => name, name => new FileInfo(Path.Combine(folder, name)).Length)
                )
            );
            return Look(fingerprint, cable);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            IsFaulted = error is not (InputException or IOException or UnauthorizedAccessException);
            string problem = error switch
            {
                InputException or PlatformNotSupportedException => Refusals.MessageOf(error),
                IOException or UnauthorizedAccessException =>
                    $"cannot write into {plan.Output}: {error.Message.TrimEnd('.')}. "
                        + $"Make room, and run the batch again.",
                _ => $"this is a fault in CableFit, not in your input. Please report it: {error}",
            };
            TryRecordFailure(fingerprint, problem);
            return new CampaignRun(item.Name, "", null, problem);
        }
    }

    private (Settings Settings, string Fingerprint, string Cable) Read()
    {
        Settings settings = plan.SettingsOf(item);
        Experiment experiment = new ExperimentReader(settings, Purpose.Fit).Read();

        // Files count by their content, so that a folder may be moved or named in another way.
        static string Text(Setting setting) => Keys.IsFile(setting.Key) ? "" : setting.Typed;
        string[] parts =
        [
            .. settings.All.Select(one => Invariant($"{one.Entry} {one.Setting.Key}={Text(one.Setting)}")),
            .. experiment.Inputs.Select(input => InputFiles.Identify(input).ToString()),
            Invariant($"{Provenance.Version} {typeof(Provenance).Module.ModuleVersionId} {plan.WritesOverlay}"),
        ];
        IEnumerable<string> ofModel = settings
            .All.Where(one =>
                MechanismKeys.All.Any(key => key.Name == one.Setting.Key) || one.Setting.Key == Keys.FitFree
            )
            .Select(one => Text(one.Setting));
        string model = experiment.IsOfMechanism
            ? CampaignWords.Mechanism(InputFiles.Digest(string.Join('\n', ofModel)))
            : CampaignWords.Cable(experiment);
        return (settings, InputFiles.Digest(string.Join('\n', parts)), model);
    }

    private CampaignRun Look(string fingerprint, string cable)
    {
        Record? record = ReadRecord() is { } found && found.Fingerprint == fingerprint ? found : null;
        bool IsThere(string name, long size) =>
            new FileInfo(Path.Combine(folder, name)) is { Exists: true } file && file.Length == size;
        bool isWhole = record is { Problem: null } && record.Files.All(file => IsThere(file.Key, file.Value));
        ResultSummary? summary = isWhole ? StoredResult.Read(Path.Combine(folder, ResultNames.Fit)).Summary : null;
        return new CampaignRun(item.Name, cable, summary, record?.Problem);
    }

    private void Fit(Settings settings, CancellationToken interruption)
    {
        string staging = Path.Combine(own, "partial");
        void Tidy()
        {
            if (Directory.Exists(staging))
                Directory.Delete(staging, recursive: true);
            foreach (string leftover in Directory.GetFiles(own, "*.tmp"))
                File.Delete(leftover);
        }
        Tidy();
        File.Delete(RecordPath);
        try
        {
            FitWorkflow.Run(
                new Job(settings, folder)
                {
                    Staging = staging,
                    Cache = new TrackingCache(own),
                    Interruption = interruption,
                    MustFinish = true,
                    WritesOverlay = plan.WritesOverlay,
                }
            );
        }
        finally
        {
            Tidy();
        }
    }

    // Another batch on the same output may be at this run.
    private FileStream WaitForTurn(CancellationToken interruption)
    {
        string path = Path.Combine(Directory.CreateDirectory(own).FullName, "lock");
        while (true)
        {
            interruption.ThrowIfCancellationRequested();
            if (FileLocks.TryTake(path) is { } turn)
                return turn;
            interruption.WaitHandle.WaitOne(LockRetry);
        }
    }

    private Record? ReadRecord()
    {
        try
        {
            return JsonSerializer.Deserialize<Record>(File.ReadAllText(RecordPath)) is { Files: not null } record
                ? record
                : null;
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            return null;
        }
    }

    private void Write(Record record) =>
        OutputFolder.WriteOne(RecordPath, (output, name) => output.Add(name, JsonSerializer.Serialize(record)));

    private void TryRecordFailure(string? fingerprint, string problem)
    {
        try
        {
            if (fingerprint is not null)
                Write(new Record(fingerprint, problem, []));
        }
        catch (InputException)
        {
            // With no room even for this, the run counts as unfinished.
        }
    }

    /// <summary>How a run with these inputs ended: its problem, or its files with their sizes.</summary>
    private sealed record Record(string Fingerprint, string? Problem, Dictionary<string, long> Files);
}
