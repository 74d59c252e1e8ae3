using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>Dry friction in a root that turns.</summary>
internal sealed class BearingFriction() : Term(Parameter.RootFriction)
{
    public override bool Suits(Hypothesis hypothesis) => hypothesis.Model.Root != RootType.Clamped;
}
