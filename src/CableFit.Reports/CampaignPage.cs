using CableFit.Core.Assessment;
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
        CampaignRun[] missing = Array.FindAll(campaign.Runs, run => run.Result is null);
        CampaignRun[] odd = Array.FindAll(campaign.Runs, campaign.IsAnomalous);
        Html body = Html.Join([
            Document.Header("CableFit batch", campaign.Name),
            Document.Banner(VerdictOf(missing.Length, odd.Length)),
            Listed("Runs without a result", missing, run =>
                run.Problem ?? "It did not finish. Run the batch again to complete it."
            ),
            Listed("Odd runs", odd, run => CampaignWords.Anomalies(campaign, run) + " It is left out of the means."),
            .. campaign.Cables.Select(Cable),
        ]);
        return gallery.Fill(Document.Of($"{campaign.Name}: CableFit batch", body)).Page;
    }

    private static Html Cell(FittedValue? value) =>
        value switch
        {
            null => Html.Empty,
            { IsDetermined: true } => Html.Of(
                $"{Number(value.Value, ValueWords.Digits(value))}<small>{ValueWords.Range(value)}</small>"
            ),
            _ => Html.Of($"<span class=\"open\">not determined</span><small>{ValueWords.Range(value)}</small>"),
        };

    private static string Heading(FittedValue kind) => Titled(kind.Label, kind.Parameter);

    private static Html Agreement(Repeatability[] values)
    {
        if (values.Length == 0)
            return Html.Empty;
        string[] header =
        [
            "Value",
            "Trials",
            "Mean",
            "95% interval of the mean",
            "Standard deviation",
            "Expected from the intervals",
        ];
        return Html.Join(
            Html.Of($"<h3>Repeatability</h3>"),
            Html.Table(header, values.Select(Cells), "numbers"),
            Scatter(values)
        );
    }

    private static string[] Cells(Repeatability value) =>
        [
            Heading(value.Kind),
            Invariant($"{value.Count}"),
            Number(value.Mean, ValueWords.Digits(value.OfMean)),
            ValueWords.Range(value.OfMean),
            $"{Number(value.Deviation, 2)} ({Number(100 * Math.Abs(value.Deviation / value.Mean), 2)}%)",
            Number(value.Stated, 2),
        ];

    private static Html Scatter(Repeatability[] values)
    {
        string scattered = string.Join(
            " and ",
            values.Where(value => value.IsScattered).Select(value => value.Kind.Name)
        );
        if (scattered.Length == 0)
            return Html.Paragraph("The trials agree as well as their intervals lead one to expect.");
        string warning =
            $"The trials differ in {scattered} by more than their own intervals explain. Something changed between "
            + $"them, or the model lacks something: go by the standard deviation, not by one run's interval.";
        return Html.Of($"<div class=\"warning\"><p>{warning}</p></div>");
    }

    private Verdict VerdictOf(int missing, int odd)
    {
        int runs = campaign.Runs.Length;
        int doubtful = campaign.Runs.Count(run => run.Result is { Trust: not Trust.Good });
        Trust ofResults = missing + odd + doubtful > 0 ? Trust.Limited : Trust.Good;
        return new Verdict(
            missing == runs ? Trust.None : ofResults,
            Invariant($"{runs - missing} of {runs} runs have a result."),
            Invariant($"Odd: {odd}. With a verdict that is not good: {doubtful}.")
        );
    }

    private Html Link(CampaignRun run) =>
        run.Result is null
            ? Html.Text(run.Name)
            : Html.Of($"<a href=\"./{Uri.EscapeDataString(run.Name)}/{reportName}\">{run.Name}</a>");

    private Html Listed(string title, CampaignRun[] runs, Func<CampaignRun, string> reason)
    {
        Html Entry(CampaignRun run) =>
            Html.Of($"<div class=\"warning\"><p><b>{Link(run)}</b></p><p>{reason(run)}</p></div>");
        return runs.Length == 0 ? Html.Empty : Html.Join([Html.Of($"<h2>{title}</h2>"), .. runs.Select(Entry)]);
    }

    private Html Badge(CampaignRun run)
    {
        ResultSummary result = run.Result!;
        var (color, remark) = campaign.IsAnomalous(run) ? (Trust.None, ", odd") : (result.Trust, "");
        string codes = string.Join(' ', result.Warnings.Select(warning => warning.Code).Distinct());
        return Html.Of(
            $"<span class=\"badge {Name(color)}\">{Name(result.Trust)}{remark}</span><small>{codes}</small>"
        );
    }

    private Html Cable(CampaignRun[] trials, int index)
    {
        FittedValue[] kinds = [.. Campaign.Kinds(trials).Take(MostValues)];
        Repeatability[] agreement = [.. campaign.RepeatabilityOf(trials).Take(MostValues)];
        Html[] Row(CampaignRun run, int number) =>
            [
                Html.Of($"{number + 1}.\u00a0{Link(run)}"),
                Badge(run),
                .. kinds.Select(run.ValueLike).Select(Cell),
                Html.Text(Millimetres(run.Result!.Error.Mean)),
            ];
        Figure ByRun(Repeatability value) =>
            new(
                "",
                $"{value.Kind.Label} in each run that determines it, with its 95% interval from tracking noise alone.",
                () => Trials(value, trials)
            );
        string title = campaign.Cables.Length == 1 ? "The cable" : Invariant($"Cable {index + 1}");
        return Html.Join(
            Html.Of($"<h2>{title}</h2>"),
            Html.Paragraph(trials[0].Cable),
            Html.Join(CampaignWords.Caveats(trials).Select(Html.Paragraph)),
            Agreement(agreement),
            gallery.Show(agreement.Select(ByRun)),
            Html.Of($"<h3>Runs, with 95% intervals</h3>"),
            Html.Table(["Run", "Trust", .. kinds.Select(Heading), "Mean error"], trials.Select(Row), "numbers")
        );
    }

    private Chart Trials(Repeatability agreement, CampaignRun[] trials)
    {
        Chart chart = new Chart("Run", Heading(agreement.Kind)).WholeNumbers().Level(agreement.Mean, "mean");
        foreach (bool isOdd in (bool[])[false, true])
        {
            var (dots, bars) = (new List<Point>(), new List<Point>());
            foreach (var (i, run) in trials.Index())
            {
                if (
                    campaign.IsAnomalous(run) != isOdd
                    || run.ValueLike(agreement.Kind) is not { IsDetermined: true } value
                )
                    continue;
                dots.Add(new Point(i + 1, value.Value));
                bars.AddRange([new Point(i + 1, value.Low), new Point(i + 1, value.High), Point.Unseen]);
            }
            chart.Line(bars, Ink.Faint, width: 2);
            chart.Line(dots, isOdd ? Ink.Outlier : Ink.Measured, isOdd ? "odd" : "run", width: 0, dots: 7);
        }
        return chart;
    }
}
