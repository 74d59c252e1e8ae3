using CableFit.Batches;
using CableFit.Core.Assessment;
using CableFit.Formats;
using static CableFit.Presentation.Quantity;

namespace CableFit.Printouts;

/// <summary>What a batch says as it goes, and at its end.</summary>
internal static class BatchPrintout
{
    /// <summary>Writes a line for each run that ends, and passes on how far the batch has come.</summary>
    public static Action<BatchProgress> Watcher(Action<string> write, IProgress<FitProgress> progress)
    {
        var countdown = new Countdown(TimeProvider.System);
        int skipped = 0;
        progress.Report(new FitProgress("Fitting the first runs", double.NaN));
        return one =>
        {
            write(Of(one));

            // Runs that were done already say nothing of the pace.
            skipped += one.WasSkipped ? 1 : 0;
            TimeSpan? left = countdown.LeftAfter((double)(one.Ended - skipped) / (one.Count - skipped));
            progress.Report(
                new FitProgress(Invariant($"{one.Ended} of {one.Count} runs done"), double.NaN) { TimeLeft = left }
            );
        };
    }

    private static string Of(BatchProgress progress)
    {
        var (ended, count, run, wasSkipped) = progress;
        string news = run.Result switch
        {
            null => $"failed: {run.Problem}",
            _ when wasSkipped => "skipped, already done",
            var result => $"fitted, with a mean error of {Millimetres(result.Error.Mean)}",
        };
        return Invariant($"[{ended}/{count}] {run.Name}: {news}");
    }

    /// <summary>Empty for one task among several, which makes no summary.</summary>
    public static Printout Of(BatchOutcome outcome)
    {
        var printout = new Printout();
        if (outcome.Campaign is not { } campaign)
            return printout;
        IEnumerable<string> counts = campaign
            .Runs.CountBy(run => run.Status)
            .Select(count => Invariant($"{count.Value} {Name(count.Key)}"));
        printout.Line(string.Join(", ", counts) + ".");
        foreach (CampaignRun run in campaign.Runs.Where(run => run.Result is null || campaign.IsAnomalous(run)))
            printout.Line($"  {run.Name}: {Trouble(campaign, run)}");
        foreach (CampaignRun[] trials in campaign.Cables)
        {
            if (campaign.RepeatabilityOf(trials) is not [_, ..] values)
                continue;
            printout.Line();
            printout.Line(string.Join(' ', CampaignWords.Caveats(trials).Prepend(trials[0].Cable)));
            printout.Table([
                ["value", "trials", "mean", "standard deviation"],
                .. values.Select(Row),
            ]);
        }
        printout.Line();
        printout.Written("Table", outcome.Folder, ResultNames.SummaryTable);
        printout.Written("Comparison", outcome.Folder, ResultNames.SummaryPage);
        return printout;
    }

    public static Printout Of(SubmittedJobs jobs, BatchPlan plan)
    {
        var printout = new Printout();
        printout.Line(
            jobs.Array is null
                ? "Every run is done already."
                : Invariant($"Submitted {jobs.Runs} of {plan.Items.Length} runs as the job array {jobs.Array}.")
        );
        printout.Written($"Job {jobs.Summary} will write the summary", plan.Output, ResultNames.SummaryPage);
        printout.Line($"Logs: {Slurm.LogsOf(plan)}");
        return printout;
    }

    private static string Trouble(Campaign campaign, CampaignRun run) =>
        run.Status switch
        {
            RunStatus.Done => $"odd. {CampaignWords.Anomalies(campaign, run)}",
            RunStatus.Unfinished => "unfinished; run the batch again",
            _ => "failed",
        };

    private static string[] Row(Repeatability value) =>
        [
            value.Kind.Name,
            Invariant($"{value.Count}"),
            Quantity.Of(value.Mean, value.Kind.Parameter, ValueWords.Digits(value.OfMean)),
            Number(value.Deviation, 2),
        ];
}
