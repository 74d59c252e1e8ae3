using CableFit.Core.Results;
using CableFit.Core.Vibration;
using CableFit.Reports.Charts;

namespace CableFit.Reports.Page;

/// <summary>The part of the report that compares a reduced model with the fine one.</summary>
internal static class ReductionSection
{
    // A model of few links gets no higher mode right.
    private const int ModesListed = 6;

    public static Html Write(Reduction reduction, Gallery gallery)
    {
        Figure modes = ModeFigures.Compared(reduction.Fine, reduction.Reduced);
        bool hasSeries = reduction.Series.Count > 1;
        var (reduced, fine) = (Number(1000 * reduction.ReducedSeconds, 2), Number(1000 * reduction.FineSeconds, 2));
        return Html.Join(
            Html.Of($"<h2>The reduction</h2>"),
            Html.Paragraph(
                $"One simulation takes {reduced} ms instead of {fine} ms: "
                    + $"a speed-up of {Number(reduction.SpeedUp, 2)} on the machine that made this report."
            ),
            hasSeries ? Series(reduction.Series) : Html.Empty,
            gallery.Show(hasSeries ? [FitFigures.ErrorByLinks(reduction.Series), modes] : [modes]),
            Frequencies(reduction)
        );
    }

    private static Html Series(IReadOnlyList<ReductionStep> series) =>
        Html.Table(
            ["Links", "Fitted release", "Other release", "Speed-up"],
            series.Select(ValueWords.Cells),
            "numbers"
        );

    private static Html Frequencies(Reduction reduction)
    {
        static string[] Row((Mode Fine, Mode Reduced) pair, int index) =>
            [
                Invariant($"{index + 1}"),
                Number(pair.Fine.Frequency),
                Number(pair.Reduced.Frequency),
                Number(pair.Fine.DampingRatio, 3),
                Number(pair.Reduced.DampingRatio, 3),
            ];
        string[] header = ["Mode", "Fine (Hz)", "Reduced (Hz)", "Fine damping ratio", "Reduced damping ratio"];
        return Html.Table(
            header,
            reduction.Fine.All.Zip(reduction.Reduced.All).Take(ModesListed).Select(Row),
            "numbers"
        );
    }
}
