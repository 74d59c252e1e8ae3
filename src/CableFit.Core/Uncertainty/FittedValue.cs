using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>
/// One identified number with its 95% intervals: from the tracking noise alone, and the total. An open end has reached
/// a bound: the data set no limit on that side.
/// </summary>
internal sealed record FittedValue(
    Parameter Parameter,
    int Index,
    double Value,
    double Low,
    double High,
    bool IsLowOpen,
    bool IsHighOpen
)
{
    // A positive value whose interval spans more than this factor is known only by its order of size.
    private const double WidestRatio = 3;

    /// <summary>In ascending order of value; empty if none was made.</summary>
    public ProfilePoint[] Profile { get; init; } = [];

    /// <inheritdoc cref="FreeValue.Owner"/>
    public int? Owner { get; init; }

    public double TotalLow { get; init; } = Low;

    public double TotalHigh { get; init; } = High;

    /// <summary>What the total interval is made of; empty if it has none of its own.</summary>
    public Contribution[] Budget { get; init; } = [];

    public bool HasInterval => !double.IsNaN(Low);

    public bool IsDetermined =>
        HasInterval && !IsLowOpen && !IsHighOpen && !(Parameter.IsLogarithmic && TotalHigh > WidestRatio * TotalLow);

    /// <summary>Which value it is, whatever its size.</summary>
    public (Parameter Parameter, int Index, int? Owner) Identity => (Parameter, Index, Owner);

    public static FittedValue WithoutInterval(Parameter parameter, int index, int? owner, double value) =>
        new(parameter, index, value, double.NaN, double.NaN, IsLowOpen: false, IsHighOpen: false) { Owner = owner };

    public static FittedValue WithoutInterval(FreeValue value, Estimate estimate) =>
        WithoutInterval(value.Parameter, value.Index, value.Owner, value.ValueIn(estimate));

    /// <summary>Whether the two belong to one key, as the values of all the joints do.</summary>
    public bool IsInSameList(FittedValue other) => Parameter == other.Parameter && Owner == other.Owner;

    public FittedValue Scaled(double factor) =>
        this with
        {
            Value = factor * Value,
            Low = factor * Low,
            High = factor * High,
            TotalLow = factor * TotalLow,
            TotalHigh = factor * TotalHigh,
        };

    /// <summary>
    /// With some errors that are the same in every repeat of the fit. Each may be there in full, so together they are
    /// added to the interval's ends.
    /// </summary>
    public FittedValue With(Contribution[] biases) =>
        this with
        {
            TotalLow = IsLowOpen ? TotalLow : Parameter.Shifted(TotalLow, -Numbers.Norm([.. biases.Select(bias => bias.Down)])),
            TotalHigh = IsHighOpen ? TotalHigh : Parameter.Shifted(TotalHigh, Numbers.Norm([.. biases.Select(bias => bias.Up)])),
            Budget = [.. Budget, .. biases],
        };

    /// <summary>A source's part of the budget's sum of squares.</summary>
    public double ShareOf(Contribution part) => Numbers.Square(part.Size) / Budget.Sum(one => Numbers.Square(one.Size));
}
