using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;

namespace CableFit.Core.Identification;

/// <summary>
/// Which parts of the recordings are fitted and where their markers are, with the model that they then call for.
/// </summary>
internal sealed record Reading(FirstGuess Guess, ChosenModel Chosen)
{
    // Of another reading's error. Parts must do so well, since short ones can hide what a simple model lacks.
    private const double FarBetter = 0.5;

    // Of the error with even markers: the most for other places to be followed up, and to be taken in the end. There a
    // tie goes to them, since only a wrong length or shifted markers can have brought the even ones so far.
    private const double PromisingError = 0.8,
        TiedError = 1.02;

    public static Reading Best(FitContext context, IReadOnlyList<Recording> recordings)
    {
        var (experiment, placed) = MarkerReadings.Likeliest(context.Experiment, recordings);
        Opening whole = Opening.Of(context, experiment, placed);
        Opening? parts = whole.MayBeMisread ? SwingParts.Of(context, whole) : null;
        if (parts is null || !(parts.Error < FarBetter * whole.Error))
            return WithBestPlaces(context, whole);

        Reading split = WithBestPlaces(context, parts);
        if (!SwingParts.MayBeCutByFriction(parts))
            return split;
        Reading uncut = From(context, whole);
        return split.Error(context) < FarBetter * uncut.Error(context) ? split : uncut;
    }

    private static Reading WithBestPlaces(FitContext context, Opening even)
    {
        Opening? other = even.MayBeMisread ? MarkerReadings.BestOther(context, even) : null;
        if (other is null || !(other.Error < PromisingError * even.Error))
            return From(context, even);

        // A wrong reading takes long to fit, so the likelier one goes first, and may settle it.
        bool isOtherLikelier = other.Error < FarBetter * even.Error;
        Reading likelier = From(context, isOtherLikelier ? other : even);
        Opening unlikelier = isOtherLikelier ? even : other;
        if (likelier.Settles(context, unlikelier))
            return likelier;

        Reading second = From(context, unlikelier);
        var (ofEven, ofOther) = isOtherLikelier ? (second, likelier) : (likelier, second);
        return ofOther.Error(context) < TiedError * ofEven.Error(context) ? ofOther : ofEven;
    }

    private static Reading From(FitContext context, Opening opening) =>
        new(
            opening.Guess,
            ModelChoice.Choose(context with { Experiment = opening.Guess.Experiment }, opening.Guess, opening.Found)
        );

    private double Error(FitContext context) => Opening.ErrorOf(context, Chosen.Hypothesis);

    // Once this one matches, a rival is of use only if it matches too, and believes the numbers that this overrules.
    private bool Settles(FitContext context, Opening rival)
    {
        if (!Matches(context, Chosen.Hypothesis))
            return false;
        if (Chosen.Hypothesis.Overruled.Length == 0)
            return true;
        context = context with { Experiment = rival.Guess.Experiment };
        Change[] instead = Changes.InPlaceOfOverruling(rival.Guess, Chosen.Hypothesis);
        return !Matches(context, ModelChoice.Among(context, instead, rival.Found).Hypothesis);
    }

    private static bool Matches(FitContext context, Hypothesis hypothesis) =>
        Candidate.AsItIs(context, hypothesis) is { Residuals.AreSmall: true };
}
