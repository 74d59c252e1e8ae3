using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>
/// The root is not of the stated type. Like more links, this is tried only so that nothing else is changed to make up
/// for it, and is then taken back.
/// </summary>
/// <param name="type">What it could be instead.</param>
/// <param name="stated">The first hypothesis.</param>
/// <param name="rootDamping">That a pin needs.</param>
internal sealed class OtherRoot(RootType type, Hypothesis stated, AddedTerm rootDamping) : Change
{
    private static readonly RootType[] Types = [RootType.Clamped, RootType.Pinned, RootType.Joint];

    public RootType Type => type;

    /// <summary>None unless the root's type is what sets its stiffness.</summary>
    public static IEnumerable<Change> For(FirstGuess guess, AddedTerm rootDamping)
    {
        Hypothesis stated = guess.Hypothesis;
        CableModel cable = stated.Estimate.FirstModel;
        if (cable.Root == RootType.Hub || !stated.Estimate.CanDoubleLinks || cable.Has(Parameter.RootStiffness))
            return [];
        return Types.Where(type => type != cable.Root).Select(type => new OtherRoot(type, stated, rootDamping));
    }

    public override bool IsBold(Hypothesis made) => true;

    public override bool IsIn(Hypothesis hypothesis) => hypothesis.Model.Root == type;

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, ResidualStatistics residuals)
    {
        hypothesis = Undone(hypothesis);
        bool needsDamping = type == RootType.Pinned && !rootDamping.IsIn(hypothesis) && rootDamping.Applies(hypothesis);
        return (needsDamping ? rootDamping.Added(hypothesis) : [hypothesis]).Select(one =>
            one.With(one.Model with { Root = type })
        );
    }

    public override Hypothesis Undone(Hypothesis hypothesis)
    {
        bool wasPinned = hypothesis.Model.Root == RootType.Pinned && stated.Model.Root != RootType.Pinned;
        if (wasPinned && rootDamping.IsIn(hypothesis) && !rootDamping.IsIn(stated))
            hypothesis = rootDamping.Undone(hypothesis);
        return hypothesis.With(hypothesis.Model with { Root = stated.Model.Root });
    }
}
