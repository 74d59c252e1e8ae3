using CableFit.Core.Uncertainty;

namespace CableFit.Core.Fitting;

/// <summary>The fit at one link count.</summary>
/// <param name="Estimate">The robust minimum.</param>
/// <param name="Covariance">About it.</param>
/// <param name="Values">With linearised intervals.</param>
/// <param name="MeanError">In metres, with wild points capped.</param>
internal sealed record Refinement(Estimate Estimate, Covariance Covariance, FittedValue[] Values, double MeanError)
{
    /// <summary>A value that moves more than this when the links double belongs to the model, not to the material.</summary>
    public const double Coarse = 0.1;

    // The error of a link count falls fourfold on doubling, so a move of this size leaves under 2%.
    private const double Settled = 0.05;

    private const int MostLinks = 400;

    public int Links => Estimate.Model.LinkCount;

    /// <summary>Null if the estimate cannot be simulated.</summary>
    public static Refinement? Of(FitContext context, Estimate estimate, FreeValue[] free) =>
        Covariance.Of(context, estimate, free) is { } covariance
            ? new Refinement(
                estimate,
                covariance,
                Intervals.Linear(estimate, free, covariance),
                new Search(context, free).MeanMiss(estimate) * estimate.FirstModel.Reach
            )
            : null;

    public static bool CanDouble(Estimate estimate) =>
        estimate
            .Swings.Select(swing => swing.ModelOf(estimate.Model))
            .All(model => model.IsDivisible && model.Uses(Parameter.BendingStiffness));

    /// <summary>This fit, then the same with twice the links: once, or until the values settle.</summary>
    public List<Refinement> Doubled(FitContext context, FreeValue[] free, bool untilSettled)
    {
        List<Refinement> series = [this];
        var search = new Search(context, free);
        while (CanDouble(Estimate) && !context.IsInterrupted)
        {
            Refinement last = series[^1];
            context.Report(Invariant($"Trying {2 * last.Links} links"));
            Estimate finer = search.Follow(
                last.Estimate with
                {
                    Model = last.Estimate.Model with { LinkCount = 2 * last.Links },
                },
                firstWindow: 2
            );
            finer = untilSettled
                ? search.Polish(finer, Objective.Robust)
                : search.Improve(finer, double.PositiveInfinity, 1e-4);
            if (Of(context, finer, free) is not { } next || context.IsInterrupted)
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

    /// <summary>More links then lead away from the recording, as they do if it shows a real chain, or if the root is of another type.</summary>
    public bool IsWorseThan(Refinement coarser) => MeanError > 1.5 * coarser.MeanError;

    /// <summary>The value that differs most from another fit's, as a share of the other's. Values that neither fit determines may move freely.</summary>
    public (int Value, double Share) LargestMove(Refinement from) =>
        Enumerable
            .Range(0, Values.Length)
            .Select(i =>
            {
                var (before, after) = (from.Values[i], Values[i]);
                double move = Math.Abs(after.Value - before.Value);

                // A signed value near zero has no size to compare with, so it must also leave its interval.
                bool counts =
                    (before.IsDetermined || after.IsDetermined)
                    && (before.Parameter.IsLogarithmic || move > (before.High - before.Low) / 2);
                double size = from.Values.Where(value => value.Key == before.Key).Max(value => Math.Abs(value.Value));
                return (Value: i, Share: counts ? move / size : 0);
            })
            .MaxBy(move => move.Share);
}
