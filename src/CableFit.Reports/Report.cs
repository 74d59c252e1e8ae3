using System.Security.Cryptography;
using System.Text;
using CableFit.Reports.Charts;
using CableFit.Reports.Page;

namespace CableFit.Reports;

/// <summary>A fit's report: one page that needs nothing else, and its figures.</summary>
internal sealed record Report(string Page, IReadOnlyList<RenderedFigure> Figures)
{
    private const int ModesListed = 6;

    /// <summary>A content security policy under which a report works, and a page that only pretends to be one can do nothing.</summary>
    public static string Policy =>
        "sandbox allow-scripts; default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src "
        + $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Resource("player.js").Markup)))}'";

    public static Report Of(FitResult result)
    {
        var gallery = new Gallery();
        var values = new ValueSections(result, gallery);
        RecordingSection[] recordings = Numbers.Generate(result.Recordings.Length, i => new RecordingSection(
            result,
            i
        ));
        Verdict verdict = Verdict.Of(result);
        Html body = Html.Join([
            Html.Of(
                $"<header><p>CableFit {(result.Reduction is null ? "fit" : "reduction")} report</p><h1>{result.Experiment.Name}</h1></header>"
            ),
            Html.Of(
                $"<div class=\"verdict {Name(verdict.Trust)}\"><strong>{verdict.Headline}</strong><p>{verdict.Detail}</p></div>"
            ),
            values.Parameters(),
            Warnings(result.Warnings),
            result.Reduction is { } reduction ? Reduction(reduction, gallery) : Html.Empty,
            ChoiceSection.Write(result),
            recordings.Length > 1 ? SideBySide(result, recordings, gallery) : Html.Empty,
            .. recordings.Select(recording => recording.Write(gallery)),
            values.Certainty(),
            result.History.Count > 0
                ? Html.Join(Html.Of($"<h2>The optimiser</h2>"), gallery.Show([FitFigures.Convergence(result)]))
                : Html.Empty,
            MatrixSection.Write(result),
            Sources.Write(result),
        ]);
        return gallery.Fill(Document($"{result.Experiment.Name}: CableFit report", body));
    }

    /// <summary>A whole page in the report's style.</summary>
    public static Html Document(string title, Html body) =>
        Html.Of(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>{title}</title>
            <style>{Resource("report.css")}</style></head>
            <body>{body}<script>{Resource("player.js")}</script></body>
            </html>

            """
        );

    public static Html Warnings(IReadOnlyList<Warning> warnings) =>
        warnings.Count == 0
            ? Html.Empty
            : Html.Join([
                Html.Of($"<h2>Warnings</h2>"),
                .. warnings.Select(warning =>
                    Html.Of(
                        $"<div class=\"warning\"><p><b>{warning.Problem}</b> <code>{warning.Code}</code></p><p>{warning.Remedy}</p></div>"
                    )
                ),
            ]);

    private static Html SideBySide(FitResult result, RecordingSection[] recordings, Gallery gallery) =>
        Html.Join(
            Html.Of($"<h2>Recordings side by side</h2>"),
            Html.Table(
                ["Recording", "Use", "Mean error", "RMS", "Largest"],
                recordings.Select(recording => recording.SummaryRow),
                "numbers"
            ),
            gallery.Show(recordings.Select(recording => recording.Figures.Overview)),
            SetUpSection.Write(result)
        );

    private static Html Reduction(Reduction reduction, Gallery gallery)
    {
        Figure modes = ModeFigures.Compared(reduction.Fine, reduction.Reduced);
        return Html.Join(
            Html.Of($"<h2>The reduction</h2>"),
            Html.Paragraph(
                $"One simulation takes {Number(1000 * reduction.ReducedSeconds, 2)} ms instead of {Number(1000 * reduction.FineSeconds, 2)} ms: a speed-up of {Number(reduction.SpeedUp, 2)} on the machine that made this report."
            ),
            reduction.Series.Count < 2
                ? Html.Empty
                : Html.Table(
                    ["Links", "Fitted release", "Other release", "Speed-up"],
                    reduction.Series.Select(step => step.Cells),
                    "numbers"
                ),
            gallery.Show(reduction.Series.Count < 2 ? [modes] : [FitFigures.ErrorByLinks(reduction.Series), modes]),
            Html.Table(
                ["Mode", "Fine (Hz)", "Reduced (Hz)", "Fine damping ratio", "Reduced damping ratio"],
                reduction
                    .Fine.All.Zip(reduction.Reduced.All)
                    .Take(ModesListed)
                    .Select(
                        (pair, i) =>
                            new[]
                            {
                                Invariant($"{i + 1}"),
                                Number(pair.First.Frequency),
                                Number(pair.Second.Frequency),
                                Number(pair.First.DampingRatio, 3),
                                Number(pair.Second.DampingRatio, 3),
                            }
                    ),
                "numbers"
            )
        );
    }

    private static Html Resource(string name)
    {
        using var reader = new StreamReader(typeof(Report).Assembly.GetManifestResourceStream(name)!);
        return new Html(reader.ReadToEnd());
    }
}
