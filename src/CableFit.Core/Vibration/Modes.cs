using CableFit.Core.Statics;
using MathNet.Numerics.LinearAlgebra;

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
/// <param name="Linear">The chain, and the pose that it vibrates about.</param>
/// <param name="All">The modes.</param>
/// <param name="Shapes">A column for each, of unit modal mass, in the coordinates that they were found in.</param>
internal sealed record Modes(Linearization Linear, Mode[] All, Matrix<double> Shapes)
{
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
        Matrix<double>? allowed = linear.Rig.Ends.IsHeld ? NormalModes.Keeping(linear.TipLevers()) : null;
        var normal = NormalModes.Of(linear.Mass, stiffness, SlowRateSquared(linear), allowed);
        return Of(linear, normal, linear.Damping, shape => shape.ToArray());
    }

    /// <summary>Those of a model of a continuous beam, drawn on a chain that lies along it.</summary>
    public static Modes Of(BeamModel beam, Rig chain) =>
        Of(Linearization.About(chain), beam.Solve(), beam.Damping, shape => beam.AnglesOf(chain, shape));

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

    private static Modes Of(
        Linearization linear,
        NormalModes normal,
        Matrix<double> damping,
        Func<Vector<double>, double[]> anglesOf
    )
    {
        Matrix<double> damped = damping * normal.Shapes;
        Mode ModeAt(double rate, int rank)
        {
            Vector<double> shape = normal.Shapes.Column(rank);
            double ratio = rate > 0 ? shape * damped.Column(rank) / (2 * rate) : double.NaN;
            return new Mode(rate / Math.Tau, ratio, Scaled(linear, anglesOf(shape)));
        }
        return new Modes(linear, [.. normal.Rates.Select(ModeAt)], normal.Shapes);
    }

    private static double[] Scaled(Linearization linear, double[] shape)
    {
        double moved = linear.Movements(shape).Max(movement => movement.Length);
        double turned = shape.Max(Math.Abs);
        double size = moved > TwistShare * turned * linear.Rig.Length ? moved : turned;
        int sign = shape[linear.Rig.Count - 1] < 0 ? -1 : 1;
        return Array.ConvertAll(shape, angle => angle / (sign * size));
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
