using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace CableFit.Core.Vibration;

/// <summary>The frequencies and shapes of a continuous beam.</summary>
/// <remarks>
/// A shape is a mix of sin βs, cos βs, e^−βs and e^−β(1−s) for s from 0 to 1, all of which stay of order one.
/// </remarks>
internal sealed class ExactBeam(Beam beam)
{
    // In βL. The roots lie about π apart, and a heavy tip or a soft root brings the first no nearer to zero than two
    // steps.
    private const double ScanStep = 0.01;
    private const int FirstStep = 2;

    // Brent's method reaches twelve digits in far fewer iterations.
    private const double Precision = 1e-12;
    private const int MostIterations = 200;

    /// <summary>The β of each bending mode, lowest first and without end.</summary>
    public IEnumerable<double> WaveNumbers =>
        Enumerable
            .Range(FirstStep, int.MaxValue - FirstStep)
            .Select(i => i * ScanStep)
            .Where(beta => Determinant(beta) * Determinant(beta + ScanStep) < 0)
            .Select(beta => Brent.FindRoot(Determinant, beta, beta + ScanStep, Precision, MostIterations));

    /// <summary>The lowest few in Hz, a rigid turn as 0.</summary>
    public double[] Frequencies(int count) =>
        [
            .. (beam.TurnsFreely ? WaveNumbers.Prepend(0) : WaveNumbers)
                .Take(count)
                .Select(beta => beta * beta * beam.UnitRate / Math.Tau),
        ];

    /// <summary>Of a mode, at each distance from the root. It has any size, and leaves the root upwards.</summary>
    public Func<double, Deflection> Shape(double beta)
    {
        Vector<double> mix = Conditions(beta).Svd().VT.Row(3);
        double perMetre = beta / beam.Length;
        double Derivative(int order, double distance) =>
            Math.Pow(perMetre, order) * Numbers.Dot(mix.AsArray(), Waves(beta, distance / beam.Length, order));
        mix *= Derivative(beam.IsClamped ? 2 : 1, 0) < 0 ? -1 : 1;
        return distance => new Deflection(Derivative(0, distance), Derivative(1, distance), Derivative(2, distance));
    }

    // A derivative of the four by βs.
    private static double[] Waves(double beta, double share, int order)
    {
        var (sin, cos) = Math.SinCos(beta * share + order * Math.PI / 2);
        return [sin, cos, Math.Pow(-1, order) * Math.Exp(-beta * share), Math.Exp(-beta * (1 - share))];
    }

    private double Determinant(double beta) => Conditions(beta).Determinant();

    // A row for each: the root's place and moment, and the tip's moment and shear.
    private Matrix<double> Conditions(double beta)
    {
        double inertia = beam.Mass * beam.Length * beam.Length;
        double load = beam.TipMass / beam.Mass * beta;
        double lever = load * beta * beam.LoadOffset / beam.Length;
        double spin = (beam.LoadInertia + beam.TipMass * Numbers.Square(beam.LoadOffset)) / inertia * Math.Pow(beta, 3);
        var (onSlope, onMoment) = Holding(beta);
        double[][] root = Numbers.Generate(3, order => Waves(beta, 0, order));
        double[][] tip = Numbers.Generate(4, order => Waves(beta, 1, order));
        return CreateMatrix.DenseOfRowArrays(
            root[0],
            Numbers.Generate(4, i => onSlope * root[1][i] - onMoment * root[2][i]),
            Numbers.Generate(4, i => tip[2][i] - lever * tip[0][i] - spin * tip[1][i]),
            Numbers.Generate(4, i => tip[3][i] + load * tip[0][i] + lever * tip[1][i])
        );
    }

    // The mounting's dynamic stiffness as a quotient, since it is infinite at some frequencies.
    private (double Above, double Below) Holding(double beta)
    {
        if (beam.IsClamped)
            return (1, 0);
        double unit = beam.Stiffness * beta / beam.Length;
        double rotor = (beam.Bearing.Stiffness - beam.RotorInertia * Math.Pow(beta * beta * beam.UnitRate, 2)) / unit;
        double below = beam.Coupling is { } coupling ? 1 + rotor * unit / coupling.Stiffness : 1;
        double size = double.Hypot(rotor, below);
        return (rotor / size, below / size);
    }
}
