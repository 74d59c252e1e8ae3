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

    /// <summary>From the linearised fit alone.</summary>
    public static FittedValue[] Linear(Estimate estimate, FreeValue[] free, Covariance covariance)
    {
        FittedValue About(FreeValue value, double halfWidth) =>
            Between(value, estimate, value.Read(estimate) - halfWidth, value.Read(estimate) + halfWidth);
        return [.. free.Zip(covariance.HalfWidths, About)];
    }

    /// <summary>From bound to bound.</summary>
    public static FittedValue[] Unlimited(Estimate estimate, FreeValue[] free) =>
        Array.ConvertAll(free, value => Between(value, estimate, value.Axis.Low, value.Axis.High));

    /// <summary>With profiles, which also give the intervals that are too wide to linearise.</summary>
    /// <param name="context">The fit's.</param>
    /// <param name="reported">
    /// The minimum of the user's objective. The intervals are widened by its distance, and to take in each rival that
    /// fits as well.
    /// </param>
    /// <param name="robust">The minimum of the robust objective, about which the intervals are made.</param>
    /// <param name="covariance">At <paramref name="robust"/>.</param>
    public static FittedValue[] Profiled(
        FitContext context,
        Hypothesis reported,
        Estimate robust,
        Covariance covariance
    )
    {
        FreeValue[] free = reported.Free;
        var problem = FitProblem.About(context, robust, free, new Scope(Objective.Robust));
        double[][] rivals = Array.ConvertAll(reported.Rivals, problem.Layout.PointOf);
        double[] costs = problem.Costs([problem.Origin, .. rivals]);
        ProfileSide? Walk(int side)
        {
            var (i, isUp) = Math.DivRem(side, 2);
            bool isProfiled = free.Length <= MostProfiles || !free[i].Parameter.IsList;
            return isProfiled ? new Profile(problem, i, covariance).Walk(isUp == 1 ? 1 : -1) : null;
        }
        ProfileSide?[] sides = Numbers.GenerateInParallel(2 * free.Length, Walk);

        FittedValue ValueAt(int i)
        {
            var (center, halfWidth) = (problem.Origin[i], covariance.HalfWidths[i]);
            var (low, high) = (center - halfWidth, center + halfWidth);
            ProfilePoint[] profile = [];
            if (sides[2 * i] is { } down && sides[2 * i + 1] is { } up)
            {
                profile = [.. down.Points.Reverse(), new(free[i].ToValue(center), 0), .. up.Points];
                if (halfWidth > Narrow * free[i].Axis.Stride)
                    (low, high) = (down.Edge, up.Edge);
            }
            double shift = free[i].Read(reported.Estimate) - center;
            double[] asGood =
            [
                .. rivals.Where((_, k) => costs[k + 1] - costs[0] < covariance.Thresholds[i]).Select(rival => rival[i]),
            ];
            low = asGood.Append(low + Math.Min(0, shift)).Min();
            high = asGood.Append(high + Math.Max(0, shift)).Max();
            return Between(free[i], reported.Estimate, low, high) with { Profile = profile };
        }
        return Numbers.Generate(free.Length, ValueAt);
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
