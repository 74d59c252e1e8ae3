using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Reports.Page;

/// <summary>The part of the report that says what each interval is made of.</summary>
internal static class BudgetSection
{
    // One column each. More would not fit on a page, and fit.json has them all.
    private const int MostValues = 5;

    // Of a budget's squares. Less would be shown as 0%.
    private const double LeastShare = 0.005;

    public static Html Write(ModelFit result) => Html.Join(Budget(result), Stated(result));

    private static Html Budget(ModelFit result)
    {
        FittedValue[] values =
        [
            .. result
                .MainValues.Where(value =>
                    value is { IsLowOpen: false, IsHighOpen: false, Budget: [_, ..], Parameter.IsPerJoint: false }
                )
                .OrderBy(value => value.Parameter.IsList)
                .Take(MostValues),
        ];
        if (values.Length == 0)
            return Html.Empty;
        IEnumerable<Source> sources = values.SelectMany(value => value.Budget).Select(part => part.Source).Distinct();

        IEnumerable<Html> Row(Source source) =>
            [Html.Text(source.Label), .. values.Select(value => Cell(value, source))];
        return Html.Join(
            Html.Of($"<h3>Uncertainty budget</h3>"),
            Html.Table(
                ["Source, at 95%", .. values.Select(value => value.Label)],
                [.. sources.Select(Row), [Html.Of($"<b>Total</b>"), .. values.Select(Total)]],
                "numbers"
            ),
            Html.Join(
                values
                    .GroupBy(BudgetWords.Remedy, value => value.Label)
                    .Select(same => Html.Of($"<p><b>{string.Join(", ", same)}:</b> to narrow it most, {same.Key}.</p>"))
            )
        );
    }

    private static Html Cell(FittedValue value, Source source)
    {
        if (Array.Find(value.Budget, part => part.Source == source) is not { } part)
            return Html.Text("–");
        Html share =
            value.ShareOf(part) < LeastShare
                ? Html.Empty
                : Html.Of($"<small>share {Percent(value.ShareOf(part))}</small>");
        return Html.Of($"{BudgetWords.Reach(part, value.Parameter)}{share}");
    }

    private static Html Total(FittedValue value)
    {
        var (down, up) = (
            value.Parameter.Shift(value.TotalLow, value.Value),
            value.Parameter.Shift(value.Value, value.TotalHigh)
        );
        return Html.Of($"<b>{BudgetWords.Reach(new Contribution(new Source.Noise(), down, up), value.Parameter)}</b>");
    }

    private static Html Stated(ModelFit result)
    {
        static Html[] Row(StatedNumber number)
        {
            var (given, used) = (number.Given, number.Used);
            return
            [
                Html.Of($"{used.Label}<small><code>{used.Name}</code></small>"),
                Html.Text(Invariant($"{given.Stated:G6} ± {given.HalfWidth:G2} {Unit(given.Parameter.Unit)}")),
                given.IsOverruled
                    ? Html.Of($"<b>{ValueWords.Used(number)}</b><small class=\"open\">disagrees</small>")
                    : Html.Text(ValueWords.Used(number)),
            ];
        }
        return result.Stated.Count == 0
            ? Html.Empty
            : Html.Join(
                Html.Of($"<h3>Stated numbers</h3>"),
                Html.Paragraph(
                    "The fit may move each within its uncertainty, which is that of a tape measure or kitchen "
                        + "scales unless the experiment says otherwise."
                ),
                Html.Table(["Number", "Stated, at 95%", "Used"], result.Stated.Select(Row), "numbers")
            );
    }
}
