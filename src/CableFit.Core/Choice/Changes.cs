using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>The changes that a fit may make.</summary>
internal static class Changes
{
    /// <summary>Those that the experiment does not leave to the user.</summary>
    public static Change[] For(FirstGuess guess)
    {
        var (experiment, unknowns, _) = guess;
        var rootDamping = new AddedTerm(new RootDamping(), unknowns);
        Change[] roots = [new ClampedRoot(rootDamping), new PinnedRoot(rootDamping)];
        IEnumerable<Change> terms = Term.All.Select(term => new AddedTerm(term, unknowns));
        return
        [
            .. OfStart(experiment, guess.Fitted),
            .. experiment.Fit.ChoosesTerms ? terms : [],
            .. experiment.Fit.ChoosesRoot ? roots : OtherRoot.For(guess, rootDamping),
            .. OtherValue.For(guess),
            new ShiftedMarkers(experiment.Fit),
            new OtherOrigin(),
            .. MoreLinks.From(experiment.Model.LinkCount),
            new CameraTilt(guess.Fitted),
            new PathCorrections(),
        ];
    }

    /// <summary>Those that a model has needed, and those that its overruled numbers may have made up for.</summary>
    public static Change[] InPlaceOfOverruling(FirstGuess guess, Hypothesis model) =>
        Array.FindAll(For(guess), change =>
            change is not OtherValue && (change.Turn == Turn.First || change.IsIn(model))
        );

    /// <summary>Those that a fit may not make, but that could be the cause of a misfit.</summary>
    public static Change[] Barred(FirstGuess guess)
    {
        IEnumerable<Term> terms = [.. guess.Experiment.Fit.ChoosesTerms ? [] : Term.All, .. Term.Rare];
        return [.. terms.Select(term => new AddedTerm(term, guess.Unknowns)), new OtherClock()];
    }

    /// <summary>Those that are open to a recording which is only predicted.</summary>
    public static Change[] OfStart(Experiment experiment, Dataset[] guesses) =>
        experiment.Start is null ? [new FreeStart(guesses)] : [];
}
