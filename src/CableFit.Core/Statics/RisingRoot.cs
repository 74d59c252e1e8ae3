namespace CableFit.Core.Statics;

/// <summary>The zero of a rising function, to the last bits and with no bracket known.</summary>
internal static class RisingRoot
{
    /// <summary>Newton's method, with strides that double until the zero is bracketed and with bisection from then on.</summary>
    public static double Find(Func<double, (double Value, double Slope)> function, double guess, double stride)
    {
        double low = double.NegativeInfinity,
            high = double.PositiveInfinity,
            x = guess,
            lastStep = double.PositiveInfinity;
        double resolution = 1e-15 * stride;
        for (int iteration = 0; iteration < 300; iteration++)
        {
            var (value, slope) = function(x);
            if (value == 0 || double.IsNaN(value))
                break;
            (low, high) = value < 0 ? (x, high) : (low, x);
            double next = x - value / slope,
                step = Math.Abs(next - x);
            if (step <= resolution + 1e-15 * Math.Abs(x))
                break;
            if (double.IsInfinity(high - low))
            {
                if (!(step <= stride && slope > 0))
                    next = x - Math.Sign(value) * stride;
                stride *= 2;
            }
            else if (!(next > low && next < high && step < 0.7 * lastStep))
            {
                next = (low + high) / 2;
                if (high - low <= resolution + 1e-15 * Math.Abs(x))
                    break;
            }
            (lastStep, x) = (Math.Abs(next - x), next);
        }
        return x;
    }
}
