using CableFit.Tests.Formats;
using CsvHelper;

namespace CableFit.Tests.Batches;

/// <summary>A test with a folder "lab" of simulated trials, whose results go to "out".</summary>
public abstract class BatchTest : Scratch
{
    internal static readonly string[] AwkwardNames =
    [
        "=cmd|' calc'!A0",
        "a b;+1,\"c\" $(touch x) `id` 100%j",
        "--help",
        "<b>ü&#?\\",
        "summary.csv",
    ];

    internal string Template => Write("rope.toml", ExperimentTests.Rope + "[fit]\nmethod = 'least-squares'");

    internal string Trial(string name, int seed, double stiffness = 0.014) =>
        Write(
            $"lab/{name}.csv",
            Rigs.Rope.With(Parameter.BendingStiffness, stiffness)
                .From(Rigs.RopeStart, 0.3)
                .Exact(Rigs.Times(2.5))
                .WithNoise(0.0005, new Random(seed))
        );

    internal string[] Command(string folder = "out") =>
        ["batch", At("lab"), "--template", Template, "--out", At(folder)];

    internal Dictionary<string, string>[] Summary(string folder = "out")
    {
        using var csv = CsvReader.Create(
            new StreamReader(At($"{folder}/summary.csv")),
            new CsvReaderOptions { HasHeader = false },
            leaveOpen: false
        );
        var rows = new List<string[]>();
        while (csv.Read())
            rows.Add(csv.Current.ToArray());
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }
}
