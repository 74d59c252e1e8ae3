using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>
/// In space, the way that a root leans or a permanent bend points. It owes nothing to where a camera stood.
/// </summary>
internal sealed class BendDirection() : Term(Parameter.RootAzimuth)
{
    // A rig that has a direction of its own has turned the cameras instead.
    public override bool Suits(Hypothesis hypothesis) =>
        hypothesis.Keys.Intersect([Parameter.RootAngle, Parameter.RestCurvature]).Any()
        && hypothesis.Datasets.All(dataset => dataset.Recording.Filming is { HasOwnHeading: false });
}
