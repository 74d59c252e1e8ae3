using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;
using CableFit.Formats;
using CableFit.Formats.Output;

namespace CableFit.Batches;

/// <summary>A batch as a cluster's jobs find it.</summary>
/// <param name="Plan">All of it.</param>
/// <param name="WorkingFolder">That the plan's paths are relative to.</param>
/// <param name="Tasks">For each task of the array, the places of its runs.</param>
internal sealed record Submission(BatchPlan Plan, string WorkingFolder, int[][] Tasks)
{
    public static Submission Read(string path)
    {
        using StreamReader reader = InputFiles.OpenText(path, Limits.ProjectBytes);
        try
        {
            return JsonSerializer.Deserialize<Submission>(reader.ReadToEnd(), JsonSerializerOptions.Strict)!;
        }
        catch (JsonException)
        {
            throw new InputException($"{path} is not a plan that this version wrote. Submit the batch again.");
        }
    }

    /// <summary>
    /// Does one task or, with none named, the summary. The process moves to the submission's working folder.
    /// </summary>
    public BatchOutcome Run(int? task, Action<BatchProgress> watcher, CancellationToken interruption)
    {
        Environment.CurrentDirectory = WorkingFolder;
        var batch = new Batch(Plan, watcher, interruption);
        if (task is not { } number)
            return batch.Summarize();
        if (Tasks.ElementAtOrDefault(number) is not { } places)
            throw new InputException(Invariant($"the plan has no task {number}. Submit the batch again."));
        return batch.RunTask(places);
    }
}

/// <summary>The jobs that Slurm has taken.</summary>
/// <param name="Runs">How many were submitted.</param>
/// <param name="Array">Their job; null if there are none.</param>
/// <param name="Summary">The job that follows them.</param>
internal sealed record SubmittedJobs(int Runs, string? Array, string Summary);

/// <summary>
/// Submits a batch to Slurm: a job array for the runs that are not done, and a job after it for the summary.
/// </summary>
/// <param name="program">
/// The command line that takes up a submission, given its file and then a task's number or nothing.
/// </param>
/// <param name="options">The user's own, for both jobs.</param>
internal sealed class Slurm(string[] program, string[] options)
{
    /// <summary>Slurm's default MaxArraySize allows no more, so a larger batch gives each task several runs.</summary>
    public const int UsualMostTasks = 1000;

    // No name goes into the script. They are all arguments, which no shell reads.
    private const string Script = "#!/bin/sh\nexec \"$@\" ${SLURM_ARRAY_TASK_ID:+\"$SLURM_ARRAY_TASK_ID\"}\n";

    private static readonly string[] OwnOptions = ["--array", "-a", "--wrap"];

    public static string LogsOf(BatchPlan plan) => Path.GetFullPath(Path.Combine(plan.Records, "slurm"));

    /// <param name="plan">The batch.</param>
    /// <param name="mostAtOnce">Of the tasks; null for no limit.</param>
    /// <param name="mostTasks">In the array. Each counts towards a site's limit on submitted jobs.</param>
    public SubmittedJobs Submit(BatchPlan plan, int? mostAtOnce, int mostTasks = UsualMostTasks)
    {
        static bool IsOwn(string option) => OwnOptions.Any(own => option.StartsWith(own, StringComparison.Ordinal));
        if (options.FirstOrDefault(IsOwn) is { } clash)
            throw new InputException(
                $"sbatch's {clash} is set by the batch itself. Leave it out; "
                    + $"--tasks limits how many tasks there are, and --jobs how many run at once."
            );

        int[] pending = [.. Batch.Look(plan).Index().Where(run => run.Item.Result is null).Select(run => run.Index)];
        int[][] tasks = [.. pending.Chunk(Math.Max(1, (pending.Length + mostTasks - 1) / mostTasks))];
        string[] command = WriteJob(new Submission(plan, Environment.CurrentDirectory, tasks));
        string Job(string name, string log, params string[] own) =>
            Sbatch([
                $"--job-name={name}",
                "--open-mode=append",
                $"--output={LogPattern(LogsOf(plan), log)}",
                .. options,
                .. own,
                .. command,
            ]);

        string limit = mostAtOnce is null ? "" : Invariant($"%{mostAtOnce}");
        string? array =
            tasks.Length == 0 ? null : Job("cablefit", "%A_%a.log", Invariant($"--array=0-{tasks.Length - 1}{limit}"));
        if (array is not null)
            Batch.RemoveSummary(plan);
        try
        {
            string summary = Job(
                "cablefit-summary",
                "%j-summary.log",
                array is null ? [] : [$"--dependency=afterany:{array}"]
            );
            return new SubmittedJobs(pending.Length, array, summary);
        }
        catch (InputException refusal) when (array is not null)
        {
            throw new InputException(
                $"{refusal.Message} The runs were submitted, as job {array}; "
                    + $"when they have ended, run the same command again for the summary."
            );
        }
    }

    // Answers with the script and its arguments.
    private string[] WriteJob(Submission submission)
    {
        string text = JsonSerializer.Serialize(submission);
        string file = $"plan-{InputFiles.Digest(text)}.json";
        var output = OutputFolder.At(LogsOf(submission.Plan), []);
        output.Add("job.sh", Script);
        output.Add(file, text);
        output.Commit();
        return [Path.Combine(output.Location, "job.sh"), .. program, Path.Combine(output.Location, file)];
    }

    // In the name of a log, Slurm replaces what follows a percent sign, unless there is a backslash anywhere in it.
    private static string LogPattern(string folder, string name) =>
        !OperatingSystem.IsWindows() && folder.Contains('\\')
            ? Path.Combine(folder.Replace(@"\", @"\\", StringComparison.Ordinal), "all.log")
            : Path.Combine(folder.Replace("%", "%%", StringComparison.Ordinal), name);

    private static string Sbatch(string[] arguments)
    {
        var start = new ProcessStartInfo("sbatch", ["--parsable", .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // Submitted from within another array, the summary's job would take itself for a task.
        start.Environment.Remove("SLURM_ARRAY_TASK_ID");
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string job = process.StandardOutput.ReadToEnd().Trim().Split('\n')[^1].Split(';')[0];
            process.WaitForExit();

            // With --wait its status is the job's, so only the job's number shows that it was taken.
            if (job.Length > 0 && job.All(char.IsAsciiDigit))
                return job;
            string reason = errors.Result.Trim().ReplaceLineEndings(" ").TrimEnd('.');
            throw new InputException(
                $"sbatch took no job: {reason}. Check the options after --, and that the cluster is up. "
                    + $"If that is more jobs than you may submit, give fewer with --tasks."
            );
        }
        catch (Win32Exception)
        {
            throw new InputException(
                "sbatch was not found. Run this on a node of the cluster that can submit jobs, or leave out --slurm."
            );
        }
    }
}
