using System.CommandLine;
using CableFit.Batches;
using CableFit.Printouts;
using CableFit.Workflows;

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
        Description = "How many runs at once [default: one for each core; on Slurm, no limit]",
        HelpName = "N",
    };
    private readonly Option<string> tasks = new("--tasks")
    {
        Description = Invariant($"With --slurm: the most tasks in the array [default: {Slurm.UsualMostTasks}]"),
        HelpName = "N",
    };
    private readonly Option<bool> slurm = new("--slurm")
    {
        Description = "Submit the runs as a Slurm job array, with a job after it for the summary",
    };
    private readonly Terminal terminal;
    private readonly CancellationToken interruption;

    public BatchCommand(Terminal terminal, CancellationToken interruption)
        : base(
            "batch",
            "Fit every experiment or recording in a folder, and compare them. Runs that are done are skipped.",
            CommandKeys.Batch
        )
    {
        (this.terminal, this.interruption) = (terminal, interruption);
        Arguments.Add(input);
        Arguments.Add(sbatch);
        foreach (Option option in (Option[])[tasks, slurm, jobs, template])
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
            Watched(watcher =>
                Submission.Read(parsed.GetRequiredValue(file)).Run(parsed.GetValue(task), watcher, interruption)
            )
        );
        return command;
    }

    private static string[] ThisProgram()
    {
        string program = Environment.ProcessPath!;
        string assembly = Path.Combine(AppContext.BaseDirectory, typeof(BatchCommand).Assembly.GetName().Name + ".dll");
        return Path.GetFileNameWithoutExtension(program) == "dotnet"
            ? [program, assembly, TaskName]
            : [program, TaskName];
    }

    private int Run(ParseResult parsed)
    {
        string[] passed = parsed.GetValue(sbatch) ?? [];
        if (passed.Length > parsed.Tokens.SkipWhile(token => token.Value != "--").Skip(1).Count())
            throw Misuse.Of(parsed, $"{passed[0]} is one word too many. Name one folder.");
        if (passed.Length > 0 && !parsed.GetValue(slurm))
            throw new InputException("what follows -- is for sbatch. Add --slurm, or leave it out.");
        int? atOnce = parsed.GetValue(jobs) is { } given ? Counts.OfRuns(given, jobs.Name) : null;
        if (parsed.GetValue(tasks) is not null && !parsed.GetValue(slurm))
            throw new InputException("--tasks is for Slurm. Add --slurm, or use --jobs.");
        int mostTasks = parsed.GetValue(tasks) is { } most ? Counts.OfRuns(most, tasks.Name) : Slurm.UsualMostTasks;
        var plan = BatchPlan.Of(
            parsed.GetRequiredValue(input),
            FolderOf(parsed),
            parsed.GetValue(template),
            OverridesOf(parsed)
        );
        plan = plan with { WritesOverlay = WritesOverlay(parsed) };
        if (!parsed.GetValue(slurm))
            return Watched(watcher => new Batch(plan, watcher, interruption).Run(atOnce ?? Environment.ProcessorCount));

        SubmittedJobs submitted = new Slurm(ThisProgram(), passed).Submit(plan, atOnce, mostTasks);
        terminal.Print(BatchPrintout.Of(submitted, plan));
        return ExitStatus.Done;
    }

    private int Watched(Func<Action<BatchProgress>, BatchOutcome> batch)
    {
        BatchOutcome outcome = terminal.WithProgress(progress => batch(BatchPrintout.Watcher(terminal.Note, progress)));
        terminal.Print(BatchPrintout.Of(outcome));
        return outcome.Status switch
        {
            BatchStatus.Done => ExitStatus.Done,
            BatchStatus.Refused => ExitStatus.BadInput,
            _ => ExitStatus.Failed,
        };
    }
}
