using CableFit.Core.Choice;
using CableFit.Core.Results;

namespace CableFit.Reports.Page;

/// <summary>The part of the report that says which model the recordings chose, and why.</summary>
internal static class ChoiceSection
{
    public static Html Write(FitResult result)
    {
        if (result.ModelChoices.Count == 0)
            return Html.Empty;
        bool hasLine = result.Recordings.Any(fit => fit.Recording.IsLine);
        return Html.Join(
            Html.Of($"<h2>How the model was chosen</h2>"),
            Html.Paragraph(ChoiceWords.Chosen(result) ?? "The fit kept the model as it was given."),
            Html.Table(
                ["Tried", "Error without", "Error with", "Gain", "Gain needed", "Outcome"],
                result.ModelChoices.OrderByDescending(outcome => (outcome.IsKept, outcome.Gain)).Select(Row),
                "numbers choice"
            ),
            Html.Paragraph(
                "Each row compares two quick fits that differ in that one thing. "
                    + "The gain says how much better the match is: "
                    + "one more unknown that the cable does not need gains about 1 by chance. "
                    + "A change with more unknowns needs more. One that makes the model simpler may lose a little. "
                    + "A change that is clearly worse is not fitted to the end."
                    + (hasLine ? " These errors count a miss along a bare cable less than one across it." : "")
            )
        );
    }

    private static Html[] Row(ChangeOutcome outcome) =>
        [
            Html.Of($"{Capital(outcome.Change.Words)}<small><code>{outcome.Change.Name}</code></small>"),
            Html.Text(Millimetres(outcome.ErrorWithout)),
            Html.Text(Millimetres(outcome.ErrorWith)),
            Html.Text(Whole(outcome.Gain)),
            Html.Text(Whole(outcome.Needed)),
            outcome.IsKept
                ? Html.Of($"<b>{ChoiceWords.Outcome(outcome)}</b>")
                : Html.Text(ChoiceWords.Outcome(outcome)),
        ];

    // Adding zero turns −0 into 0.
    private static string Whole(double value) => Invariant($"{Math.Round(value) + 0:F0}");
}
