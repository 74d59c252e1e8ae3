using System.Collections.Concurrent;
using CableFit.Core.Results;
using CableFit.Formats.Output;
using CableFit.Reports;

namespace CableFit.Batches;

/// <summary>Works through a plan's runs, here or as one task among several, and writes their summary.</summary>
internal static class Batch
{
    /// <summary>Completes some of the runs, so many at a time. After an interruption, those not yet done are unfinished.</summary>
    /// <param name="plan">The batch.</param>
    /// <param name="items">Its runs, or some of them.</param>
    /// <param name="jobs">How many at once.</param>
    /// <param name="watcher">Told of each run as it ends, one at a time.</param>
    /// <param name="interruption">Stops them all.</param>
    public static CampaignRun[] Complete(
        BatchPlan plan,
        BatchItem[] items,
        int jobs,
        Action<CampaignRun, BatchRun> watcher,
        CancellationToken interruption
    )
    {
        CampaignRun[] runs = Array.ConvertAll(items, item => new CampaignRun(item.Name, "", null));
        var waiting = new ConcurrentQueue<int>(Enumerable.Range(0, items.Length));
        void Work()
        {
            while (waiting.TryDequeue(out int i))
            {
                var run = new BatchRun(plan, items[i]);
                try
                {
                    runs[i] = run.Complete(interruption);
                    lock (waiting)
                        watcher(runs[i], run);
                }
                catch (OperationCanceledException)
                {
                    runs[i] = run.Look();
                }
            }
        }

        // Threads of their own, because each fit also uses the pool.
        Task.WaitAll(
            Numbers.Generate(Math.Min(jobs, items.Length), _ =>
                Task.Factory.StartNew(Work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            ),
            CancellationToken.None
        );
        return runs;
    }

    /// <summary>How each run stands, from the files alone.</summary>
    public static CampaignRun[] Look(BatchPlan plan) =>
        Numbers.GenerateInParallel(plan.Items.Length, i => new BatchRun(plan, plan.Items[i]).Look());

    public static Campaign Summarize(BatchPlan plan, CampaignRun[] runs)
    {
        var campaign = new Campaign(
            Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(plan.Folder))),
            runs
        );
        var output = new OutputFolder(plan.Output, plan.Items.Select(item => item.Input));
        output.Add(ResultFiles.SummaryPage, new CampaignPage(campaign, ResultFiles.Report).Write());
        output.Add(ResultFiles.SummaryTable, writer => SummaryTable.Write(writer, campaign));
        output.Commit();
        return campaign;
    }
}
