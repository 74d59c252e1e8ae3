using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>
/// The change that adds a term by freeing its parameters. One that the user has given a value is left alone.
/// </summary>
internal sealed class AddedTerm(Term term, Unknowns unknowns) : Change
{
    public Term Term => term;

    private Parameter[] Missing => [.. term.Parameters.Where(parameter => !unknowns.Given.Has(parameter))];

    public override Turn Turn => term.Turn;

    public override bool IsBold(Hypothesis made) => term.IsBold(made);

    public override bool IsIn(Hypothesis hypothesis) => hypothesis.Keys.Contains(term.Main);

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, ResidualStatistics residuals) =>
        Applies(hypothesis) ? Added(hypothesis) : [];

    public override bool StandsIn(FitContext context, Hypothesis fitted) => term.StandsIn(context, fitted);

    public override Hypothesis Undone(Hypothesis hypothesis) => hypothesis.Without(Missing);

    public bool Applies(Hypothesis hypothesis)
    {
        bool WouldUseIt(Dataset dataset) =>
            !dataset.SetUp.Replaces(term.Main) && dataset.ModelOf(hypothesis.Model).Filled(Missing).Uses(term.Main);
        return !unknowns.Given.Has(term.Main) && hypothesis.Datasets.Any(WouldUseIt) && term.Suits(hypothesis);
    }

    /// <summary>With its parameters free, at several likely values.</summary>
    public IEnumerable<Hypothesis> Added(Hypothesis hypothesis)
    {
        FreeValue[] added = unknowns.AddedTo(hypothesis, Missing);
        FreeValue[] sharedFirst = [.. hypothesis.Free.Concat(added).OrderBy(value => value.Owner is not null)];
        return term.Guesses(hypothesis, added).Select(model => hypothesis.With(model) with { Free = sharedFirst });
    }
}
