using System.Collections.Concurrent;
using CableFit.Core.Assessment;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Benchmarks;

/// <summary>
/// Whether the total intervals hold the truth when the stated numbers are measured ones, and whether a gross slip can
/// still give a green result that misses.
/// </summary>
internal static class SlipStudy
{
    private const int Cables = 308,
        TapedCables = 80;

    private static readonly Slip[] Slips = Enum.GetValues<Slip>()[1..];

    public static void RunHonest(Scoreboard board) =>
        Report(board, "with no slip", Fit(Enumerable.Range(0, Cables), _ => Slip.None));

    public static void RunTaped(Scoreboard board)
    {
        IEnumerable<int> seeds = Enumerable.Range(0, Cables).Where(LabTrial.IsQuick).Take(TapedCables);
        Report(board, "taped by eye", Fit(seeds, _ => Slip.None, isTapedByEye: true));
    }

    public static void RunSlips(Scoreboard board)
    {
        Run[] runs = Fit(Enumerable.Range(0, Cables), seed => Slips[seed % Slips.Length]);
        foreach (var (index, slip) in Slips.Index())
        {
            Run[] own = [.. runs.Where((_, seed) => seed % Slips.Length == index)];
            Run[] wrong = Array.FindAll(own, run => run.Trust == Trust.Good && run.IsMissed);

            // No motion shows the length of a stiff cable in a picture. The result must then say so.
            int unseen = wrong.Count(run =>
                slip == Slip.LengthTenPercentOff && run.Assumed.Contains(Assumption.Length)
            );
            board.Row(
                $"{own.Length} cables, {Quantity.Name(slip)}: green, and an interval misses",
                Verdicts(own),
                $"{unseen} more say that the motion cannot check it",
                $"{wrong.Length - unseen}",
                "0",
                wrong.Length == unseen
            );
        }
    }

    private static void Report(Scoreboard board, string which, Run[] runs)
    {
        Run[] matched = Array.FindAll(runs, run => run.Trust != Trust.None);
        foreach (Parameter key in LabTrial.Judged)
        {
            Coverage(board, $"{key.Key} as shown", [.. matched.Select(run => (run.Trial, Find(run.Shown, key)))]);
            Coverage(
                board,
                $"{key.Key} of the fitted links",
                [.. matched.Select(run => (run.Trial, Find(run.OfModel, key)))]
            );
            Coverage(
                board,
                $"{key.Key} if green",
                [.. matched.Where(run => run.Trust == Trust.Good).Select(run => (run.Trial, Find(run.Shown, key)))]
            );
        }
        IEnumerable<string> alarms = runs.SelectMany(run => run.Codes)
            .CountBy(code => code)
            .Select(pair => $"{pair.Value} {pair.Key}");
        board.Row($"{runs.Length} cables {which}", Verdicts(runs), string.Join(", ", alarms), "", "", holds: true);
    }

    private static FittedValue Find(FittedValue[] values, Parameter key) =>
        values.First(value => value.Parameter == key);

    private static string Verdicts(Run[] runs) =>
        string.Join(
            ", ",
            Enum.GetValues<Trust>().Select(trust => $"{runs.Count(run => run.Trust == trust)} {Quantity.Name(trust)}")
        );

    private static void Coverage(Scoreboard board, string what, (LabTrial Trial, FittedValue Value)[] fits)
    {
        double covered = fits.Average(fit => fit.Trial.IsHeldBy(fit.Value) ? 1.0 : 0);
        double width = fits.Select(fit => (fit.Value.TotalHigh - fit.Value.TotalLow) / (2 * fit.Value.Value)).Median();
        double byNoise = fits.Average(fit =>
            fit.Trial.IsHeldBy(fit.Value with { TotalLow = fit.Value.Low, TotalHigh = fit.Value.High }) ? 1.0 : 0
        );
        board.Row(
            $"{fits.Length} cables: {what}",
            $"±{Quantity.Number(100 * width, 2)}%",
            $"{100 * byNoise:F0}% by the noise alone",
            $"{100 * covered:F1}%",
            "90 to 99%",
            covered is >= 0.9 and <= 0.99
        );
    }

    // One at a time for each core, since some take fifty times as long as others.
    private static Run[] Fit(IEnumerable<int> seeds, Func<int, Slip> slipOf, bool isTapedByEye = false)
    {
        var runs = new ConcurrentDictionary<int, Run>();
        var singly = Partitioner.Create(seeds, EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(singly, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            var trial = LabTrial.Of(seed, slipOf(seed), isTapedByEye);
            FitResult result = trial.Fit();
            string[] codes = [.. result.Findings.Select(finding => finding.Code).Distinct()];
            runs[seed] = new Run(
                trial,
                Verdict.Of(result).Trust,
                result.MainValues,
                result.Values,
                trial.IsMissedBy(result),
                codes,
                Assumptions.Of(result)
            );

            // The study is long, and a miss is looked into by its seed.
            string missed = runs[seed].IsMissed ? ", misses" : "";
            Console.Error.WriteLine($"seed {seed}, {slipOf(seed)}: {runs[seed].Trust}{missed}");
        });
        return [.. runs.OrderBy(run => run.Key).Select(run => run.Value)];
    }

    private sealed record Run(
        LabTrial Trial,
        Trust Trust,
        FittedValue[] Shown,
        FittedValue[] OfModel,
        bool IsMissed,
        string[] Codes,
        Assumption[] Assumed
    );
}
