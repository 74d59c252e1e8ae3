using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>
/// A mounting with its own damping. It begins at and about the damping that the root has from the cable.
/// </summary>
internal sealed class RootDamping() : Term(Parameter.RootDamping)
{
    private static readonly double[] Factors = [0.3, 1, 3];

    public override IEnumerable<CableModel> Guesses(Hypothesis hypothesis, FreeValue[] added)
    {
        // A pin has none, and goes by the next joint's.
        Joint[] joints = hypothesis.Estimate.FirstModel.ToRig().Joints;
        double usual = joints.Take(2).Select(joint => joint.Damping).FirstOrDefault(damping => damping > 0);
        if (usual == 0)
            return base.Guesses(hypothesis, added);
        return Factors.Select(factor => hypothesis.Model.With(Parameter.RootDamping, factor * usual));
    }
}
