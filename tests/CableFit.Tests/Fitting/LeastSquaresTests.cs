using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Tests.Fitting;

/// <summary>
/// The models of NIST StRD's harder problems, from far starting points. The data are simulated:
/// the answer's curve plus residuals made orthogonal to its derivatives, so that the answer is known and the misfit is
/// not zero.
/// </summary>
public class LeastSquaresTests
{
    private static readonly Dictionary<string, Problem> Problems = new()
    {
        ["MGH09"] = new(
            (b, x) => b[0] * (x * x + x * b[1]) / (x * x + x * b[2] + b[3]),
            [25, 39, 41.5, 39],
            [0.19280693458, 0.19128232873, 0.12305650693, 0.13606233068],
            0.0625,
            4
        ),
        ["MGH10"] = new(
            (b, x) => b[0] * Math.Exp(b[1] / (x + b[2])),
            [2, 400000, 25000],
            [5.6096364710e-3, 6181.3463463, 345.22363462],
            50,
            125
        ),
        ["BoxBOD"] = new((b, x) => b[0] * (1 - Math.Exp(-b[1] * x)), [1, 1], [213.80940889, 0.54723748542], 1, 10),
        ["Rat43"] = new(
            (b, x) => b[0] / Math.Pow(1 + Math.Exp(b[1] - b[2] * x), 1 / b[3]),
            [100, 10, 1, 1],
            [699.6415127, 5.2771253025, 0.75962938329, 1.2792483859],
            1,
            15
        ),
        ["Eckerle4"] = new(
            (b, x) => b[0] / b[1] * Math.Exp(-0.5 * Numbers.Square((x - b[2]) / b[1])),
            [1, 10, 500],
            [1.5543827178, 4.0888321754, 451.54121844],
            400,
            500
        ),
        ["Bennett5"] = new(
            (b, x) => b[0] * Math.Pow(b[1] + x, -1 / b[2]),
            [-2000, 50, 0.8],
            [-2523.5058043, 46.736564644, 0.93218483193],
            7.4,
            12.3
        ),
        ["Thurber"] = new(
            (b, x) => (b[0] + x * (b[1] + x * (b[2] + x * b[3]))) / (1 + x * (b[4] + x * (b[5] + x * b[6]))),
            [1000, 1000, 400, 40, 0.7, 0.3, 0.03],
            [1288.13968, 1491.0792535, 583.23836877, 75.416644291, 0.96629502864, 0.39797285797, 0.049727297349],
            -3.067,
            2.2
        ),
    };

    public static TheoryData<string> Names => [.. Problems.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ReachesTheKnownAnswerFromTheFarStart(string name)
    {
        var (curve, start, answer, from, to) = Problems[name];
        double[] xs = Numbers.Spaced(from, to, 40);
        double[] Curve(double[] b) => Array.ConvertAll(xs, x => curve(b, x));

        // In logarithms and with a largest stride, as a fit's own parameters are.
        Axis[] axes = Array.ConvertAll(answer, _ => Axis.Unbounded(1));
        double[] Logarithms(double[] b) => Array.ConvertAll(b, value => Math.Log(Math.Abs(value)));
        double[] Values(double[] logarithms) =>
            [.. logarithms.Zip(start, (logarithm, first) => Math.Sign(first) * Math.Exp(logarithm))];
        var derivatives = Matrix<double>.Build.DenseOfColumnArrays(
            new SmallProblem(at => Curve(Values(at)), axes).Linearize(Logarithms(answer))![0].Derivatives
        );
        var random = new Random(1);
        var noise = Vector<double>.Build.Dense(xs.Length, _ =>
            1e-4 * Curve(answer).Max(Math.Abs) * random.Gaussian().X
        );
        double[] ys =
        [
            .. Curve(answer).Zip(noise - derivatives * derivatives.QR().Solve(noise), (y, residual) => y + residual),
        ];

        var problem = new SmallProblem(at => [.. Curve(Values(at)).Zip(ys, (model, y) => model - y)], axes);
        Optimum optimum = new LevenbergMarquardt(
            problem,
            new StopRule(5000) { ValueTolerance = 1e-14, PointTolerance = 1e-13 }
        ).Minimize(Logarithms(start));
        Assert.Equal(StopReason.Converged, optimum.Reason);
        Assert.All(answer.Zip(Values(optimum.Point)), pair => Check.Near(pair.First, pair.Second, 1e-5));
    }

    [Fact]
    public void StopsOnABoundWithTheOtherUnknownStillBest()
    {
        var problem = new SmallProblem(
            p => [10 * (p[1] - p[0] * p[0]), 1 - p[0]],
            [new Axis(-2, 0.5, 1), Axis.Unbounded(1)]
        );
        Check.Same([0.5, 0.25], new LevenbergMarquardt(problem, new StopRule(100)).Minimize([-1.2, 1]).Point, 1e-7);
    }

    [Fact]
    public void ASearchThatCanTakeNoStepHasStalled()
    {
        var flat = new SmallProblem(_ => [1, 2], [Axis.Unbounded(1)]);
        Assert.Equal(StopReason.Stalled, new LevenbergMarquardt(flat, new StopRule(100)).Minimize([0]).Reason);
        Assert.Equal(
            StopReason.Stalled,
            new LevenbergMarquardt(new Misleading(), new StopRule(100)).Minimize([0]).Reason
        );
    }

    /// <summary>Its derivatives have the wrong sign.</summary>
    private sealed class Misleading : ILeastSquaresProblem
    {
        public Axis[] Axes => [Axis.Unbounded(1)];

        public double[] Costs(double[][] points) => Array.ConvertAll(points, p => 3 * Numbers.Square(p[0] - 1));

        public ResidualBlock[] Linearize(double[] p) =>
            [
                new(
                    [p[0] - 1, p[0] - 1, p[0] - 1],
                    [0],
                    [
                        [-1, -1, -1],
                    ]
                ),
            ];
    }

    private sealed record Problem(
        Func<double[], double, double> Curve,
        double[] Start,
        double[] Answer,
        double From,
        double To
    );
}
