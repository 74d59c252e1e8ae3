using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>
/// A load beyond the tip. One load hardly tells its offset from the bending stiffness; two different ones do.
/// </summary>
internal sealed class LoadOffset() : Term(Parameter.LoadOffset)
{
    public override bool Suits(Hypothesis hypothesis) =>
        hypothesis.Datasets.DistinctBy(dataset => dataset.ModelOf(hypothesis.Model).Value(Parameter.TipMass)).Count()
        > 1;
}
