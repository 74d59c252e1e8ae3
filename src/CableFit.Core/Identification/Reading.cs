using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Identification;

/// <summary>Which parts of the recordings are fitted and where their markers are, with the model that they then call for.</summary>
internal sealed record Reading(FirstGuess Guess, ChosenModel Chosen)
{
    // Of the whole recording's error. Parts must do far better, since short ones can hide what a simple model lacks.
    private const double MostErrorOfParts = 0.5;

    // Of the error with even markers: the most for other places to be followed up, and to be taken in the end. There a
    // tie goes to them, since only a wrong length or shifted markers can have brought the even ones so far.
    private const double PromisingError = 0.8,
        TiedError = 1.02;

    public static Reading Best(FitContext context, IReadOnlyList<Recording> recordings)
    {
        var (experiment, placed) = MarkerReadings.Likeliest(context.Experiment, recordings);
        Opening even = Opening.Of(context, experiment, placed);
        if (even.MayBeMisread && SwingParts.Of(context, even) is { } parts && parts.Error < MostErrorOfParts * even.Error)
            even = parts;

        Opening? other = even.MayBeMisread ? MarkerReadings.BestOther(context, even) : null;
        if (other is null || !(other.Error < PromisingError * even.Error))
            return From(context, even);

        Opening[] both = [even, other];
        Reading[] readings = Numbers.GenerateInParallel(both.Length, i => From(context, both[i]));
        double[] errors = Array.ConvertAll(readings, reading => Opening.ErrorOf(context, reading.Chosen.Hypothesis));
        return errors[1] < TiedError * errors[0] ? readings[1] : readings[0];
    }

    private static Reading From(FitContext context, Opening opening) =>
        new(opening.Guess, ModelChoice.Choose(context with { Experiment = opening.Guess.Experiment }, opening.Guess, opening.Found));
}
