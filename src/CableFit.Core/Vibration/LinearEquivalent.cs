using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Vibration;

/// <summary>
/// The springs and dampers that stand in for a cable's friction, in its lowest mode at one amplitude.
/// </summary>
/// <remarks>
/// Each joint gets the spring that gives the part of its friction which is in step with its bend, and the damper that
/// takes as much energy in a cycle. They change the mode's shape, so this is repeated until the frequency settles.
/// </remarks>
/// <param name="Amplitude">Of the point that moves most, in metres.</param>
/// <param name="Frequency">Undamped, in Hz.</param>
/// <param name="DampingRatio">Of that mode, with the cable's own dampers.</param>
/// <param name="Springs">K, for movements about the pose at rest.</param>
/// <param name="Damping">C, for the same movements.</param>
/// <param name="BendingStiffness">Of a uniform cable that stores as much; NaN if the model is not uniform.</param>
/// <param name="BendingDamping">Of one that loses as much; NaN if the model is not uniform.</param>
internal sealed record LinearEquivalent(
    double Amplitude,
    double Frequency,
    double DampingRatio,
    Matrix<double> Springs,
    Matrix<double> Damping,
    double BendingStiffness,
    double BendingDamping
)
{
    // Of the frequency. It is shown to four digits.
    private const double Settled = 1e-5;

    // It settles in a few. This only ends a loop between two shapes.
    private const int MostRounds = 50;

    // Below this many slips the formulas lose their digits, and the joint is as good as stuck.
    private const double LeastSlips = 1e-4;

    /// <param name="slipping">The modes of the model's rig.</param>
    /// <param name="model">Gives the cable's own constants.</param>
    /// <param name="amplitude">In metres.</param>
    public static LinearEquivalent Of(Modes slipping, CableModel model, double amplitude)
    {
        var (linear, rig) = (slipping.Linear, slipping.Rig);
        Mode mode = Lowest(slipping);
        for (int round = 1; ; round++)
        {
            double[] bends = Array.ConvertAll(linear.Bends(mode.Angles), bend => amplitude * bend);
            double[] springs = Numbers.Generate(bends.Length, i => Spring(rig.JointAt(i), bends[i]));
            Matrix<double> stiffer = linear.AgainstBending(i => springs[i]);
            Mode last = mode;
            mode = Lowest(Modes.Of(linear, stiffer));
            if (Math.Abs(mode.Frequency / last.Frequency - 1) > Settled && round < MostRounds)
                continue;

            double rate = Math.Tau * mode.Frequency;
            double[] dampers = Numbers.Generate(bends.Length, i => Damper(rig.JointAt(i), bends[i], rate));
            Matrix<double> damping = linear.Damping + linear.AgainstBending(i => dampers[i]);
            Vector<double> shape = CreateVector.Dense(mode.Angles);
            double InMode(Func<int, double> constant) => bends.Select((bend, i) => constant(i) * bend * bend).Sum();
            double Uniform(JointKeys keys, double[] added)
            {
                if (model.Has(keys.PerJoint))
                    return double.NaN;
                if (!rig.HasFriction)
                    return model.Value(keys.Bending);
                return model.Value(keys.Bending)
                    + model.Value(Parameter.StickStiffness)
                        * InMode(i => added[i])
                        / InMode(i => rig.JointAt(i).StickStiffness);
            }
            return new LinearEquivalent(
                amplitude,
                mode.Frequency,
                shape * (damping * shape) / (2 * rate * (shape * (linear.Mass * shape))),
                linear.Springs + stiffer,
                damping,
                Uniform(JointKeys.Stiffness, springs),
                Uniform(JointKeys.Damping, dampers)
            );
        }
    }

    /// <summary>
    /// The first harmonic of Dahl's steady loop that is in step with a bend of this amplitude, over that amplitude.
    /// </summary>
    public static double Spring(Joint joint, double bend)
    {
        double slips = Slips(joint, bend);
        return 2
            * (joint.StuckStiffness - joint.Stiffness)
            * (1 + Math.Tanh(slips))
            * SpecialFunctions.BesselIScaled(1, slips)
            / slips;
    }

    /// <summary>The damper whose loop, at this angular frequency, has the area of Dahl's.</summary>
    public static double Damper(Joint joint, double bend, double rate)
    {
        double slips = Slips(joint, bend);
        return 4
            * (joint.StuckStiffness - joint.Stiffness)
            * (slips - Math.Tanh(slips))
            / (Math.PI * rate * slips * slips);
    }

    private static double Slips(Joint joint, double bend) => Math.Max(joint.SlipPerRadian * bend, LeastSlips);

    private static Mode Lowest(Modes modes) => modes.All.FirstOrDefault(mode => mode.Frequency > 0, modes.All[^1]);
}
