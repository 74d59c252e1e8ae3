using CableFit.Benchmarks;

var board = new Scoreboard();
var parts = new Dictionary<string, Action<Scoreboard>>
{
    ["dynamics"] = DynamicsBenchmark.Run,
    ["spatial"] = SpatialBenchmark.Run,
    ["mechanisms"] = MechanismBenchmark.Run,
    ["commands"] = CommandBenchmark.Run,
    ["fits"] = FitBenchmark.Run,
    ["growth"] = GrowthBenchmark.Run,
    ["tracking"] = TrackingBenchmark.Run,
    ["4k"] = LargeVideoBenchmark.Run,
    ["files"] = FilesBenchmark.Run,
    ["batch"] = BatchBenchmark.Run,
    ["coverage"] = CoverageStudy.Run,
    ["choice"] = ChoiceStudy.Run,
    ["linkages"] = MechanismStudy.Run,
    ["bare"] = BareCableStudy.Run,
    ["cameras"] = CameraStudy.Run,
    ["totals"] = SlipStudy.RunHonest,
    ["tape"] = SlipStudy.RunTaped,
    ["slips"] = SlipStudy.RunSlips,
};
if (args.Except(parts.Keys).Any())
{
    Console.Error.WriteLine($"The parts are: {string.Join(", ", parts.Keys)}.");
    return 2;
}
Console.WriteLine(
    $"{Environment.ProcessorCount} cores, {new SimulationOptions().Lanes} lanes, .NET {Environment.Version}, MuJoCo "
        + $"{Mujoco.Version}\n"
);
Console.WriteLine("| Work | CableFit | Peer | Result | Target | Holds |\n|---|---|---|---|---|---|");
foreach (string name in args.Length > 0 ? args : [.. parts.Keys])
    parts[name](board);
return board.AllHold ? 0 : 1;
