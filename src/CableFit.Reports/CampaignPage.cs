using CableFit.Core.Uncertainty;
using CableFit.Reports.Charts;
using CableFit.Reports.Page;

namespace CableFit.Reports;

/// <summary>The page that compares a batch's runs, and links to their reports.</summary>
/// <param name="campaign">The runs.</param>
/// <param name="reportName">Of each run's report, within the run's folder.</param>
internal sealed class CampaignPage(Campaign campaign, string reportName)
{
    // Each run's own report has the rest.
    private const int MostValues = 6;

    private readonly Gallery gallery = new();

    public string Write()
    {
        CampaignRun[] missing = [.. campaign.Runs.Where(run => run.Result is null)],
            odd = [.. campaign.Runs.Where(run => campaign.Oddity(run).Length > 0)];
        int doubtful = campaign.Runs.Count(run => run.Result is { Trust: not Trust.Good });
        string headline = Invariant(
                $"{campaign.Runs.Length - missing.Length} of {campaign.Runs.Length} runs have a result."
            ),
            detail = Invariant($"Odd: {odd.Length}. With a verdict that is not good: {doubtful}.");
        Trust trust =
            missing.Length == campaign.Runs.Length ? Trust.None
            : missing.Length + odd.Length + doubtful > 0 ? Trust.Limited
            : Trust.Good;
        Html body = Html.Join([
            Html.Of($"<header><p>CableFit batch</p><h1>{campaign.Name}</h1></header>"),
            Html.Of($"<div class=\"verdict {Name(trust)}\"><strong>{headline}</strong><p>{detail}</p></div>"),
            Listed("Runs without a result", missing, run =>
                run.Problem ?? "It did not finish. Run the batch again to complete it."
            ),
            Listed("Odd runs", odd, run => campaign.Oddity(run) + " It is left out of the means."),
            .. campaign.Cables.Select(Cable),
        ]);
        return gallery.Fill(Report.Document($"{campaign.Name}: CableFit batch", body)).Page;
    }

    private static Html Cell(FittedValue? value) =>
        value is null ? Html.Empty
        : value.IsDetermined
            ? Html.Of($"{Number(value.Value, Diagnosis.Digits(value))}<small>{Diagnosis.Range(value)}</small>")
        : Html.Of($"<span class=\"open\">not determined</span><small>{Diagnosis.Range(value)}</small>");

    private static string Heading(FittedValue kind) => Titled(kind.Label, kind.Parameter);

    private static Html Agreement(Repeatability[] values) =>
        values.Length == 0
            ? Html.Empty
            : Html.Join(
                Html.Of($"<h3>Repeatability</h3>"),
                Html.Table(
                    [
                        "Value",
                        "Trials",
                        "Mean",
                        "95% interval of the mean",
                        "Standard deviation",
                        "Expected from the intervals",
                    ],
                    values.Select(value =>
                        new[]
                        {
                            Heading(value.Kind),
                            Invariant($"{value.Count}"),
                            Number(value.Mean, Diagnosis.Digits(value.OfMean)),
                            Diagnosis.Range(value.OfMean),
                            $"{Number(value.Deviation, 2)} ({Number(100 * Math.Abs(value.Deviation / value.Mean), 2)}%)",
                            Number(value.Stated, 2),
                        }
                    ),
                    "numbers"
                ),
                values.Where(value => value.IsScattered).Select(value => value.Kind.Name).ToArray() is [_, ..] scattered
                    ? Html.Of(
                        $"<div class=\"warning\"><p>The trials differ in {string.Join(" and ", scattered)} by more than their own intervals explain. Something changed between them, or the model lacks something: go by the standard deviation, not by one run's interval.</p></div>"
                    )
                    : Html.Paragraph("The trials agree as well as their intervals lead one to expect.")
            );

    private Html Link(CampaignRun run) =>
        run.Result is null
            ? Html.Text(run.Name)
            : Html.Of($"<a href=\"./{Uri.EscapeDataString(run.Name)}/{reportName}\">{run.Name}</a>");

    private Html Listed(string title, CampaignRun[] runs, Func<CampaignRun, string> reason) =>
        runs.Length == 0
            ? Html.Empty
            : Html.Join([
                Html.Of($"<h2>{title}</h2>"),
                .. runs.Select(run =>
                    Html.Of($"<div class=\"warning\"><p><b>{Link(run)}</b></p><p>{reason(run)}</p></div>")
                ),
            ]);

    private Html Cable(CampaignRun[] trials, int index)
    {
        FittedValue[] kinds = [.. Campaign.Kinds(trials).Take(MostValues)];
        Repeatability[] agreement = [.. campaign.RepeatabilityOf(trials).Take(MostValues)];
        Html[] Row(CampaignRun run, int number) =>
            [
                Html.Of($"{number + 1}.\u00a0{Link(run)}"),
                Html.Of(
                    $"<span class=\"badge {Name(campaign.Oddity(run).Length > 0 ? Trust.None : run.Result!.Trust)}\">{Name(run.Result!.Trust)}{(campaign.Oddity(run).Length > 0 ? ", odd" : "")}</span><small>{string.Join(' ', run.Result.Warnings.Select(warning => warning.Code).Distinct())}</small>"
                ),
                .. kinds.Select(kind => Cell(run.ValueOf(kind.Name))),
                Html.Text(Millimetres(run.Result.Error.Mean)),
            ];
        return Html.Join(
            Html.Of($"<h2>{(campaign.Cables.Length == 1 ? "The cable" : Invariant($"Cable {index + 1}"))}</h2>"),
            Html.Paragraph(trials[0].Cable),
            Html.Join(Campaign.Caveats(trials).Select(Html.Paragraph)),
            Agreement(agreement),
            gallery.Show(agreement.Select(value => Trials(value, trials))),
            Html.Of($"<h3>Runs, with 95% intervals</h3>"),
            Html.Table(["Run", "Trust", .. kinds.Select(Heading), "Mean error"], trials.Select(Row), "numbers")
        );
    }

    private Figure Trials(Repeatability agreement, CampaignRun[] trials) =>
        new("", $"{agreement.Kind.Label} in each run that determines it, with its 95% interval.", () =>
        {
            var chart = new Chart("Run", Heading(agreement.Kind)).WholeNumbers().Level(agreement.Mean, "mean");
            foreach (bool isOdd in (bool[])[false, true])
            {
                (double Number, FittedValue Value)[] shown =
                [
                    .. trials
                        .Select(
                            (run, i) =>
                                (
                                    Number: i + 1.0,
                                    Value: run.ValueOf(agreement.Kind.Name)!,
                                    IsOdd: campaign.Oddity(run).Length > 0
                                )
                        )
                        .Where(trial => trial.Value is { IsDetermined: true } && trial.IsOdd == isOdd)
                        .Select(trial => (trial.Number, trial.Value)),
                ];
                chart
                    .Line(
                        shown.SelectMany(trial => Enumerable.Repeat(trial.Number, 3)),
                        shown.SelectMany(trial => new[] { trial.Value.Low, trial.Value.High, double.NaN }),
                        Ink.Faint,
                        width: 2
                    )
                    .Dots(
                        shown.Select(trial => trial.Number),
                        shown.Select(trial => trial.Value.Value),
                        isOdd ? Ink.Wild : Ink.Measured,
                        isOdd ? "odd" : "run",
                        7
                    );
            }
            return chart;
        });
}
