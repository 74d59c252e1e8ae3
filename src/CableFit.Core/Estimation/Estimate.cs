using System.Collections.Immutable;

namespace CableFit.Core.Estimation;

/// <summary>
/// One iteration on the way to an estimate, with the typical error in metres of the rows then compared.
/// </summary>
internal readonly record struct FitStep(Stage Stage, double Error);

/// <summary>A value for everything that a fit can change, and how it was reached.</summary>
internal sealed record Estimate(CableModel Model, Dataset[] Datasets)
{
    public ImmutableList<FitStep> History { get; init; } = [];

    public StopReason Stop { get; init; }

    /// <summary>The stated numbers that are unknowns too. Their present values are in the model.</summary>
    public StatedValue[] Stated { get; init; } = [];

    /// <summary>The model as the first recording has it.</summary>
    public CableModel FirstModel => Datasets[0].ModelOf(Model);

    public double Periods => Datasets.Max(dataset => dataset.Periods);

    /// <summary>The recordings' mean tracking noise, as a share of the marked length.</summary>
    public double RelativeNoise => Datasets.Average(dataset => dataset.Survey.Noise / dataset.Survey.MarkedLength);

    /// <summary>Whether the same cable can be described by twice as many links.</summary>
    public bool CanDoubleLinks =>
        Datasets
            .Select(dataset => dataset.ModelOf(Model))
            .All(model => model.IsDivisible && model.Uses(Parameter.BendingStiffness));

    /// <summary>The shared values, or one recording's own.</summary>
    public IReadOnlyDictionary<Parameter, double[]> ValuesOf(int? owner) =>
        owner is null ? Model.Values : Datasets.First(dataset => dataset.Index == owner).SetUp.Values;
}
