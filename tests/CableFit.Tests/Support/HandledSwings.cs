using CableFit.Core.Vibration;

namespace CableFit.Tests.Support;

/// <summary>
/// A simulated recording as it was filmed: the cable hangs, is carried aside and let go, and is caught again.
/// </summary>
internal static class HandledSwings
{
    private const int RowsInPeriod = 60;

    /// <param name="cable">What swings.</param>
    /// <param name="starts">One for each swing.</param>
    /// <param name="hold">Before each release, in periods.</param>
    /// <param name="random">For the noise, and for how long the hand takes.</param>
    /// <returns>The tracks, and the times from each release to the hand's next touch.</returns>
    public static (Tracks Tracks, Interval[] Free) Of(CableModel cable, Start[] starts, double hold, Random random)
    {
        double step = 1 / (RowsInPeriod * Modes.LowestFrequency(cable.ToRig()));
        Point[][] Poses(Start start, int rows) =>
            [.. cable.From(start).Exact(Numbers.Generate(rows, row => row * step)).Points.Chunk(cable.Markers!.Count)];
        int Rows(double low, double high) => (int)(RowsInPeriod * random.Between(low, high));
        static IEnumerable<Point[]> Blend(Func<int, Point[]> from, Point[] to, int rows) =>
            Enumerable
                .Range(0, rows)
                .Select(row =>
                    from(row).Zip(to, (a, b) => a + (1 - Math.Cos(Math.PI * row / rows)) / 2 * (b - a)).ToArray()
                );

        Point[] hanging = Poses(new Start(StartShape.Hanging), 2)[0];
        List<Point[]> poses = [.. Enumerable.Repeat(hanging, Rows(0.1, 0.5))];
        var free = new List<Interval>();
        foreach (Start start in starts)
        {
            var (swing, catching) = (Rows(2.2, 3.5), Rows(0.15, 0.5));
            Point[][] motion = Poses(start, swing + catching);
            poses.AddRange(Blend(_ => hanging, motion[0], Rows(0.4, 1.2)));
            poses.AddRange(Enumerable.Repeat(motion[0], Rows(hold, hold)));
            free.Add(new Interval(poses.Count * step, (poses.Count + swing) * step));
            poses.AddRange([
                .. motion[..swing],
                .. Blend(row => motion[swing + row], hanging, catching),
                .. Enumerable.Repeat(hanging, Rows(0.4, 0.8)),
            ]);
        }

        var tracks = new Tracks(
            Numbers.Generate(poses.Count, row => row * step),
            hanging.Length,
            [.. poses.SelectMany(pose => pose)]
        );
        return (tracks.WithNoise(2e-4 * cable.Length, random), [.. free]);
    }
}
