using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>A camera that reads its picture row by row.</summary>
internal sealed class RollingShutter() : Term(Parameter.ReadoutTime)
{
    public override bool Suits(Hypothesis hypothesis) =>
        hypothesis.Datasets.Any(dataset => dataset.Recording.Footage is not null);
}
