using CableFit.Core.Fitting;
using CableFit.Core.Uncertainty;
using CableFit.Reports.Charts;

namespace CableFit.Reports.Page;

/// <summary>The parts of the report about the identified values.</summary>
internal sealed class ValueSections(FitResult result, Gallery gallery)
{
    private const int MostCorrelated = 8;

    // A hub's own constants are among the values above the table of joints.
    private readonly Rig rig =
        result.Model.ToRig() is var whole && whole.HasHub
            ? whole with
            {
                Links = whole.Links[1..],
                Joints = whole.Joints[1..],
            }
            : whole;

    private bool IsUniform => result.Model.RigidLinks is null;

    public Html Parameters()
    {
        FittedValue[] single = [.. result.Values.Where(value => !value.Parameter.IsPerJoint)];
        FittedValue[][] perJoint =
        [
            .. result
                .Values.Where(value => value.Parameter.IsPerJoint)
                .GroupBy(value => value.Key)
                .Select(key => key.ToArray()),
        ];
        return Html.Join(
            Html.Of($"<h2>Parameters</h2>"),
            single.Length == 0
                ? Html.Empty
                : Html.Table(["Identified", "Value", "95% interval"], single.Select(Row), "values"),
            result.Reduction is null ? Html.Paragraph(ModelWords.OnlyForMotion) : Html.Empty,
            Joints(),
            perJoint.Length > 0 && rig.Count > 2 ? gallery.Show(perJoint.Select(FitFigures.PerJoint)) : Html.Empty
        );
    }

    public Html Certainty()
    {
        if (result.Correlations is not { } correlations)
            return Html.Empty;
        IEnumerable<Figure> figures = result.Values.Where(value => value.Profile.Length > 1).Select(FitFigures.Profile);
        return Html.Join(
            Html.Of($"<h2>How well the values are known</h2>"),
            Html.Paragraph(
                result.Reduction is null
                    ? "The intervals allow for the unknown start and view, and for residuals that are correlated in time. They take the stated length and masses as exact."
                    : "The fine model has no noise, so these intervals only show how far a value can move before the match gets noticeably worse."
            ),
            gallery.Show(result.Map is { } map ? figures.Append(FitFigures.Map(map, result.Shared)) : figures),
            Correlations(correlations),
            Refinements()
        );
    }

    private static Html[] Row(FittedValue value) =>
        [
            Html.Of($"{value.Label}<small><code>{value.Name}</code></small>"),
            value.IsDetermined || !value.HasInterval
                ? Html.Of($"<b>{Of(value.Value, value.Parameter, Diagnosis.Digits(value))}</b>")
                : Html.Of(
                    $"<span class=\"open\">not determined</span><small>the model uses {Of(value.Value, value.Parameter, 3)}</small>"
                ),
            Html.Text(Diagnosis.Range(value)),
        ];

    // Joints that are alike share a row.
    private Html Joints()
    {
        var rows = new List<Html[]>();
        for (int first = 0, last; first < rig.Count; first = last + 1)
        {
            Html[] cells = JointCells(first);
            for (last = first; first > 0 && last + 1 < rig.Count && JointCells(last + 1).SequenceEqual(cells); )
                last++;
            rows.Add([
                Html.Text(
                    first == 0 ? "1 (root)"
                    : first == last ? Invariant($"{first + 1}")
                    : Invariant($"{first + 1} to {last + 1}")
                ),
                .. cells,
            ]);
        }
        string[] asBending = IsUniform && rig.Count > 1 ? ["As EI (N m²)", "As bending damping (N m² s)"] : [];
        string links =
            Invariant($"{rig.Count} link{(rig.Count == 1 ? "" : "s")}")
            + (IsUniform ? $" of {Number(rig.Links[0].Length)} m" : "");
        string whose = result.HasSetUps ? $", as in {result.Recordings[0].Name}" : "";
        return Html.Join(
            Html.Of($"<h3>As joint constants of {links}{whose}</h3>"),
            Html.Table(["Joint", "Stiffness (N m/rad)", "Damping (N m s/rad)", .. asBending], rows, "numbers")
        );
    }

    private Html[] JointCells(int joint)
    {
        bool IsOwnRoot(JointKeys keys) =>
            joint == 0
            && (
                (result.Model.Has(keys.Root) && result.Model.Root != RootType.Hub)
                || result.Model.Has(keys.PerJoint)
                || result.Model.Root == RootType.Pinned
            );
        double Constant(JointKeys keys) =>
            keys == JointKeys.Stiffness ? rig.Joints[joint].Stiffness : rig.Joints[joint].Damping;
        Html Cell(JointKeys keys, double factor)
        {
            Parameter source =
                result.Model.Has(keys.PerJoint) ? keys.PerJoint
                : IsOwnRoot(keys) ? keys.Root
                : keys.Bending;
            FittedValue? fitted = result.Values.FirstOrDefault(value =>
                value.Parameter == source
                && value.Owner == (result.Recordings[0].Swing.SetUp.Replaces(source) ? 0 : null)
                && (!source.IsPerJoint || value.Index == joint)
            );
            string note =
                fitted is null ? "given"
                : !fitted.HasInterval ? "no interval"
                : !fitted.IsDetermined ? "not determined"
                : Diagnosis.Range(fitted.Scaled(factor * Constant(keys) / fitted.Value));
            return Html.Of($"{Number(factor * Constant(keys))}<small>{note}</small>");
        }

        double length =
            rig.Links[joint].Length * (joint == 0 && result.Model.Root is RootType.Clamped or RootType.Hub ? 0.5 : 1);
        IEnumerable<Html> asBending =
            IsUniform && rig.Count > 1
                ? JointKeys.Both.Select(keys => IsOwnRoot(keys) ? Html.Text("–") : Cell(keys, length))
                : [];
        return [.. JointKeys.Both.Select(keys => Cell(keys, 1)), .. asBending];
    }

    private Html Correlations(double[][] matrix)
    {
        FittedValue[] values = result.Values;
        if (values.Length < 2)
            return Html.Empty;
        var pairs = Enumerable
            .Range(0, values.Length)
            .SelectMany(i =>
                Enumerable.Range(i + 1, values.Length - i - 1).Select(j => (First: i, Second: j, Value: matrix[i][j]))
            );
        return Html.Join(
            Html.Of($"<h3>Correlations</h3>"),
            Html.Paragraph(
                "Near 1 or −1, the data fix only a combination of the two values."
                    + (values.Length > 4 ? " These are the strongest; fit.json has them all." : "")
            ),
            Html.Table(
                ["Between", "Correlation"],
                pairs
                    .OrderByDescending(pair => Math.Abs(pair.Value))
                    .Take(MostCorrelated)
                    .Select(pair =>
                        new[]
                        {
                            $"{values[pair.First].Name} and {values[pair.Second].Name}",
                            Invariant($"{pair.Value:F2}"),
                        }
                    ),
                "numbers"
            )
        );
    }

    private Html Refinements() =>
        result.Refinements.Count < 2
            ? Html.Empty
            : Html.Join(
                Html.Of($"<h3>Material or reduced model?</h3>"),
                Html.Paragraph(
                    $"The same fit with other link counts. Values that move by less than {Percent(Refinement.Coarse)} on doubling are the material's."
                ),
                Html.Table(
                    ["Links", .. result.Values.Select(value => Titled(value.Label, value.Parameter)), "Mean error"],
                    result.Refinements.Select(step =>
                        (string[])
                            [
                                Invariant($"{step.Links}"),
                                .. step.Values.Select(value => Number(value.Value)),
                                Millimetres(step.MeanError),
                            ]
                    ),
                    "numbers"
                )
            );
}
