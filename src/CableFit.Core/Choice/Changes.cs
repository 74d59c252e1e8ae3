using CableFit.Core.Fitting;
using CableFit.Core.Results;

namespace CableFit.Core.Choice;

/// <summary>The changes that a fit may make.</summary>
internal static class Changes
{
    /// <summary>The keys that the terms may free.</summary>
    public static IReadOnlyList<Parameter> TermKeys { get; } =
    [
        Parameter.FrictionMoment,
        Parameter.StickStiffness,
        Parameter.RestCurvature,
        Parameter.Drag,
        Parameter.RootAngle,
        Parameter.RootDamping,
        Parameter.LoadOffset,
    ];

    /// <param name="experiment">Says which are the user's to decide.</param>
    /// <param name="unknowns">Of its fit.</param>
    /// <param name="guesses">Its recordings as they were first taken.</param>
    public static Change[] For(Experiment experiment, Unknowns unknowns, Swing[] guesses)
    {
        var rootDamping = new RootDamping(unknowns);
        Change[] roots = [new ClampedRoot(rootDamping), new PinnedRoot(rootDamping)],
            terms =

            [
                new Friction(unknowns),
                new PermanentBend(unknowns),
                new Term(unknowns, "drag", Parameter.Drag),
                new RootAngle(unknowns),
                rootDamping,
                new LoadOffset(unknowns),
            ];
        return
        [
            .. OfStart(experiment, guesses),
            .. experiment.Fit.ChoosesTerms ? terms : [],
            .. experiment.Fit.ChoosesRoot ? roots : [],
            .. MoreLinks.From(experiment.Model.LinkCount),
            new CameraTilt(guesses),
            new PathCorrections(),
        ];
    }

    /// <summary>Those that are open to a recording which is only predicted.</summary>
    public static Change[] OfStart(Experiment experiment, Swing[] guesses) =>
        experiment.Start is null ? [new FreeStart(guesses)] : [];
}

internal sealed class ClampedRoot(RootDamping damping) : Change("root.type=clamped", "a clamped root")
{
    public override bool ComesFirst => true;

    public override bool IsIn(Hypothesis hypothesis) => hypothesis.Model.Root == RootType.Clamped;

    // The damping that a pin needed is not a clamp's.
    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, Misses misses)
    {
        hypothesis =
            hypothesis.Model.Root == RootType.Pinned && damping.IsIn(hypothesis)
                ? damping.Undone(hypothesis)
                : hypothesis;
        return [hypothesis.With(hypothesis.Model with { Root = RootType.Clamped })];
    }

    public override Hypothesis Undone(Hypothesis hypothesis) =>
        hypothesis.With(hypothesis.Model with { Root = RootType.Joint });
}

/// <summary>A pin has no damping from the cable, so it comes with its own.</summary>
internal sealed class PinnedRoot(RootDamping damping) : Change("root.type=pinned", "a root that turns freely")
{
    public override bool IsIn(Hypothesis hypothesis) => hypothesis.Model.Root == RootType.Pinned;

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, Misses misses)
    {
        hypothesis = hypothesis.Keys.Contains(Parameter.RootAngle)
            ? hypothesis.Without(Parameter.RootAngle)
            : hypothesis;
        IEnumerable<Hypothesis> damped =
            !damping.IsIn(hypothesis) && damping.Applies(hypothesis) ? damping.Added(hypothesis) : [hypothesis];

        // A single link on a pin does not bend, so its stiffness could not be fitted.
        return damped
            .Select(one => one.With(one.Model with { Root = RootType.Pinned }))
            .Where(pinned => pinned.Keys.All(pinned.Estimate.FirstModel.Uses));
    }
}

/// <summary>Twice as many. They are tried even if the user has fixed their number, so that no term is added only to make up for too few.</summary>
internal sealed class MoreLinks(int count, int first)
    : Change(Invariant($"cable.links={count}"), Invariant($"{count} links"))
{
    // More than this seldom lower the error, though they may still move the values; see Refinement.
    private const int Most = 64;

    public int Count => count;

    public override bool ComesFirst => true;

    // Once a cable has needed more links, small misses may only mean that a free start hides the need for more still.
    public override bool IsSlow => count == 2 * first;

    public static IEnumerable<Change> From(int first)
    {
        for (int count = 2 * first; count <= Most; count *= 2)
            yield return new MoreLinks(count, first);
    }

    public override bool IsIn(Hypothesis hypothesis) => hypothesis.Model.LinkCount >= count;

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, Misses misses) =>
        2 * hypothesis.Model.LinkCount == count && !misses.AreOutOfStep && Refinement.CanDouble(hypothesis.Estimate)
            ? [hypothesis.With(hypothesis.Model with { LinkCount = count })]
            : [];
}

/// <summary>A hand may hold a cable in a shape that a pin would not, and a recording that begins at rest may not be held at all.</summary>
internal sealed class FreeStart(Swing[] guesses)
    : Change("start.shape=measured", "a starting shape taken from the markers")
{
    public override bool IsSlow => true;

    // It can also take up a tracker's bias while the cable is still, which is no fault of the model.
    public override int Weight => 2;

    public override bool IsIn(Hypothesis hypothesis) =>
        guesses.Any(guess => guess.Start is StillStart) && !hypothesis.Swings.Any(swing => swing.Start is StillStart);

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, Misses misses) =>
        hypothesis.Swings.Any(swing => swing.Start is StillStart)
            ? [hypothesis.With(swing => swing.Start is StillStart ? Freed(swing, hypothesis.Model, misses) : swing)]
            : [];

    public override Hypothesis Undone(Hypothesis hypothesis) =>
        hypothesis.With(swing =>
            guesses.First(guess => guess.Index == swing.Index).Start is StillStart held
                ? swing with
                {
                    Start = held,
                }
                : swing
        );

    // The pose that the fit has come to is the better guess, unless the fit is lost.
    private static Swing Freed(Swing swing, CableModel shared, Misses misses)
    {
        CableModel model = swing.ModelOf(shared);
        return swing with
        {
            Start =
                misses.AreOutOfStep || model.Ends.Onset is not null
                    ? FirstGuess.SwingOf(swing.Recording, swing.Survey, model, StartShape.Measured).Start
                    : PoseEstimator.From(model, swing.TrialOf(shared), swing.Survey.Period),
        };
    }
}

/// <summary>With few markers, a tilt could stand in for an error of the model, so it must prove itself.</summary>
internal sealed class CameraTilt(Swing[] guesses)
    : Change("view.tilt", "a camera that looks at the swing from an angle")
{
    public override bool IsIn(Hypothesis hypothesis) => guesses.Any(IsLevel) && !hypothesis.Swings.Any(IsLevel);

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, Misses misses) =>
        hypothesis.Swings.Any(IsLevel) ? [hypothesis.With(swing => swing with { View = swing.View.WithTilt() })] : [];

    private static bool IsLevel(Swing swing) => swing.View is { IsPicture: true, HasTilt: false };
}

/// <summary>See <see cref="Following"/>.</summary>
internal sealed class PathCorrections() : Change("path.corrections", "corrections to the paths of the ends")
{
    public override bool IsIn(Hypothesis hypothesis) =>
        hypothesis.Swings.Any(swing => swing.Following.Coordinates.Length > 0);

    // Only where the misses are about what noise gives. Otherwise the paths would bend to hide what the model lacks.
    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, Misses misses) =>
        misses.TimesNoise < Misfit.FarAboveNoise
        && hypothesis.With(swing => swing with { Following = swing.Following.Correctable(swing.Survey.Reach) })
            is var corrected
        && IsIn(corrected)
            ? [corrected]
            : [];
}
