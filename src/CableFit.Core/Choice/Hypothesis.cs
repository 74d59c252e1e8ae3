using CableFit.Core.Fitting;

namespace CableFit.Core.Choice;

/// <summary>One model of the recordings: an estimate, and which of its values are free.</summary>
internal sealed record Hypothesis(Estimate Estimate, FreeValue[] Free)
{
    /// <summary>Other valleys that a search found for the same model.</summary>
    public Estimate[] Rivals { get; init; } = [];

    public CableModel Model => Estimate.Model;

    public Swing[] Swings => Estimate.Swings;

    /// <summary>The free keys that the recordings share.</summary>
    public Parameter[] Keys =>
        [.. Free.Where(value => value.Owner is null).Select(value => value.Parameter).Distinct()];

    public int Unknowns => Free.Length + Swings.Sum(swing => swing.Coordinates.Length);

    /// <summary>The same for two hypotheses that differ only in their values.</summary>
    public string Structure =>
        Invariant($"{Model.Root} {Model.LinkCount} {string.Join(' ', Keys.Select(key => key.Key).Order())} ")
        + string.Join(
            ' ',
            Swings.Select(swing => Invariant($"{swing.Start.GetType().Name}{swing.Coordinates.Length}"))
        );

    public Hypothesis With(CableModel model) =>
        new(
            Estimate with
            {
                Model = model,
                Swings = Array.ConvertAll(Swings, swing =>
                    swing with
                    {
                        Start = swing.Start.SuitedTo(swing.ModelOf(model)),
                    }
                ),
            },
            Free
        );

    public Hypothesis With(Func<Swing, Swing> change) =>
        new(Estimate with { Swings = Array.ConvertAll(Swings, change.Invoke) }, Free);

    /// <summary>With some shared keys neither free nor present.</summary>
    public Hypothesis Without(params Parameter[] keys) =>
        With(Model.Without(keys)) with
        {
            Free = [.. Free.Where(value => value.Owner is not null || !keys.Contains(value.Parameter))],
        };
}
