using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Benchmarks;

/// <summary>
/// How often the 95% intervals hold the truth, over seeded whole fits with no guesses and with the start and the view
/// unknown.
/// </summary>
internal static class CoverageStudy
{
    private const int Trials = 200;

    /// <summary>Correlated noise forgets over six frames, and half of it is common to all markers.</summary>
    public const double Memory = 0.2;

    public static void Run(Scoreboard board)
    {
        CableModel clamped = Rigs.Cable(10, RootType.Clamped, 0.6, 0.8, 0.1, 0.15, 0.004, markers: 2);
        (string Name, CableModel Truth, Trial Trial, View View)[] rigs =
        [
            (
                "rope, held, in pixels",
                Rigs.Rope,
                Rigs.Rope.From(Rigs.RopeStart, release: 0.51),
                new View(new Point(950, 50), 380, 0.03, true)
            ),
            (
                "clamped cable, two markers, mid-swing",
                clamped,
                clamped.From(new Start(StartShape.Settled, new Point(0.3, -0.48)), release: -0.37),
                new View(new Point(0.2, 1), 1, 0, false)
            ),
        ];
        foreach (var (name, truth, trial, view) in rigs)
        {
            Tracks exact = trial.Exact(Rigs.Times(6));
            foreach (double memory in new[] { 0, Memory })
            {
                FitResult[] results = Numbers.GenerateInParallel(Trials, seed =>
                    new Experiment("", truth.Unknown()).FitTo(
                        new Recording(
                            new RecordingSource("", ""),
                            exact.WithNoise(0.001, new Random(seed), memory).Map(view.ToRecording),
                            view.IsPicture
                        )
                    )
                );
                foreach (var (index, parameter) in new FitSettings().Free.Index())
                {
                    double value = truth.Value(parameter),
                        covered =
                            results.Count(result =>
                                result.Values[index].Low <= value && value <= result.Values[index].High
                            ) / (double)Trials;
                    double width = results
                        .Select(result => (result.Values[index].High - result.Values[index].Low) / (2 * value))
                        .Median();
                    double needed = results
                        .Select(result => Math.Abs(result.Values[index].Value / value - 1))
                        .Quantile(0.95);
                    board.Row(
                        $"{name}, {(memory > 0 ? "correlated" : "white")} noise: {parameter.Key}",
                        $"±{Quantity.Number(100 * width, 2)}%",
                        $"±{Quantity.Number(100 * needed, 2)}%, the fits' own scatter",
                        $"{100 * covered:F1}%",
                        "90 to 99%",
                        covered is >= 0.9 and <= 0.99
                    );
                }
            }
        }
    }
}
