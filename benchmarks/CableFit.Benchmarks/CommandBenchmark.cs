using System.Diagnostics;
using static CableFit.Benchmarks.Scoreboard;

namespace CableFit.Benchmarks;

/// <summary>Whole commands through the launcher, start-up and report included.</summary>
internal static class CommandBenchmark
{
    public static string Scratch { get; } =
        Directory.CreateDirectory(Path.Combine(Checkout.Root, "artifacts", "benchmark-runs")).FullName;

    public static void Run(Scoreboard board)
    {
        (double Ours, double Theirs)[] rounds = Numbers.Generate(7, _ =>
            (
                Seconds(() => Launch("reduce", Path.Combine(Checkout.Root, "datasets", "rod.toml"), "--links", "12")),
                MujocoPeer.FineRod.Value.Seconds()
            )
        );
        double reduce = rounds.Select(round => round.Ours).Median(),
            mujoco = rounds.Select(round => round.Theirs).Median();
        board.AtMost(
            "`reduce` of the rod, every joint free",
            Time(reduce),
            $"{Time(mujoco)}, one MuJoCo run",
            reduce / mujoco,
            0.2
        );

        double megabytes = 0;
        double[] times = Race(
            9,
            () => megabytes = Math.Max(megabytes, Launch("demo")),
            () => Checkout.Ffmpeg(["-i", Checkout.DemoVideo, "-f", "null", "-"])
        );
        board.AtMost(
            "`fit` of the demo video",
            Time(times[0]),
            $"{Time(times[1])}, ffmpeg's decode",
            times[0] / times[1],
            6
        );
        board.Row("its peak memory", $"{megabytes:F0} MB", "", "", "< 500 MB", megabytes < 500);
    }

    /// <returns>The peak memory in megabytes.</returns>
    public static double Launch(params string[] arguments)
    {
        var start = new ProcessStartInfo(
            Path.Combine(Checkout.Root, "cablefit"),
            [.. arguments, "--out", Path.Combine(Scratch, arguments[0])]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        double kilobytes = 0;
        while (!process.WaitForExit(50))
            kilobytes = Math.Max(kilobytes, HighWaterMark(process.Id));
        return process.ExitCode == 0
            ? kilobytes / 1000
            : throw new InvalidOperationException(process.StandardError.ReadToEnd());
    }

    private static double HighWaterMark(int process)
    {
        try
        {
            return File.ReadLines($"/proc/{process}/status")
                .Where(line => line.StartsWith("VmHWM", StringComparison.Ordinal))
                .Sum(line => double.Parse(line.AsSpan()[6..^2], CultureInfo.InvariantCulture));
        }
        catch (IOException)
        {
            // It has just ended.
            return 0;
        }
    }
}
