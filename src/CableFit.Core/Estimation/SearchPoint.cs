using System.Collections.Immutable;

namespace CableFit.Core.Estimation;

/// <summary>
/// One iteration on the way to an estimate, with the typical error in metres of the rows then compared.
/// </summary>
internal readonly record struct FitStep(Stage Stage, double Error);

/// <summary>What a search needs to know of an estimate, whatever its model is of, and how that was reached.</summary>
internal abstract record SearchPoint
{
    public ImmutableList<FitStep> History { get; init; } = [];

    public StopReason Stop { get; init; }

    /// <summary>The stated numbers that are unknowns too. Their present values are in the model.</summary>
    public StatedValue[] Stated { get; init; } = [];

    /// <summary>How many periods of the main swing the longest recording lasts.</summary>
    public abstract double Periods { get; }

    /// <summary>The recordings' mean tracking noise, as a share of the marked length.</summary>
    public abstract double RelativeNoise { get; }

    /// <summary>Whether some start may take any pose and speed.</summary>
    public abstract bool HasMeasuredStart { get; }

    /// <summary>The shared values, or one recording's own.</summary>
    public abstract IReadOnlyDictionary<Parameter, double[]> ValuesOf(int? owner);
}
