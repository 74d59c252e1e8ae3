using MathNet.Numerics;

namespace CableFit.Core.Views;

/// <summary>The instant at which a cable at rest begins to move.</summary>
/// <param name="Time">It may lie between frames.</param>
/// <param name="WasHeld">False if the recording begins so near it that it could as well be the top of a swing.</param>
internal sealed record Release(double Time, bool WasHeld)
{
    // The first part of the swing, as a share of the whole, during which the acceleration is about constant.
    private const double EarlyShare = 0.12;

    /// <summary>Fits "still, then evenly accelerating" to the marker that leaves first. Null if the cable is moving from the start.</summary>
    public static Release? Find(Tracks tracks, double noise)
    {
        Point[] rest = Numbers.Generate(tracks.Markers, marker =>
            Point.Median(tracks.Path(marker).Where(point => point.IsSeen).Take(3))
        );
        double Moved(int row, int marker) =>
            tracks[row, marker].IsSeen ? tracks[row, marker].DistanceTo(rest[marker]) : 0;
        int Leader(int row) => Enumerable.Range(0, tracks.Markers).MaxBy(marker => Moved(row, marker));
        double[] farthest = Numbers.Generate(tracks.Rows, row => Moved(row, Leader(row)));
        double swing = farthest.Quantile(0.98),
            away = Math.Min(Math.Max(EarlyShare * swing, 12 * noise), 0.6 * swing);
        int last = Enumerable
            .Range(0, tracks.Rows - 2)
            .FirstOrDefault(row => farthest[row] > away && farthest[row + 1] > away && farthest[row + 2] > away);
        last = Math.Min(Math.Max(last, 3), tracks.Rows - 1);

        int leader = Leader(last);
        Point direction = (tracks[last, leader] - rest[leader]) / Moved(last, leader);
        int[] rows = [.. Enumerable.Range(0, last + 1).Where(row => tracks[row, leader].IsSeen)];
        if (rows.Length < 4 || !direction.IsSeen)
            return null;
        double[] times = Array.ConvertAll(rows, row => tracks.Times[row] - tracks.Times[0]);
        double[] travel = Array.ConvertAll(rows, row => (tracks[row, leader] - rest[leader]).Dot(direction));

        double end = times[^1],
            interval = tracks.Interval;
        double time = Numbers
            .Spaced(-end, end - interval / 2, 200)
            .MinBy(candidate => HingeMisfit(times, travel, candidate));
        time = Numbers
            .Spaced(time - end / 100, Math.Min(time + end / 100, end - interval / 2), 100)
            .MinBy(candidate => HingeMisfit(times, travel, candidate));
        double rise = end - time,
            hinge = HingeMisfit(times, travel, time),
            chance = 10 * noise * noise + Numbers.Square(0.02 * away);

        // A parabola with no still part describes a cable that passes through the top of its swing.
        Func<double, double> parabola = Fit.PolynomialFunc(times, travel, 2);
        double swinging = times.Zip(travel, (t, distance) => Numbers.Square(parabola(t) - distance)).Sum();
        if (time < -0.5 * rise || hinge > 2 * swinging + chance)
            return null;
        return new Release(
            tracks.Times[0] + Math.Max(0, time),
            time > Math.Max(2 * interval, 0.3 * rise) && hinge + chance < swinging
        );
    }

    private static double HingeMisfit(double[] times, double[] travel, double release)
    {
        double[] shape = Array.ConvertAll(times, t => Numbers.Square(Math.Max(0, t - release)));
        var (offset, gain) = Fit.Line(shape, travel);
        return shape.Zip(travel, (x, distance) => Numbers.Square(offset + gain * x - distance)).Sum();
    }
}
