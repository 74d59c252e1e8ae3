using CableFit.Core.Uncertainty;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CableFit.Core.Results;

/// <summary>One run of a batch, however it ended.</summary>
/// <param name="Name">Also its folder's.</param>
/// <param name="Cable">Its model in words. Runs that share it are trials of one cable.</param>
/// <param name="Result">Null if it has none.</param>
/// <param name="Problem">Why it failed; null if it did not, or never finished.</param>
internal sealed record CampaignRun(string Name, string Cable, ResultSummary? Result, string? Problem = null)
{
    public string Status =>
        Result is not null ? "done"
        : Problem is not null ? "failed"
        : "unfinished";

    public FittedValue? ValueOf(string name) => Result?.Values.FirstOrDefault(value => value.Name == name);
}

/// <summary>One value over the trials that determine it and are not odd.</summary>
/// <param name="Kind">Any trial's, for its name and unit.</param>
/// <param name="Count">Of those trials.</param>
/// <param name="Mean">Of their values.</param>
/// <param name="Deviation">The standard deviation from trial to trial.</param>
/// <param name="Stated">The standard deviation that their own intervals lead one to expect.</param>
internal sealed record Repeatability(FittedValue Kind, int Count, double Mean, double Deviation, double Stated)
{
    /// <summary>The mean with its 95% interval, which comes from the scatter but is never narrower than the trials' own allow.</summary>
    public FittedValue OfMean
    {
        get
        {
            double halfWidth =
                Math.Max(StudentT.InvCDF(0, 1, Count - 1, 0.975) * Deviation, Campaign.Sigmas * Stated)
                / Math.Sqrt(Count);
            return Kind with { Value = Mean, Low = Mean - halfWidth, High = Mean + halfWidth };
        }
    }

    /// <summary>Whether the trials differ by more than their intervals explain, at the 1% level.</summary>
    public bool IsScattered => (Count - 1) * Numbers.Square(Deviation / Stated) > ChiSquared.InvCDF(Count - 1, 0.99);
}

/// <summary>The runs of a batch side by side: which are odd, and how well the trials of each cable agree.</summary>
internal sealed class Campaign
{
    /// <summary>Standard deviations in half of a 95% interval.</summary>
    public const double Sigmas = 1.96;

    private const double Significance = 0.01,
        LargeError = 3;

    private static readonly (string Code, string Caveat)[] SharedFaults =
    [
        (
            Diagnosis.PoorFit,
            "The model matches these trials only roughly, so their mean may be off by more than its interval."
        ),
        (Diagnosis.CoarseModel, "The values belong to a model of this many links, not to the material."),
    ];

    private readonly Dictionary<string, List<string>> oddities = [];

    public Campaign(string name, CampaignRun[] runs)
    {
        (Name, Runs) = (name, runs);
        Cables =
        [
            .. runs.Where(run => run.Result is not null).GroupBy(run => run.Cable).Select(trials => trials.ToArray()),
        ];
        foreach (CampaignRun[] trials in Cables)
            FindOdd(trials);
    }

    public string Name { get; }

    public CampaignRun[] Runs { get; }

    /// <summary>The runs that have results, by cable.</summary>
    public CampaignRun[][] Cables { get; }

    /// <summary>One of each value that any of the runs has.</summary>
    public static FittedValue[] Kinds(IEnumerable<CampaignRun> runs) =>
        [.. runs.SelectMany(run => run.Result?.Values ?? []).DistinctBy(value => value.Name)];

    /// <summary>What averaging does not mend: the faults that most of a cable's trials share.</summary>
    public static IEnumerable<string> Caveats(CampaignRun[] trials) =>
        SharedFaults
            .Where(fault =>
                2 * trials.Count(run => run.Result!.Warnings.Any(warning => warning.Code == fault.Code)) > trials.Length
            )
            .Select(fault => fault.Caveat);

    /// <summary>The places of the values that stand out, by Rosner's test, which one outlier cannot hide from another.</summary>
    /// <param name="values">About normal, but for the outliers.</param>
    /// <param name="leastDeviation">For each value, a scatter below which the others' agreement is taken as luck.</param>
    public static int[] Outliers(double[] values, double[] leastDeviation)
    {
        List<int> left = [.. Enumerable.Range(0, values.Length)],
            removed = [];
        int proven = 0;
        while (left.Count >= 3 && removed.Count < values.Length / 3)
        {
            double mean = left.Average(i => values[i]);
            int worst = left.MaxBy(i => Math.Abs(values[i] - mean)),
                count = left.Count;
            left.Remove(worst);
            removed.Add(worst);

            // Against the others' mean and scatter, the statistic follows Student's t.
            var (center, deviation) = left.Select(i => values[i]).MeanStandardDeviation();
            double distance =
                Math.Abs(values[worst] - center)
                / Math.Sqrt(count / (count - 1.0))
                / Math.Max(deviation, leastDeviation[worst]);
            if (distance > StudentT.InvCDF(0, 1, count - 2, 1 - Significance / (2 * count)))
                proven = removed.Count;
        }
        return [.. removed.Take(proven)];
    }

    /// <summary>Why a run is odd; empty if it is not.</summary>
    public string Oddity(CampaignRun run) => string.Join(' ', oddities.GetValueOrDefault(run.Name) ?? []);

    /// <summary>For each value that at least two of a cable's trials determine.</summary>
    public Repeatability[] RepeatabilityOf(CampaignRun[] trials) =>
        [
            .. Kinds(trials)
                .Select(kind =>
                    Determined(trials.Where(run => !oddities.ContainsKey(run.Name)), kind)
                        .Select(trial => trial.Value)
                        .ToArray()
                )
                .Where(values => values.Length > 1)
                .Select(values => new Repeatability(
                    values[0],
                    values.Length,
                    values.Average(value => value.Value),
                    values.Select(value => value.Value).StandardDeviation(),
                    values.Select(Deviation).RootMeanSquare()
                )),
        ];

    private static double Deviation(FittedValue value) => (value.High - value.Low) / (2 * Sigmas);

    private static (CampaignRun Run, FittedValue Value)[] Determined(
        IEnumerable<CampaignRun> trials,
        FittedValue kind
    ) =>
        [
            .. trials
                .Where(run => run.ValueOf(kind.Name) is { IsDetermined: true })
                .Select(run => (run, run.ValueOf(kind.Name)!)),
        ];

    private void FindOdd(CampaignRun[] trials)
    {
        void Flag(CampaignRun run, string reason) =>
            oddities[run.Name] = [.. oddities.GetValueOrDefault(run.Name) ?? [], reason];
        double usualError = trials.Select(run => run.Result!.Error.Mean).Median();
        foreach (CampaignRun run in trials)
        {
            if (run.Result!.Trust == Trust.None)
                Flag(run, "The model does not match its recording.");
            else if (trials.Length >= 3 && run.Result.Error.Mean > LargeError * usualError)
                Flag(
                    run,
                    $"Its error is {Quantity.Number(run.Result.Error.Mean / usualError, 2)} times the usual one."
                );
        }
        CampaignRun[] sound = [.. trials.Where(run => !oddities.ContainsKey(run.Name))];
        foreach (FittedValue kind in Kinds(sound))
        {
            var found = Determined(sound, kind);
            double[] values = Array.ConvertAll(found, trial => trial.Value.Value);
            foreach (int i in Outliers(values, Array.ConvertAll(found, trial => Deviation(trial.Value))))
                Flag(
                    found[i].Run,
                    $"Its {kind.Name} of {Quantity.Number(values[i], 3)} stands out from the usual {Quantity.Number(values.Median(), 3)}."
                );
        }
    }
}
