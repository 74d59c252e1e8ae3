namespace CableFit.Core.Observation;

/// <summary>What the tracks say about their own noise, with no model.</summary>
internal static class TrackNoise
{
    /// <summary>The mean distance that noise alone puts a point off by, in its standard deviations: √(π/2).</summary>
    public const double MeanDistance = 1.25;

    /// <summary>Below this many times the noise's, an error says nothing against a model.</summary>
    public const double ClearlyAbove = 2;

    /// <summary>An error of this many times the noise's cannot come from a wrong estimate of the noise.</summary>
    public const double FarAbove = 4;

    private const double MedianOfHalfNormal = 0.6745;

    // A median over about this many points is exact to a percent, so longer tracks are sampled.
    private const int SampledPoints = 20_000;

    // The rows on each side that a point is compared with.
    private const int Neighbours = 3,
        Window = 2 * Neighbours + 1;

    // In standard deviations of the noise: a spike steps farther than this both ways, and lies this far off its window.
    private const double SpikeStep = 5,
        SpikeOffset = 4;

    // In usual steps: how far motion alone takes a point from its window's median, and more for each row off its
    // middle.
    private const double MotionAllowance = 2,
        AllowancePerRow = 1.5;

    // A little below the median, since a spike brings two long steps into its window.
    private const double UsualStepQuantile = 0.4;

    // People are shown only jumps that are three times a spike's size, and in a picture only those that an eye can see.
    private const double JumpInNoise = 3,
        LeastJumpPixels = 2;

    // The first and last rows have neighbours on one side only, and speeding up looks like a jump there.
    private const int EdgeRows = 2;

    private static readonly int[] Offsets = [.. Enumerable.Range(-Neighbours, Window).Where(offset => offset != 0)];

    /// <summary>
    /// The standard deviation of one coordinate, from how far each point lies off the polynomial through its six
    /// neighbours.
    /// </summary>
    public static double Of(Tracks tracks)
    {
        var errors = new List<double>();
        int stride = 1 + tracks.Points.Length / SampledPoints;
        for (int row = Neighbours; row < tracks.Rows - Neighbours; row += stride)
        {
            double[] weights = LagrangeWeights(
                Array.ConvertAll(Offsets, offset => tracks.Times[row + offset] - tracks.Times[row])
            );
            double noiseGain = Math.Sqrt(1 + Numbers.Dot(weights, weights));
            for (int marker = 0; marker < tracks.Markers; marker++)
            {
                Point error = tracks[row, marker];
                for (int k = 0; k < Offsets.Length; k++)
                    error -= weights[k] * tracks[row + Offsets[k], marker];
                errors.Add(Math.Abs(error.X) / noiseGain);
                errors.Add(Math.Abs(error.Y) / noiseGain);
            }
        }
        double median = errors.Median();
        return double.IsNaN(median) ? 0 : median / MedianOfHalfNormal;
    }

    public static double[] ByMarker(Tracks tracks) =>
        Numbers.Generate(tracks.Markers, marker => Of(tracks.OneMarker(marker)));

    /// <summary>Point by point, whether it jumps so far out of its own path that someone should look at it.</summary>
    public static bool[] Jumps(Tracks tracks, bool isPicture)
    {
        Tracks calm = WithoutSpikes(tracks, Math.Max(JumpInNoise * Of(tracks), isPicture ? LeastJumpPixels : 0));
        bool IsInner(int row) => row >= EdgeRows && row < tracks.Rows - EdgeRows;
        return Numbers.Generate(tracks.Points.Length, i =>
            tracks.Points[i].IsSeen && !calm.Points[i].IsSeen && IsInner(i / tracks.Markers)
        );
    }

    /// <summary>The tracks without the points that jump out of their own path.</summary>
    public static Tracks WithoutSpikes(Tracks tracks, double noise)
    {
        Point[] points = [.. tracks.Points];
        for (int marker = 0; marker < tracks.Markers; marker++)
        {
            Point[] path = tracks.Path(marker);
            int[] seen = [.. Enumerable.Range(0, path.Length).Where(row => path[row].IsSeen)];
            foreach (int spike in Spikes(Array.ConvertAll(seen, row => path[row]), noise))
                points[seen[spike] * tracks.Markers + marker] = Point.Unseen;
        }
        return tracks.With(points);
    }

    // Of the values at these lags, for the polynomial through them at a lag of zero.
    private static double[] LagrangeWeights(double[] lags) =>
        Array.ConvertAll(lags, own =>
            lags.Where(other => other != own).Aggregate(1.0, (product, other) => product * other / (other - own))
        );

    private static IEnumerable<int> Spikes(Point[] path, double noise)
    {
        if (path.Length < Window)
            yield break;
        double[] steps = Numbers.Generate(path.Length - 1, i => path[i].DistanceTo(path[i + 1]));
        for (int i = 0; i < path.Length; i++)
        {
            if (Math.Min(steps[Math.Max(i - 1, 0)], steps[Math.Min(i, steps.Length - 1)]) <= SpikeStep * noise)
                continue;
            int first = Math.Clamp(i - Neighbours, 0, path.Length - Window);
            int offMiddle = Math.Abs(first + Neighbours - i);
            double usualStep = steps[first..(first + Window - 1)].Quantile(UsualStepQuantile);
            double allowed = SpikeOffset * noise + (MotionAllowance + AllowancePerRow * offMiddle) * usualStep;
            if (path[i].DistanceTo(Point.Median(path[first..(first + Window)])) > allowed)
                yield return i;
        }
    }
}
