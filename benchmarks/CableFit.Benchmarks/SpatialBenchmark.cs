using static CableFit.Benchmarks.Scoreboard;

namespace CableFit.Benchmarks;

/// <summary>
/// Simulations in three dimensions: the umbilical against the clock, and the rope against MuJoCo's ball joints.
/// </summary>
internal static class SpatialBenchmark
{
    private const double UmbilicalSeconds = 16;

    public static void Run(Scoreboard board)
    {
        Umbilical(board);

        // A ball joint's spring also resists twist, so MuJoCo's model is the same as ours only while the rope stays in
        // some plane.
        CableModel rope = Rigs.FineRope with { Dimensions = 3 };
        Point tip = Rigs.RopeStart.Tip;
        Start turned = Rigs.RopeStart with { Tip = new Point(0.8 * tip.X, tip.Y, 0.6 * tip.X) };
        var peer = new MujocoPeer(rope.From(turned), 3, judged: Rigs.Times(0.1, 300));
        DynamicsBenchmark.Compare(board, "rope in 3D, 60 links", peer, [peer.Trial], 100);
        DynamicsBenchmark.Compare(
            board,
            "the same, thrown out of its plane",
            peer,
            [rope.From(turned with { TipVelocity = new Point(-0.6, 0, 0.8) })],
            100
        );
    }

    private static void Umbilical(Scoreboard board)
    {
        double[] times = Rigs.Times(UmbilicalSeconds, 25);
        Trial[] trials = Numbers.Generate(3, i => Rigs.Umbilical(16 << i).From(new Start(StartShape.Hanging)));
        Tracks[] runs = Array.ConvertAll(trials, trial => Simulator.Run(trial, times, new()).Markers);
        double error = runs[0].DistancesTo(trials[0].Exact(times)).Max(),
            seconds = Race(21, () => Simulator.Run(trials[0], times, new()))[0];
        board.AtLeast(
            "umbilical, 16 links",
            $"{Time(seconds)}, off by {1000 * error:F3} mm",
            $"{Time(UmbilicalSeconds)}, real time",
            error <= MujocoPeer.Accuracy ? UmbilicalSeconds / seconds : 0,
            100
        );

        double TipChange(Tracks coarse, Tracks fine) =>
            Enumerable
                .Range(0, times.Length)
                .Max(row => coarse[row, coarse.Markers - 1].DistanceTo(fine[row, fine.Markers - 1]));
        var (first, second) = (TipChange(runs[0], runs[1]), TipChange(runs[1], runs[2]));
        board.AtMost(
            "change of its tip's path, 32 to 64 links",
            $"{1000 * second:F2} mm",
            $"{1000 * first:F2} mm, 16 to 32 links",
            second / first,
            0.5
        );
    }
}
