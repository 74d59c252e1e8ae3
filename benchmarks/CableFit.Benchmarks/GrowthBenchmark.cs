using CableFit.Formats.Tables;
using static CableFit.Benchmarks.Scoreboard;

namespace CableFit.Benchmarks;

/// <summary>How the time and the memory of whole commands grow when one size is ten times the usual.</summary>
internal static class GrowthBenchmark
{
    private const int Factor = 10,
        Rounds = 3;

    // Growth in proportion, with a tenth for the machine's own scatter.
    private const double MostGrowth = 1.1 * Factor;

    private static readonly Size Usual = new(Seconds: 7, Rate: 30, Links: 12, Recordings: 1);

    private static readonly string Folder = Directory
        .CreateDirectory(Path.Combine(CommandBenchmark.Scratch, "growth"))
        .FullName;

    public static void Run(Scoreboard board)
    {
        Cost usual = Cost.Of("fit", RopeExperiment(Usual));
        (string Name, Size Size)[] larger =
        [
            ("duration", Usual with { Seconds = Factor * Usual.Seconds }),
            ("rate", Usual with { Rate = Factor * Usual.Rate }),
            ("links", Usual with { Links = Factor * Usual.Links }),
            ("recordings", Usual with { Recordings = Factor * Usual.Recordings }),
        ];
        foreach (var (name, size) in larger)
            Compare(board, $"`fit` with ten times the {name}", Cost.Of("fit", RopeExperiment(size)), usual);

        // A load whips the chain about, which makes it chaotic within seconds.
        foreach (var (name, load, tip) in new[] { ("gentle", 0, "[0.6, -2.5]"), ("chaotic", 1.381, "[1.2, -2]") })
        {
            string chain = Written(
                "chain.toml",
                Invariant(
                    $$"""
                    cable = { length = 2.585, mass_per_length = 0.1409, tip_mass = {{load}}, links = 100 }
                    root.type = 'pinned'
                    markers.count = 12
                    start = { shape = 'catenary', tip = {{tip}} }
                    """
                )
            );
            Cost Of(string seconds) =>
                Cost.Of("simulate", chain, "--bending-stiffness", "0", "--bending-damping", "0", "--duration", seconds);
            Compare(
                board,
                $"`simulate` of an undamped chain of 100 links, {name}, 70 s against 7 s",
                Of("70"),
                Of("7")
            );
        }
    }

    private static void Compare(Scoreboard board, string work, Cost large, Cost usual) =>
        board.AtMost(work, large.ToString(), usual.ToString(), large.Seconds / usual.Seconds, MostGrowth);

    // Simulated tracks of the rope with a clamp, whose values do not change with its links.
    private static string RopeExperiment(Size size)
    {
        CableModel rope = Rigs.Rope with { Root = RootType.Clamped, LinkCount = size.Links };
        string Recording(int seed)
        {
            Start start = Rigs.RopeStart with { Tip = Rigs.RopeStart.Tip - seed * new Point(0.03, 0.02) };
            Tracks exact = rope.From(start, release: 0.5).Exact(Rigs.Times(size.Seconds, size.Rate));
            using var file = new StreamWriter(Path.Combine(Folder, Invariant($"swing{seed}.csv")));
            TableWriter.Write(file, exact.WithNoise(0.001, new Random(seed)));
            return Invariant($"{{ file = 'swing{seed}.csv' }}");
        }
        return Written(
            "rope.toml",
            Invariant(
                $$"""
                cable = { length = 2.585, mass_per_length = 0.1409, tip_mass = 1.381, links = {{size.Links}} }
                root.type = 'clamped'
                markers.count = 12
                recording = [{{string.Join(", ", Numbers.Generate(size.Recordings, Recording))}}]
                """
            )
        );
    }

    private static string Written(string name, string text)
    {
        string path = Path.Combine(Folder, name);
        File.WriteAllText(path, text);
        return path;
    }

    private sealed record Size(double Seconds, double Rate, int Links, int Recordings);

    private sealed record Cost(double Seconds, double Megabytes)
    {
        public static Cost Of(params string[] arguments)
        {
            double megabytes = 0;
            double seconds = Race(Rounds, () => megabytes = Math.Max(megabytes, CommandBenchmark.Launch(arguments)))[0];
            return new Cost(seconds, megabytes);
        }

        public override string ToString() => $"{Time(Seconds)}, {Megabytes:F0} MB";
    }
}
