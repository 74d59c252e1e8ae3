namespace CableFit;

/// <summary>What a piece of work is doing now.</summary>
/// <param name="Stage">In a few words, for people.</param>
/// <param name="Error">The typical error of the best model so far, in metres; NaN in a stage that has none.</param>
public readonly record struct FitProgress(string Stage, double Error)
{
    /// <summary>
    /// A rough estimate for the present part of the work, such as tracking one video or the fit; null if there is none.
    /// </summary>
    public TimeSpan? TimeLeft { get; init; }
}
