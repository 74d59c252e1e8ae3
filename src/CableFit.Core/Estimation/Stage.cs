namespace CableFit.Core.Estimation;

/// <summary>What a fit is doing now.</summary>
internal abstract record Stage
{
    public sealed record Scanning : Stage;

    public sealed record Searching : Stage;

    public sealed record LeastSquares : Stage;

    public sealed record NelderMead : Stage;

    public sealed record TryingLinks(int Links) : Stage;

    public sealed record TryingLoadOffset : Stage;

    public sealed record Predicting(string Recording) : Stage;

    public sealed record FittingAlone(string Recording) : Stage;

    public sealed record FindingIntervals : Stage;
}

/// <summary>Told of each stage and step, from any thread.</summary>
/// <param name="stage">What is being done.</param>
/// <param name="error">The typical error of the best model so far, in metres; NaN in a stage that has none.</param>
internal delegate void StageWatcher(Stage stage, double error);
