using System.CommandLine;
using CableFit.Batches;
using CableFit.Core.Results;
using CableFit.Formats.Experiments;

namespace CableFit.Cli;

/// <summary>cablefit batch, and the hidden command that its jobs run on a cluster.</summary>
internal sealed class BatchCommand : ExperimentCommand
{
    private const string TaskName = "batch-task";

    private readonly Argument<string> input = new("FOLDER")
    {
        Description = "Experiment files, or videos and tracks files of one cable",
    };
    private readonly Argument<string[]> sbatch = new("SBATCH_OPTIONS")
    {
        Description = "With --slurm and after --: your own options for sbatch",
    };
    private readonly Option<string> template = new("--template")
    {
        Description = "An experiment file to fit every recording with",
        HelpName = "FILE",
    };
    private readonly Option<string> jobs = new("--jobs")
    {
        Description = "How many runs at once [default: one a core; on Slurm, no limit]",
        HelpName = "N",
    };
    private readonly Option<bool> slurm = new("--slurm")
    {
        Description = "Submit the runs as a Slurm job array, with a job after it for the summary",
    };
    private readonly Terminal terminal;
    private readonly CancellationToken interruption;

    public BatchCommand(Func<Key, bool> hasFlag, Terminal terminal, CancellationToken interruption)
        : base(
            "batch",
            "Fit every experiment or recording in a folder, and compare them. Runs that are done are skipped.",
            hasFlag
        )
    {
        (this.terminal, this.interruption) = (terminal, interruption);
        Arguments.Add(input);
        Arguments.Add(sbatch);
        foreach (Option option in (Option[])[slurm, jobs, template])
            Options.Insert(0, option);
        SetAction(Run);
    }

    /// <summary>Does one task of a submission or, with no task named, its summary.</summary>
    public Command TaskCommand()
    {
        var file = new Argument<string>("PLAN");
        var task = new Argument<int?>("TASK") { Arity = ArgumentArity.ZeroOrOne };
        var command = new Command(TaskName) { file, task };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            var (plan, folder, tasks) = Submission.Read(parsed.GetRequiredValue(file));
            Environment.CurrentDirectory = folder;
            if (parsed.GetValue(task) is not { } number)
                return Conclude(plan, Batch.Look(plan), ExitStatus.Done);
            int[] own = tasks.ElementAtOrDefault(number)
                ?? throw new InputException(Invariant($"the plan has no task {number}. Submit the batch again."));
            return Complete(plan, Array.ConvertAll(own, i => plan.Items[i]), 1).Status;
        });
        return command;
    }

    private static string[] ThisProgram() =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ?
            [
                Environment.ProcessPath!,
                Path.Combine(AppContext.BaseDirectory, typeof(BatchCommand).Assembly.GetName().Name + ".dll"),
                TaskName,
            ]
            : [Environment.ProcessPath!, TaskName];

    private int Run(ParseResult parsed)
    {
        string[] passed = parsed.GetValue(sbatch) ?? [];
        if (passed.Length > parsed.Tokens.SkipWhile(token => token.Value != "--").Skip(1).Count())
            throw Misuse.Of(parsed, $"{passed[0]} is one word too many. Name one folder.");
        if (passed.Length > 0 && !parsed.GetValue(slurm))
            throw new InputException("what follows -- is for sbatch. Add --slurm, or leave it out.");
        int? atOnce = parsed.GetValue(jobs) is { } given
            ? new Setting("the number", given, jobs.Name).Whole(Limits.BatchRuns)
            : null;
        BatchPlan plan = BatchPlan.Of(
            parsed.GetRequiredValue(input),
            FolderOf(parsed),
            parsed.GetValue(template),
            OverridesOf(parsed)
        ) with
        {
            WritesOverlay = WritesOverlay(parsed),
        };
        if (parsed.GetValue(slurm))
        {
            Summaries.Submitted(terminal, new Slurm(ThisProgram(), passed).Submit(plan, atOnce), plan);
            return ExitStatus.Done;
        }
        var (runs, status) = Complete(plan, plan.Items, atOnce ?? Environment.ProcessorCount);
        return Conclude(plan, runs, status);
    }

    private (CampaignRun[] Runs, int Status) Complete(BatchPlan plan, BatchItem[] items, int atOnce)
    {
        var (ended, isFaulted) = (0, false);
        void Watch(CampaignRun outcome, BatchRun run)
        {
            isFaulted |= run.IsFaulted;
            string news =
                outcome.Result is not { } result ? $"failed: {outcome.Problem}"
                : run.WasSkipped ? "skipped, already done"
                : $"fitted, with a mean error of {Quantity.Millimetres(result.Error.Mean)}";
            terminal.Note(Invariant($"[{++ended}/{items.Length}] {outcome.Name}: {news}"));
        }
        CampaignRun[] runs = Batch.Complete(plan, items, atOnce, Watch, interruption);
        return (runs, isFaulted ? ExitStatus.Failed : StatusOf(runs));
    }

    private static int StatusOf(CampaignRun[] runs) =>
        runs.Any(run => run is { Result: null, Problem: null }) ? ExitStatus.Failed
        : runs.Any(run => run.Result is null) ? ExitStatus.BadInput
        : ExitStatus.Done;

    private int Conclude(BatchPlan plan, CampaignRun[] runs, int status)
    {
        Summaries.Batch(terminal, Batch.Summarize(plan, runs), plan.Output);
        return status == ExitStatus.Done ? StatusOf(runs) : status;
    }
}
