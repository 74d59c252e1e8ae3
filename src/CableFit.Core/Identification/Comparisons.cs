using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Core.Identification;

/// <summary>Sets each recording beside the fitted model and, if there are several, beside a fit to it alone.</summary>
internal static class Comparisons
{
    /// <param name="context">The fit's.</param>
    /// <param name="loose">For the fits to one recording alone.</param>
    /// <param name="guess">Knows each recording's own free values.</param>
    /// <param name="best">The answer.</param>
    /// <param name="datasets">Of all the recordings.</param>
    public static RecordingFit[] Of(
        FitContext context,
        FitContext loose,
        FirstGuess guess,
        Hypothesis best,
        Dataset[] datasets
    )
    {
        bool hasSetUps = datasets.Any(dataset => dataset.SetUp != SetUp.Shared);
        bool fitsEachAlone = best.Datasets.Length > 1 || (datasets.Length > 1 && hasSetUps);
        FreeValue[] shared = [.. best.Free.Where(value => value.Owner is null)];
        RecordingFit Compare(Dataset dataset)
        {
            var fit = RecordingFit.Of(dataset, best.Model, context.Simulation);
            FreeValue[] free = [.. shared, .. guess.Unknowns.OwnOf(dataset)];
            return fitsEachAlone ? fit with { Alone = OwnFit.Of(loose, best.Model, dataset, free) } : fit;
        }
        return Numbers.GenerateInParallel(datasets.Length, i => Compare(datasets[i]));
    }
}
