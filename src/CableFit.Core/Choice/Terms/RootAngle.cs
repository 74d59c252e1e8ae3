using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>
/// A root that does not point straight down. A pin, or a hub with no spring, has no angle to return to.
/// </summary>
internal sealed class RootAngle() : Term(Parameter.RootAngle)
{
    public override bool Suits(Hypothesis hypothesis) => hypothesis.Estimate.FirstModel.ToRig().Joints[0].Stiffness > 0;
}
