using CableFit.Core.Choice;
using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>
/// The same fit with more and more links, which shows what belongs to the model and what to the material.
/// </summary>
/// <param name="Series">Coarsest first. Empty if the link count was not checked.</param>
internal sealed record LinkStudy(IReadOnlyList<Refinement> Series)
{
    // The error of a link count falls fourfold on doubling, so a move of this size leaves under 2%.
    private const double Settled = 0.05;

    // Of the last move: what is still to come, if the error falls fourfold on each doubling. It can be twice as much
    // while a bend is barely resolved.
    private const double RemainderShare = 1.0 / 3;

    // A result's matrices are dense, and past this they would take longer than the fit.
    private const int MostLinks = 400;

    // For values that nobody has asked for. Past this they would take several times as long as the fit.
    private const int MostUnaskedLinks = 128,
        MostUnaskedLinksWithFriction = 64;

    public static LinkStudy None { get; } = new([]);

    /// <summary>
    /// The fit with the most links that is not clearly worse than the one before; null if none was made.
    /// </summary>
    public Refinement? Finest => Series.Count == 0 ? null : Series[IsChain ? ^2 : ^1];

    /// <summary>Whether more links lead away from the recording, as they do if it shows a real chain.</summary>
    public bool IsChain { get; } = Series is [.., var coarser, var finer] && finer.IsWorseThan(coarser);

    /// <summary>With twice the links, from a rough fit with as many if there is one.</summary>
    public static LinkStudy Once(FitContext context, Refinement first, FreeValue[] free, Hypothesis? finer) =>
        Doubling(context, first, free, finer, (_, _) => false);

    /// <summary>Until the values settle, as far as the fit's own work justifies.</summary>
    public static LinkStudy ForMaterial(FitContext context, Refinement first, FreeValue[] free, Hypothesis? finer)
    {
        int most = first.Estimate.FirstModel.ToRig().HasFriction ? MostUnaskedLinksWithFriction : MostUnaskedLinks;
        return Doubling(context, first, free, finer, (last, next) =>
            next.LargestClearMove(last) >= Settled && 2 * next.Links <= most
        );
    }

    /// <summary>Until the values settle, with each fit finished.</summary>
    public static LinkStudy UntilSettled(FitContext context, Refinement first, FreeValue[] free) =>
        Doubling(
            context,
            first,
            free,
            finer: null,
            (last, next) => next.LargestMove(last).Share >= Settled && 2 * next.Links <= MostLinks,
            finishes: true
        );

    /// <summary>How a value is expected to move with ever more links, and how much farther it may.</summary>
    /// <param name="value">Of any of the fits.</param>
    /// <param name="index">Its place among the free values.</param>
    public (double Expected, double Possible) ShiftsFrom(FittedValue value, int index)
    {
        double ToFinest(double from) => value.Parameter.Shift(from, Finest!.Values[index].Value);
        if (Series.Count < 2 || IsChain)
            return (Series.Count > 2 ? ToFinest(value.Value) : 0, 0);
        double remainder = RemainderShare * ToFinest(Series[^2].Values[index].Value);
        return (ToFinest(value.Value) + remainder, remainder);
    }

    private static LinkStudy Doubling(
        FitContext context,
        Refinement first,
        FreeValue[] free,
        Hypothesis? finer,
        Func<Refinement, Refinement, bool> goesOn,
        bool finishes = false
    )
    {
        List<Refinement> series = [first];
        var search = new Search(context, free);
        while (first.Estimate.CanDoubleLinks && !context.IsInterrupted)
        {
            Refinement last = series[^1];
            context.Report(new Stage.TryingLinks(2 * last.Links));
            Estimate doubled = last.Estimate with { Model = last.Estimate.Model with { LinkCount = 2 * last.Links } };
            var layout = new UnknownLayout(doubled, free);
            Estimate followed =
                finer?.Structure == new Hypothesis(doubled, free).Structure
                    ? search.Follow(layout.At(layout.PointOf(finer.Estimate)), firstWindow: double.PositiveInfinity)
                    : search.Follow(doubled, Search.WindowFromClose);
            Estimate? fitted = finishes
                ? search.Polish(followed, Objective.Robust)
                : Candidate.Settled(context, new Hypothesis(followed, free), last.Residuals)?.Hypothesis.Estimate;
            if (fitted is null || Refinement.Of(context, fitted, free) is not { } next || context.IsInterrupted)
                break;

            series.Add(next);
            if (next.IsWorseThan(last) || !goesOn(last, next))
                break;
        }
        return new LinkStudy(series);
    }
}
