namespace CableFit.Core.Observation;

/// <summary>Tracks at any time, between their rows and across short gaps.</summary>
internal sealed class MarkerPaths
{
    // In usual steps between a marker's sightings: the longest that four of them may take, and how far past the
    // last one it still counts as seen. One missing row is bridged.
    private const double LongestStretch = 4.5,
        LongestReach = 0.01;

    private readonly double[][] times;
    private readonly Point[][] points;
    private readonly double[] steps;

    public MarkerPaths(Tracks tracks)
    {
        int[][] seen = Numbers.Generate(tracks.Markers, marker =>
            Enumerable.Range(0, tracks.Rows).Where(row => tracks[row, marker].IsSeen).ToArray()
        );
        times = Array.ConvertAll(seen, rows => Array.ConvertAll(rows, row => tracks.Times[row]));
        points = Numbers.Generate(tracks.Markers, marker => Array.ConvertAll(seen[marker], row => tracks[row, marker]));
        steps = Array.ConvertAll(times, own => own.Differences().Median());
    }

    /// <summary>Whether a marker was seen so near to a time that <see cref="At"/> can be believed.</summary>
    public bool Covers(double time, int marker)
    {
        double[] own = times[marker];
        if (own.Length < Cubic.Points)
            return false;
        int first = Cubic.FirstKnot(own, time);
        var (from, to, reach) = (own[first], own[first + Cubic.Points - 1], LongestReach * steps[marker]);
        return (to - from < LongestStretch * steps[marker] && time > from && time < to)
            || own.AsSpan(first, Cubic.Points).ToArray().Any(seen => Math.Abs(seen - time) < reach);
    }

    public Point At(double time, int marker) => Cubic.At(times[marker], points[marker], time);

    /// <summary>Unseen unless it is covered.</summary>
    public Point SeenAt(double time, int marker) => Covers(time, marker) ? At(time, marker) : Point.Unseen;
}
