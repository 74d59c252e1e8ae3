using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Benchmarks;

/// <summary>How often a fit that chooses its model adds something to a plain rope, which needs nothing.</summary>
internal static class ChoiceStudy
{
    private const int Ropes = 100,
        MostWithATerm = 5;

    public static void Run(Scoreboard board)
    {
        foreach (double memory in new[] { 0, CoverageStudy.Memory })
        {
            (CableModel Truth, FitResult Result)[] fits = Numbers.GenerateInParallel(Ropes, seed => Fit(seed, memory));
            string[][] added = Array.ConvertAll(fits, fit => Needless(fit.Truth, fit.Result));
            int count = added.Count(names => names.Length > 0),
                rightRoots = fits.Count(fit => fit.Result.Model.Root == fit.Truth.Root);
            board.Row(
                $"{Ropes} plain ropes, {(memory > 0 ? "correlated" : "white")} noise: those that get a needless term",
                string.Join(
                    ", ",
                    added.SelectMany(names => names).CountBy(name => name).Select(pair => $"{pair.Value} {pair.Key}")
                ),
                $"{rightRoots} have the true root type",
                $"{count}",
                $"≤ {MostWithATerm}",
                count <= MostWithATerm
            );
        }
    }

    private static (CableModel, FitResult) Fit(int seed, double memory)
    {
        var random = new Random(seed);
        var (truth, start) = Rigs.RandomRope(random, (RootType)(seed % 3));
        Tracks tracks = truth.From(start, release: 0.51).Exact(Rigs.Times(6)).WithNoise(0.001, random, memory);
        var experiment = new Experiment(
            "",
            truth.Unknown().Without(Parameter.RootDamping) with
            {
                Root = RootType.Joint,
            }
        )
        {
            Fit = new FitSettings
            {
                ChoosesTerms = true,
                ChoosesRoot = true,
                ChoosesLinks = true,
            },
        };
        return (truth, experiment.FitTo(new Recording(new RecordingSource("", ""), tracks, IsPicture: false)));
    }

    // A pin's own damping is the only term that any of these ropes has.
    private static string[] Needless(CableModel truth, FitResult result) =>
        [
            .. result
                .ModelChoices.Where(finding => finding.IsKept)
                .Select(finding => finding.Change.Name)
                .Where(name => !name.StartsWith("root.type", StringComparison.Ordinal))
                .Where(name => name != Parameter.RootDamping.Key || !truth.Has(Parameter.RootDamping)),
        ];
}
