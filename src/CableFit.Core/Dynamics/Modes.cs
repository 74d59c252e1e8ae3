using CableFit.Core.Statics;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Dynamics;

/// <summary>A small vibration about the static pose.</summary>
/// <param name="Frequency">Undamped, in Hz; 0 for a rigid turn.</param>
/// <param name="DampingRatio">φᵀCφ / 2ω for the mass-normalised shape φ; NaN for a rigid turn.</param>
/// <param name="Angles">The change of each link's angle, scaled so that the joint that moves most moves by 1 m.</param>
internal sealed record Mode(double Frequency, double DampingRatio, double[] Angles);

/// <summary>A rig's modes, lowest first, and the pose that they vibrate about.</summary>
internal sealed record Modes(Rig Rig, double[] Pose, Mode[] All)
{
    public static Modes Of(Rig rig)
    {
        double[] pose = Equilibrium.Hanging(rig);
        Matrix<double> mass = DenseEquations.Mass(rig, pose),
            gravity = Matrix<double>.Build.DenseOfDiagonalArray(Equilibrium.GravityStiffness(rig, pose));

        // Solved for 1/(ω² + shift), which keeps the low modes exact however high the highest is.
        double shift = Math.Max(SlowRateSquared(rig, mass), 1e-12);
        Matrix<double> inverse = (DenseEquations.Stiffness(rig) + gravity + shift * mass).Cholesky().Factor.Inverse();
        var eigen = (inverse * mass).TransposeAndMultiply(inverse).Evd(Symmetricity.Symmetric);
        Matrix<double> shapes = inverse.TransposeThisAndMultiply(eigen.EigenVectors);
        return new Modes(rig, pose, Numbers.Generate(rig.Count, rank =>
            {
                int column = rig.Count - 1 - rank;
                double modalMass = Math.Max(eigen.EigenValues[column].Real, 1e-30 / shift),
                    squared = 1 / modalMass - shift;
                double[] shape = shapes.Column(column).ToArray();
                double rate = squared > 1e-6 * shift ? Math.Sqrt(squared) : 0;
                double damping = Enumerable.Range(0, rig.Count).Sum(i => rig.Joints[i].Damping * Numbers.Square(Rig.Across(shape, i))) / modalMass;
                double largest = Movements(rig, pose, shape).Max(movement => movement.Length) * (shape[^1] < 0 ? -1 : 1);
                return new Mode(rate / Math.Tau, rate > 0 ? damping / (2 * rate) : double.NaN, Array.ConvertAll(shape, angle => angle / largest));
            }));
    }

    /// <summary>The lowest frequency alone, in Hz, by inverse iteration. It is 0 if the rig can turn freely.</summary>
    public static double LowestFrequency(Rig rig)
    {
        double[] pose = Equilibrium.Hanging(rig);
        Tridiagonal stiffness = Equilibrium.Stiffness(rig, pose);
        if (stiffness.NonPositivePivots > 0)
            return 0;
        Matrix<double> mass = DenseEquations.Mass(rig, pose);
        Vector<double> shape = Vector<double>.Build.Dense(rig.Count, 1);
        double squared = 0;
        for (int iteration = 0; iteration < 12; iteration++)
        {
            Vector<double> load = mass * shape.Normalize(2);
            shape = Vector<double>.Build.Dense(stiffness.Solve(load.AsArray()));
            squared = shape * load / (shape * (mass * shape));
        }
        return Math.Sqrt(squared) / Math.Tau;
    }

    /// <summary>How the root and each link's far end move in a mode.</summary>
    public Point[] Movements(Mode mode) => Movements(Rig, Pose, mode.Angles);

    private static Point[] Movements(Rig rig, double[] pose, double[] change)
    {
        var movements = new Point[rig.Count + 1];
        for (int i = 0; i < rig.Count; i++)
            movements[i + 1] = movements[i] + rig.Links[i].Length * change[i] * Point.Along(pose[i]).Normal;
        return movements;
    }

    // Of the order of the lowest ω² that is not zero: gravity's if there is any, else that of a uniform bend.
    private static double SlowRateSquared(Rig rig, Matrix<double> mass)
    {
        if (rig.Gravity > 0)
            return rig.Gravity / rig.Length;
        Vector<double> bend = Vector<double>.Build.Dense(rig.Count, i => i + 1);
        return bend * (DenseEquations.Stiffness(rig) * bend) / (bend * (mass * bend));
    }
}
