using CableFit.Core.Uncertainty;

namespace CableFit.Core.Assessment;

/// <summary>The runs of a batch side by side: which stand out, and how well the trials of each cable agree.</summary>
internal sealed class Campaign
{
    // Trials that are filmed alike differ in their errors by far less than this factor.
    private const double HighErrorRatio = 3;

    // The faults that averaging does not remove.
    private static readonly string[] LastingFaults =
    [
        FindingCodes.PoorFit,
        FindingCodes.CoarseModel,
        FindingCodes.ImplausibleInput,
        FindingCodes.InputDisagrees,
    ];

    private readonly ILookup<string, Anomaly> anomalies;

    public Campaign(string name, CampaignRun[] runs)
    {
        (Name, Runs) = (name, runs);
        Cables =
        [
            .. runs.Where(run => run.Result is not null).GroupBy(run => run.Cable).Select(trials => trials.ToArray()),
        ];
        anomalies = Cables.SelectMany(FindAnomalies).ToLookup(found => found.Run.Name, found => found.Anomaly);
    }

    public string Name { get; }

    public CampaignRun[] Runs { get; }

    /// <summary>The runs that have results, by cable.</summary>
    public CampaignRun[][] Cables { get; }

    /// <summary>One of each value that any of the runs has.</summary>
    public static FittedValue[] Kinds(IEnumerable<CampaignRun> runs) =>
        [.. runs.SelectMany(run => run.Result?.Values ?? []).DistinctBy(value => value.Identity)];

    /// <summary>
    /// The codes of the faults that most of a cable's trials share, and that their mean therefore has too.
    /// </summary>
    public static IEnumerable<string> SharedFaults(CampaignRun[] trials)
    {
        int CountWith(string code) => trials.Count(run => run.Result!.Warnings.Any(warning => warning.Code == code));
        return LastingFaults.Where(code => 2 * CountWith(code) > trials.Length);
    }

    public IEnumerable<Anomaly> AnomaliesOf(CampaignRun run) => anomalies[run.Name];

    public bool IsAnomalous(CampaignRun run) => anomalies.Contains(run.Name);

    /// <summary>For each value that at least two of a cable's trials determine.</summary>
    public Repeatability[] RepeatabilityOf(CampaignRun[] trials)
    {
        CampaignRun[] usual = Array.FindAll(trials, run => !IsAnomalous(run));
        FittedValue[] Values(FittedValue kind) => [.. Determined(usual, kind).Select(trial => trial.Value)];
        return [.. Kinds(trials).Select(Values).Where(values => values.Length > 1).Select(Repeatability.Of)];
    }

    private static (CampaignRun Run, FittedValue Value)[] Determined(CampaignRun[] trials, FittedValue kind) =>
        [
            .. trials
                .Where(run => run.ValueLike(kind) is { IsDetermined: true })
                .Select(run => (run, run.ValueLike(kind)!)),
        ];

    private static IEnumerable<(CampaignRun Run, Anomaly Anomaly)> FindAnomalies(CampaignRun[] trials)
    {
        double usualError = trials.Select(run => run.Result!.Error.Mean).Median();
        var sound = new List<CampaignRun>();
        foreach (CampaignRun run in trials)
        {
            if (run.Result!.Trust == Trust.None)
                yield return (run, new Anomaly.NoMatch());
            else if (trials.Length >= Outliers.FewestValues && run.Result.Error.Mean > HighErrorRatio * usualError)
                yield return (run, new Anomaly.HighError(run.Result.Error.Mean / usualError));
            else
                sound.Add(run);
        }
        foreach (FittedValue kind in Kinds(sound))
        {
            var found = Determined([.. sound], kind);
            double[] values = Array.ConvertAll(found, trial => trial.Value.Value);
            double[] deviations = Array.ConvertAll(found, trial => Repeatability.StatedDeviation(trial.Value));
            foreach (int i in Outliers.Among(values, deviations))
                yield return (found[i].Run, new Anomaly.OutlyingValue(found[i].Value, values.Median()));
        }
    }
}
