using static CableFit.Benchmarks.Scoreboard;

namespace CableFit.Benchmarks;

/// <summary>Whole fits through the launcher, in units of ffmpeg's bare decode of the demo video.</summary>
internal static class FitBenchmark
{
    private const int Rounds = 7;

    // Some are other people's data, so all lie beside the checkout.
    public static readonly string Shared = Path.Combine(Checkout.Root, "..", "shared");

    private static readonly (string Case, double Target, double? MostMegabytes)[] Cases =
    [
        ("rope-video", 3.5, 300),
        ("shaken-root", 6, null),
        ("turned-plane-fit", 4, null),
        ("real-friction-orange-weighted", 8, null),
        ("bare-cable-video", 12, null),
    ];

    public static void Run(Scoreboard board)
    {
        if (!Directory.Exists(Shared))
        {
            Console.Error.WriteLine("The fits are left out: their recordings are not part of the repository.");
            return;
        }
        foreach (var (name, target, mostMegabytes) in Cases)
        {
            string experiment = Path.Combine(Shared, "acceptance", "cases", name, "experiment.toml");
            double megabytes = 0;
            double[] times = Race(
                Rounds,
                () => megabytes = Math.Max(megabytes, CommandBenchmark.Launch("fit", experiment)),
                () => Checkout.Ffmpeg(["-i", Checkout.DemoVideo, "-f", "null", "-"])
            );
            board.AtMost(
                $"`fit` of {name}",
                Time(times[0]),
                $"{Time(times[1])}, ffmpeg's decode",
                times[0] / times[1],
                target
            );
            if (mostMegabytes is { } most)
                board.Row("its peak memory", $"{megabytes:F0} MB", "", "", $"< {most} MB", megabytes < most);
        }
        FreeTwistDamping(board);
    }

    private static void FreeTwistDamping(Scoreboard board)
    {
        const double Allowed = 120;
        const string Free = "cable.bending_stiffness,cable.bending_damping,cable.twist_stiffness,cable.twist_damping";
        string folder = Directory.CreateDirectory(Path.Combine(CommandBenchmark.Scratch, "robot")).FullName;
        string experiment = Path.Combine(folder, "rope.toml");
        File.WriteAllBytes(
            Path.Combine(folder, "rope.csv"),
            File.ReadAllBytes(Path.Combine(Shared, RobotHeldRope.Markers))
        );
        File.WriteAllText(experiment, RobotHeldRope.Experiment);
        double seconds = Seconds(() =>
            CommandBenchmark.Launch("fit", experiment, "--diameter", "0.01", "--free", Free)
        );
        board.Row(
            "`fit` of the robot-held rope, twist damping free",
            Time(seconds),
            "",
            "",
            $"< {Allowed} s",
            seconds < Allowed
        );
    }
}
