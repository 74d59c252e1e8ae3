using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>The 95% intervals of a fit.</summary>
internal static class Intervals
{
    /// <summary>The quantile at the upper end of a 95% interval.</summary>
    public const double UpperQuantile = 0.975;

    // Up to this half-width, as a share of a value's stride, the linearised interval is as good as the profile's.
    private const double Narrow = 0.07;

    // A profile refits everything several times, which is too slow for a value at every joint.
    private const int MostProfiles = 10;

    /// <summary>Whether an interval is too wide to be linearised.</summary>
    public static bool IsWide(FreeValue value, double halfWidth) => halfWidth > Narrow * value.Axis.Stride;

    /// <summary>From the linearised fit alone.</summary>
    public static FittedValue[] Linear(SearchPoint estimate, FreeValue[] free, Covariance covariance)
    {
        FittedValue About(FreeValue value, int i)
        {
            var (center, halfWidth) = (value.Read(estimate), covariance.HalfWidths[i]);
            var total = new Interval(center - halfWidth, center + halfWidth);
            return Between(
                value,
                estimate,
                OfNoise(total, center, covariance.Budgets[i]),
                total,
                covariance.Budgets[i]
            );
        }
        return [.. free.Select(About)];
    }

    /// <summary>From bound to bound.</summary>
    public static FittedValue[] Unlimited(SearchPoint estimate, FreeValue[] free)
    {
        static Interval Bounds(FreeValue value) => new(value.Axis.Low, value.Axis.High);
        return Array.ConvertAll(free, value => Between(value, estimate, Bounds(value), Bounds(value), budget: []));
    }

    /// <summary>With profiles, which also give the intervals that are too wide to linearise.</summary>
    /// <param name="problem">About the minimum of the robust objective, where the intervals are made.</param>
    /// <param name="reported">The minimum of the user's objective. The intervals are widened by its distance.</param>
    /// <param name="others">Other valleys. The intervals take in each that fits as well.</param>
    /// <param name="covariance">At the robust minimum.</param>
    /// <param name="lookalikes">Of the free values. Nothing limits these.</param>
    public static FittedValue[] Profiled<T>(
        MarkerProblem<T> problem,
        T reported,
        T[] others,
        Covariance covariance,
        Lookalikes[] lookalikes
    )
        where T : SearchPoint
    {
        FreeValue[] free = problem.Free;
        double[][] rivals = Array.ConvertAll(others, problem.PointOf);
        bool IsHidden(int i) => lookalikes.Any(group => group.Values.Contains(i));
        double[] costs = problem.Costs([problem.Origin, .. rivals]);
        var slopes = new Lazy<ResidualBlock[]?>(() => problem.Linearize(problem.Origin));
        ProfileSide? Walk(int side)
        {
            var (i, isUp) = Math.DivRem(side, 2);
            bool isProfiled = !IsHidden(i) && (free.Length <= MostProfiles || !free[i].Parameter.IsList);
            return isProfiled ? new Profile(problem, costs[0], slopes, i, covariance).Walk(isUp == 1 ? 1 : -1) : null;
        }
        ProfileSide?[] sides = Numbers.GenerateInParallel(2 * free.Length, Walk);

        FittedValue ValueAt(int i)
        {
            if (IsHidden(i))
                return Unlimited(reported, [free[i]])[0];
            var (center, halfWidth) = (problem.Origin[i], covariance.HalfWidths[i]);
            var (low, high) = (center - halfWidth, center + halfWidth);
            ProfilePoint[] profile = [];
            if (sides[2 * i] is { } down && sides[2 * i + 1] is { } up)
            {
                profile = [.. down.Points.Reverse(), new(free[i].ToValue(center), 0), .. up.Points];
                if (IsWide(free[i], halfWidth))
                    (low, high) = (down.Edge, up.Edge);
            }
            double shift = free[i].Read(reported) - center;
            double[] asGood =
            [
                .. rivals.Where((_, k) => costs[k + 1] - costs[0] < covariance.Thresholds[i]).Select(rival => rival[i]),
            ];
            Interval Widened(Interval own) =>
                new(
                    asGood.Append(own.Low + Math.Min(0, shift)).Min(),
                    asGood.Append(own.High + Math.Max(0, shift)).Max()
                );
            var total = new Interval(low, high);
            Contribution[] budget = covariance.Budgets[i];
            return Between(free[i], reported, Widened(OfNoise(total, center, budget)), Widened(total), budget) with
            {
                Profile = profile,
            };
        }
        return Numbers.Generate(free.Length, ValueAt);
    }

    // The noise has the same share of a profile's interval as of the linearised one.
    private static Interval OfNoise(Interval total, double center, Contribution[] budget)
    {
        double share = budget[0].Size / Numbers.Norm([.. budget.Select(part => part.Size)]);
        return share < 1
            ? new Interval(double.Lerp(center, total.Low, share), double.Lerp(center, total.High, share))
            : total;
    }

    private static FittedValue Between(
        FreeValue value,
        SearchPoint estimate,
        Interval noise,
        Interval total,
        Contribution[] budget
    )
    {
        var (isLowOpen, isHighOpen) = (!(total.Low > value.Axis.Low), !(total.High < value.Axis.High));
        double At(double coordinate) => value.ToValue(value.Axis.Clamp(coordinate));
        double unit = value.Parameter.IsLogarithmic ? 1 : value.Size;
        return FittedValue.WithoutInterval(value, estimate) with
        {
            Low = At(isLowOpen ? total.Low : noise.Low),
            High = At(isHighOpen ? total.High : noise.High),
            TotalLow = At(total.Low),
            TotalHigh = At(total.High),
            IsLowOpen = isLowOpen,
            IsHighOpen = isHighOpen,
            Budget = Array.ConvertAll(budget, part => Contribution.BothWays(part.Source, unit * part.Size)),
        };
    }
}
