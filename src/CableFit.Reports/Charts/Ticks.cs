using ScottPlot.TickGenerators;

namespace CableFit.Reports.Charts;

/// <summary>Where an axis has its ticks, and how they are labelled.</summary>
internal static class Ticks
{
    // Below this, a tick is zero but for rounding. Outside the other two, its label is shorter with an exponent.
    private const double NearlyZero = 1e-14;
    private const double LeastPlain = 1e-4;
    private const double MostPlain = 1e6;

    // In decades. Under the first, too few of 1, 2 and 5 would be in view; over the second, too many.
    private const double NarrowSpan = 0.8;
    private const double WideSpan = 2.2;

    // In decades, so that an axis of equal values still has a step.
    private const double LeastSpan = 1e-6;

    // About this many labels fit on an axis, and one more is tried at each end.
    private const int UsualTicks = 6;
    private const int TicksTried = UsualTicks + 2;

    // A step of 1, 2 or 5 times a power of ten is taken if it leaves no more than this many intervals.
    private const int MostIntervals = 5;

    public static string Label(double value)
    {
        if (Math.Abs(value) < NearlyZero)
            return "0";
        return value.ToString(
            Math.Abs(value) is < LeastPlain or >= MostPlain ? "0.###e0" : "G6",
            CultureInfo.InvariantCulture
        );
    }

    /// <summary>Round values between two logarithms.</summary>
    public static NumericManual Logarithmic(double low, double high)
    {
        double span = Math.Max(high - low, LeastSpan);
        IEnumerable<double> values =
            span < NarrowSpan ? EvenSteps(Math.Pow(10, low), Math.Pow(10, low + span)) : ByDecades(low, span);
        var ticks = new NumericManual();
        foreach (double value in values.Where(value => Math.Log10(value) >= low && Math.Log10(value) <= high))
            ticks.AddMajor(Math.Log10(value), Label(value));
        return ticks;
    }

    private static double[] EvenSteps(double from, double to)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10((to - from) / MostIntervals)));
        double[] multiples = [2, 5];
        double step = unit * multiples.FirstOrDefault(multiple => (to - from) / unit <= MostIntervals * multiple, 10);
        return Numbers.Generate(TicksTried, i => (Math.Floor(from / step) + i) * step);
    }

    private static IEnumerable<double> ByDecades(double low, double span)
    {
        double stride = Math.Ceiling(span / UsualTicks);
        double[] leads = span > WideSpan ? [1] : [1, 2, 5];
        double[] powers = Numbers.Generate(TicksTried, i => Math.Pow(10, Math.Floor(low) + i * stride));
        return powers.SelectMany(power => leads.Select(lead => lead * power));
    }
}
