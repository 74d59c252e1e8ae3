using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>The fit at one link count.</summary>
/// <param name="Estimate">The robust minimum.</param>
/// <param name="Covariance">About it.</param>
/// <param name="Values">With linearised intervals.</param>
/// <param name="MeanError">In metres, with outliers capped.</param>
internal sealed record Refinement(Estimate Estimate, Covariance Covariance, FittedValue[] Values, double MeanError)
{
    /// <summary>
    /// A value that moves more than this when the links double belongs to the model, not to the material.
    /// </summary>
    public const double Coarse = 0.1;

    // The error of a link count falls fourfold on doubling, so a move of this size leaves under 2%.
    private const double Settled = 0.05;

    // More links that raise the error by half lead away from the recording, as they do if it shows a real chain, or if
    // the root is of another type.
    private const double ClearlyWorse = 1.5;

    // A result's matrices are dense, and past this they would take longer than the fit.
    private const int MostLinks = 400;

    public int Links => Estimate.Model.LinkCount;

    /// <summary>Null if the estimate cannot be simulated.</summary>
    public static Refinement? Of(FitContext context, Estimate estimate, FreeValue[] free)
    {
        if (Covariance.Of(context, estimate, free) is not { } covariance)
            return null;
        double meanError = new Search(context, free).RelativeError(estimate) * estimate.FirstModel.MarkedLength;
        return new Refinement(estimate, covariance, Intervals.Linear(estimate, free, covariance), meanError);
    }

    /// <summary>This fit, then the same with twice the links: once, or until the values settle.</summary>
    public List<Refinement> Doubled(FitContext context, FreeValue[] free, bool untilSettled)
    {
        List<Refinement> series = [this];
        var search = new Search(context, free);
        while (Estimate.CanDoubleLinks && !context.IsInterrupted)
        {
            Refinement last = series[^1];
            context.Report(new Stage.TryingLinks(2 * last.Links));
            Estimate doubled = last.Estimate with { Model = last.Estimate.Model with { LinkCount = 2 * last.Links } };
            Estimate followed = search.Follow(doubled, Search.WindowFromClose);
            Refinement? next = Of(
                context,
                untilSettled ? search.Polish(followed, Objective.Robust) : search.Improve(followed),
                free
            );
            if (next is null || context.IsInterrupted)
                break;
            series.Add(next);
            if (
                !untilSettled
                || next.LargestMove(last).Share < Settled
                || next.IsWorseThan(last)
                || 2 * next.Links > MostLinks
            )
                break;
        }
        return series;
    }

    public bool IsWorseThan(Refinement coarser) => MeanError > ClearlyWorse * coarser.MeanError;

    /// <summary>The value that differs most from another fit's, as a share of the other's.</summary>
    public (int Value, double Share) LargestMove(Refinement from) =>
        Enumerable.Range(0, Values.Length).Select(i => (Value: i, Share: Move(from, i))).MaxBy(move => move.Share);

    private double Move(Refinement from, int index)
    {
        var (before, after) = (from.Values[index], Values[index]);
        double move = Math.Abs(after.Value - before.Value);

        // A value that neither fit determines may move freely. A signed one near zero has no size to compare with, so
        // it must also leave its interval.
        bool isDetermined = before.IsDetermined || after.IsDetermined;
        if (!isDetermined || !(before.Parameter.IsLogarithmic || move > (before.High - before.Low) / 2))
            return 0;
        return move / from.Values.Where(before.IsInSameList).Max(value => Math.Abs(value.Value));
    }
}
