using CableFit.Core.Optimization;

namespace CableFit.Core.Fitting;

/// <summary>One number to identify. The optimisers see its logarithm or, if it has a sign, its ratio to its natural size.</summary>
/// <param name="Parameter">Its key.</param>
/// <param name="Index">Its place in a list-valued key.</param>
/// <param name="Size">Its natural size.</param>
/// <param name="Axis">Its bounds, as coordinates.</param>
internal sealed record FreeValue(Parameter Parameter, int Index, double Size, Axis Axis)
{
    /// <summary>The index of the recording whose own value it is; null if the recordings share it.</summary>
    public int? Owner { get; init; }

    /// <summary>Where a search looks first, as coordinates.</summary>
    public Axis Likely
    {
        get
        {
            if (!Parameter.IsLogarithmic)
                return Axis;
            var (low, high) = (
                Axis.Clamp(Parameter.Likely.Low * Math.Log(10)),
                Axis.Clamp(Parameter.Likely.High * Math.Log(10))
            );
            return high > low ? Axis with { Low = low, High = high } : Axis;
        }
    }

    public static FreeValue[] All(CableModel model, FitSettings settings, SwingScales scales) =>
        [
            .. settings.Free.SelectMany(parameter =>
                Enumerable
                    .Range(0, CountOf(parameter, model))
                    .Select(index => Of(parameter, index, model, settings, scales))
            ),
        ];

    public static void RequireFewEnough(IEnumerable<Parameter> keys, CableModel model)
    {
        int count = keys.Sum(parameter => CountOf(parameter, model));
        if (count > Limits.FreeValues)
            throw new InputException(
                Invariant(
                    $"fit.free has {count} values with {model.LinkCount} links, past the limit of {Limits.FreeValues}. Use fewer links, or free the bending constants instead."
                )
            );
    }

    private static int CountOf(Parameter parameter, CableModel model) =>
        parameter.IsPerJoint ? model.LinkCount
        : model.Values.TryGetValue(parameter, out double[]? given) ? given.Length
        : parameter.IsList ? 2
        : 1;

    public double ToCoordinate(double value) => Parameter.IsLogarithmic ? Math.Log(value / Size) : value / Size;

    public double ToValue(double coordinate) => Size * (Parameter.IsLogarithmic ? Math.Exp(coordinate) : coordinate);

    /// <summary>Whether it is part of a recording's model.</summary>
    public bool Reaches(Swing swing) => Owner is null ? !swing.SetUp.Replaces(Parameter) : Owner == swing.Index;

    public double ValueIn(Estimate estimate) =>
        (Owner is null ? estimate.Model.Values : estimate.Swings.First(Reaches).SetUp.Values)[Parameter][Index];

    public double Read(Estimate estimate) => Axis.Clamp(ToCoordinate(ValueIn(estimate)));

    public double Read(CableModel model) => Axis.Clamp(ToCoordinate(model.Values[Parameter][Index]));

    public CableModel Write(CableModel model, double coordinate)
    {
        double[] values = [.. model.Values.GetValueOrDefault(Parameter) ?? new double[CountOf(Parameter, model)]];
        values[Index] = ToValue(coordinate);
        return model.With(Parameter, values);
    }

    private static FreeValue Of(
        Parameter parameter,
        int index,
        CableModel model,
        FitSettings settings,
        SwingScales scales
    )
    {
        var (likely, possible) = (parameter.Likely, parameter.Possible);
        var value = new FreeValue(
            parameter,
            index,
            parameter.NaturalSize(scales),
            parameter.IsLogarithmic
                ? new Axis(
                    possible.Low * Math.Log(10),
                    possible.High * Math.Log(10),
                    Math.Min(1.5, likely.High - likely.Low),
                    IsLogarithm: true
                )
                : new Axis(-2, 2, parameter.Stride)
        );
        var (low, high) = (value.Axis.Low, value.Axis.High);
        if (settings.Bounds.TryGetValue(parameter, out Interval bounds))
        {
            // A bound of zero or infinity has no coordinate, and leaves the usual one in place.
            var (lowest, highest) = (value.ToCoordinate(bounds.Low), value.ToCoordinate(bounds.High));
            (low, high) = (
                double.IsFinite(lowest) ? lowest : Math.Min(low, highest - 1),
                double.IsFinite(highest) ? highest : Math.Max(high, lowest + 1)
            );
        }
        if (parameter == Parameter.Length && model.Markers?.At is { } at)
            low = Math.Min(high, Math.Max(low, value.ToCoordinate(at[^1])));
        return value with { Axis = value.Axis with { Low = low, High = high } };
    }
}
