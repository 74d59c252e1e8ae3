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
    }

    /// <summary>Into an empty folder, so that nothing of an earlier run is used again.</summary>
    /// <returns>The peak memory in megabytes.</returns>
    public static double Launch(params string[] arguments)
    {
        string folder = Path.Combine(Scratch, arguments[0]);
        Directory.CreateDirectory(folder).Delete(recursive: true);
        var start = new ProcessStartInfo(Path.Combine(Checkout.Root, "cablefit"), [.. arguments, "--out", folder])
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
