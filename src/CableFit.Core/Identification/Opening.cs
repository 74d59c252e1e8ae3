using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Identification;

/// <summary>The simplest model, fitted roughly to one reading of the recordings.</summary>
/// <param name="Guess">
/// Has the recordings as they are read: their free swings, with the markers in their places.
/// </param>
/// <param name="Found">By a search from it.</param>
/// <param name="Error">As <see cref="ErrorOf"/>.</param>
internal sealed record Opening(FirstGuess Guess, Hypothesis Found, double Error)
{
    public Recording[] Recordings => Array.ConvertAll(Guess.Datasets, dataset => dataset.Recording);

    /// <summary>Whether it leaves an error for another reading to explain.</summary>
    public bool MayBeMisread =>
        !(
            Error
            < TrackNoise.ClearlyAbove
                * TrackNoise.MeanDistance
                * Found.Datasets.Average(dataset => dataset.Survey.Noise)
        );

    public static Opening Of(FitContext context, Experiment experiment, IReadOnlyList<Recording> recordings)
    {
        FirstGuess guess = FirstGuess.From(experiment, recordings);
        Hypothesis found = Search.Explore(context, guess.Hypothesis);
        return new Opening(guess, found, ErrorOf(context, found));
    }

    /// <summary>
    /// Null for a reading that is refused or cannot be simulated, which is only one that does not fit.
    /// </summary>
    public static Opening? Tried(FitContext context, Experiment experiment, IReadOnlyList<Recording> recordings)
    {
        try
        {
            return
                !context.IsInterrupted
                && Of(context, experiment, recordings) is { Error: < double.PositiveInfinity } opening
                ? opening
                : null;
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    /// <summary>In the recordings' own units, which no reading changes.</summary>
    public static double ErrorOf(FitContext context, Hypothesis hypothesis) =>
        Candidate.AsItIs(context, hypothesis)?.Residuals.LastingError ?? double.PositiveInfinity;
}
