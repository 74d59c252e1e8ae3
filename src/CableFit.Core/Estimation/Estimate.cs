namespace CableFit.Core.Estimation;

/// <summary>A value for everything that the fit of a cable can change.</summary>
internal sealed record Estimate(CableModel Model, Dataset[] Datasets) : SearchPoint
{
    /// <summary>The model as the first recording has it.</summary>
    public CableModel FirstModel => Datasets[0].ModelOf(Model);

    public override double Periods => Datasets.Max(dataset => dataset.Periods);

    public override bool HasMeasuredStart => Datasets.Any(dataset => dataset.Start is MeasuredStart);

    public override double RelativeNoise =>
        Datasets.Average(dataset => dataset.Survey.Noise / dataset.Survey.MarkedLength);

    /// <summary>Whether the same cable can be described by twice as many links.</summary>
    public bool CanDoubleLinks =>
        Datasets
            .Select(dataset => dataset.ModelOf(Model))
            .All(model => model.IsDivisible && model.Uses(Parameter.BendingStiffness));

    public override IReadOnlyDictionary<Parameter, double[]> ValuesOf(int? owner) =>
        owner is null ? Model.Values : Datasets.First(dataset => dataset.Index == owner).SetUp.Values;
}
