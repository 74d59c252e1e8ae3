namespace CableFit.Core.Statics;

/// <summary>The curve y = a·cosh(x/a) of a limp, uniform cable between two points.</summary>
internal static class ContinuousCatenary
{
    // Below this, ln(sinh z / z) loses its digits, and three terms of its series are exact to the last bit.
    private const double SmallArgument = 0.02;

    /// <summary>
    /// The parameter a, which is the horizontal tension over the weight per length: 0 for no span, infinite when taut.
    /// </summary>
    public static double Parameter(double length, double span, double rise)
    {
        LinkCatenary.RequireReach(length, new Point(span, rise));
        span = Math.Abs(span);
        if (span == 0)
            return 0;
        double excess = Math.Sqrt(Math.Max(0, (length - rise) * (length + rise))) / span - 1;
        if (excess <= 0)
            return double.PositiveInfinity;

        // sinh(z)/z = 1 + excess with z = span/2a, solved in logarithms so that neither extreme overflows or cancels.
        double target = Math.Log(1 + excess);
        double logZ = RisingRoot.Find(
            u => LogSinhRatio(Math.Exp(u), target),
            Math.Log(Math.Sqrt(6 * target) + target),
            1
        );
        return span / (2 * Math.Exp(logZ));
    }

    private static (double Value, double Slope) LogSinhRatio(double z, double target) =>
        z < SmallArgument
            ? (z * z / 6 - Math.Pow(z, 4) / 180 + Math.Pow(z, 6) / 2835 - target, z * z / 3)
            : (z + Math.Log((1 - Math.Exp(-2 * z)) / (2 * z)) - target, z / Math.Tanh(z) - 1);
}
