using System.Collections.Concurrent;
using CableFit.Core.Estimation;
using MathNet.Numerics.Distributions;

namespace CableFit.Core.Choice;

/// <summary>
/// Lets the recordings choose the model: tries each change, keeps the best that earns its place, and tries again.
/// </summary>
/// <remarks>
/// When nothing more earns a place, each change that was kept is taken back, in case a later one has made it needless.
/// </remarks>
internal sealed class ModelChoice(FitContext context, IReadOnlyList<Change> changes)
{
    // A change must gain twice what chance alone would stay below in 39 cases of 40. Twice, since chance is only
    // estimated.
    private const double Confidence = 0.975,
        Margin = 2;

    // No real mounting is a "joint", and its values change with the link count. So it must be clearly better than a
    // clamp or a pin.
    private const int JointRootUnknowns = 4;

    // Ten standard deviations. On real cables, which no model fits to their noise, a wrong change gains up to about 80.
    private const double BoldGain = 100;

    private readonly Dictionary<Change, ChangeOutcome> outcomes = [];

    private readonly ConcurrentDictionary<Candidate, Lazy<Candidate?>> finerModels = new(
        ReferenceEqualityComparer.Instance
    );

    private readonly NearMisses nearMisses = new(context);

    // The models that have been the current one. The loop never returns to one, and so must end.
    private readonly Dictionary<string, Candidate> visited = [];

    /// <summary>Chooses among all the changes that an experiment allows.</summary>
    /// <param name="context">The fit's.</param>
    /// <param name="guess">Where the fit began.</param>
    /// <param name="found">Fitted already, if only roughly.</param>
    public static ChosenModel Choose(FitContext context, FirstGuess guess, Hypothesis found)
    {
        Change[] changes = Changes.For(guess);
        ChosenModel best = Among(context, changes, found);
        var (chosen, takenBack) = StatedStructure.Restore(context, best.Hypothesis, changes);
        ChangeOutcome[] outcomes = Array.ConvertAll(best.Outcomes, outcome =>
            outcome with
            {
                IsKept = outcome.Change.IsIn(chosen),
            }
        );
        return new ChosenModel(chosen, outcomes)
        {
            Alternatives = [.. takenBack, .. best.Alternatives],
            Finer = best.Finer,
        };
    }

    /// <summary>The best model that some changes lead to, from one that is fitted, if only roughly.</summary>
    public static ChosenModel Among(FitContext context, IReadOnlyList<Change> changes, Hypothesis found) =>
        new ModelChoice(context, changes).From(found.WithPriors(context.Experiment.Uncertainty));

    /// <summary>Tries each change once on an answer, and keeps none.</summary>
    public static Alternative[] Try(FitContext context, IReadOnlyList<Change> changes, Candidate answer)
    {
        var choice = new ModelChoice(context, changes);
        foreach (Turn turn in Enum.GetValues<Turn>())
            choice.BestMade(answer, turn);
        return choice.nearMisses.Beside(answer);
    }

    /// <summary>
    /// The gain that a change needs if it adds this many unknowns. One that removes some may lose as much.
    /// </summary>
    public static double Needed(int unknowns) =>
        (unknowns < 0 ? -Margin : Margin) * ChiSquared.InvCDF(Math.Max(1, Math.Abs(unknowns)), Confidence);

    /// <summary>The gain that a change needs before it is believed against the user, or against common sense.</summary>
    public static double NeededIfBold(double needed, ResidualStatistics left) =>
        left.AreSmall ? needed : Math.Max(needed, BoldGain);

    public ChosenModel From(Hypothesis first)
    {
        Candidate? current = context.IsInterrupted ? null : Candidate.AsItIs(context, first);
        if (current is null || !changes.Any(change => Seeds(change, current).Length > 0))
            return new ChosenModel(first, []);
        Candidate? next = Candidate.Settled(context, first, current.Residuals);
        while (next is not null)
        {
            current = next;
            nearMisses.BeginRound();
            visited[current.Hypothesis.Structure] = current;
            next = BestMade(current, Turn.First)
                ?? BestMade(current, Turn.Usual)
                ?? BestPair(current)
                ?? BestMade(current, Turn.Last)
                ?? BestUndone(current)
                ?? BestWithHiddenLength(current);

            // It was fitted only well enough to win. Whatever it has left would be credited to the next change.
            if (next is not null)
                next = Candidate.Settled(context, next.Hypothesis, next.Residuals) ?? next;
        }
        return new ChosenModel(
            current.Hypothesis,
            [.. changes.Where(outcomes.ContainsKey).Select(change => outcomes[change])]
        )
        {
            Alternatives = nearMisses.Beside(current),
            Finer = finerModels.GetValueOrDefault(current)?.Value?.Hypothesis,
        };
    }

    private static Hypothesis[] Seeds(Change change, Candidate from)
    {
        bool isSkipped = change.IsIn(from.Hypothesis) || (change.IsSlow && from.Residuals.AreOnlyNoise);
        return isSkipped ? [] : [.. change.Made(from.Hypothesis, from.Residuals)];
    }

    // A link counts as an unknown, since a finer model is slower and must be clearly better.
    private int Complexity(Hypothesis hypothesis)
    {
        bool isJointAsked = context.Experiment.Model.Root == RootType.Joint && !context.Settings.ChoosesRoot;
        bool hasChosenJoint = hypothesis.Model.Root == RootType.Joint && !isJointAsked;
        return hypothesis.Unknowns + hypothesis.Model.LinkCount + (hasChosenJoint ? JointRootUnknowns : 0);
    }

    private Candidate? BestMade(Candidate current, Turn turn)
    {
        (Change Change, Hypothesis[] Seeds)[] open =
        [
            .. changes
                .Where(change => (change.IsPutOff(current) ? Turn.Last : change.Turn) == turn)
                .Select(change => (change, Seeds: Seeds(change, current)))
                .Where(one => one.Seeds.Length > 0),
        ];
        return Best(Numbers.GenerateInParallel(open.Length, i => TryMaking(open[i].Change, open[i].Seeds, current)));
    }

    // A pair that loses says nothing about either of its changes, and is not recorded.
    private Candidate? BestPair(Candidate current)
    {
        foreach (var (root, length, seeds) in RootAndLength.For(changes, current))
        {
            if (TryMaking(length, seeds, current) is not { Outcome.EarnsItsPlace: true } attempt)
                continue;
            outcomes[root] = attempt.Outcome with { Change = root };
            return Best([attempt]);
        }
        return null;
    }

    private Candidate? BestUndone(Candidate current) =>
        Best(Numbers.GenerateInParallel(changes.Count, i => TryUndoing(changes[i], current)));

    // The errors of too few links and of a wrong length can cancel, so that neither change helps by itself.
    private Candidate? BestWithHiddenLength(Candidate current)
    {
        if (OtherValue.OfLength(changes, current.Hypothesis) is not { } length)
            return null;
        if (!HiddenLength.IsPossible(length, current) || Finer(current) is not { } finer)
            return null;
        Hypothesis[] seeds = HiddenLength.Seeds(length, finer);
        Attempt[] attempts =
        [
            .. Numbers.GenerateInParallel(seeds.Length, i => TryMaking(length, [seeds[i]], finer)).OfType<Attempt>(),
        ];
        if (attempts.FirstOrDefault(attempt => HiddenLength.IsFarButAsGood(length, attempt)) is { } asGood)
            outcomes[length] = asGood.Outcome with { IsUndecided = true };
        Attempt? best = attempts.Where(one => one.Outcome.EarnsItsPlace).MaxBy(one => one.Outcome.Gain);
        if (best is null || !(best.Model.Residuals.GainOver(current.Residuals) > best.Outcome.Needed))
            return null;
        if (!context.Experiment.MayAddLinks)
        {
            // With the given links the length would only slide back.
            nearMisses.Add(new Alternative(length, best.Model, finer) { IsTakenBack = true });
            return null;
        }
        MoreLinks links = changes.OfType<MoreLinks>().Last(change => change.IsIn(finer.Hypothesis));
        outcomes[links] = best.Outcome with { Change = links };
        return Best([best]);
    }

    private Attempt? TryMaking(Change change, Hypothesis[] seeds, Candidate current)
    {
        Candidate? made = change is MoreLinks ? Finer(current) : Refitted(change, seeds, current);
        return made is null ? null : new Attempt(Judged(change, made, current), made, IsUndoing: false);
    }

    private Attempt? TryUndoing(Change change, Candidate current)
    {
        Hypothesis? seed = change.IsIn(current.Hypothesis) ? change.Undone(current.Hypothesis) : null;
        if (seed is null)
            return null;
        Candidate? undone = visited.GetValueOrDefault(seed.Structure) ?? Refitted(change, [seed], current);
        if (undone is null)
            return null;
        ChangeOutcome outcome = Judged(change, current, undone);
        bool stays = change.StaysUnlessWorse && !outcome.IsClearlyWorse;
        return stays ? null : new Attempt(outcome, undone, IsUndoing: true);
    }

    private Candidate? Best(Attempt?[] attempts)
    {
        Attempt[] finished = context.IsInterrupted ? [] : [.. attempts.OfType<Attempt>()];
        foreach (Attempt attempt in finished)
            outcomes[attempt.Outcome.Change] = attempt.Outcome;
        Attempt[] ranked =
        [
            .. finished
                .Where(attempt => attempt.Outcome.EarnsItsPlace != attempt.IsUndoing)
                .Where(attempt => !visited.ContainsKey(attempt.Model.Hypothesis.Structure))
                .OrderBy(attempt => attempt.Model.Residuals.RelativeError),
        ];
        nearMisses.Note(finished, ranked);
        return ranked.FirstOrDefault()?.Model;
    }

    private ChangeOutcome Judged(Change change, Candidate with, Candidate without)
    {
        double gain = with.Residuals.GainOver(without.Residuals);
        double needed = Needed(change.Weight * (Complexity(with.Hypothesis) - Complexity(without.Hypothesis)));
        needed = change.IsBold(with.Hypothesis) ? NeededIfBold(needed, with.Residuals) : needed;
        return new ChangeOutcome(change, with.Residuals.MeanError, without.Residuals.MeanError, gain, needed)
        {
            StandsIn = gain > needed && change.StandsIn(Candidate.ContextBeside(with, context), with.Hypothesis),
            MimicsLinks = gain > needed && MimicsLinks(change, with, without, needed),
        };
    }

    // A cable may need both the change and more links, so the change gets a second chance beside those.
    private bool MimicsLinks(Change change, Candidate with, Candidate without, double needed)
    {
        if (!change.CanMimicLinks(with.Hypothesis) || Finer(without) is not { } finer)
            return false;
        if (with.Residuals.GainOver(finer.Residuals) >= needed)
            return false;
        Candidate? both = Seeds(change, finer) is [_, ..] seeds ? Refitted(change, seeds, finer) : null;
        return !(both?.Residuals.GainOver(finer.Residuals) > needed);
    }

    // Null if the links cannot be doubled, or are so many already that they leave nothing to make up for.
    private Candidate? Finer(Candidate coarse)
    {
        Candidate? Fit()
        {
            MoreLinks? more = MoreLinks.From(coarse.Hypothesis.Model.LinkCount).FirstOrDefault();
            return more?.Made(coarse.Hypothesis, coarse.Residuals).ToArray() is [_, ..] seeds
                ? Refitted(more, seeds, coarse)
                : null;
        }
        return finerModels.GetOrAdd(coarse, _ => new Lazy<Candidate?>(Fit)).Value;
    }

    private Candidate? Refitted(Change change, Hypothesis[] seeds, Candidate from)
    {
        context.Report(new TryingChange(change));

        // Other changes are tried beside more links, even if those alone are worse.
        return from.Refitted(context, seeds, isNeededIfWorse: change is MoreLinks);
    }
}
