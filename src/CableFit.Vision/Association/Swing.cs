namespace CableFit.Vision.Association;

/// <summary>Tells what swings from what stands, trembles or passes by.</summary>
internal static class Swing
{
    // A path has changed sides once it is this share of its travel past its middle, which noise never takes it.
    private const double SideShare = 0.3;

    // Two whole swings are as good as any number.
    private const int EnoughCrossings = 4;

    // A shadow, a glint or another marker of the same cable keeps step with it at least this well.
    private const double InStep = 0.85;

    // Of the taken one's merit: a thing that the user may point at, and one that is worth telling them of.
    public const double EligibleShare = 0.05,
        RivalShare = 0.3;

    /// <summary>How far a path swings, in its own units, and less if it is rarely seen or rarely turns back.</summary>
    public static double Of(Point[] path)
    {
        double[] seen = [.. Along(path).Where(double.IsFinite)];
        if (seen.Length < 2)
            return 0;
        double travel = seen.Select(Math.Abs).Quantile(Tracks.NearlyLargest);
        int[] sides = [.. seen.Where(place => Math.Abs(place) > SideShare * travel).Select(Math.Sign)];
        int crossings = sides.Zip(sides.Skip(1)).Count(pair => pair.First != pair.Second);
        return travel * seen.Length / path.Length * (1 + Math.Min(crossings, EnoughCrossings)) / (1 + EnoughCrossings);
    }

    /// <summary>That of the marker that swings most.</summary>
    public static double Of(Tracks tracks) =>
        Enumerable.Range(0, tracks.Markers).Max(marker => Of(tracks.Path(marker)));

    /// <summary>Whether two paths are one thing's. Those that are never seen together may be, too.</summary>
    public static bool AreInStep(Point[] one, Point[] other)
    {
        var both = Along(one).Zip(Along(other)).Where(pair => double.IsFinite(pair.First + pair.Second)).ToArray();
        double correlation = MathNet.Numerics.Statistics.Correlation.Pearson(
            both.Select(pair => pair.First),
            both.Select(pair => pair.Second)
        );
        return !(Math.Abs(correlation) < InStep);
    }

    // From its middle, in the direction in which it goes farthest.
    private static double[] Along(Point[] path)
    {
        Point middle = Point.Median(path);
        Point axis = Point.MainAxis(Array.FindAll(path, point => point.IsSeen));
        return Array.ConvertAll(path, point => (point - middle).Dot(axis));
    }
}
