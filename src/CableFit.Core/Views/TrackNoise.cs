namespace CableFit.Core.Views;

/// <summary>What the tracks say about their own noise, with no model.</summary>
internal static class TrackNoise
{
    private const double MedianOfHalfNormal = 0.6745;

    /// <summary>The standard deviation of one coordinate, from how far each point lies off the polynomial through its six neighbours.</summary>
    public static double Of(Tracks tracks)
    {
        var misses = new List<double>();
        int[] offsets = [-3, -2, -1, 1, 2, 3];
        for (int row = 3; row < tracks.Rows - 3; row += 1 + tracks.Points.Length / 20_000)
        {
            double[] lags = Array.ConvertAll(offsets, offset => tracks.Times[row + offset] - tracks.Times[row]);
            double[] weights = Array.ConvertAll(lags, own =>
                lags.Where(other => other != own).Aggregate(1.0, (product, other) => product * other / (other - own))
            );
            double spread = Math.Sqrt(1 + Numbers.Dot(weights, weights));
            for (int marker = 0; marker < tracks.Markers; marker++)
            {
                Point miss = tracks[row, marker];
                for (int k = 0; k < offsets.Length; k++)
                    miss -= weights[k] * tracks[row + offsets[k], marker];
                misses.Add(Math.Abs(miss.X) / spread);
                misses.Add(Math.Abs(miss.Y) / spread);
            }
        }
        double median = misses.Median();
        return double.IsNaN(median) ? 0 : median / MedianOfHalfNormal;
    }

    public static double[] ByMarker(Tracks tracks) =>
        Numbers.Generate(tracks.Markers, marker => Of(tracks.OneMarker(marker)));

    /// <summary>Point by point, whether it jumps so far out of its own path that someone should look at it.</summary>
    public static bool[] Jumps(Tracks tracks, bool isPicture)
    {
        Tracks calm = WithoutSpikes(tracks, Math.Max(3 * Of(tracks), isPicture ? 2 : 0));

        // The first and last rows have neighbours on one side only, and speeding up looks like a jump there.
        return Numbers.Generate(tracks.Points.Length, i =>
            tracks.Points[i].IsSeen
            && !calm.Points[i].IsSeen
            && i / tracks.Markers >= 2
            && i / tracks.Markers < tracks.Rows - 2
        );
    }

    /// <summary>The tracks without the points that jump out of their own path.</summary>
    public static Tracks WithoutSpikes(Tracks tracks, double noise)
    {
        const int Window = 7;
        Point[] points = [.. tracks.Points];
        for (int marker = 0; marker < tracks.Markers; marker++)
        {
            Point[] path = tracks.Path(marker);
            int[] seen = [.. Enumerable.Range(0, path.Length).Where(row => path[row].IsSeen)];
            Point[] kept = Array.ConvertAll(seen, row => path[row]);
            double[] steps = Numbers.Generate(Math.Max(0, kept.Length - 1), i => kept[i].DistanceTo(kept[i + 1]));
            for (int i = 0; i < kept.Length && kept.Length >= Window; i++)
            {
                if (Math.Min(steps[Math.Max(i - 1, 0)], steps[Math.Min(i, steps.Length - 1)]) <= 5 * noise)
                    continue;
                int first = Math.Clamp(i - Window / 2, 0, kept.Length - Window),
                    offCenter = Math.Abs(first + Window / 2 - i);
                double usualStep = steps[first..(first + Window - 1)].Quantile(0.4);
                if (
                    kept[i].DistanceTo(Point.Median(kept[first..(first + Window)]))
                    > 4 * noise + (2 + 1.5 * offCenter) * usualStep
                )
                    points[seen[i] * tracks.Markers + marker] = Point.Unseen;
            }
        }
        return tracks.With(points);
    }
}
