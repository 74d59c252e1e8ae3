using CableFit.Batches;
using CableFit.Core.Assessment;
using CableFit.Core.Observation;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Workflows;

namespace CableFit.Editing;

/// <summary>A batch of the recordings beside an experiment, each fitted alone with its values.</summary>
internal sealed class FolderCampaign
{
    // How a file is read is the same for its like. A trim or a click is one recording's alone.
    private static readonly Key[] ReadingKeys =
    [
        Keys.RecordingRate,
        Keys.RecordingUnits,
        Keys.RecordingColumns,
        Keys.RecordingUp,
        Keys.RecordingLikelihood,
    ];

    private readonly Settings settings;
    private readonly Confinement folder;
    private readonly RecordingSource[] own;
    private readonly BatchPlan plan;

    public FolderCampaign(Settings settings, Confinement folder)
    {
        (this.settings, this.folder, own) = (
            settings,
            folder,
            Swings.Of(settings, new RecordingReader(settings).Read())
        );
        string beside = folder.Require(Path.GetDirectoryName(settings.Source)!);
        string output = Path.Combine(beside, $"{Paths.Stem(settings.Source)}-campaign{ResultNames.FolderEnding}");
        plan = new BatchPlan(beside, output, settings.Source, [], BatchPlan.ItemsOf(beside, Recordings(beside)))
        {
            Describe = SettingsOf,
        };
    }

    private string SummaryPath => Path.Combine(plan.Output, ResultNames.SummaryPage);

    // How each run stood when the summary was written.
    private string StandingsPath => Path.Combine(plan.Records, "summarized");

    /// <summary>How it stands, from the files alone.</summary>
    public CampaignOverview Overview()
    {
        CampaignRun[] runs = Directory.Exists(plan.Output) ? Batch.Look(Confined()) : [];
        bool isSummaryCurrent =
            runs.Any(run => run.Result is not null)
            && File.Exists(SummaryPath)
            && File.Exists(StandingsPath)
            && !File.ReadLines(StandingsPath).Except(Standings(runs)).Any();
        return Overview(runs) with { Summary = isSummaryCurrent ? folder.NameOf(SummaryPath) : null };
    }

    /// <summary>Checks the choice at once, and answers with the work, which reports after each run.</summary>
    /// <param name="files">As the overview names them.</param>
    public Action<Action<CampaignOverview>, CancellationToken> Running(string[] files)
    {
        BatchPlan chosen = Confined() with { Items = Array.FindAll(plan.Items, item => files.Contains(FileOf(item))) };
        if (chosen.Items.Length == 0 || chosen.Items.Length < files.Distinct().Count())
            throw new InputException("Tick one recording or more of those that are in the folder now.");
        return (watcher, cancellation) =>
        {
            var ended = new List<CampaignRun>();
            void Watch(BatchProgress progress)
            {
                ended.Add(progress.Run);
                watcher(Overview([.. ended]));
            }
            watcher(Overview([]));
            BatchOutcome outcome = new Batch(chosen, Watch, cancellation).Run(Environment.ProcessorCount);
            string standings = string.Join('\n', Standings(outcome.Campaign!.Runs));
            OutputFolder.WriteOne(StandingsPath, (output, name) => output.Add(name, standings), folder);
            cancellation.ThrowIfCancellationRequested();
        };
    }

    // A run whose inputs have changed counts as unfinished.
    private static IEnumerable<string> Standings(IEnumerable<CampaignRun> runs) =>
        runs.Select(run => InputFiles.Digest($"{run.Status} {run.Name}"));

    private BatchPlan Confined() => plan with { Output = folder.RequireWhole(plan.Output) };

    private string FileOf(BatchItem item) => Paths.Relative(plan.Folder, item.Input);

    private string[] Recordings(string beside)
    {
        IEnumerable<string> named = settings
            .All.Where(one => Keys.IsFile(one.Setting.Key))
            .SelectMany(one => one.Setting.Files())
            .Where(file => !file.Is(""))
            .Select(file => Path.GetFullPath(settings.PathOf(file)));
        string[] found =
        [
            .. Inventory.Of(beside, depth: 0, folder.Holds).Where(path => !InputFiles.IsExperiment(path)),
        ];
        return
        [
            .. own.Select(source => Path.GetFullPath(source.Path))
                .Union(Inventory.WithoutSideFiles([.. found.Except(named)]))
                .Order(StringComparer.Ordinal),
        ];
    }

    private Settings SettingsOf(BatchItem item)
    {
        RecordingSource? named = Array.Find(own, source => Path.GetFullPath(source.Path) == item.Input);
        Settings run = named is null
            ? ForAnother(item.Input)
            : settings.WithOnly(named.Clips.Select(clip => clip.Entry).Distinct());
        run.Set(Keys.RecordingUse, null, settings.Source);
        run.Set(Keys.Name, item.TitleUnder(settings), settings.Source);
        return run;
    }

    private Settings ForAnother(string input)
    {
        Settings run = settings.Copy(isFromProgram: false, recordings: 0);
        run.Set(Keys.RecordingFile, input, settings.Source);
        InputKind kind = InputFiles.KindOf(input);
        int like = Array.Find(own, source => Path.Exists(source.Path) && InputFiles.KindOf(source) == kind)?.Entry
            ?? -1;
        foreach (Setting reading in ReadingKeys.Select(key => settings[key, like]).OfType<Setting>())
            run.Add(reading, 0);
        return run;
    }

    private CampaignOverview Overview(CampaignRun[] runs)
    {
        var campaign = new Campaign("", runs);
        var byName = runs.ToDictionary(run => run.Name);
        RunOverview Of(BatchItem item)
        {
            CampaignRun run = byName.GetValueOrDefault(item.Name) ?? new CampaignRun(item.Name, "", null);
            return new RunOverview(
                FileOf(item),
                run.Result is { } summary ? ResultOverview.Of(summary) : null,
                run.Problem is { } problem ? Failure.Within(folder, problem) : CampaignWords.Anomalies(campaign, run),
                folder.NameOf(Path.Combine(plan.Output, item.Name, ResultNames.Report))
            );
        }
        return new CampaignOverview(Array.ConvertAll(plan.Items, Of), Summary: null);
    }
}
