using CableFit.Core.Results;
using CableFit.Core.Uncertainty;
using CableFit.Reports.Charts;

namespace CableFit.Reports.Page;

/// <summary>The parts of the report about the identified values.</summary>
internal sealed class ValueSections(ModelFit result, Gallery gallery)
{
    // Of the pairs of values. The weaker ones say nothing.
    private const int MostCorrelated = 8;

    // Two joints make no curve.
    private const int FewestJointsDrawn = 3;

    // Null for a mechanism.
    private readonly FitResult? cable = result as FitResult;

    public Html Parameters()
    {
        FittedValue[] single = Array.FindAll(result.MainValues, value => !value.Parameter.IsPerJoint);
        FittedValue[][] perJoint =
        [
            .. result
                .Values.Where(value => value.Parameter.IsPerJoint)
                .GroupBy(value => value.Key)
                .Select(key => key.ToArray()),
        ];
        bool isDrawn = perJoint.Length > 0 && result.LinkCount >= FewestJointsDrawn;
        return Html.Join(
            Html.Of($"<h2>Parameters</h2>"),
            single.Length == 0
                ? Html.Empty
                : Html.Table(["Fitted", "Value", "95% interval"], single.Select(Row), "values"),
            Html.Paragraphs(cable is null ? null : ModelWords.OfMaterial(cable), BudgetWords.Advice(result)),
            cable is { Reduction: null } ? Html.Paragraph(ModelWords.OnlyForMotion) : Html.Empty,
            cable is null ? Html.Empty : new JointTable(cable).Write(),
            isDrawn ? gallery.Show(perJoint.Select(FitFigures.PerJoint)) : Html.Empty
        );
    }

    public Html Certainty()
    {
        if (result.Correlations is not { } correlations)
            return Html.Empty;
        IEnumerable<Figure> figures = result.Values.Where(value => value.Profile.Length > 1).Select(FitFigures.Profile);
        string meaning = cable?.Reduction is null
            ? "The noise's part allows for the unknown start and view, and for errors that last from row to row. "
                + "The parts are added as squares, on each side by itself. A shift that a better model is known to "
                + "give is added in full."
            : "The fine model has no noise, so these intervals only show how far a value can move before the match "
                + "gets noticeably worse.";
        return Html.Join(
            Html.Of($"<h2>How well the values are known</h2>"),
            Html.Paragraph(meaning),
            cable?.Reduction is null ? BudgetSection.Write(result) : Html.Empty,
            gallery.Show(
                cable?.Map is { IsBlank: false } map ? figures.Append(FitFigures.Map(map, cable.Shared)) : figures
            ),
            Correlations(correlations),
            Refinements()
        );
    }

    private static Html[] Row(FittedValue value) =>
        [
            Html.Of($"{value.Label}<small><code>{value.Name}</code></small>"),
            Cell(value),
            Html.Text(ValueWords.Range(value)),
        ];

    private static Html Cell(FittedValue value)
    {
        if (value.IsDetermined || !value.HasInterval)
            return Html.Of($"<b>{ValueWords.WithUnit(value)}</b>");
        return Html.Of(
            $"<span class=\"open\">not determined</span><small>the model uses {ValueWords.WithUnit(value)}</small>"
        );
    }

    private Html Correlations(double[][] matrix)
    {
        FittedValue[] values = result.Values;
        var pairs = new List<(string Names, double Correlation)>();
        for (int i = 0; i < values.Length; i++)
        {
            for (int j = i + 1; j < values.Length; j++)
                pairs.Add(($"{values[i].Name} and {values[j].Name}", matrix[i][j]));
        }
        if (pairs.Count == 0)
            return Html.Empty;

        IEnumerable<string[]> rows = pairs
            .OrderByDescending(pair => Math.Abs(pair.Correlation))
            .Take(MostCorrelated)
            .Select(pair => new[] { pair.Names, Invariant($"{pair.Correlation:F2}") });
        string rest = pairs.Count > MostCorrelated ? " These are the strongest; fit.json has them all." : "";
        return Html.Join(
            Html.Of($"<h3>Correlations</h3>"),
            Html.Paragraph("Near 1 or −1, the data fix only a combination of the two values." + rest),
            Html.Table(["Between", "Correlation"], rows, "numbers")
        );
    }

    private Html Refinements()
    {
        if (cable is not { Links.Series.Count: > 1 })
            return Html.Empty;
        static string[] Cells(Refinement step) =>
            [
                Invariant($"{step.Links}"),
                .. step.Values.Select(value => Number(value.Value)),
                Millimetres(step.MeanError),
            ];
        string[] header =
        [
            "Links",
            .. result.Values.Select(value => Titled(value.Label, value.Parameter)),
            "Mean error",
        ];
        return Html.Join(
            Html.Of($"<h3>Material or reduced model?</h3>"),
            Html.Paragraph(
                $"The same fit with other link counts. Values that move by less than {Percent(Refinement.Coarse)} on "
                    + $"doubling are the material's."
                    + (
                        cable.Links.IsChain
                            ? " Here more links fit clearly worse, as they do for a real chain or a root that is "
                                + "neither a clamp nor a pin."
                            : ""
                    )
            ),
            Html.Table(header, cable.Links.Series.Select(Cells), "numbers")
        );
    }
}
