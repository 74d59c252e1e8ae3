namespace CableFit.Core.Estimation;

/// <summary>Holds the stated numbers to what the user has measured.</summary>
/// <param name="Values">Those that a fit may move.</param>
/// <param name="First">The first one's place among the unknowns.</param>
/// <param name="Weight">The residual of a value that is one standard deviation off.</param>
internal sealed record StatedPrior(StatedValue[] Values, int First, double Weight = 0)
{
    public int[] Unknowns => [.. Enumerable.Range(First, Values.Length)];

    /// <summary>Weighted so that its standard deviations cost as much as those of the recordings.</summary>
    /// <remarks>
    /// Errors that last from row to row say less than their number suggests, so the prior weighs more.
    /// </remarks>
    public StatedPrior ScaledTo(Comparison[] comparisons, Point[][] errors)
    {
        if (Values.Length == 0)
            return this;

        double costOfPoint = comparisons.Average(comparison => Numbers.Square(comparison.DeviationResidual));
        double points = comparisons.Sum(comparison => comparison.PointsCounted);
        double independentShare = Persistence.IndependentShare(Persistence.Of(comparisons, errors));
        return this with { Weight = Math.Sqrt(costOfPoint / Math.Max(independentShare, 1 / points)) };
    }

    public double[] Residuals(double[] point) => Numbers.Generate(Values.Length, i => Slope(i) * point[First + i]);

    /// <summary>Of one value's residual, by its coordinate.</summary>
    public double Slope(int value) => Weight * Values[value].Emphasis * Values[value].PriorSlope;

    public ResidualBlock Linearize(double[] point)
    {
        double[] Column(int value) => Numbers.Generate(Values.Length, row => row == value ? Slope(value) : 0);
        return new ResidualBlock(Residuals(point), Unknowns, Numbers.Generate(Values.Length, Column));
    }
}
