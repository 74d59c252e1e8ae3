using CableFit.Core.Choice;

namespace CableFit.Core.Results;

/// <summary>The chosen model in words, for the terminal and the report alike.</summary>
internal static class ModelWords
{
    public const string OnlyForMotion =
        "The values hold for a cable in motion. They do not tell how far it droops when it is left for minutes or hours.";

    /// <summary>What the fit added; null if it had nothing to choose, or was to choose no terms and kept nothing.</summary>
    public static string? Chosen(FitResult result)
    {
        string[] kept = [.. Kept(result).Select(finding => finding.Change.Words)];
        return kept switch
        {
            [.. var others, var last] =>
                $"The fit chose {string.Join(", ", others)}{(others.Length > 0 ? " and " : "")}{last}.",
            [] when result.Experiment.Fit.ChoosesTerms && result.Findings.Count > 0 =>
                "The fit tried further terms, and needed none.",
            _ => null,
        };
    }

    /// <summary>Whether a change was kept, and if not, why.</summary>
    public static string Outcome(Finding finding) =>
        finding switch
        {
            { IsKept: true } => "kept",
            { StandsIn: true } => "left out: the layers never slip, so it is only more stiffness",
            { EarnsItsPlace: true, Change: MoreLinks } => "better, but the number of links was given",
            { EarnsItsPlace: true } => "left out: another change did better",
            _ when finding.Gain < -Math.Abs(finding.Needed) => "left out: worse",
            _ => "left out: gains too little",
        };

    // Of several doublings, only the last says what the model has.
    private static IEnumerable<Finding> Kept(FitResult result) =>
        result.Findings.Where(finding =>
            finding.IsKept && (finding.Change is not MoreLinks links || links.Count == result.Model.LinkCount)
        );
}
