using CableFit.Core.Observation;
using CableFit.Formats.Tables;
using static CableFit.Benchmarks.Scoreboard;

namespace CableFit.Benchmarks;

/// <summary>Converting a table of 12 markers with a million rows, against one with a tenth of them.</summary>
internal static class FilesBenchmark
{
    public static void Run(Scoreboard board)
    {
        string[] paths = [Table(100_000), Table(1_000_000)];
        var megabytes = new double[2];
        double[] times = Race(
            3,
            [.. paths.Select((path, i) => (Action)(() => megabytes[i] = CommandBenchmark.Launch("convert", path)))]
        );
        board.AtMost(
            "`convert` of 1,000,000 rows",
            Time(times[1]),
            $"{Time(times[0])}, 100,000 rows",
            times[1] / times[0],
            11
        );
        board.AtMost(
            "its peak memory",
            $"{megabytes[1]:F0} MB",
            $"{megabytes[0]:F0} MB, 100,000 rows",
            megabytes[1] / megabytes[0],
            11
        );
        Array.ForEach(paths, File.Delete);
    }

    private static string Table(int rows)
    {
        var random = new Random(1);
        string path = Path.Combine(CommandBenchmark.Scratch, $"rows-{rows}.csv");
        using StreamWriter writer = File.CreateText(path);
        TableWriter.Write(
            writer,
            new SpatialTracks(
                Rigs.Times((rows - 1) / 1000.0, 1000),
                12,
                2,
                Numbers.Generate(24 * rows, _ => Math.Round(random.Between(-2, 2), 6))
            )
        );
        return path;
    }
}
