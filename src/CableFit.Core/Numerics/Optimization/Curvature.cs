using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Numerics;

/// <summary>The matrix JᵀJ of a sum of squares.</summary>
internal static class Curvature
{
    // The ridge leaves a direction that the data cannot see with a huge variance rather than none, and the floor does
    // the same for an unknown with no effect at all.
    private const double Ridge = 1e-11,
        Least = 1e-40;

    /// <summary>It is scaled to a unit diagonal first, since the unknowns' effects differ by many decades.</summary>
    public static Matrix<double> Invert(Matrix<double> curvature)
    {
        Vector<double> units = curvature.Diagonal().Map(value => 1 / Math.Sqrt(Math.Max(value, Least)), Zeros.Include);
        Matrix<double> scaling = units.OuterProduct(units);
        Matrix<double> scaled = curvature.PointwiseMultiply(scaling);
        scaled.SetDiagonal(CreateVector.Dense(units.Count, 1 + Ridge));
        return scaled.Cholesky().Solve(CreateMatrix.DenseIdentity<double>(units.Count)).PointwiseMultiply(scaling);
    }
}
