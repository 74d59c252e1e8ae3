using CableFit.Core.Choice;

namespace CableFit.Reports.Page;

/// <summary>The part of the report that says which model the recordings chose, and why.</summary>
internal static class ChoiceSection
{
    public static Html Write(FitResult result) =>
        result.Findings.Count == 0
            ? Html.Empty
            : Html.Join(
                Html.Of($"<h2>How the model was chosen</h2>"),
                Html.Paragraph(ModelWords.Chosen(result) ?? "The fit kept the model as it was given."),
                Html.Table(
                    ["Tried", "Error without", "Error with", "Gain", "Gain needed", "Outcome"],
                    result.Findings.OrderByDescending(finding => (finding.IsKept, finding.Gain)).Select(Row),
                    "numbers choice"
                ),
                Html.Paragraph(
                    "Each row compares two quick fits that differ in that one thing. The gain says how much better the match is: "
                        + "one more unknown that the cable does not need gains about 1 by chance. "
                        + "A change with more unknowns needs more. One that makes the model simpler may lose a little."
                )
            );

    private static Html[] Row(Finding finding) =>
        [
            Html.Of($"{Capital(finding.Change.Words)}<small><code>{finding.Change.Name}</code></small>"),
            Html.Text(Millimetres(finding.ErrorWithout)),
            Html.Text(Millimetres(finding.ErrorWith)),
            Html.Text(Whole(finding.Gain)),
            Html.Text(Whole(finding.Needed)),
            finding.IsKept ? Html.Of($"<b>{ModelWords.Outcome(finding)}</b>") : Html.Text(ModelWords.Outcome(finding)),
        ];

    // Adding zero turns −0 into 0.
    private static string Whole(double value) => Invariant($"{Math.Round(value) + 0:F0}");
}
