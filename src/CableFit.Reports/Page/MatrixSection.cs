using CableFit.Core.Results;
using CableFit.Core.Vibration;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Reports.Page;

/// <summary>The part of the report for those who put the values into a linear model of their own.</summary>
internal static class MatrixSection
{
    // A larger matrix does not fit across the page.
    private const int MostRows = 14;

    // Of the diagonal. A smaller entry is zero but for rounding.
    private const double RoundingShare = 1e-12;

    public static Html Write(FitResult result)
    {
        Linearization linear = result.Linearize();

        return Html.Join(
            Html.Of($"<h2>Matrices</h2>"),
            Html.Paragraph(string.Join(' ', Notes(result, linear))),
            Pair(linear.Springs, linear.Damping, ""),
            result.MainEquivalent is { } main ? Equivalents(result, main) : Html.Empty
        );
    }

    private static IEnumerable<string> Notes(FitResult result, Linearization linear)
    {
        yield return "In absolute link angles, for M θ″ + C θ′ + K θ + F + G = 0. Empty cells are zero.";
        if (result.HasSetUps)
            yield return $"They are those of {result.Recordings[0].Name}.";
        if (linear.Rig.HasHub)
            yield return "The hub comes first.";
        if (linear.Rig.Dimensions == 3)
            yield return "They hold about the static pose, with the links' turns towards x first, "
                + "and then those towards z.";
        if (linear.Rig.HasFriction)
            yield return "The friction is not in them.";
        if (linear.Size > MostRows)
            yield return Invariant(
                $"The first {MostRows} of {linear.Size} rows are shown; stiffness.csv and damping.csv have them all."
            );
    }

    private static string[] Cells(LinearEquivalent equivalent) =>
        [
            Amplitude(equivalent),
            Number(equivalent.Frequency),
            Number(equivalent.DampingRatio, 3),
            Number(equivalent.BendingStiffness, 3),
            Number(equivalent.BendingDamping, 3),
        ];

    private static Html Equivalents(FitResult result, LinearEquivalent main) =>
        Html.Join(
            Html.Of($"<h2>For a linear model with no friction</h2>"),
            Html.Paragraph(
                "Springs and dampers can stand in for friction at one amplitude only: "
                    + "in a smaller swing the cable seems stiffer. "
                    + "Each row holds for the slowest mode, about the pose at rest, with the point that moves most "
                    + "swinging that far to each side."
                    + (result.Model.Value(Parameter.Drag) > 0 ? " Drag is left out." : "")
            ),
            Html.Table(
                [
                    "Amplitude",
                    "Frequency (Hz)",
                    "Damping ratio",
                    "Bending stiffness (N m²)",
                    "Bending damping (N m² s)",
                ],
                result.Equivalents.Select(Cells),
                "numbers"
            ),
            Html.Paragraph(
                $"The equivalent viscous matrices at {Amplitude(main)} follow. "
                    + $"They are also in equivalent-stiffness.csv and equivalent-damping.csv."
            ),
            Pair(main.Springs, main.Damping, $" at {Amplitude(main)}")
        );

    private static string Amplitude(LinearEquivalent equivalent) => Invariant($"{1000 * equivalent.Amplitude:G6} mm");

    private static Html Pair(Matrix<double> springs, Matrix<double> damping, string condition) =>
        Html.Join(
            Html.Of($"<h3>Stiffness K{condition} (N m/rad)</h3>"),
            Matrix(springs),
            Html.Of($"<h3>Damping C{condition} (N m s/rad)</h3>"),
            Matrix(damping)
        );

    private static Html Matrix(Matrix<double> matrix)
    {
        int size = Math.Min(matrix.RowCount, MostRows);
        string Cell(int row, int column) =>
            Math.Abs(matrix[row, column]) <= RoundingShare * matrix[row, row] ? "" : Number(matrix[row, column], 3);
        string[] numbers = Numbers.Generate(size, i => Invariant($"{i + 1}"));
        return Html.Table(
            ["Row", .. numbers],
            numbers.Select((number, row) => Numbers.Generate(size, column => Cell(row, column)).Prepend(number)),
            "matrix"
        );
    }
}
