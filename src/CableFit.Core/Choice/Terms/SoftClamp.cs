using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>A clamp that gives a little. It begins at and below the stiffness that it has from the cable.</summary>
internal sealed class SoftClamp() : Term(Parameter.RootStiffness)
{
    private static readonly double[] Factors = [1, 0.5];

    public override bool Suits(Hypothesis hypothesis) =>
        hypothesis.Model.Root == RootType.Clamped && RootStiffness(hypothesis) > 0;

    public override IEnumerable<CableModel> Guesses(Hypothesis hypothesis, FreeValue[] added) =>
        Factors.Select(factor => hypothesis.Model.With(Main, factor * RootStiffness(hypothesis)));

    private static double RootStiffness(Hypothesis hypothesis) =>
        hypothesis.Estimate.FirstModel.ToRig().Joints[0].Stiffness;
}
