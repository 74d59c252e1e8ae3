using CableFit.Mechanisms.Parts;
using static CableFit.Benchmarks.Scoreboard;

namespace CableFit.Benchmarks;

/// <summary>Mechanisms that fall from rest, against MuJoCo at equal accuracy, on one core.</summary>
internal static class MechanismBenchmark
{
    private const double Duration = 3;

    public static void Run(Scoreboard board)
    {
        // Its shoulder is tilted, so that all three joints move.
        string arm = File.ReadAllText(Path.Combine(Checkout.Root, "datasets", "arm.toml"))
            .Replace("\"90 deg\"", "\"75 deg\"", StringComparison.Ordinal);
        Compare(board, "arm of three links", Machines.Parse(arm).Unforced);
        Compare(board, "slider-crank", Machines.Parse(Machines.SliderCrank()));
    }

    // At the default tolerance. The time includes putting it together, which MuJoCo's does not.
    private static void Compare(Scoreboard board, string work, Mechanism mechanism)
    {
        double[] times = Rigs.Times(Duration);
        var peer = new MujocoPeer(Machines.Mjcf(mechanism), mechanism.Run(times, tolerance: 1e-10).Points, times);
        Tracks Ours() => mechanism.Run(times, SimulationOptions.DefaultTolerance).Points;
        double error = Ours().DistancesTo(peer.Truth).Max();
        var (ours, theirs) = (Race(301, () => Ours())[0], peer.Seconds());
        board.AtLeast(
            work,
            $"{Time(ours)}, off by {1000 * error:F3} mm",
            $"{Time(theirs)}, {peer.Setting}",
            error <= MujocoPeer.Accuracy ? theirs / ours : 0,
            1
        );
    }
}
