using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace CableFit.Core.Vibration;

/// <summary>The undamped modes of a mass and a stiffness matrix, lowest first.</summary>
/// <param name="Rates">In rad/s; 0 for a rigid turn.</param>
/// <param name="Shapes">A column for each, of unit modal mass.</param>
internal sealed record NormalModes(double[] Rates, Matrix<double> Shapes)
{
    // In 1/s². It keeps the problem regular for a rig with no stiffness at all.
    private const double LeastShift = 1e-12;

    // As shares of the shift: an ω² above this is no rigid turn, and one this far below zero is more than rounding.
    private const double RigidShare = 1e-6,
        UnstableShare = 1e-3;

    /// <param name="mass">M.</param>
    /// <param name="stiffness">K.</param>
    /// <param name="slowRateSquared">Of the order of the lowest ω² that is not zero.</param>
    /// <param name="allowed">A basis of the movements that the supports allow; null for all.</param>
    public static NormalModes Of(
        Matrix<double> mass,
        Matrix<double> stiffness,
        double slowRateSquared,
        Matrix<double>? allowed = null
    )
    {
        Matrix<double> Reduced(Matrix<double> matrix) => allowed?.TransposeThisAndMultiply(matrix * allowed) ?? matrix;

        // With LLᵀ = K + shift·M, the eigenvalues of L⁻¹ML⁻ᵀ are 1/(ω² + shift). That keeps the low modes exact
        // however high the highest is.
        double shift = Math.Max(slowRateSquared, LeastShift);
        mass = Reduced(mass);
        Matrix<double> inverse = Factor(Reduced(stiffness) + shift * mass).Inverse();
        var eigen = (inverse * mass).TransposeAndMultiply(inverse).Evd(Symmetricity.Symmetric);
        double[] modalMasses =
        [
            .. eigen.EigenValues.Select(value => Math.Max(value.Real, Numbers.Tiny / shift)).Reverse(),
        ];
        if (1 / modalMasses[0] < (1 - UnstableShare) * shift)
            throw new RefusalException(new UnstablePose());

        Matrix<double> vectors = inverse.TransposeThisAndMultiply(eigen.EigenVectors);
        vectors = allowed?.Multiply(vectors) ?? vectors;
        int count = modalMasses.Length;
        double RateOf(double squared) => squared > RigidShare * shift ? Math.Sqrt(squared) : 0;
        return new NormalModes(
            Array.ConvertAll(modalMasses, modalMass => RateOf(1 / modalMass - shift)),
            CreateMatrix.Dense(vectors.RowCount, count, (i, rank) =>
                vectors[i, count - 1 - rank] / Math.Sqrt(modalMasses[rank])
            )
        );
    }

    /// <summary>A basis of the movements that leave some outputs, a row for each, at zero.</summary>
    public static Matrix<double> Keeping(Matrix<double> outputs)
    {
        var (held, size) = (outputs.RowCount, outputs.ColumnCount);
        return outputs.Transpose().QR(QRMethod.Full).Q.SubMatrix(0, size, held, size - held);
    }

    private static Matrix<double> Factor(Matrix<double> matrix)
    {
        try
        {
            return matrix.Cholesky().Factor;
        }
        catch (ArgumentException)
        {
            throw new RefusalException(new UnstablePose());
        }
    }
}
