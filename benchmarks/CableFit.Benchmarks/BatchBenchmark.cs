using CableFit.Formats.Tables;
using static CableFit.Benchmarks.Scoreboard;

namespace CableFit.Benchmarks;

/// <summary>Whole batches of simulated tracks files, through the launcher.</summary>
internal static class BatchBenchmark
{
    public static void Run(Scoreboard board)
    {
        Tracks exact = Rigs.Rope.From(Rigs.RopeStart, release: 0.5).Exact(Rigs.Times(6.3));
        double Batch(int count)
        {
            string folder = Directory
                .CreateDirectory(Path.Combine(CommandBenchmark.Scratch, Invariant($"trials-{count}")))
                .FullName;
            for (int seed = 0; seed < count; seed++)
            {
                using var file = new StreamWriter(Path.Combine(folder, Invariant($"trial{seed}.csv")));
                TableWriter.Write(file, exact.WithNoise(0.001, new Random(seed)));
            }
            return Seconds(() =>
                CommandBenchmark.Launch(
                    "batch",
                    folder,
                    "--length",
                    "2.585",
                    "--mass-per-length",
                    "0.1409",
                    "--tip-mass",
                    "1.381"
                )
            );
        }
        var (before, large, after) = (Batch(10), Batch(100), Batch(10));
        board.AtMost(
            "`batch` of 100 tracks files",
            Time(large),
            $"{Time((before + after) / 2)}, 10 files",
            2 * large / (before + after),
            11
        );
    }
}
