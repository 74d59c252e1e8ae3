using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Uncertainty;

namespace CableFit.Core.Results;

/// <summary>What every fit finds, whatever its model is of.</summary>
internal abstract record ModelFit(Experiment Experiment, StopReason Status, FittedValue[] Values)
{
    /// <summary>Each recording beside the model.</summary>
    public abstract IReadOnlyList<RecordingMatch> Matches { get; }

    /// <summary>Of the model: its links, or its bodies.</summary>
    public abstract int LinkCount { get; }

    /// <summary>The values that people are shown first, and that the verdict is about.</summary>
    public virtual FittedValue[] MainValues => Values;

    /// <summary>Those that are not only predicted.</summary>
    public IEnumerable<RecordingMatch> FittedMatches => Matches.Where(recording => !recording.IsCheck);

    /// <summary>Between <see cref="Values"/>; null when there are no intervals.</summary>
    public double[][]? Correlations { get; init; }

    /// <summary>Among <see cref="Values"/>.</summary>
    public Lookalikes[] Lookalikes { get; init; } = [];

    /// <summary>The user's measurements, with what the fit made of them.</summary>
    public IReadOnlyList<StatedNumber> Stated { get; init; } = [];

    public IReadOnlyList<FitStep> History { get; init; } = [];

    /// <summary>The number of simulations run.</summary>
    public int Evaluations { get; init; }

    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public Provenance Provenance { get; init; } = new([], []);

    /// <summary>The one whose error is the largest share of its movement.</summary>
    public RecordingMatch WorstFitted => FittedMatches.MaxBy(recording => recording.InlierError / recording.Travel)!;

    /// <summary>Over the recordings that were fitted.</summary>
    public ErrorSummary Error => ErrorSummary.Of(FittedMatches.SelectMany(recording => recording.Distances));

    /// <summary>Whether the model is plainly wrong for a recording that it was fitted to.</summary>
    public bool IsWrongModel { get; init; }

    public bool Has(string findingCode) => Findings.Any(finding => finding.Code == findingCode);
}
