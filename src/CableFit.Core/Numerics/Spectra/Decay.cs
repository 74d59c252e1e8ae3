namespace CableFit.Core.Numerics;

/// <summary>One whole swing of a movement that dies down.</summary>
/// <param name="Amplitude">Half the way from one turning point to the next.</param>
/// <param name="Frequency">In Hz.</param>
/// <param name="DampingRatio">That of a linear damper which would take as much of the amplitude.</param>
internal readonly record struct Cycle(double Amplitude, double Frequency, double DampingRatio);

/// <summary>
/// Frequency and decay, swing by swing. A linear model keeps both the same; friction and drag do not.
/// </summary>
internal static class Decay
{
    // The width of the Gaussian smoothing, as a share of the period. It leaves a third of a mode three times as quick.
    private const double SmoothingShare = 1.0 / 12;

    // In widths. Farther samples weigh less than a hundredth.
    private const double SmoothingReach = 3;

    // A smaller movement back is no turn: this many times the noise, or this share of the whole range.
    private const double LeastTurnInNoise = 3,
        LeastTurnShare = 0.02;

    /// <summary>
    /// Of a path along its main direction. A cycle begins at every turning point, so they overlap by half.
    /// </summary>
    /// <param name="times">Ascending.</param>
    /// <param name="path">With gaps, if need be.</param>
    /// <param name="period">About that of the swing.</param>
    /// <param name="noise">The standard deviation of a coordinate.</param>
    public static Cycle[] Of(double[] times, Point[] path, double period, double noise)
    {
        Point axis = Point.MainAxis([.. path.Where(point => point.IsSeen)]);
        if (Spectrum.Resampled(times, Array.ConvertAll(path, axis.Dot)) is not { } samples)
            return [];
        double interval = (times[^1] - times[0]) / (samples.Length - 1);
        double width = SmoothingShare * period;
        double[] smooth = Smoothed(samples, width / interval);
        if (smooth.Length == 0)
            return [];
        int[] turns = Turns(smooth, Math.Max(LeastTurnInNoise * noise, LeastTurnShare * (smooth.Max() - smooth.Min())));
        double[] ends = Array.ConvertAll(turns, turn => Spectrum.Vertex(smooth, turn).Height);
        double[] halves = Array.ConvertAll(ends.Differences(), stroke => Math.Abs(stroke) / 2);

        // A turning point is flat, so the time of a stroke is taken where it is halfway.
        double[] middles = Numbers.Generate(halves.Length, i =>
            Crossing(smooth, turns[i], (ends[i] + ends[i + 1]) / 2)
        );
        return Numbers.Generate(Math.Max(0, halves.Length - 2), i =>
        {
            double frequency = 1 / (interval * (middles[i + 2] - middles[i]));
            double left = Math.Exp(-Numbers.Square(Math.Tau * frequency * width) / 2);
            double decrement = Math.Log(halves[i] / halves[i + 2]);
            return new Cycle(halves[i + 1] / left, frequency, decrement / double.Hypot(Math.Tau, decrement));
        });
    }

    // Without the ends, where the window would reach past the samples.
    private static double[] Smoothed(double[] samples, double width)
    {
        int side = (int)Math.Min(Math.Ceiling(SmoothingReach * width), samples.Length);
        double[] weights = Numbers.Generate(2 * side + 1, i => Math.Exp(-Numbers.Square((i - side) / width) / 2));
        double whole = weights.Sum();
        return Numbers.Generate(Math.Max(0, samples.Length - 2 * side), i =>
            Numbers.Dot(weights, samples.AsSpan(i, weights.Length)) / whole
        );
    }

    // The highest and lowest samples in turn, each with a clear movement on both sides.
    private static int[] Turns(double[] values, double least)
    {
        var turns = new List<int>();
        var (highest, lowest, direction) = (0, 0, 0);
        for (int i = 1; i < values.Length; i++)
        {
            (highest, lowest) = (values[i] > values[highest] ? i : highest, values[i] < values[lowest] ? i : lowest);
            int now = direction;
            if (direction >= 0 && values[highest] - values[i] > least)
                now = -1;
            else if (direction <= 0 && values[i] - values[lowest] > least)
                now = 1;
            if (now == direction)
                continue;
            if (direction != 0)
                turns.Add(now < 0 ? highest : lowest);
            (highest, lowest, direction) = (i, i, now);
        }
        return [.. turns];
    }

    // In samples: where the values next pass a level.
    private static double Crossing(double[] values, int from, double level)
    {
        int after = from + 1;
        bool beginsAbove = values[from] > level;
        while (after < values.Length - 1 && (values[after] > level) == beginsAbove)
            after++;
        return after - (values[after] - level) / (values[after] - values[after - 1]);
    }
}
