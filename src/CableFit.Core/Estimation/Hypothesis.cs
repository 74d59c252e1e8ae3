namespace CableFit.Core.Estimation;

/// <summary>One model of the recordings: an estimate, and which of its values are free.</summary>
internal sealed record Hypothesis(Estimate Estimate, FreeValue[] Free)
{
    /// <summary>Other valleys that a search found for the same model.</summary>
    public Estimate[] Rivals { get; init; } = [];

    public CableModel Model => Estimate.Model;

    public Dataset[] Datasets => Estimate.Datasets;

    /// <summary>The free keys that the recordings share.</summary>
    public Parameter[] Keys =>
        [.. Free.Where(value => value.Owner is null).Select(value => value.Parameter).Distinct()];

    /// <summary>The stated numbers that it has no prior for.</summary>
    public StatedValue[] Overruled => Array.FindAll(Estimate.Stated, value => value.IsOverruled);

    public bool HasShiftedMarkers => Datasets.Any(dataset => dataset.Places.Shifted.Length > 0);

    public int Unknowns => Free.Length + Overruled.Length + Datasets.Sum(dataset => dataset.Coordinates.Length);

    /// <summary>The same for two hypotheses that differ only in their values.</summary>
    public string Structure
    {
        get
        {
            IEnumerable<string> free = Keys.Select(key => key.ToString())
                .Concat(Overruled.Select(value => value.ToString()))
                .Order();
            IEnumerable<string> starts = Datasets.Select(dataset =>
                Invariant($"{dataset.Start.GetType().Name}{dataset.Coordinates.Length}")
            );
            return Invariant($"{Model.Root} {Model.LinkCount} {string.Join(' ', free.Concat(starts))}");
        }
    }

    /// <summary>Whether a key is free in any recording.</summary>
    public bool Frees(Parameter key) => Free.Any(value => value.Parameter == key);

    public Hypothesis With(CableModel model)
    {
        Dataset Suited(Dataset dataset) => dataset with { Start = dataset.Start.SuitedTo(dataset.ModelOf(model)) };
        return new Hypothesis(Estimate with { Model = model, Datasets = Array.ConvertAll(Datasets, Suited) }, Free);
    }

    public Hypothesis With(Func<Dataset, Dataset> change) =>
        new(Estimate with { Datasets = Array.ConvertAll(Datasets, change.Invoke) }, Free);

    /// <summary>With the numbers that the user has measured among its unknowns.</summary>
    public Hypothesis WithPriors(StatedUncertainty uncertainty) =>
        this with
        {
            Estimate = Estimate with { Stated = StatedValue.AllOf(this, uncertainty) },
        };

    /// <inheritdoc cref="StatedValue.PutIn"/>
    public Hypothesis With(StatedValue stated, double value) => new(stated.PutIn(Estimate, value), Free);

    /// <summary>With some shared keys neither free nor present.</summary>
    public Hypothesis Without(params Parameter[] keys) =>
        With(Model.Without(keys)) with
        {
            Free = [.. Free.Where(value => value.Owner is not null || !keys.Contains(value.Parameter))],
        };
}
