using CableFit.Core.Choice;
using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>
/// How far beyond the tip a load's centre may lie for all that the recordings show, and what that does to the values.
/// </summary>
/// <remarks>
/// One load hardly tells its offset from the stiffness, so the offset is not fitted. Its effect is shown instead.
/// </remarks>
/// <param name="Offset">The largest that matches as well.</param>
/// <param name="Shifts">For each free value, how it moves over the offsets that do.</param>
internal sealed record LoadDoubt(double Offset, Contribution[] Shifts)
{
    // Of the cable's length. On the real cables of the validation, the weight's centre lies up to 14% beyond the tip.
    private const double LargestShare = 0.2;

    // In metres, for a load of 1 kg: four times the radius of a steel ball, which allows for a hook or a light
    // material.
    private const double ReachOfKilogram = 0.125;

    // The interval is centred on the best offset, which this finds to a fifth of a standard deviation.
    private const double NegligibleGain = 0.04;

    /// <summary>Null if there is no load, or the user has placed it.</summary>
    public static LoadDoubt? Of(FitContext context, Candidate answer)
    {
        Hypothesis chosen = answer.Hypothesis;
        if (!IsUnplaced(chosen) || answer.Residuals.AreOutOfStep)
            return null;
        context.Report(new Stage.TryingLoadOffset());

        double heaviest = chosen.Datasets.Max(dataset => dataset.ModelOf(chosen.Model).Value(Parameter.TipMass));
        double largest = Math.Min(
            LargestShare * chosen.Estimate.FirstModel.Length,
            ReachOfKilogram * Math.Cbrt(heaviest)
        );
        var offset = new StatedValue(Parameter.LoadOffset, 0, Stated: 0, HalfWidth: 0)
        {
            FreeWithin = new Interval(0, largest),
        };
        if (
            Candidate.Settled(context, chosen.With(offset, 0), answer.Residuals, NegligibleGain)?.Hypothesis.Estimate
                is not { } moved
            || Covariance.Of(Candidate.ContextBeside(answer, context), moved, chosen.Free) is not { } covariance
        )
            return null;

        int unknown = chosen.Free.Length + moved.Stated.Length - 1;
        var (best, halfWidth) = (offset.ValueIn(moved), covariance.HalfWidths[unknown]);
        double[] ends = [Math.Max(0, best - halfWidth), Math.Min(largest, best + halfWidth)];
        Contribution ShiftOf(FreeValue value, int i)
        {
            double At(double end) =>
                value.Axis.Clamp(value.Read(moved) + covariance.Valleys[unknown][i] * (end - best));

            // With no offset the value is the answer's own, which is better known than the slope.
            IEnumerable<double> others = ends.Where(end => end > 0).Select(end => value.ToValue(At(end)));
            return Contribution.Reaching(
                new Source.LoadPlace(),
                others.Select(other => value.Parameter.Shift(value.ValueIn(chosen.Estimate), other))
            );
        }
        return new LoadDoubt(ends[1], [.. chosen.Free.Select(ShiftOf)]);
    }

    // A free length is simply that to the load's centre.
    private static bool IsUnplaced(Hypothesis chosen) =>
        !chosen.Frees(Parameter.Length)
        && chosen
            .Datasets.Select(dataset => (dataset, Cable: dataset.ModelOf(chosen.Model)))
            .Any(one =>
                one.dataset.Start is not KnownStart
                && one.Cable is { RigidLinks: null, Ends.IsHeld: false }
                && one.Cable.Value(Parameter.TipMass) > 0
                && !one.Cable.Has(Parameter.LoadOffset)
            );
}
