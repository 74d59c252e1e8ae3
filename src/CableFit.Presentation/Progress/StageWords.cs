using System.Diagnostics;
using CableFit.Core.Choice;
using CableFit.Core.Estimation;

namespace CableFit.Presentation;

/// <summary>What a piece of work is doing, in a few words.</summary>
internal static class StageWords
{
    public static string Of(Stage stage) =>
        stage switch
        {
            Stage.Scanning => "Scanning",
            Stage.Searching => "Search",
            Stage.LeastSquares => "Least squares",
            Stage.NelderMead => "Nelder-Mead",
            Stage.TryingLinks trying => Invariant($"Trying {trying.Links} links"),
            Stage.TryingLoadOffset => "Trying a load beyond the tip",
            Stage.Predicting check => $"Predicting {check.Recording}",
            Stage.FittingAlone alone => $"Fitting {alone.Recording} alone",
            Stage.FindingIntervals => "Intervals",
            TryingChange trying => $"Trying {trying.Change.Words}",
            _ => throw new UnreachableException(),
        };
}
