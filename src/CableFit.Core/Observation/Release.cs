using MathNet.Numerics;

namespace CableFit.Core.Observation;

/// <summary>The instant at which a cable at rest begins to move.</summary>
/// <param name="Time">It may lie between frames.</param>
/// <param name="WasHeld">False if the recording begins so near it that it could as well be the top of a swing.</param>
internal sealed record Release(double Time, bool WasHeld)
{
    // This many rows in a run are needed for a place at rest, or for having left it, since one or two may be outliers.
    private const int RunOfRows = 3;

    // Nearly the farthest that any marker goes, but not an outlier's distance.
    private const double SwingQuantile = 0.98;

    // The acceleration is about constant over the first eighth of the swing. Noisy tracks need a longer part, well
    // clear of their noise, but never most of the swing.
    private const double EarlyShare = 0.12,
        EarlyInNoise = 12,
        LongestEarlyShare = 0.6;

    // One more than a parabola has unknowns.
    private const int FewestRows = 4;

    // The instant is looked for on a coarse grid, and then on a fine one within a step of the best.
    private const int CoarseTimes = 200,
        FineTimes = 100;

    // A misfit may exceed another by chance: by ten variances of the noise, and by 2% of the travel for the swing's
    // curve.
    private const double ChanceInVariances = 10,
        ChanceShare = 0.02;

    // A fit that is twice as bad as a plain parabola's is the wrong description.
    private const double WorseRatio = 2;

    // As shares of the time in motion: how long before the first row a release may lie, and how long a hold must last.
    private const double EarliestShare = 0.5,
        ShortestHoldShare = 0.3;

    // A hold also shows in at least two rows.
    private const int ShortestHoldRows = 2;

    /// <summary>
    /// Fits "still, then evenly accelerating" to the marker that leaves first. Null if the cable is moving from the
    /// start.
    /// </summary>
    public static Release? Find(Tracks tracks, double noise)
    {
        // Rows in which nothing is seen are no hold. Tracks in space begin with such rows if a camera started late.
        tracks = tracks.Slice(tracks.FirstSeenRow(), tracks.Rows);
        if (EarlyMotion(tracks, noise) is not var (times, travel, distance))
            return null;
        var (end, interval) = (times[^1], tracks.Interval);
        double Misfit(double release) => HingeMisfit(times, travel, release);
        double latest = end - interval / 2;
        double step = end / (CoarseTimes / 2);
        double coarse = Numbers.Spaced(-end, latest, CoarseTimes).MinBy(Misfit);
        double time = Numbers.Spaced(coarse - step, Math.Min(coarse + step, latest), FineTimes).MinBy(Misfit);

        // A parabola with no still part describes a cable that passes through the top of its swing.
        Func<double, double> parabola = Fit.PolynomialFunc(times, travel, 2);
        double ifSwinging = times.Zip(travel, (t, moved) => Numbers.Square(parabola(t) - moved)).Sum();
        double ifReleased = Misfit(time);
        double chance = ChanceInVariances * noise * noise + Numbers.Square(ChanceShare * distance);
        double inMotion = end - time;
        if (time < -EarliestShare * inMotion || ifReleased > WorseRatio * ifSwinging + chance)
            return null;
        bool wasHeld =
            time > Math.Max(ShortestHoldRows * interval, ShortestHoldShare * inMotion)
            && ifReleased + chance < ifSwinging;
        return new Release(tracks.Times[0] + Math.Max(0, time), wasHeld);
    }

    // How far the leading marker has gone in each row until it is clearly away, with the times from the first row.
    private static (double[] Times, double[] Travel, double Distance)? EarlyMotion(Tracks tracks, double noise)
    {
        Point[] rest = Numbers.Generate(tracks.Markers, marker =>
            Point.Median(tracks.Path(marker).Where(point => point.IsSeen).Take(RunOfRows))
        );
        double Moved(int row, int marker) =>
            tracks[row, marker].IsSeen ? tracks[row, marker].DistanceTo(rest[marker]) : 0;
        int Leader(int row) => Enumerable.Range(0, tracks.Markers).MaxBy(marker => Moved(row, marker));
        double[] farthest = Numbers.Generate(tracks.Rows, row => Moved(row, Leader(row)));
        double swing = farthest.Quantile(SwingQuantile);
        double distance = Math.Min(Math.Max(EarlyShare * swing, EarlyInNoise * noise), LongestEarlyShare * swing);
        bool StaysAway(int row) => farthest.Skip(row).Take(RunOfRows).All(moved => moved > distance);
        int away = Enumerable.Range(0, tracks.Rows - RunOfRows + 1).FirstOrDefault(StaysAway);
        int last = Math.Min(Math.Max(away, FewestRows - 1), tracks.Rows - 1);

        int leader = Leader(last);
        Point direction = (tracks[last, leader] - rest[leader]) / Moved(last, leader);
        int[] rows = [.. Enumerable.Range(0, last + 1).Where(row => tracks[row, leader].IsSeen)];
        if (rows.Length < FewestRows || !direction.IsSeen)
            return null;
        double[] times = Array.ConvertAll(rows, row => tracks.Times[row] - tracks.Times[0]);
        return (times, Array.ConvertAll(rows, row => (tracks[row, leader] - rest[leader]).Dot(direction)), distance);
    }

    private static double HingeMisfit(double[] times, double[] travel, double release)
    {
        double[] shape = Array.ConvertAll(times, t => Numbers.Square(Math.Max(0, t - release)));
        var (offset, gain) = Fit.Line(shape, travel);
        return shape.Zip(travel, (x, distance) => Numbers.Square(offset + gain * x - distance)).Sum();
    }
}
