using CableFit.Core.Choice;
using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>The same fit with more and more links, which shows what belongs to the model and what to the material.</summary>
/// <param name="Series">Coarsest first. Empty if the link count was not checked.</param>
internal sealed record LinkStudy(IReadOnlyList<Refinement> Series)
{
    // The error of a link count falls fourfold on doubling, so a move of this size leaves under 2%.
    private const double Settled = 0.05;

    // Of the last move: what is still to come. It is a third in the limit, and more while a bend is barely resolved.
    private const double RemainderShare = 0.5;

    // A result's matrices are dense, and past this they would take longer than the fit.
    private const int MostLinks = 400;

    // For values that nobody has asked for. Past this they would take several times as long as the fit.
    private const int MostUnaskedLinks = 128;

    public static LinkStudy None { get; } = new([]);

    /// <summary>The fit with the most links that is not clearly worse than the one before; null if none was made.</summary>
    public Refinement? Finest => IsChain ? Series[^2] : Series.LastOrDefault();

    /// <summary>Whether more links lead away from the recording, as they do if it shows a real chain.</summary>
    public bool IsChain => Series is [.., var coarser, var finer] && finer.IsWorseThan(coarser);

    /// <summary>With twice the links.</summary>
    public static LinkStudy Once(FitContext context, Refinement first, FreeValue[] free) =>
        Doubling(context, first, free, (_, _) => false);

    /// <summary>Until the values settle, as far as the fit's own work justifies.</summary>
    public static LinkStudy ForMaterial(FitContext context, Refinement first, FreeValue[] free) =>
        Doubling(context, first, free, (last, next) => next.LargestClearMove(last) >= Settled && 2 * next.Links <= MostUnaskedLinks);

    /// <summary>Until the values settle, with each fit finished.</summary>
    public static LinkStudy UntilSettled(FitContext context, Refinement first, FreeValue[] free) =>
        Doubling(context, first, free, (last, next) => next.LargestMove(last).Share >= Settled && 2 * next.Links <= MostLinks, finishes: true);

    /// <summary>How each of some values would move with ever more links; null if that is unknown, or leads away.</summary>
    public double[]? ShiftsFrom(FittedValue[] values)
    {
        if (Series is not [.., var coarser, var finer] || IsChain)
            return Series.Count > 2 ? ShiftsTo(Series[^2], values, _ => 0) : null;
        return ShiftsTo(finer, values, i => RemainderShare * values[i].Parameter.Shift(coarser.Values[i].Value, finer.Values[i].Value));
    }

    private static double[] ShiftsTo(Refinement finest, FittedValue[] values, Func<int, double> remainder) =>
        [.. values.Select((value, i) => value.Parameter.Shift(value.Value, finest.Values[i].Value) + remainder(i))];

    private static LinkStudy Doubling(FitContext context, Refinement first, FreeValue[] free, Func<Refinement, Refinement, bool> goesOn, bool finishes = false)
    {
        List<Refinement> series = [first];
        var search = new Search(context, free);
        while (first.Estimate.CanDoubleLinks && !context.IsInterrupted)
        {
            Refinement last = series[^1];
            context.Report(new Stage.TryingLinks(2 * last.Links));
            Estimate doubled = last.Estimate with { Model = last.Estimate.Model with { LinkCount = 2 * last.Links } };
            Estimate followed = search.Follow(doubled, Search.WindowFromClose);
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
