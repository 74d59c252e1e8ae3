using CableFit.Core.Observation;
using CableFit.Core.Uncertainty;

namespace CableFit.Core.Assessment;

/// <summary>
/// What is listed of a fit when it is shown beside others. Its texts are as the result's file has them.
/// </summary>
internal sealed record ResultSummary(
    string Name,
    StopReason Status,
    Trust Trust,
    string Verdict,
    FittedValue[] Values,
    ErrorSummary Error,
    (string Code, string Message)[] Warnings,
    int Links
)
{
    /// <summary>Null if they were not found.</summary>
    public Material? Material { get; init; }

    /// <summary>What it rests on that no recording can check; empty in a result of the first release.</summary>
    public string Assumptions { get; init; } = "";

    /// <inheritdoc cref="Results.FitResult.MainValues"/>
    public FittedValue[] MainValues => Material?.Values ?? Values;
}
