using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>One change, made or taken back, with the model that it gave.</summary>
internal sealed record Attempt(ChangeOutcome Outcome, Candidate Model, bool IsUndoing)
{
    public bool IsBold => !IsUndoing && Outcome.Change.IsBold(Model.Hypothesis);
}

/// <summary>Keeps the models that a choice passes over, although they fit about as well as the one it takes.</summary>
internal sealed class NearMisses(FitContext context)
{
    // A change that misses or passes its mark by less than this has at least one chance in twenty of being misjudged.
    public const double CloseCall = 6;

    // Bold changes that lost to another by a hair. After that they have nothing left to gain.
    private readonly List<Alternative> runnersUp = [];

    // Those that were made from the current model.
    private readonly List<Attempt> latest = [];

    /// <summary>For a new current model.</summary>
    public void BeginRound() => latest.Clear();

    /// <param name="attempts">All those of one turn.</param>
    /// <param name="winners">Those of them that could be taken, best first.</param>
    public void Note(Attempt[] attempts, Attempt[] winners)
    {
        // The link count has an allowance of its own.
        latest.AddRange(attempts.Where(attempt => attempt.Outcome is { Change: not MoreLinks, MimicsLinks: false }));
        if (winners is not [{ IsBold: true } best, .. var others])
            return;
        runnersUp.AddRange(
            others
                .Where(other => other is { IsBold: true, Model.Residuals.AreMisfit: false })
                .Where(other => best.Model.Residuals.GainOver(other.Model.Residuals) < CloseCall)
                .Select(other => new Alternative(other.Outcome.Change, other.Model, best.Model))
        );
    }

    public void Add(Alternative runnerUp) => runnersUp.Add(runnerUp);

    /// <param name="chosen">The current model.</param>
    public Alternative[] Beside(Candidate chosen)
    {
        List<Alternative> found = [.. runnersUp.Where(other => !other.Change.IsIn(chosen.Hypothesis))];
        foreach (Attempt attempt in latest)
        {
            var alternative = new Alternative(attempt.Outcome.Change, attempt.Model, chosen);
            if ((alternative.IsCause || IsCloseCall(attempt)) && !StandsIn(attempt))
                found.Add(alternative);
        }
        return [.. found];
    }

    private static bool IsCloseCall(Attempt attempt)
    {
        ChangeOutcome outcome = attempt.Outcome;
        if (attempt.IsUndoing)
            return outcome.Gain < outcome.Needed + CloseCall;

        // Noise that lasts cannot be told from a small error of the model, so the gain may be real.
        if (attempt.IsBold)
            return outcome.Gain > ModelChoice.Needed(1) && !attempt.Model.Residuals.AreMisfit;

        // A pin is no more far-fetched than a clamp, although it has one more unknown.
        return outcome.Gain > (outcome.Change is PinnedRoot ? 0 : outcome.Needed) - CloseCall;
    }

    private bool StandsIn(Attempt attempt) =>
        !attempt.IsUndoing
        && attempt.Outcome.Change.StandsIn(Candidate.ContextBeside(attempt.Model, context), attempt.Model.Hypothesis);
}
