namespace CableFit.Core.Numerics;

/// <summary>The zero of a rising function.</summary>
internal static class RisingRoot
{
    // A few units in the last place of a double.
    private const double Precision = 1e-15;

    // A Newton step must shrink by this much, or halving the bracket gains more.
    private const double LeastShrinking = 0.7;

    // Enough to double a stride across the whole range of a logarithm, and then to halve it down to the last bit.
    private const int MostIterations = 300;

    /// <summary>
    /// To the last bits, with no bracket known: Newton's method, with strides that double until the zero is bracketed
    /// and with bisection from then on.
    /// </summary>
    public static double Find(Func<double, (double Value, double Slope)> function, double guess, double stride)
    {
        var (low, high) = (double.NegativeInfinity, double.PositiveInfinity);
        double x = guess;
        double lastStep = double.PositiveInfinity;
        double leastResolution = Precision * stride;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            var (value, slope) = function(x);
            if (value == 0 || double.IsNaN(value))
                break;
            (low, high) = value < 0 ? (x, high) : (low, x);
            double next = x - value / slope;
            double step = Math.Abs(next - x);
            double resolution = leastResolution + Precision * Math.Abs(x);
            if (step <= resolution)
                break;
            if (double.IsInfinity(high - low))
            {
                if (!(step <= stride && slope > 0))
                    next = x - Math.Sign(value) * stride;
                stride *= 2;
            }
            else if (!(next > low && next < high && step < LeastShrinking * lastStep))
            {
                next = (low + high) / 2;
                if (high - low <= resolution)
                    break;
            }
            lastStep = Math.Abs(next - x);
            x = next;
        }
        return x;
    }

    /// <summary>A bracket no wider than asked, by bisection alone. The function may jump.</summary>
    public static Interval Bisect(Func<double, double> function, Interval bracket, double width)
    {
        while (bracket.High - bracket.Low > width)
        {
            double middle = (bracket.Low + bracket.High) / 2;
            bracket = function(middle) < 0 ? bracket with { Low = middle } : bracket with { High = middle };
        }
        return bracket;
    }
}
