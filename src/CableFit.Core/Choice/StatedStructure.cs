using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>
/// More links than were asked for, and another root, have served to choose the rest of the model, and go again.
/// </summary>
internal static class StatedStructure
{
    /// <returns>The model with the stated links and root, and the better one if that was another.</returns>
    public static (Hypothesis Restored, Alternative[] Better) Restore(
        FitContext context,
        Hypothesis best,
        Change[] changes
    )
    {
        var (restored, takenBack) = (best, (Change?)null);
        int links = context.Experiment.Model.LinkCount;
        if (!context.Experiment.MayAddLinks && best.Model.LinkCount != links)
        {
            takenBack = changes.OfType<MoreLinks>().Last(change => change.IsIn(best));
            restored = best.With(best.Model with { LinkCount = links });
        }
        if (changes.OfType<OtherRoot>().FirstOrDefault(change => change.IsIn(best)) is { } root)
            (takenBack, restored) = (root, root.Undone(restored));
        if (takenBack is null)
            return (best, []);

        var search = new Search(context, restored.Free);
        restored = restored with { Estimate = search.Follow(restored.Estimate, Search.WindowFromNear) };
        if (
            Candidate.AsItIs(context, best) is not { } better
            || Candidate.AsItIs(context, restored) is not { } asStated
        )
            return (restored, []);
        return (restored, [new Alternative(takenBack, better, asStated) { IsTakenBack = true }]);
    }
}
