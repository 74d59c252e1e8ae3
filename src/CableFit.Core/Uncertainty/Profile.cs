using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>A value, and how much worse the best fit with that value is: 1 at the edge of the 95% interval.</summary>
internal readonly record struct ProfilePoint(double Value, double Rise);

/// <summary>One side of a profile.</summary>
/// <param name="Points">From the optimum outwards.</param>
/// <param name="Edge">The coordinate at which the rise first reaches 1, which is the bound if it never does.</param>
internal sealed record ProfileSide(IReadOnlyList<ProfilePoint> Points, double Edge);

/// <summary>
/// The profile likelihood of one free value: it is walked away from its optimum while everything else is fitted again.
/// </summary>
/// <param name="problem">About the optimum.</param>
/// <param name="best">The cost there.</param>
/// <param name="slopes">The derivatives there.</param>
/// <param name="unknown">The value's place among the free ones.</param>
/// <param name="covariance">At the optimum.</param>
internal sealed class Profile(
    MarkerProblem problem,
    double best,
    Lazy<ResidualBlock[]?> slopes,
    int unknown,
    Covariance covariance
)
{
    // A rise that is plainly past the edge, so that the figure shows the wall. The robust loss can level off below
    // that, so two points past the edge will also do.
    private const double FarEnough = 1.3;
    private const int MostPastEdge = 2;

    // The first step ends just inside the linearised edge, but is never more than a third of the value's stride.
    private const double FirstStepShare = 0.9,
        FirstStepsInStride = 3;

    // A long step onto a steep wall tells little about where the wall begins, and is taken again in thirds, down to
    // this share of the half-width.
    private const double SteepRise = 10,
        Shortening = 3,
        ShortestStepShare = 0.05;

    // While the rise is below this the steps double, up to two strides, so that a flat profile soon reaches its bound.
    private const double FlatRise = 0.3,
        LongestStepInStrides = 2;

    // Each point begins near its minimum. Fitting on gains nothing once the gain is a hundredth of the threshold.
    private const int Iterations = 8;
    private const double NegligibleRise = 0.01;

    // A rise below this is as good as none, in the figure and for the edge.
    private const double NoRise = 0.03;

    // Of the parabola's rise. A narrow interval does not depend on its profile, which is then only drawn. So a point
    // that the linearised fit foretells this well needs no fit, and any other is fitted with the optimum's derivatives.
    private const double NearParabola = 0.2;
    private const int IterationsIfDrawn = 2;

    private readonly FreeValue value = problem.Free[unknown];
    private readonly double halfWidth = covariance.HalfWidths[unknown];
    private readonly double threshold = covariance.Thresholds[unknown];

    private bool IsWide => Intervals.IsWide(value, halfWidth);

    /// <param name="direction">1 for upwards, or −1.</param>
    public ProfileSide Walk(int direction)
    {
        var (point, valley) = (problem.Origin, covariance.Valleys[unknown]);
        var rule = new StopRule(IsWide ? Iterations : IterationsIfDrawn)
        {
            ValueTolerance = NegligibleRise * threshold / best,
            PointTolerance = Minimizing.LeastStep,
            Enough = best + NoRise * threshold,
        };
        double bound = direction > 0 ? value.Axis.High : value.Axis.Low;
        double step = Math.Min(FirstStepShare * halfWidth, value.Axis.Stride / FirstStepsInStride);
        double shortestStep = ShortestStepShare * Math.Min(halfWidth, value.Axis.Stride);
        var (at, lastRise) = (point[unknown], 0.0);
        double? edge = null;
        var points = new List<ProfilePoint>();
        int pastEdge = 0;
        while (at != bound && lastRise < FarEnough && pastEdge < MostPastEdge && !problem.Context.IsInterrupted)
        {
            problem.Context.Report(new Stage.FindingIntervals());
            double next = value.Axis.Clamp(at + direction * step);
            Optimum optimum = FitHeldAt(next, point, next - at, valley, rule);
            if (!double.IsFinite(optimum.Value))
                break;
            double rise = Math.Max(0, optimum.Value - best) / threshold;
            if (edge is null && rise > SteepRise && step > shortestStep)
            {
                step /= Shortening;
                continue;
            }

            // The root of the rise is linear in a parabolic valley.
            if (rise >= 1)
                edge ??= double.Lerp(at, next, (1 - Math.Sqrt(lastRise)) / (Math.Sqrt(rise) - Math.Sqrt(lastRise)));
            points.Add(new ProfilePoint(value.ToValue(next), rise));
            if (edge is not null || (!IsWide && Math.Abs(next - problem.Origin[unknown]) > halfWidth))
                pastEdge++;
            step = Math.Min(
                rise < FlatRise || pastEdge > 0 ? 2 * step : step,
                LongestStepInStrides * value.Axis.Stride
            );
            valley = [.. optimum.Point.Zip(point, (after, before) => (after - before) / (next - at))];
            (point, at, lastRise) = (optimum.Point, next, rise);
        }
        return new ProfileSide(points, edge ?? bound);
    }

    // Straight across a narrow valley the fit may be lost, which would close the interval too soon. So it begins along
    // the valley if that is better.
    private Optimum FitHeldAt(double coordinate, double[] last, double moved, double[] valley, StopRule rule)
    {
        ILeastSquaresProblem held = problem.Holding(unknown, coordinate);
        double[] Moved(double distance) =>
            Numbers.Generate(last.Length, i => held.Axes[i].Clamp(last[i] + distance * valley[i]));
        double[][] starts = [Moved(0), Moved(moved)];
        var (better, cost) = starts.Zip(held.Costs(starts)).MinBy(start => start.Second);
        double parabola = threshold * Numbers.Square((coordinate - problem.Origin[unknown]) / halfWidth);
        if (cost <= rule.Enough || (!IsWide && Math.Abs((cost - best) / parabola - 1) < NearParabola))
            return new Optimum(better, cost, StopReason.Converged, []);
        return new LevenbergMarquardt(
            IsWide ? held : problem.Holding(unknown, coordinate, slopes.Value),
            rule
        ).Minimize(better);
    }
}
