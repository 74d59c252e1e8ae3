using CableFit.Core.Statics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace CableFit.Core.Vibration;

/// <summary>A small vibration about the static pose.</summary>
/// <param name="Frequency">Undamped, in Hz; 0 for a rigid turn.</param>
/// <param name="DampingRatio">φᵀCφ / 2ω for the mass-normalised shape φ; NaN for a rigid turn.</param>
/// <param name="Angles">
/// The change of each coordinate, scaled so that the joint that moves most moves by 1 m, or a pure twist turns by 1.
/// </param>
internal sealed record Mode(double Frequency, double DampingRatio, double[] Angles);

/// <summary>
/// A rig's modes, lowest first. Unless it is said otherwise, any friction within the cable slips and has no part in
/// them.
/// </summary>
/// <param name="Linear">The matrices, and the pose that they vibrate about.</param>
/// <param name="All">The modes.</param>
/// <param name="Shapes">A column for each, of unit modal mass.</param>
internal sealed record Modes(Linearization Linear, Mode[] All, Matrix<double> Shapes)
{
    // In 1/s². It keeps the problem regular for a rig with no stiffness at all.
    private const double LeastShift = 1e-12;

    // As shares of the shift: an ω² above this is no rigid turn, and one this far below zero is more than rounding.
    private const double RigidShare = 1e-6,
        UnstableShare = 1e-3;

    // A mode that moves the joints by less than this share of what its turns could is a pure twist.
    private const double TwistShare = 1e-9;

    // Each gains the square of the ratio of the two lowest ω², which is at least twenty for a cable.
    private const int InverseIterations = 12;

    public Rig Rig => Linear.Rig;

    public double[] Pose => Linear.Pose;

    /// <param name="rig">With its ends still.</param>
    public static Modes Of(Rig rig) => Of(Linearization.About(rig), null);

    /// <summary>With further springs that leave the pose as it is.</summary>
    public static Modes Of(Linearization linear, Matrix<double>? addedSprings)
    {
        Matrix<double> stiffness = addedSprings is null ? linear.Stiffness() : linear.Stiffness() + addedSprings;
        Matrix<double>? allowed = linear.Rig.Ends.IsHeld ? KeepingTheTip(linear) : null;
        Matrix<double> Reduced(Matrix<double> matrix) => allowed?.TransposeThisAndMultiply(matrix * allowed) ?? matrix;

        // With LLᵀ = K + shift·M, the eigenvalues of L⁻¹ML⁻ᵀ are 1/(ω² + shift). That keeps the low modes exact
        // however high the highest is.
        double shift = Math.Max(SlowRateSquared(linear), LeastShift);
        Matrix<double> mass = Reduced(linear.Mass);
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
        Matrix<double> shapes = CreateMatrix.Dense(linear.Size, count, (i, rank) =>
            vectors[i, count - 1 - rank] / Math.Sqrt(modalMasses[rank])
        );
        Matrix<double> damped = linear.Damping * shapes;
        Mode ModeAt(int rank)
        {
            double squared = 1 / modalMasses[rank] - shift;
            double[] angles = Scaled(linear, shapes.Column(rank).ToArray());
            if (!(squared > RigidShare * shift))
                return new Mode(0, double.NaN, angles);
            double rate = Math.Sqrt(squared);
            return new Mode(rate / Math.Tau, shapes.Column(rank) * damped.Column(rank) / (2 * rate), angles);
        }
        return new Modes(linear, Numbers.Generate(count, ModeAt), shapes);
    }

    /// <summary>
    /// The lowest frequency of a planar cable with a free tip, in Hz, by inverse iteration. It is 0 if the rig can turn
    /// freely.
    /// </summary>
    public static double LowestFrequency(Rig rig)
    {
        var linear = Linearization.About(rig);
        Tridiagonal stiffness = Equilibrium.Stiffness(rig, linear.Pose);
        if (stiffness.NonPositivePivots > 0)
            return 0;
        Vector<double> shape = CreateVector.Dense(rig.Count, 1.0);
        double squared = 0;
        for (int iteration = 0; iteration < InverseIterations; iteration++)
        {
            Vector<double> load = linear.Mass * shape.Normalize(2);
            shape = CreateVector.Dense(stiffness.Solve(load.AsArray()));
            squared = shape * load / (shape * (linear.Mass * shape));
        }
        return Math.Sqrt(squared) / Math.Tau;
    }

    /// <summary>The same rig's, in movements too small to make its friction slip; null if it has none.</summary>
    public Modes? Stuck() =>
        Rig.HasFriction
            ? Of(Linear, Linear.AgainstBending(i => Rig.JointAt(i).StuckStiffness - Rig.JointAt(i).Stiffness))
            : null;

    /// <summary>How the root and each link's far end move in a mode.</summary>
    public Point[] Movements(Mode mode) => Linear.Movements(mode.Angles);

    // A basis of the movements that leave a held tip in place.
    private static Matrix<double> KeepingTheTip(Linearization linear)
    {
        int held = linear.Rig.Dimensions;
        return linear.TipLevers().Transpose().QR(QRMethod.Full).Q.SubMatrix(0, linear.Size, held, linear.Size - held);
    }

    private static double[] Scaled(Linearization linear, double[] shape)
    {
        double moved = linear.Movements(shape).Max(movement => movement.Length);
        double turned = shape.Max(Math.Abs);
        double size = moved > TwistShare * turned * linear.Rig.Length ? moved : turned;
        int sign = shape[linear.Rig.Count - 1] < 0 ? -1 : 1;
        return Array.ConvertAll(shape, angle => angle / (sign * size));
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

    // Of the order of the lowest ω² that is not zero: that of weight and pull if there is any, else that of a uniform
    // bend.
    private static double SlowRateSquared(Linearization linear)
    {
        Rig rig = linear.Rig;
        double pull = rig.Gravity + rig.Ends.Force.Steady.Length / rig.Mass;
        Vector<double> bend = CreateVector.Dense<double>(linear.Size, i => i < rig.Count ? i + 1 : 0);
        return pull > 0 ? pull / rig.Length : bend * (linear.Springs * bend) / (bend * (linear.Mass * bend));
    }
}
