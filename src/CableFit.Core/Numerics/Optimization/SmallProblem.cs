namespace CableFit.Core.Numerics;

/// <summary>
/// Least squares on a plain function of unknowns of order one that is cheap to call, with derivatives by central
/// differences.
/// </summary>
internal sealed record SmallProblem(Func<double[], double[]> Residuals, Axis[] Axes) : ILeastSquaresProblem
{
    // Near the cube root of the rounding error, which is best for a central difference.
    private const double Difference = 1e-6;

    public double[] Costs(double[][] points) => Array.ConvertAll(points, point => Residuals(point).Sum(Numbers.Square));

    public ResidualBlock[]? Linearize(double[] point)
    {
        double[] Derivative(int unknown)
        {
            double step = Difference * Math.Max(1, Math.Abs(point[unknown]));
            double[] At(double shift) =>
                Residuals(Numbers.Generate(point.Length, i => point[i] + (i == unknown ? shift : 0)));
            return [.. At(step).Zip(At(-step), (above, below) => (above - below) / (2 * step))];
        }
        double[] residuals = Residuals(point);
        return residuals.All(double.IsFinite)
            ?
            [
                new ResidualBlock(
                    residuals,
                    [.. Enumerable.Range(0, point.Length)],
                    Numbers.Generate(point.Length, Derivative)
                ),
            ]
            : null;
    }
}
