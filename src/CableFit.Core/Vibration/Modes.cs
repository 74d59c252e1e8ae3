using CableFit.Core.Statics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace CableFit.Core.Vibration;

/// <summary>A small vibration about the static pose.</summary>
/// <param name="Frequency">Undamped, in Hz; 0 for a rigid turn.</param>
/// <param name="DampingRatio">φᵀCφ / 2ω for the mass-normalised shape φ; NaN for a rigid turn.</param>
/// <param name="Angles">The change of each coordinate, scaled so that the joint that moves most moves by 1 m, or a pure twist turns by 1.</param>
internal sealed record Mode(double Frequency, double DampingRatio, double[] Angles);

/// <summary>A rig's modes, lowest first. Unless it is said otherwise, any friction within the cable slips and has no part in them.</summary>
/// <param name="Linear">The matrices, and the pose that they vibrate about.</param>
/// <param name="All">The modes.</param>
/// <param name="Shapes">A column for each, of unit modal mass.</param>
internal sealed record Modes(Linearization Linear, Mode[] All, Matrix<double> Shapes)
{
    public Rig Rig => Linear.Rig;

    public double[] Pose => Linear.Pose;

    /// <param name="rig">With its ends still.</param>
    public static Modes Of(Rig rig) => Of(new Linearization(rig), null);

    /// <summary>The same rig's, in movements too small to make its friction slip; null if it has none.</summary>
    public Modes? Stuck() =>
        Rig.HasFriction
            ? Of(Linear, Linear.AgainstBending(i => Rig.JointAt(i).StuckStiffness - Rig.JointAt(i).Stiffness))
            : null;

    /// <summary>With further springs that leave the pose as it is.</summary>
    public static Modes Of(Linearization linear, Matrix<double>? addedSprings)
    {
        Rig rig = linear.Rig;
        Matrix<double> stiffness = addedSprings is null ? linear.Stiffness() : linear.Stiffness() + addedSprings;

        // A held tip leaves only the movements that keep it in place.
        Matrix<double>? allowed = rig.Ends.IsHeld
            ? linear
                .TipLevers()
                .Transpose()
                .QR(QRMethod.Full)
                .Q.SubMatrix(0, linear.Size, rig.Dimensions, linear.Size - rig.Dimensions)
            : null;
        Matrix<double> Reduced(Matrix<double> matrix) => allowed?.TransposeThisAndMultiply(matrix * allowed) ?? matrix;

        // Solved for 1/(ω² + shift), which keeps the low modes exact however high the highest is.
        double shift = Math.Max(SlowRateSquared(linear), 1e-12);
        Matrix<double> mass = Reduced(linear.Mass),
            inverse = Factor(Reduced(stiffness) + shift * mass).Inverse();
        var eigen = (inverse * mass).TransposeAndMultiply(inverse).Evd(Symmetricity.Symmetric);
        Matrix<double> found = inverse.TransposeThisAndMultiply(eigen.EigenVectors);
        found = allowed?.Multiply(found) ?? found;
        double[] masses = [.. eigen.EigenValues.Select(value => Math.Max(value.Real, 1e-30 / shift)).Reverse()];
        Matrix<double> shapes = Matrix<double>.Build.Dense(linear.Size, masses.Length, (i, rank) =>
                found[i, masses.Length - 1 - rank] / Math.Sqrt(masses[rank])
            ),
            damped = linear.Damping * shapes;
        if (1 / masses[0] < (1 - 1e-3) * shift)
            throw Unstable();
        return new Modes(linear, Numbers.Generate(masses.Length, rank =>
            {
                double squared = 1 / masses[rank] - shift,
                    rate = squared > 1e-6 * shift ? Math.Sqrt(squared) : 0,
                    damping = shapes.Column(rank) * damped.Column(rank);
                double[] shape = shapes.Column(rank).ToArray();
                double moved = linear.Movements(shape).Max(movement => movement.Length),
                    turned = shape.Max(Math.Abs),
                    largest =
                        (moved > 1e-9 * turned * rig.Length ? moved : turned) * (shape[rig.Count - 1] < 0 ? -1 : 1);
                return new Mode(
                    rate / Math.Tau,
                    rate > 0 ? damping / (2 * rate) : double.NaN,
                    Array.ConvertAll(shape, angle => angle / largest)
                );
            }), shapes);
    }

    /// <summary>The lowest frequency of a planar cable with a free tip, in Hz, by inverse iteration. It is 0 if the rig can turn freely.</summary>
    public static double LowestFrequency(Rig rig)
    {
        var linear = new Linearization(rig);
        Tridiagonal stiffness = Equilibrium.Stiffness(rig, linear.Pose);
        if (stiffness.NonPositivePivots > 0)
            return 0;
        Vector<double> shape = Vector<double>.Build.Dense(rig.Count, 1);
        double squared = 0;
        for (int iteration = 0; iteration < 12; iteration++)
        {
            Vector<double> load = linear.Mass * shape.Normalize(2);
            shape = Vector<double>.Build.Dense(stiffness.Solve(load.AsArray()));
            squared = shape * load / (shape * (linear.Mass * shape));
        }
        return Math.Sqrt(squared) / Math.Tau;
    }

    /// <summary>How the root and each link's far end move in a mode.</summary>
    public Point[] Movements(Mode mode) => Linear.Movements(mode.Angles);

    private static InputException Unstable() =>
        new(
            "the cable's pose at rest is unstable, as if it were about to buckle or fall over, so it has no modes. Check the ends' angles and the loads."
        );

    private static Matrix<double> Factor(Matrix<double> matrix)
    {
        try
        {
            return matrix.Cholesky().Factor;
        }
        catch (ArgumentException)
        {
            throw Unstable();
        }
    }

    // Of the order of the lowest ω² that is not zero: that of weight and pull if there is any, else that of a uniform bend.
    private static double SlowRateSquared(Linearization linear)
    {
        Rig rig = linear.Rig;
        double pull = rig.Gravity + rig.Ends.Force.Steady.Length / rig.Mass;
        Vector<double> bend = Vector<double>.Build.Dense(linear.Size, i => i < rig.Count ? i + 1 : 0);
        return pull > 0 ? pull / rig.Length : bend * (linear.Springs * bend) / (bend * (linear.Mass * bend));
    }
}
