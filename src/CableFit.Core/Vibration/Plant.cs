using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace CableFit.Core.Vibration;

/// <summary>x′ = Ax + Bu and y = Cx, where x is some coordinates and then their rates.</summary>
internal sealed record StateSpace(Matrix<double> A, Matrix<double> B, Matrix<double> C);

/// <summary>One frequency of a Bode plot: the hub's angle and the tip's sideways movement for a unit torque.</summary>
internal readonly record struct Response(double Rate, Complex Hub, Complex Tip);

/// <summary>
/// A planar arm as a linear system, from a torque on its first link to that link's angle and to the tip's sideways
/// movement.
/// </summary>
/// <param name="Mass">In any coordinates.</param>
/// <param name="Damping">In the same coordinates.</param>
/// <param name="Stiffness">In the same coordinates.</param>
/// <param name="Hub">The first link's angle for each coordinate, and so also what the torque does to each.</param>
/// <param name="Tip">The tip's movement for each.</param>
/// <param name="SlowRate">The lowest natural frequency that is not zero, in rad/s.</param>
internal sealed record Plant(
    Matrix<double> Mass,
    Matrix<double> Damping,
    Matrix<double> Stiffness,
    Vector<double> Hub,
    Vector<double> Tip,
    double SlowRate
)
{
    // What rounding leaves of a double root at zero, of an undamped root's real part, and of a root at infinity.
    private const double ZeroShare = 1e-6,
        UndampedShare = 1e-9,
        InfiniteShare = 1e-7;

    /// <summary>The torque on the hub for one of the motor.</summary>
    public double GearRatio { get; init; } = 1;

    /// <summary>Undamped, in Hz, while the hub cannot turn.</summary>
    public double[] FrequenciesIfHeld
    {
        get
        {
            if (Mass.RowCount == 1)
                return [];
            var held = NormalModes.Of(Mass, Stiffness, SlowRate * SlowRate, NormalModes.Keeping(Hub.ToRowMatrix()));
            return Array.ConvertAll(held.Rates, rate => rate / Math.Tau);
        }
    }

    /// <summary>In rad/s, slowest first, each complex pair as two.</summary>
    public Complex[] Poles => Roots(Mass, Damping, Stiffness);

    /// <summary>In the links' absolute angles.</summary>
    public static Plant Of(Modes modes)
    {
        Linearization linear = modes.Linear;
        Point sideways = linear.Rig.Nodes(linear.Pose)[^1].Unit.Normal;
        return new Plant(
            linear.Mass,
            linear.Damping,
            linear.Stiffness(),
            CreateVector.Dense(linear.Size, i => i == 0 ? 1.0 : 0),
            CreateVector.Dense([sideways.X, sideways.Y]) * linear.TipLevers(),
            SlowRateOf(modes)
        );
    }

    /// <summary>In a beam model's own coordinates.</summary>
    public static Plant Of(BeamModel beam, Modes modes) =>
        new(beam.Mass, beam.Damping, beam.Springs, beam.Rotor, beam.Tip, SlowRateOf(modes));

    /// <summary>The same in its lowest few modes, with the damping that couples them.</summary>
    public Plant Cut(Modes modes, int count)
    {
        count = Math.Min(count, modes.All.Length);
        Matrix<double> shapes = modes.Shapes.SubMatrix(0, Mass.RowCount, 0, count);
        return new Plant(
            CreateMatrix.DenseIdentity<double>(count),
            shapes.TransposeThisAndMultiply(Damping * shapes),
            CreateMatrix.DenseDiagonal(count, count, i => Numbers.Square(Math.Tau * modes.All[i].Frequency)),
            Hub * shapes,
            Tip * shapes,
            SlowRate
        )
        {
            GearRatio = GearRatio,
        };
    }

    /// <summary>Of one output: the motions that leave it at zero, whatever torque they need.</summary>
    public Complex[] Zeros(Vector<double> output)
    {
        if (Mass.RowCount == 1)
            return [];
        var (unforced, unseen) = (NormalModes.Keeping(Hub.ToRowMatrix()), NormalModes.Keeping(output.ToRowMatrix()));
        Matrix<double> Reduced(Matrix<double> matrix) => unforced.TransposeThisAndMultiply(matrix * unseen);
        return Roots(Reduced(Mass), Reduced(Damping), Reduced(Stiffness));
    }

    /// <param name="rate">In rad/s.</param>
    public Response At(double rate)
    {
        var movement = CreateMatrix
            .Dense(Mass.RowCount, Mass.RowCount, (i, j) =>
                new Complex(Stiffness[i, j] - rate * rate * Mass[i, j], rate * Damping[i, j])
            )
            .Solve((GearRatio * Hub).ToComplex());
        return new Response(rate, Hub.ToComplex().DotProduct(movement), Tip.ToComplex().DotProduct(movement));
    }

    public StateSpace ToStateSpace()
    {
        int size = Mass.RowCount;
        var factors = Mass.Cholesky();
        return new StateSpace(
            Companion(factors.Solve(Stiffness), factors.Solve(Damping)),
            CreateMatrix.Dense<double>(size, 1).Stack(factors.Solve(GearRatio * Hub.ToColumnMatrix())),
            CreateMatrix.DenseOfRowVectors(Hub, Tip).Append(CreateMatrix.Dense<double>(2, size))
        );
    }

    private static double SlowRateOf(Modes modes) =>
        Math.Tau * modes.All.Select(mode => mode.Frequency).FirstOrDefault(frequency => frequency > 0, 1);

    private static Matrix<double> Companion(Matrix<double> onValues, Matrix<double> onRates)
    {
        int size = onValues.RowCount;
        return CreateMatrix
            .Dense<double>(size, size)
            .Append(CreateMatrix.DenseIdentity<double>(size))
            .Stack(-onValues.Append(onRates));
    }

    // Of det(Ms² + Cs + K), solved for μ in s = σ(1 + 1/μ). The slow roots are then the large ones, and stay exact
    // however fast the fastest is; roots at infinity come out as zero.
    private Complex[] Roots(Matrix<double> mass, Matrix<double> damping, Matrix<double> stiffness)
    {
        double sigma = SlowRate;
        var factors = (sigma * sigma * mass + sigma * damping + stiffness).LU();
        Complex Tidied(Complex root)
        {
            if (root.Magnitude < ZeroShare * sigma)
                return 0;
            bool isUndamped = Math.Abs(root.Real) < UndampedShare * root.Magnitude;
            return isUndamped ? new Complex(0, root.Imaginary) : root;
        }
        return
        [
            .. Companion(factors.Solve(sigma * sigma * mass), factors.Solve(2 * sigma * sigma * mass + sigma * damping))
                .Evd(Symmetricity.Asymmetric)
                .EigenValues.Where(mu => mu.Magnitude > InfiniteShare)
                .Select(mu => Tidied(sigma * (1 + 1 / mu)))
                .OrderBy(root => (root.Magnitude, -root.Imaginary)),
        ];
    }
}
