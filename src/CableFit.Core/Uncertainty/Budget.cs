using CableFit.Core.Choice;
using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>What a fit's own covariance cannot know of: the ways in which its model may be the wrong one.</summary>
/// <param name="Best">The answer.</param>
/// <param name="Load">Null unless a load's place is unknown.</param>
/// <param name="Alternatives">Other models that fit about as well, or better.</param>
internal sealed record Budget(Hypothesis Best, LoadDoubt? Load, Alternative[] Alternatives)
{
    /// <summary>Values with these sources in their total intervals.</summary>
    /// <param name="values">The answer's, or those of the same model with more links.</param>
    /// <param name="linkShifts">For each, how it would move with ever more links; null if the links are no approximation.</param>
    public FittedValue[] AddTo(FittedValue[] values, double[]? linkShifts)
    {
        FittedValue Widened(FittedValue value, int i)
        {
            Contribution?[] biases =
            [
                linkShifts is null ? null : Contribution.Reaching(new Source.LinkCount(), linkShifts[i]),
                Load?.Shifts[i],
                Contribution.Reaching(new Source.OtherModels(), Alternatives.Select(other => Shift(other, Best.Free[i]))),
            ];
            return WithLinkMasses(value).With([.. biases.OfType<Contribution>().Where(bias => bias.Size > 0)]);
        }
        return [.. values.Select(Widened)];
    }

    // A value that only one of the two models has is not compared.
    private static double Shift(Alternative alternative, FreeValue value)
    {
        Hypothesis chosen = alternative.Chosen.Hypothesis;
        return alternative.ValueOf(value) is { } other && chosen.Free.Any(own => own.Identity == value.Identity)
            ? value.Parameter.Shift(value.ValueIn(chosen.Estimate), other)
            : 0;
    }

    // Given links are not among the unknowns, but the scales' error passes straight into springs and dampers.
    private FittedValue WithLinkMasses(FittedValue value) =>
        Best.Model.RigidLinks is not null && value.Parameter.ScalesWithMass
            ? value.With([Contribution.BothWays(new Source.LinkMasses(), StatedUncertainty.MassShare)])
            : value;
}
