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

    /// <summary>Passes a fit's stages on in words.</summary>
    public static StageWatcher? Watcher(IProgress<FitProgress>? progress) =>
        progress is null ? null : (stage, error) => progress.Report(new FitProgress(Of(stage), error));

    /// <summary>Passes on the share of some work that is done.</summary>
    public static Action<double> ShareWatcher(IProgress<FitProgress>? progress, string stage) =>
        share => progress?.Report(new FitProgress($"{stage} {(share > 0 ? Percent(share) : "")}", double.NaN));
}
