using static CableFit.Benchmarks.Scoreboard;

namespace CableFit.Benchmarks;

/// <summary>
/// Simulations against MuJoCo at equal accuracy, on one core. CableFit runs at its default tolerance, and is checked to
/// be within 0.1 mm.
/// </summary>
internal static class DynamicsBenchmark
{
    private static readonly SimulationOptions Options = new();

    public static void Run(Scoreboard board)
    {
        var rope = new MujocoPeer(Rigs.Rope.From(Rigs.RopeStart), 6.3);
        Compare(board, "rope, 12 links, one simulation", rope, [rope.Trial], 6);
        Trial[] sets = Numbers.Generate(Options.Lanes, i =>
            Rigs.Rope.With(Parameter.BendingStiffness, 0.01 + 0.001 * i)
                .With(Parameter.BendingDamping, 0.0085 + 0.0002 * i)
                .From(Rigs.RopeStart)
        );
        Compare(board, $"the same, {sets.Length} parameter sets at once, each", rope, sets, 40);
        Compare(board, "rod, 60 links", MujocoPeer.FineRod.Value, [MujocoPeer.FineRod.Value.Trial], 500);
        var fineRope = new MujocoPeer(Rigs.FineRope.From(Rigs.RopeStart), 3);
        Compare(board, "rope, 60 links", fineRope, [fineRope.Trial], 500);

        Trial[] sizes = [fineRope.Trial, (Rigs.FineRope with { LinkCount = 600 }).From(Rigs.RopeStart)];
        int[] steps = Array.ConvertAll(sizes, trial => Simulator.Run(trial, fineRope.Times, Options).Steps);
        double[] perStep =
        [
            .. Race(21, [.. sizes.Select(trial => (Action)(() => Simulator.Run(trial, fineRope.Times, Options)))])
                .Zip(steps, (seconds, count) => seconds / count),
        ];
        board.AtMost(
            "a step of 600 links against one of 60",
            $"{1e6 * perStep[1]:F0} µs",
            $"{1e6 * perStep[0]:F1} µs",
            perStep[1] / perStep[0],
            12
        );
        Friction(board);
    }

    private static void Friction(Scoreboard board)
    {
        CableModel[] cables =
        [
            Rigs.PowerCable,
            Rigs.PowerCable.Without(Parameter.FrictionMoment).Without(Parameter.StickStiffness),
        ];
        Action Swing(CableModel cable) => () => Simulator.Run(cable.From(Rigs.PowerCableStart), Rigs.Times(5), Options);
        double[] times = Race(301, Array.ConvertAll(cables, Swing));
        board.AtMost(
            "a cable with friction, with its held start",
            Time(times[0]),
            $"{Time(times[1])}, without friction",
            times[0] / times[1],
            3
        );
    }

    public static void Compare(Scoreboard board, string work, MujocoPeer peer, Trial[] trials, double target)
    {
        double[] times = peer.Times;
        double error = Simulator
            .Run(trials, times, Options)
            .Zip(trials, (motion, trial) => motion!.Markers.DistancesTo(trial.Exact(times)).Max())
            .Max();
        double ours = Race(101, () => Simulator.Run(trials, times, Options))[0] / trials.Length,
            theirs = peer.Seconds();
        board.AtLeast(
            work,
            $"{Time(ours)}, off by {1000 * error:F3} mm",
            $"{Time(theirs)}, {peer.Setting}",
            error <= MujocoPeer.Accuracy ? theirs / ours : 0,
            target
        );
    }
}
