using CableFit.Core.Fitting;
using MathNet.Numerics.Distributions;

namespace CableFit.Core.Choice;

/// <summary>The last word on one change.</summary>
/// <param name="Change">What was tried.</param>
/// <param name="ErrorWith">The mean error of the best model that has it, in metres.</param>
/// <param name="ErrorWithout">That of the same model without it.</param>
/// <param name="Gain">As in <see cref="Misses.GainOver"/>.</param>
/// <param name="Needed">The gain at which it earns its place.</param>
internal sealed record Finding(Change Change, double ErrorWith, double ErrorWithout, double Gain, double Needed)
{
    /// <summary>See <see cref="Change.StandsIn"/>.</summary>
    public bool StandsIn { get; init; }

    public bool EarnsItsPlace => Gain > Needed && !StandsIn;

    public bool IsKept { get; init; }
}

/// <summary>Lets the recordings choose the model: tries each change, keeps the best that earns its place, and tries again.</summary>
/// <remarks>When nothing more earns a place, each change that was kept is taken back, in case a later one has made it needless.</remarks>
internal sealed class ModelChoice(FitContext context, IReadOnlyList<Change> changes)
{
    // A change must gain twice what chance alone would stay below in 39 cases of 40. Twice, since chance is only estimated.
    private const double Confidence = 0.975,
        Margin = 2;

    // No real mounting is a "joint", and its values change with the link count. So it must be clearly better than a clamp or a pin.
    private const int JointRootUnknowns = 4;

    private readonly Dictionary<Change, Finding> findings = [];

    // The models that have been the current one. The loop never returns to one, and so must end.
    private readonly Dictionary<string, Fitted> visited = [];

    /// <summary>The gain that a change needs if it adds so many unknowns. One that removes some may lose as much.</summary>
    public static double Needed(int unknowns) =>
        (unknowns < 0 ? -Margin : Margin) * ChiSquared.InvCDF(Math.Max(1, Math.Abs(unknowns)), Confidence);

    /// <param name="first">Fitted already, if only roughly.</param>
    public (Hypothesis Chosen, Finding[] Findings) From(Hypothesis first)
    {
        if (context.IsInterrupted || Fitted.AsItIs(context, first) is not { } current)
            return (first, []);
        if (!changes.Any(change => Seeds(change, current).Length > 0))
            return (first, []);
        Fitted? settled = Fitted.Settled(context, first, current.Misses);
        for (Fitted? next = settled; next is not null; next = BestMade(current) ?? BestUndone(current))
            visited[next.Hypothesis.Structure] = current = next;
        return (current.Hypothesis, [.. changes.Where(findings.ContainsKey).Select(change => findings[change])]);
    }

    private static Hypothesis[] Seeds(Change change, Fitted from) =>
        change.IsIn(from.Hypothesis) || (change.IsSlow && from.Misses.AreOnlyNoise)
            ? []
            : [.. change.Made(from.Hypothesis, from.Misses)];

    // A link counts as an unknown, since a finer model is slower and must be clearly better.
    private int Spent(Hypothesis hypothesis) =>
        hypothesis.Unknowns
        + hypothesis.Model.LinkCount
        + (hypothesis.Model.Root == RootType.Joint && context.Settings.ChoosesRoot ? JointRootUnknowns : 0);

    private Fitted? BestMade(Fitted current)
    {
        var open = changes
            .Select(change => (Change: change, Seeds: Seeds(change, current)))
            .Where(one => one.Seeds.Length > 0)
            .ToLookup(one => one.Change.ComesFirst);
        Fitted? BestOf((Change Change, Hypothesis[] Seeds)[] some) =>
            Best(
                Numbers.GenerateInParallel(some.Length, i =>
                    Refitted(some[i].Change, some[i].Seeds, current) is { } made
                        ? new Attempt(Judged(some[i].Change, made, current), made, IsUndoing: false)
                        : null
                )
            );
        return BestOf([.. open[true]]) ?? BestOf([.. open[false]]);
    }

    private Fitted? BestUndone(Fitted current) =>
        Best(
            Numbers.GenerateInParallel(changes.Count, i =>
                changes[i].IsIn(current.Hypothesis)
                && changes[i].Undone(current.Hypothesis) is { } seed
                && (visited.GetValueOrDefault(seed.Structure) ?? Refitted(changes[i], [seed], current)) is { } undone
                    ? new Attempt(Judged(changes[i], current, undone), undone, IsUndoing: true)
                    : null
            )
        );

    private Fitted? Best(Attempt?[] attempts)
    {
        Attempt[] finished = context.IsInterrupted ? [] : [.. attempts.OfType<Attempt>()];
        foreach (Attempt attempt in finished)
            findings[attempt.Finding.Change] = attempt.Finding;
        return finished
            .Where(attempt => attempt.Finding.EarnsItsPlace != attempt.IsUndoing)
            .Where(attempt => !visited.ContainsKey(attempt.Outcome.Hypothesis.Structure))
            .MinBy(attempt => attempt.Outcome.Misses.Share)
            ?.Outcome;
    }

    private Finding Judged(Change change, Fitted with, Fitted without)
    {
        double gain = with.Misses.GainOver(without.Misses),
            needed = Needed(change.Weight * (Spent(with.Hypothesis) - Spent(without.Hypothesis)));
        return new Finding(change, with.Misses.Mean, without.Misses.Mean, gain, needed)
        {
            StandsIn = gain > needed && change.StandsIn(context.Loosened(with.Misses.Tolerance), with.Hypothesis),
        };
    }

    private Fitted? Refitted(Change change, Hypothesis[] seeds, Fitted from)
    {
        context.Report($"Trying {change.Words}");
        var search = new Search(context.Loosened(from.Misses.Tolerance), seeds[0].Free);
        Estimate seed = search.BestOf(Array.ConvertAll(seeds, one => one.Estimate));
        seed = from.Misses.AreOutOfStep ? search.Follow(seed, firstWindow: 0.5) : seed;
        return Fitted.Settled(context, new Hypothesis(seed, seeds[0].Free), rival: from.Misses);
    }

    private sealed record Attempt(Finding Finding, Fitted Outcome, bool IsUndoing);
}
