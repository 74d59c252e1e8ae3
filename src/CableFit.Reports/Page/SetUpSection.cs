using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Reports.Page;

/// <summary>The part of the report that sets each recording's own fit beside the shared one.</summary>
internal static class SetUpSection
{
    public static Html Write(FitResult result)
    {
        RecordingFit[] recordings = [.. result.Recordings.Where(recording => recording.Alone is not null)];
        if (recordings.Length == 0)
            return Html.Empty;
        IEnumerable<Html> Row(FittedValue shared) =>
            [
                Html.Text(Titled(shared.Label, shared.Parameter)),
                Cell(shared),
                .. recordings.Select(recording =>
                    Cell(Array.Find(recording.Alone!.Values, own => own.Name == shared.Name))
                ),
            ];
        IEnumerable<Html> Errors(string title, double shared, Func<RecordingFit, double> error) =>
            recordings.Select(error).Prepend(shared).Select(Millimetres).Prepend(title).Select(Html.Text);
        return Html.Join(
            Html.Of($"<h3>Each recording's own fit, beside the shared one</h3>"),
            Html.Paragraph(
                "Here the same model is fitted to each recording alone. "
                    + "A value that agrees across them belongs to the material. "
                    + $"One that does not is poorly known from one recording, or points to a fault in that set-up, "
                    + $"such as a {Keys.LoadOffset}."
            ),
            Html.Table(
                ["Value", "Shared", .. recordings.Select(recording => recording.Name)],
                [
                    .. result.Values.Where(value => value.Owner is null).Select(Row),
                    Errors("Mean error with the shared values", result.Error.Mean, recording => recording.Error.Mean),
                    Errors("Mean error with its own", double.NaN, recording => recording.Alone!.MeanError),
                ],
                "numbers"
            )
        );
    }

    private static Html Cell(FittedValue? value) =>
        value switch
        {
            null => Html.Text("–"),
            { IsDetermined: true } => Html.Of($"{Number(value.Value, 3)}<small>{ValueWords.Range(value)}</small>"),
            _ => Html.Of($"{Number(value.Value, 3)}<small class=\"open\">not determined</small>"),
        };
}
