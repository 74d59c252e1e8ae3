using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

internal sealed class ClampedRoot(AddedTerm rootDamping) : Change
{
    public override Turn Turn => Turn.First;

    public override bool IsIn(Hypothesis hypothesis) => hypothesis.Model.Root == RootType.Clamped;

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, ResidualStatistics residuals)
    {
        // The damping that a pin needed is not a clamp's.
        if (hypothesis.Model.Root == RootType.Pinned && rootDamping.IsIn(hypothesis))
            hypothesis = rootDamping.Undone(hypothesis);
        return [hypothesis.With(hypothesis.Model with { Root = RootType.Clamped })];
    }

    public override Hypothesis Undone(Hypothesis hypothesis) =>
        hypothesis.With(hypothesis.Model with { Root = RootType.Joint });
}

/// <summary>A pin has no damping from the cable, so it comes with its own.</summary>
internal sealed class PinnedRoot(AddedTerm rootDamping) : Change
{
    public override bool IsIn(Hypothesis hypothesis) => hypothesis.Model.Root == RootType.Pinned;

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, ResidualStatistics residuals)
    {
        if (hypothesis.Keys.Contains(Parameter.RootAngle))
            hypothesis = hypothesis.Without(Parameter.RootAngle);
        bool needsDamping = !rootDamping.IsIn(hypothesis) && rootDamping.Applies(hypothesis);
        IEnumerable<Hypothesis> damped = needsDamping ? rootDamping.Added(hypothesis) : [hypothesis];

        // A single link on a pin does not bend, so its stiffness could not be fitted.
        return damped
            .Select(one => one.With(one.Model with { Root = RootType.Pinned }))
            .Where(pinned => pinned.Keys.All(pinned.Estimate.FirstModel.Uses));
    }
}

/// <summary>
/// Twice as many. They are tried even if the user has fixed their number, so that no term is added only to make up for
/// too few.
/// </summary>
internal sealed class MoreLinks(int count, int first) : Change
{
    // More than this rarely lower the error, though they may still move the values.
    private const int Most = 64;

    public int Count => count;

    public override Turn Turn => Turn.First;

    // Once a cable has needed more links, small errors may only mean that a free start hides the need for more still.
    public override bool IsSlow => count == 2 * first;

    // More links are nearer to a cable, so they go only if the recordings show a real chain.
    public override bool StaysUnlessWorse => true;

    public static IEnumerable<MoreLinks> From(int first)
    {
        for (int count = 2 * first; count <= Most; count *= 2)
            yield return new MoreLinks(count, first);
    }

    public override bool IsIn(Hypothesis hypothesis) => hypothesis.Model.LinkCount >= count;

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, ResidualStatistics residuals)
    {
        bool isNext = 2 * hypothesis.Model.LinkCount == count;
        if (!isNext || residuals.AreOutOfStep || !hypothesis.Estimate.CanDoubleLinks)
            return [];
        return [hypothesis.With(hypothesis.Model with { LinkCount = count })];
    }

    public override Hypothesis? Undone(Hypothesis hypothesis) =>
        hypothesis.Model.LinkCount == count ? hypothesis.With(hypothesis.Model with { LinkCount = count / 2 }) : null;
}
