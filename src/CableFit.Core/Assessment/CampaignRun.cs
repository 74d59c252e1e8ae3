using CableFit.Core.Uncertainty;

namespace CableFit.Core.Assessment;

internal enum RunStatus
{
    Done,
    Failed,
    Unfinished,
}

/// <summary>One run of a batch, however it ended.</summary>
/// <param name="Name">Also its folder's.</param>
/// <param name="Cable">Describes its model. Runs that share it are trials of one cable.</param>
/// <param name="Result">Null if it has none.</param>
/// <param name="Problem">Why it failed; null if it did not, or never finished.</param>
internal sealed record CampaignRun(string Name, string Cable, ResultSummary? Result, string? Problem = null)
{
    public RunStatus Status =>
        this switch
        {
            { Result: not null } => RunStatus.Done,
            { Problem: not null } => RunStatus.Failed,
            _ => RunStatus.Unfinished,
        };

    /// <summary>Its own value of the same kind as another run's.</summary>
    public FittedValue? ValueLike(FittedValue kind) =>
        Result?.Values.FirstOrDefault(value => value.Identity == kind.Identity);
}

/// <summary>Why a run stands out from the other trials of its cable.</summary>
internal abstract record Anomaly
{
    public sealed record NoMatch : Anomaly;

    public sealed record HighError(double TimesUsual) : Anomaly;

    public sealed record OutlyingValue(FittedValue Value, double Usual) : Anomaly;
}
