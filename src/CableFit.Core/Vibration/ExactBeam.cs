using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace CableFit.Core.Vibration;

/// <summary>The frequencies of a continuous Euler-Bernoulli beam with a tip mass, on a hub, a clamp or a pin.</summary>
internal static class ExactBeam
{
    // In βL. The roots lie about π apart, and a heavy tip or a soft root brings the first no nearer to zero than two
    // steps.
    private const double ScanStep = 0.01;
    private const int FirstStep = 2;

    // Brent's method reaches ten digits in far fewer iterations.
    private const double Precision = 1e-10;
    private const int MostIterations = 200;

    /// <summary>
    /// The lowest few in Hz, a rigid turn as 0. Empty unless the model is such a beam, uniform and with nothing else on
    /// it.
    /// </summary>
    public static double[] Frequencies(CableModel model, int count)
    {
        Rig rig = model.ToRig();
        double stiffness = model.Value(Parameter.BendingStiffness);
        double length = model.Length;
        double mass = model.CableMass;
        bool isBeam =
            model is { RigidLinks: null, Dimensions: 2, Root: not RootType.Joint, Ends.IsHeld: false }
            && !model.Has(Parameter.JointStiffness)
            && !model.Has(Parameter.RestCurvature)
            && (rig.Gravity, rig.Fluid, rig.Ends.Force.Steady, rig.Ends.Couple.Steady)
                == (0, Fluid.None, default, default);
        if (!isBeam || stiffness == 0 || mass == 0)
            return [];
        bool isClamped = model.Root == RootType.Clamped && !model.Has(Parameter.RootStiffness);
        double spring = model.Value(Parameter.RootStiffness) * length / stiffness;
        double rotor = model.Value(Parameter.RootInertia) / (mass * length * length);
        double tip = rig.TipMass / mass;
        double overhang = tip * rig.LoadOffset / length;
        double turning = (rig.LoadInertia + rig.TipMass * rig.LoadOffset * rig.LoadOffset) / (mass * length * length);

        // The shape is a mix of sin βs, cos βs, e^−βs and e^−β(1−s) for s from 0 to 1, all of which stay of order one.
        double Determinant(double beta)
        {
            var (sin, cos, small) = (Math.Sin(beta), Math.Cos(beta), Math.Exp(-beta));
            double holding = spring / beta - rotor * beta * beta * beta;
            double slope = isClamped ? 1 : holding / double.Hypot(1, holding);
            double moment = isClamped ? 0 : 1 / double.Hypot(1, holding);
            double load = tip * beta;
            double lever = overhang * beta * beta;
            double spin = turning * beta * beta * beta;
            double[] tipPlace = [sin, cos, small, 1];
            double[] tipSlope = [cos, -sin, -small, 1];
            double[] tipMoment = [-sin, -cos, small, 1];
            double[] tipShear = [-cos, sin, -small, 1];
            return CreateMatrix
                .DenseOfRowArrays<double>(
                    [0, 1, 1, small],
                    [slope, moment, -slope - moment, small * (slope - moment)],
                    Numbers.Generate(4, i => tipMoment[i] - lever * tipPlace[i] - spin * tipSlope[i]),
                    Numbers.Generate(4, i => tipShear[i] + load * tipPlace[i] + lever * tipSlope[i])
                )
                .Determinant();
        }
        IEnumerable<double> roots = Enumerable
            .Range(FirstStep, int.MaxValue - FirstStep)
            .Select(i => i * ScanStep)
            .Where(beta => Determinant(beta) * Determinant(beta + ScanStep) < 0)
            .Select(beta => Brent.FindRoot(Determinant, beta, beta + ScanStep, Precision, MostIterations));
        return
        [
            .. (isClamped || spring > 0 ? roots : roots.Prepend(0))
                .Take(count)
                .Select(beta => beta * beta * Math.Sqrt(stiffness / (mass * Math.Pow(length, 3))) / Math.Tau),
        ];
    }
}
