using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Identification;

/// <summary>The simplest model, fitted roughly to one reading of the recordings.</summary>
/// <param name="Guess">Has the recordings as they are read: their free swings, with the markers in their places.</param>
/// <param name="Found">By a search from it.</param>
/// <param name="Residuals">Null if it cannot be simulated.</param>
internal sealed record Opening(FirstGuess Guess, Hypothesis Found, ResidualStatistics? Residuals)
{
    // Another reading must do far better, since a short or a bent one can hide what a simple model lacks.
    private const double MostErrorLeft = 0.5;

    public Recording[] Recordings => Array.ConvertAll(Guess.Datasets, dataset => dataset.Recording);

    /// <summary>The mean, in the recordings' own units, which no reading changes.</summary>
    public double Error =>
        Residuals is null
            ? double.PositiveInfinity
            : Residuals.MeanError * Found.Datasets.Average(dataset => dataset.Survey.MarkedLength / dataset.ModelOf(Found.Model).MarkedLength);

    /// <summary>Of the readings that the tracks suggest, the one that the model fits.</summary>
    public static Opening Best(FitContext context, IReadOnlyList<Recording> recordings)
    {
        var (experiment, placed) = MarkerReadings.Likeliest(context.Experiment, recordings);
        Opening best = Of(context, experiment, placed);
        if (best.MayBeMisread(context))
            best = best.OrBetter(SwingParts.Of(context, best));
        if (best.MayBeMisread(context))
            best = best.OrBetter(MarkerReadings.BestOther(context, best));
        return best;
    }

    public static Opening Of(FitContext context, Experiment experiment, IReadOnlyList<Recording> recordings)
    {
        FirstGuess guess = FirstGuess.From(experiment, recordings);
        return Searched(context, guess, guess.Hypothesis);
    }

    public static Opening Searched(FitContext context, FirstGuess guess, Hypothesis from)
    {
        Hypothesis found = Search.Explore(context, from);
        return new Opening(guess, found, Candidate.AsItIs(context, found)?.Residuals);
    }

    /// <summary>Null for a reading that is refused, which is only one that does not fit.</summary>
    public static Opening? Tried(FitContext context, Experiment experiment, IReadOnlyList<Recording> recordings)
    {
        try
        {
            return Of(context, experiment, recordings);
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    public bool IsFarBetterThan(Opening other) => Error < MostErrorLeft * other.Error;

    // A hand at the end of a long swing spoils few rows, and shows only in the plain mean.
    private bool MayBeMisread(FitContext context) =>
        !context.IsInterrupted && !(Error < TrackNoise.ClearlyAbove * TrackNoise.MeanDistance * Found.Datasets.Average(dataset => dataset.Survey.Noise));

    private Opening OrBetter(Opening? other) => other?.IsFarBetterThan(this) == true ? other : this;
}
