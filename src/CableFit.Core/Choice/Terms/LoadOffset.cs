using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>
/// A load beyond the tip. One load hardly tells its offset from the bending stiffness; two different ones do.
/// </summary>
internal sealed class LoadOffset() : Term(Parameter.LoadOffset)
{
    // It looks much like a longer cable, and must have its chance before the stated length is doubted.
    public override Turn Turn => Turn.First;

    public override bool Suits(Hypothesis hypothesis) =>
        !hypothesis.Model.Ends.IsHeld && Loads(hypothesis).Any(load => load > 0);

    public override bool IsBold(Hypothesis made) => Loads(made).Distinct().Count() == 1;

    // As they were stated, since a fit moves two equal ones apart.
    private static IEnumerable<double> Loads(Hypothesis hypothesis) =>
        hypothesis.Datasets.Select(dataset =>
            Array
                .Find(hypothesis.Estimate.Stated, value =>
                    value.Parameter == Parameter.TipMass && !value.IsOverruled && value.AppliesTo(dataset)
                )
                ?.Stated
            ?? dataset.ModelOf(hypothesis.Model).Value(Parameter.TipMass)
        );
}
