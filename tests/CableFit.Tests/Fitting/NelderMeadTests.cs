namespace CableFit.Tests.Fitting;

public class NelderMeadTests
{
    [Theory]
    [InlineData(3, 2)]
    [InlineData(-2.805118, 3.131312)]
    [InlineData(-3.779310, -3.283186)]
    [InlineData(3.584428, -1.848126)]
    public void FindsEachZeroOfHimmelblausFunction(double x, double y)
    {
        Optimum optimum = Minimize(
            p => Numbers.Square(p[0] * p[0] + p[1] - 11) + Numbers.Square(p[0] + p[1] * p[1] - 7),
            [4 * Math.Sign(x), 3 * Math.Sign(y)]
        );
        Check.Same([x, y], optimum.Point, 1e-6);
        Assert.Equal(StopReason.Converged, optimum.Reason);
    }

    [Fact]
    public void EqualValuesEitherSideOfTheMinimumDoNotStopIt()
    {
        Optimum optimum = Minimize(p => 1 + p[0] * p[0], [1], new Axis(-1, 1, 2));
        Assert.Equal(0, optimum.Point[0], 1e-6);
        Assert.Equal(StopReason.Converged, optimum.Reason);
    }

    [Fact]
    public void APlateauIsNotCalledConverged()
    {
        Assert.Equal(StopReason.Plateau, Minimize(_ => 7, [1, 2]).Reason);
        Assert.Equal(StopReason.Plateau, Minimize(p => 1 + p[0] * p[0], [1, 2]).Reason);
        Assert.Equal(StopReason.Rejected, Minimize(_ => double.NaN, [1, 2]).Reason);
    }

    [Fact]
    public void StaysWithinItsBoundsAndSlidesAlongThem()
    {
        Optimum optimum = Minimize(
            p => p.All(x => x is >= -2 and <= 0.5) ? Rosenbrock(p) : throw new InvalidOperationException(),
            [-1.2, 0.5],
            new Axis(-2, 0.5, 0.5)
        );
        Check.Same([0.5, 0.25], optimum.Point, 1e-6);
    }

    [Fact]
    public void StepsAroundPointsThatHaveNoValue() =>
        Check.Same([1, 1], Minimize(p => p[0] > 1.05 ? double.NaN : Rosenbrock(p), [-1.2, 1]).Point, 1e-6);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void KeepsTheBestPointHoweverItStops(bool isInterrupted)
    {
        using var interruption = new CancellationTokenSource();
        var values = new List<double>();
        var rule = new StopRule(25) { Interruption = interruption.Token };
        Optimum optimum = Minimize(
            p =>
            {
                if (isInterrupted && values.Count > 40)
                    interruption.Cancel();
                values.Add(Rosenbrock(p));
                return values[^1];
            },
            [-1.2, 1],
            rule: rule
        );
        Assert.Equal(isInterrupted ? StopReason.Interrupted : StopReason.IterationLimit, optimum.Reason);
        Assert.Equal(values.Min(), optimum.Value);
        Assert.Equal(Rosenbrock(optimum.Point), optimum.Value);
    }

    private static double Rosenbrock(double[] p) => 100 * Numbers.Square(p[1] - p[0] * p[0]) + Numbers.Square(1 - p[0]);

    private static Optimum Minimize(
        Func<double[], double> function,
        double[] start,
        Axis? axis = null,
        StopRule? rule = null
    ) =>
        new NelderMead(
            points => Array.ConvertAll(points, function.Invoke),
            Array.ConvertAll(start, _ => axis ?? Axis.Unbounded(0.5)),
            rule ?? new StopRule(2000)
        ).Minimize(start);
}
