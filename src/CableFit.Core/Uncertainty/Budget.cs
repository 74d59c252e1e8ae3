using CableFit.Core.Choice;
using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>What a fit's own covariance cannot know of: the ways in which its model may be the wrong one.</summary>
/// <param name="Best">The answer.</param>
/// <param name="Links">The same with more links.</param>
/// <param name="Load">Null unless a load's place is unknown.</param>
/// <param name="Alternatives">Other models that fit about as well, or better.</param>
/// <param name="WithFriction">Models that fit as well with friction in place of some of the damping.</param>
internal sealed record Budget(
    Hypothesis Best,
    LinkStudy Links,
    LoadDoubt? Load,
    Alternative[] Alternatives,
    Alternative[] WithFriction
)
{
    public PlaneDoubt[] Planes { get; init; } = [];

    /// <summary>The answer's values, or those of the same model with more links, with their total intervals.</summary>
    public FittedValue[] AddTo(FittedValue[] values) => [.. values.Select(Widened)];

    private FittedValue Widened(FittedValue value, int i)
    {
        Contribution OfModels(bool areCauses) =>
            Contribution.Reaching(
                new Source.OtherModels(),
                Alternatives.Where(other => other.IsCause == areCauses).Select(other => Shift(other, Best.Free[i]))
            );
        var (ofLinks, ofMoreLinks) = Links.ShiftsFrom(value, i);

        // Given links are not among the unknowns, but the scales' error passes straight into springs and dampers.
        bool restsOnLinkMasses = Best.Model.RigidLinks is not null && value.Parameter.ScalesWithMass;
        Contribution[] possible =
        [
            Contribution.BothWays(new Source.SameScales(), restsOnLinkMasses ? StatedUncertainty.MassShare : 0),
            Contribution.Reaching(new Source.LinkCount(), ofMoreLinks),
            Load?.Shifts[i] ?? Contribution.Reaching(new Source.LoadPlace()),
            Contribution.Reaching(
                new Source.HiddenFriction(),
                WithFriction.Select(other => Shift(other, Best.Free[i]))
            ),
            Contribution.BothWays(new Source.OutOfPlane(), Planes.Sum(plane => plane.Shifts[i])),
            OfModels(areCauses: false),
        ];
        return value.With(
            possible,
            known: [Contribution.Reaching(new Source.LinkCount(), ofLinks), OfModels(areCauses: true)]
        );
    }

    // A value that only one of the two models has is not compared.
    private static double Shift(Alternative alternative, FreeValue value)
    {
        Hypothesis chosen = alternative.Chosen.Hypothesis;
        return alternative.ValueOf(value) is { } other && chosen.Free.Any(own => own.Identity == value.Identity)
            ? value.Parameter.Shift(value.ValueIn(chosen.Estimate), other)
            : 0;
    }
}
