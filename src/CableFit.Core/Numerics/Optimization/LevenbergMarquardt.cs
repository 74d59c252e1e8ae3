namespace CableFit.Core.Numerics;

/// <summary>
/// Damped Gauss-Newton steps within bounds. Each iteration tries seven steps at once and keeps the best.
/// </summary>
/// <remarks>
/// They differ in damping, and in whether an unknown that is a logarithm moves in a straight line itself or in its
/// value. Two dampers that trade off have a valley that is straight in their values, and steps in logarithms only creep
/// along it.
/// </remarks>
internal sealed class LevenbergMarquardt(ILeastSquaresProblem problem, StopRule rule)
{
    // Relative to the curvature: Marquardt's own first value, as little as rounding allows, and so much that no step is
    // left.
    private const double FirstDamping = 1e-3,
        LeastDamping = 1e-13,
        MostDamping = 1e6;

    // When no try goes downhill, the next ones begin where these ended.
    private const double DampingRise = 1000;

    // With the old point they fill the widest lanes. The last is the shortest.
    private static readonly (double Factor, bool InValues)[] Tries =
    [
        (0.02, false),
        (0.3, false),
        (5, false),
        (0.001, true),
        (0.02, true),
        (0.3, true),
        (5, true),
    ];

    private readonly Axis[] axes = problem.Axes;
    private readonly List<double> history = [];
    private double[] point = [];
    private double cost = double.PositiveInfinity;
    private double damping = FirstDamping;
    private int idleIterations;

    private bool IsIdle => idleIterations == rule.Patience;

    private bool IsCreeping =>
        history.Count > StopRule.CreepIterations
        && history[^(StopRule.CreepIterations + 1)] - cost < rule.CreepTolerance * cost;

    private bool IsOutOfIterations => history.Count > rule.Iterations;

    public Optimum Minimize(double[] start)
    {
        point = Numbers.Generate(axes.Length, i => axes[i].Clamp(start[i]));
        StopReason? reason = null;
        while (reason is null)
            reason = Iterate();
        return new Optimum(point, cost, reason.Value, history);
    }

    // Null while the search goes on.
    private StopReason? Iterate()
    {
        if (problem.Linearize(point) is not { } blocks)
            return StopReason.Rejected;
        cost = blocks.Sum(block => Numbers.Dot(block.Residuals, block.Residuals));
        if (history.Count == 0)
            history.Add(cost);
        var model = new QuadraticModel(point, axes, blocks);
        if (cost > 0 && model.IsFlat)
            return StopReason.Stalled;
        double promised = model.Gain(model.Step(LeastDamping, inValues: false));
        if (IsNegligible(promised))
            return StopReason.Converged;

        // A search that gets no further has converged only if the minimum is within one standard deviation.
        bool isClose = promised <= cost / blocks.Sum(block => block.Residuals.Length) + rule.LeastValue;
        if (Improve(model) is not var (better, gain))
            return isClose ? StopReason.Converged : StopReason.Stalled;
        Accept(better, gain);

        if (rule.Interruption.IsCancellationRequested)
            return StopReason.Interrupted;
        if (IsIdle || IsCreeping)
            return isClose ? StopReason.Converged : StopReason.Stalled;
        if (IsOutOfIterations || CannotReachGoal(gain))
            return isClose ? StopReason.Converged : StopReason.IterationLimit;
        return null;
    }

    private bool IsNegligible(double gain) => gain <= rule.ValueTolerance * cost;

    private bool CannotReachGoal(double gain) => cost - gain * rule.Iterations > rule.Goal;

    private void Accept(double[] better, double gain)
    {
        idleIterations = IsNegligible(gain) ? idleIterations + 1 : 0;
        point = better;
        cost = Math.Max(0, cost - gain);
        history.Add(cost);
        rule.Watcher?.Invoke(cost);
    }

    // Null when no step that is still long enough to matter goes downhill.
    private (double[] Point, double Gain)? Improve(QuadraticModel model)
    {
        double Damping((double Factor, bool) attempt) => Math.Max(LeastDamping, damping * attempt.Factor);
        double[] Moved(double[] step) => Numbers.Generate(axes.Length, i => axes[i].Clamp(point[i] + step[i]));
        while (damping < MostDamping)
        {
            double[][] steps = Array.ConvertAll(Tries, attempt => model.Step(Damping(attempt), attempt.InValues));

            // The old point runs beside the new ones, so that all share the same integration error.
            double[][] tried = [point, .. steps.Select(Moved)];
            double[] costs = problem.Costs(tried);
            int best = Enumerable
                .Range(0, costs.Length)
                .MinBy(i => double.IsNaN(costs[i]) ? double.PositiveInfinity : costs[i]);
            if (best > 0)
            {
                damping = Damping(Tries[best - 1]);
                return (tried[best], costs[0] - costs[best]);
            }
            if (steps[^1].All(move => Math.Abs(move) <= rule.PointTolerance))
                break;
            damping *= DampingRise;
        }
        return null;
    }
}
