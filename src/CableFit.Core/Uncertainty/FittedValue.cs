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

    public static FittedValue WithoutInterval(FreeValue value, SearchPoint estimate) =>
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

    /// <summary>With the same interval about another value. An open end stays where it is.</summary>
    public FittedValue MovedTo(double value)
    {
        // The data say nothing of such a value but its limit, which the move does not change.
        if (IsLowOpen || IsHighOpen)
            return this with
            {
                Value = value,
                Low = Math.Min(Low, value),
                TotalLow = Math.Min(TotalLow, value),
                High = Math.Max(High, value),
                TotalHigh = Math.Max(TotalHigh, value),
                Profile = [],
            };
        double Moved(double end) => Parameter.Shifted(end, Parameter.Shift(Value, value));
        return this with
        {
            Value = value,
            Low = Moved(Low),
            High = Moved(High),
            TotalLow = Moved(TotalLow),
            TotalHigh = Moved(TotalHigh),
            Profile = [],
        };
    }

    /// <summary>With further sources in its total interval.</summary>
    /// <param name="possible">Errors that may be there. They are added as squares, on each side by itself.</param>
    /// <param name="known">Shifts that a better model is known to give. They are added in full.</param>
    public FittedValue With(Contribution[] possible, Contribution[] known)
    {
        double Reach(double end, Func<Contribution, double> side) =>
            Numbers.Norm([Parameter.Shift(Value, end), .. possible.Select(side)])
            + Numbers.Norm([.. known.Select(side)]);
        IEnumerable<Contribution> added = possible
            .Concat(known)
            .GroupBy(part => part.Source)
            .Select(parts => new Contribution(parts.Key, parts.Sum(part => part.Down), parts.Sum(part => part.Up)));
        return this with
        {
            TotalLow = IsLowOpen ? TotalLow : Parameter.Shifted(Value, -Reach(TotalLow, part => part.Down)),
            TotalHigh = IsHighOpen ? TotalHigh : Parameter.Shifted(Value, Reach(TotalHigh, part => part.Up)),
            Budget = [.. Budget, .. added.Where(part => part.Size > 0)],
        };
    }

    /// <summary>A source's part of the budget's sum of squares.</summary>
    public double ShareOf(Contribution part) => Numbers.Square(part.Size) / Budget.Sum(one => Numbers.Square(one.Size));
}
