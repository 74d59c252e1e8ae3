using CableFit.Core.Fitting;
using CableFit.Core.Optimization;

namespace CableFit.Core.Uncertainty;

/// <summary>A value, and how much worse the best fit with that value is: 1 at the edge of the 95% interval.</summary>
internal readonly record struct ProfilePoint(double Value, double Rise);

/// <summary>Walks one free value away from its optimum while everything else is fitted again.</summary>
internal static class Profile
{
    private const double FarEnough = 2.5;

    /// <returns>The points passed, and the coordinate at which the rise first reaches 1, which is the bound if it never does.</returns>
    public static (List<ProfilePoint> Points, double Edge) Walk(
        FitContext context,
        FitProblem problem,
        int unknown,
        int direction,
        Covariance covariance
    )
    {
        var (halfWidth, threshold, valley) = (
            covariance.HalfWidths[unknown],
            covariance.Thresholds[unknown],
            covariance.Valleys[unknown]
        );
        FreeValue value = problem.Free[unknown];
        double[] point = problem.Origin;
        double bound = direction > 0 ? value.Axis.High : value.Axis.Low,
            stride = Math.Min(0.9 * halfWidth, value.Axis.Stride / 3);
        double best = problem.Costs([point])[0],
            at = point[unknown],
            lastRise = 0;
        double? edge = null;
        var points = new List<ProfilePoint>();

        // Fitting on gains nothing once the gain is small beside the threshold.
        var rule = new StopRule(8) { ValueTolerance = 0.01 * threshold / best, PointTolerance = 1e-7 };
        while (at != bound && lastRise < FarEnough && !context.IsInterrupted)
        {
            double next = value.Axis.Clamp(at + direction * stride);
            ILeastSquaresProblem held = problem.Holding(unknown, next);

            // Straight across a narrow valley the fit may be lost, which would close the interval too soon.
            double[] Moved(double share) =>
                Numbers.Generate(point.Length, i => held.Axes[i].Clamp(point[i] + share * (next - at) * valley[i]));
            double[][] starts = [Moved(0), Moved(1)];
            Optimum optimum = new LevenbergMarquardt(held, rule).Minimize(
                starts.Zip(held.Costs(starts)).MinBy(start => start.Second).First
            );
            if (!double.IsFinite(optimum.Value))
                break;
            double rise = Math.Max(0, optimum.Value - best) / threshold;

            // A long stride onto a steep wall tells little about where the wall begins.
            if (edge is null && rise > 4 * FarEnough && stride > 0.05 * Math.Min(halfWidth, value.Axis.Stride))
            {
                stride /= 3;
                continue;
            }
            if (rise >= 1)
                edge ??= double.Lerp(at, next, (1 - Math.Sqrt(lastRise)) / (Math.Sqrt(rise) - Math.Sqrt(lastRise)));
            points.Add(new ProfilePoint(value.ToValue(next), rise));
            stride = Math.Min(stride * (rise < 0.3 ? 2 : 1), 2 * value.Axis.Stride);
            valley = [.. optimum.Point.Zip(point, (after, before) => (after - before) / (next - at))];
            (point, at, lastRise) = (optimum.Point, next, rise);
        }
        return (points, edge ?? bound);
    }
}
