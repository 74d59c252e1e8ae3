using CableFit.Core.Fitting;

namespace CableFit.Core.Uncertainty;

/// <summary>One identified number with its 95% interval. An open end has reached a bound: the data set no limit on that side.</summary>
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
    /// <summary>In ascending order of value; empty if none was made.</summary>
    public ProfilePoint[] Profile { get; init; } = [];

    /// <summary>As in <see cref="FreeValue.Owner"/>.</summary>
    public int? Owner { get; init; }

    public bool HasInterval => !double.IsNaN(Low);

    public bool IsDetermined =>
        HasInterval && !IsLowOpen && !IsHighOpen && !(Parameter.IsLogarithmic && High > 3 * Low);

    /// <summary>As --set would name it.</summary>
    public string Key => Owner is null ? Parameter.Key : Invariant($"recording[{Owner + 1}].{Parameter.Key}");

    public string Name => Parameter.IsList ? Invariant($"{Key}[{Index + 1}]") : Key;

    public string Label =>
        (Parameter.IsList ? Invariant($"{Parameter.Label} {Index + 1}") : Parameter.Label)
        + (Owner is null ? "" : Invariant($" in recording {Owner + 1}"));

    public FittedValue Scaled(double factor) =>
        this with
        {
            Value = factor * Value,
            Low = factor * Low,
            High = factor * High,
        };

    public static FittedValue WithoutInterval(FreeValue value, Estimate estimate) =>
        new(value.Parameter, value.Index, value.ValueIn(estimate), double.NaN, double.NaN, false, false)
        {
            Owner = value.Owner,
        };
}

/// <summary>The 95% intervals of a fit.</summary>
internal static class Intervals
{
    // Up to this half-width, as a share of a value's stride, the linearised interval is as good as the profile's.
    private const double Narrow = 0.07;

    // A profile refits everything several times, which is too slow for a value at every joint.
    private const int MostProfiles = 10;

    /// <summary>From the linearised fit alone.</summary>
    public static FittedValue[] Linear(Estimate estimate, FreeValue[] free, Covariance covariance) =>
        Numbers.Generate(free.Length, i =>
        {
            double center = free[i].Read(estimate);
            return Between(free[i], estimate, center - covariance.HalfWidths[i], center + covariance.HalfWidths[i]);
        });

    /// <summary>From bound to bound.</summary>
    public static FittedValue[] Unlimited(Estimate estimate, FreeValue[] free) =>
        Array.ConvertAll(free, value => Between(value, estimate, value.Axis.Low, value.Axis.High));

    /// <summary>With profiles, which also give the intervals that are too wide to linearise.</summary>
    /// <param name="context">The fit's.</param>
    /// <param name="robust">The minimum of the robust objective, about which the intervals are made.</param>
    /// <param name="reported">The minimum of the user's objective. The intervals are widened by its distance.</param>
    /// <param name="rivals">Other valleys that the search found. One that fits as well widens the intervals to take it in.</param>
    /// <param name="free">The values.</param>
    /// <param name="covariance">At <paramref name="robust"/>.</param>
    public static FittedValue[] Profiled(
        FitContext context,
        Estimate robust,
        Estimate reported,
        Estimate[] rivals,
        FreeValue[] free,
        Covariance covariance
    )
    {
        var problem = new FitProblem(context, robust, free, new Scope(Objective.Robust));
        double[][] rivalPoints = Array.ConvertAll(rivals, problem.PointOf);
        double[] costs = problem.Costs([problem.Origin, .. rivalPoints]);
        bool IsProfiled(int i) => free.Length <= MostProfiles || !free[i].Parameter.IsList;
        var walks = Numbers.GenerateInParallel(2 * free.Length, side =>
            IsProfiled(side / 2)
                ? Profile.Walk(context, problem, side / 2, side % 2 * 2 - 1, covariance)
                : (Points: [], Edge: double.NaN)
        );

        return Numbers.Generate(free.Length, i =>
        {
            double center = problem.Origin[i],
                halfWidth = covariance.HalfWidths[i],
                shift = free[i].Read(reported) - center;
            var (down, up) = (walks[2 * i], walks[2 * i + 1]);
            var (low, high) =
                IsProfiled(i) && halfWidth > Narrow * free[i].Axis.Stride
                    ? (down.Edge, up.Edge)
                    : (center - halfWidth, center + halfWidth);
            double[] asGood =
            [
                .. rivalPoints
                    .Where((_, k) => costs[k + 1] - costs[0] < covariance.Thresholds[i])
                    .Select(point => point[i]),
            ];
            return Between(
                free[i],
                reported,
                asGood.Append(low + Math.Min(0, shift)).Min(),
                asGood.Append(high + Math.Max(0, shift)).Max()
            ) with
            {
                Profile = IsProfiled(i)
                    ? [.. Enumerable.Reverse(down.Points), new(free[i].ToValue(center), 0), .. up.Points]
                    : [],
            };
        });
    }

    private static FittedValue Between(FreeValue value, Estimate estimate, double low, double high) =>
        FittedValue.WithoutInterval(value, estimate) with
        {
            Low = value.ToValue(value.Axis.Clamp(low)),
            High = value.ToValue(value.Axis.Clamp(high)),
            IsLowOpen = !(low > value.Axis.Low),
            IsHighOpen = !(high < value.Axis.High),
        };
}
