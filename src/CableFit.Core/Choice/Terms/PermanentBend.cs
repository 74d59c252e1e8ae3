using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>The curve that a cable keeps from its reel. Only a uniform cable has one.</summary>
internal sealed class PermanentBend() : Term(Parameter.RestCurvature)
{
    public override bool Suits(Hypothesis hypothesis) => hypothesis.Model is { RigidLinks: null, LinkCount: > 1 };
}
