using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Tests.Support;

/// <summary>
/// The terms of M(θ)θ″ + Cθ′ + Kθ + F(θ,θ′) + G(θ) = τ in absolute angles, written out in full.
/// They are the oracle for the O(n) kernel, which never builds them.
/// </summary>
internal static class DenseEquations
{
    public static Matrix<double> Mass(Rig rig, double[] angles)
    {
        double[] below = rig.MassBelow(),
            moments = rig.Moments();
        return Matrix<double>.Build.Dense(rig.Count, rig.Count, (i, j) =>
        {
            Link link = rig.Links[Math.Min(i, j)];
            return i == j
                ? link.Inertia + link.Mass * link.Center * link.Center + link.Length * link.Length * below[i]
                : link.Length * moments[Math.Max(i, j)] * Math.Cos(angles[i] - angles[j]);
        });
    }

    public static Matrix<double> Stiffness(Rig rig) =>
        JointMatrix(Array.ConvertAll(rig.Joints, joint => joint.Stiffness));

    public static Matrix<double> Damping(Rig rig) => JointMatrix(Array.ConvertAll(rig.Joints, joint => joint.Damping));

    /// <summary>F, the torques that the links' turning needs.</summary>
    public static Vector<double> Centripetal(Rig rig, ChainState state)
    {
        double[] moments = rig.Moments();
        return Vector<double>.Build.Dense(rig.Count, i =>
            Enumerable
                .Range(0, rig.Count)
                .Sum(j =>
                    rig.Links[Math.Min(i, j)].Length
                    * moments[Math.Max(i, j)]
                    * Math.Sin(state.Angles[i] - state.Angles[j])
                    * Numbers.Square(state.Rates[j])
                )
        );
    }

    /// <summary>G, the torques that hold the links against gravity.</summary>
    public static Vector<double> Gravity(Rig rig, double[] angles)
    {
        double[] moments = rig.Moments();
        return Vector<double>.Build.Dense(rig.Count, i => rig.Gravity * moments[i] * Math.Sin(angles[i]));
    }

    private static Matrix<double> JointMatrix(double[] constants) =>
        Matrix<double>.Build.Dense(constants.Length, constants.Length, (i, j) => i == j
                ? constants[i] + (i + 1 < constants.Length ? constants[i + 1] : 0)
            : Math.Abs(i - j) == 1 ? -constants[Math.Max(i, j)]
            : 0);
}
