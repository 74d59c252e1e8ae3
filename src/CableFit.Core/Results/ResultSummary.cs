using CableFit.Core.Optimization;
using CableFit.Core.Uncertainty;

namespace CableFit.Core.Results;

/// <summary>What is listed of a fit when it is shown beside others.</summary>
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
    public static ResultSummary Of(FitResult result)
    {
        var (trust, headline, detail) = Results.Verdict.Of(result);
        (string, string)[] warnings = [.. result.Warnings.Select(warning => (warning.Code, warning.Message))];
        return new(
            result.Experiment.Name,
            result.Status,
            trust,
            $"{headline} {detail}",
            result.Values,
            result.Error,
            warnings,
            result.Model.LinkCount
        );
    }
}
