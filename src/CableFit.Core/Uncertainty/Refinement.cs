using CableFit.Core.Choice;
using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>The fit at one link count.</summary>
/// <param name="Estimate">The robust minimum.</param>
/// <param name="Covariance">About it.</param>
/// <param name="Values">With linearised intervals.</param>
/// <param name="Residuals">At the minimum.</param>
internal sealed record Refinement(
    Estimate Estimate,
    Covariance Covariance,
    FittedValue[] Values,
    ResidualStatistics Residuals
)
{
    /// <summary>
    /// A value that moves more than this when the links double belongs to the model, not to the material.
    /// </summary>
    public const double Coarse = 0.1;

    // More links that raise the error by half lead away from the recording, as they do if it shows a real chain, or if
    // the root is of another type.
    private const double ClearlyWorse = 1.5;

    public int Links => Estimate.Model.LinkCount;

    /// <summary>In metres, with outliers capped.</summary>
    public double MeanError => Residuals.RelativeError * Estimate.FirstModel.MarkedLength;

    /// <summary>Null if the estimate cannot be simulated.</summary>
    public static Refinement? Of(FitContext context, Estimate estimate, FreeValue[] free)
    {
        if (
            Covariance.Of(context, estimate, free) is not { } covariance
            || Candidate.AsItIs(context, new Hypothesis(estimate, free)) is not { } fit
        )
            return null;
        return new Refinement(estimate, covariance, Intervals.Linear(estimate, free, covariance), fit.Residuals);
    }

    public bool IsWorseThan(Refinement coarser) =>
        MeanError > ClearlyWorse * coarser.MeanError
        || coarser.Residuals.GainOver(Residuals)
            > ModelChoice.NeededIfBold(ModelChoice.Needed(coarser.Links), coarser.Residuals);

    /// <summary>As <see cref="LargestMove"/>, among the values that move by more than their intervals.</summary>
    public double LargestClearMove(Refinement from) =>
        Enumerable
            .Range(0, Values.Length)
            .Max(i =>
                from.Values[i].Value < Values[i].TotalLow || from.Values[i].Value > Values[i].TotalHigh
                    ? Move(from, i)
                    : 0
            );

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
