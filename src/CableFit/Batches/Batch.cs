using System.Collections.Concurrent;
using CableFit.Core.Assessment;
using CableFit.Formats;
using CableFit.Formats.Output;
using CableFit.Reports;

namespace CableFit.Batches;

internal enum BatchStatus
{
    Done,

    /// <summary>Some run's input was refused.</summary>
    Refused,

    /// <summary>Some run did not end, or failed by a fault of the program or the machine.</summary>
    Incomplete,
}

/// <summary>How a batch ended. One task among several has no campaign.</summary>
internal sealed record BatchOutcome(BatchStatus Status, string Folder, Campaign? Campaign = null);

/// <summary>One more run has ended.</summary>
internal sealed record BatchProgress(int Ended, int Count, CampaignRun Run, bool WasSkipped);

/// <summary>Works through a plan's runs, here or as one task among several, and writes their summary.</summary>
/// <param name="plan">The batch.</param>
/// <param name="watcher">Told of each run as it ends, one at a time.</param>
/// <param name="interruption">Stops them all. Those that are not yet done are then unfinished.</param>
internal sealed class Batch(BatchPlan plan, Action<BatchProgress> watcher, CancellationToken interruption)
{
    private readonly Lock reporting = new();
    private int ended;
    private bool isFaulted;

    /// <summary>How each run stands, from the files alone.</summary>
    public static CampaignRun[] Look(BatchPlan plan) =>
        Numbers.GenerateInParallel(plan.Items.Length, i => new BatchRun(plan, plan.Items[i]).Look());

    /// <summary>Completes every run, and writes the summary.</summary>
    public BatchOutcome Run(int atOnce)
    {
        RemoveSummary(plan);
        CampaignRun[] runs = Complete(plan.Items, atOnce);

        // Another batch with other settings may have replaced a run meanwhile. It is then no longer this one's.
        return Summarize([.. runs.Zip(Look(plan), (ended, now) => ended.Result is null ? ended : now)]);
    }

    /// <summary>So that a batch that never ends does not leave the last one's summary as its own.</summary>
    public static void RemoveSummary(BatchPlan plan)
    {
        if (!Directory.Exists(plan.Records))
            return;
        var output = OutputFolder.At(plan.Output, plan.Items.Select(item => item.Input));
        output.Guarded(() =>
        {
            File.Delete(output.Reserve(ResultNames.SummaryTable));
            File.Delete(output.Reserve(ResultNames.SummaryPage));
        });
    }

    /// <summary>Completes some of the runs, by their places in the plan.</summary>
    public BatchOutcome RunTask(int[] places)
    {
        CampaignRun[] runs = Complete(Array.ConvertAll(places, place => plan.Items[place]), atOnce: 1);
        return new BatchOutcome(StatusOf(runs), plan.Output);
    }

    /// <summary>Writes the summary of the runs as they stand.</summary>
    public BatchOutcome Summarize() => Summarize(Look(plan));

    private BatchStatus StatusOf(CampaignRun[] runs)
    {
        if (isFaulted || runs.Any(run => run.Status == RunStatus.Unfinished))
            return BatchStatus.Incomplete;
        return runs.Any(run => run.Status == RunStatus.Failed) ? BatchStatus.Refused : BatchStatus.Done;
    }

    private CampaignRun[] Complete(BatchItem[] items, int atOnce)
    {
        var runs = new CampaignRun[items.Length];
        var waiting = new ConcurrentQueue<int>(Enumerable.Range(0, items.Length));
        void Work()
        {
            while (waiting.TryDequeue(out int i))
                runs[i] = Complete(new BatchRun(plan, items[i]), items.Length);
        }

        // Threads of their own, because each fit also uses the pool.
        Task Begin(int _) =>
            Task.Factory.StartNew(Work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Task.WaitAll(Numbers.Generate(Math.Min(atOnce, items.Length), Begin), CancellationToken.None);
        return runs;
    }

    private CampaignRun Complete(BatchRun run, int count)
    {
        try
        {
            CampaignRun outcome = run.Complete(interruption);
            lock (reporting)
            {
                isFaulted |= run.IsFaulted;
                ended++;
                watcher(new BatchProgress(ended, count, outcome, run.WasSkipped));
            }
            return outcome;
        }
        catch (OperationCanceledException)
        {
            return run.Look();
        }
    }

    private BatchOutcome Summarize(CampaignRun[] runs)
    {
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(plan.Folder)));
        var campaign = new Campaign(name, runs);
        var output = OutputFolder.At(plan.Output, plan.Items.Select(item => item.Input));
        output.Add(ResultNames.SummaryPage, new CampaignPage(campaign, ResultNames.Report).Write());
        output.Add(ResultNames.SummaryTable, writer => SummaryTable.Write(writer, campaign));
        output.Commit();
        return new BatchOutcome(StatusOf(runs), plan.Output, campaign);
    }
}
