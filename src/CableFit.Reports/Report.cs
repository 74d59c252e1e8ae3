using CableFit.Core.Results;
using CableFit.Reports.Charts;
using CableFit.Reports.Page;

namespace CableFit.Reports;

/// <summary>A fit's report: one page that needs nothing else, and its figures.</summary>
internal static class Report
{
    /// <param name="result">What to report.</param>
    /// <param name="pictures">Of the recordings that are footage, by name.</param>
    public static DrawnPage Of(ModelFit result, IReadOnlyDictionary<string, Pictures> pictures)
    {
        var gallery = new Gallery();
        var cable = result as FitResult;
        Html OfCable(Func<FitResult, Html> section) => cable is null ? Html.Empty : section(cable);
        var values = new ValueSections(result, gallery);
        RecordingSection[] recordings = Numbers.Generate(result.Matches.Count, i => new RecordingSection(
            result,
            i,
            pictures
        ));
        Html body = Html.Join([
            Document.Header(
                $"CableFit {(cable?.Reduction is null ? "fit" : "reduction")} report",
                result.Experiment.Name
            ),
            Document.Banner(Verdict.Of(result)),
            Html.Paragraphs(AssumptionWords.Of(result), cable is null ? null : ChoiceWords.OfMarkers(cable)),
            values.Parameters(),
            Document.WarningsOf(result.Findings),
            cable?.Reduction is { } reduction ? ReductionSection.Write(reduction, gallery) : Html.Empty,
            OfCable(fit => SplitSection.Write(fit, gallery)),
            OfCable(ChoiceSection.Write),
            recordings.Length > 1
                ? Html.Join(SideBySide(recordings, gallery), OfCable(SetUpSection.Write))
                : Html.Empty,
            .. recordings.Select(recording => recording.Write(gallery)),
            values.Certainty(),
            result.History.Count > 0 ? Optimiser(result, gallery) : Html.Empty,
            OfCable(MatrixSection.Write),
            Sources.Write(result),
        ]);
        return gallery.Fill(Document.Of($"{result.Experiment.Name}: CableFit report", body));
    }

    private static Html SideBySide(RecordingSection[] recordings, Gallery gallery)
    {
        string[] header = ["Recording", "Use", "Mean error", "RMS", "Largest"];
        return Html.Join(
            Html.Of($"<h2>Recordings side by side</h2>"),
            Html.Table(header, recordings.Select(recording => recording.SummaryRow), "numbers"),
            gallery.Show(recordings.Select(recording => recording.Figures.Overview))
        );
    }

    private static Html Optimiser(ModelFit result, Gallery gallery) =>
        Html.Join(Html.Of($"<h2>The optimiser</h2>"), gallery.Show([FitFigures.Convergence(result.History)]));
}
