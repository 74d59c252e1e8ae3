using CableFit.Core.Estimation;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Uncertainty;

/// <summary>
/// What a misjudged root or tip of a bare cable does to a fit. It is the same in every row, so it does not average out,
/// and the fit absorbs too much of it for the residuals to show it.
/// </summary>
internal static class EndDoubt
{
    /// <summary>The square of the half-width that it gives each unknown.</summary>
    /// <inheritdoc cref="PathNoise.Variances" path="/param"/>
    public static double[] Squares(FitProblem problem, ResidualBlock[] blocks, Matrix<double> inverse)
    {
        var squares = new double[inverse.RowCount];
        foreach (var (comparison, block) in problem.Comparisons.Zip(blocks))
        {
            foreach (Point[] errors in comparison.Line?.EndErrors() ?? [])
            {
                double[] change = new double[block.Residuals.Length];
                foreach (var (i, error) in errors.Index().Where(one => comparison.Rows.Points[one.Index].IsSeen))
                    (change[2 * i], change[2 * i + 1]) = error / comparison.MarkedLength;
                foreach (var (i, shift) in PathNoise.Shifts(block, change, inverse).Index())
                    squares[i] += shift * shift;
            }
        }
        return squares;
    }
}
