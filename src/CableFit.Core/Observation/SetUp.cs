using System.Collections.Immutable;

namespace CableFit.Core.Observation;

/// <summary>What one recording has of its own, in place of what the experiment's recordings share.</summary>
internal sealed record SetUp
{
    /// <summary>Nothing of its own.</summary>
    public static SetUp Shared { get; } = new();

    /// <summary>Fixed values, and in a fit those of the free keys too.</summary>
    public ImmutableDictionary<Parameter, double[]> Values { get; init; } =
        ImmutableDictionary<Parameter, double[]>.Empty;

    /// <summary>The keys that it has its own fitted value of.</summary>
    public IReadOnlyList<Parameter> Free { get; init; } = [];

    public MarkerLayout? Markers { get; init; }

    public MarkerColor[]? Colors { get; init; }

    public MarkerKind? Kind { get; init; }

    /// <summary>Whether the shared value of a key does not reach this recording.</summary>
    public bool Replaces(Parameter parameter) => Has(parameter) || (parameter.Alternative is { } other && Has(other));

    public CableModel Applied(CableModel shared)
    {
        if (Values.IsEmpty && Free.Count == 0 && Markers is null)
            return shared;
        IEnumerable<Parameter> replaced = Values.Keys.Concat(Free).Select(key => key.Alternative).OfType<Parameter>();
        CableModel model = shared.Without(replaced) with { Markers = Markers ?? shared.Markers };
        return Values.Aggregate(model, (partly, own) => partly.With(own.Key, own.Value));
    }

    /// <summary>With a model's values of its free keys.</summary>
    public SetUp FittedAs(CableModel model) =>
        Free.Count == 0
            ? this
            : this with
            {
                Values = Values.SetItems(Free.Select(key => KeyValuePair.Create(key, model.Values[key]))),
            };

    private bool Has(Parameter parameter) => Values.ContainsKey(parameter) || Free.Contains(parameter);
}
