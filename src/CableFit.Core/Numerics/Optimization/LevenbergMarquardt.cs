namespace CableFit.Core.Numerics;

/// <summary>
/// Damped Gauss-Newton steps within bounds. Each iteration tries several steps at once and keeps the best.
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

    // A step whose gain is within this share of the promise shows that the quadratic model holds.
    private const double AsPromised = 0.3;

    // Of a step's gain. However well it went, it leaves about this much for the next, in other directions.
    private const double LeastLeftover = 0.03;

    // With the old point they fill the widest lanes. The last is the shortest.
    private static readonly Try[] AllTries =
    [
        new(0.02, InValues: false),
        new(0.001, InValues: true),
        new(0.3, InValues: true),
        new(0.02, InValues: true),
        new(0.3, InValues: false),
        new(5, InValues: false),
        new(5, InValues: true),
    ];

    // Enough while the model holds, at half the cost in the usual four lanes. The others follow if it does not.
    private static readonly Try[] LongTries = AllTries[..3],
        ShortTries = AllTries[^3..];

    private readonly Axis[] axes = problem.Axes;
    private readonly List<double> history = [];
    private double[] point = [];
    private double cost = double.PositiveInfinity;
    private double damping = FirstDamping;
    private int idleIterations;
    private bool doesModelHold = true;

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
        double[] fullStep = model.Step(LeastDamping, inValues: false);
        double promised = model.Gain(fullStep);
        if (IsNegligible(promised))
            return StopReason.Converged;

        // A search that gets no further has converged only if the minimum is within one standard deviation.
        double independent = rule.IndependentShare * blocks.Sum(block => block.Residuals.Length);
        bool isClose = promised <= cost / independent + rule.LeastValue;
        if (Improve(model, promised) is not var (better, gain))
            return isClose ? StopReason.Converged : StopReason.Stalled;
        Accept(better, gain);
        double surprise = Math.Abs(gain / promised - 1);
        doesModelHold = surprise < AsPromised;

        if (rule.Interruption.IsCancellationRequested)
            return StopReason.Interrupted;
        if (cost <= rule.Enough)
            return StopReason.Converged;

        // New slopes cost many times what a step does, and would only confirm this.
        double leftover = gain * Math.Max(surprise * surprise, LeastLeftover);
        if (doesModelHold && IsNegligible(leftover) && !IsCutShort(fullStep))
            return StopReason.Converged;
        if (IsIdle || IsCreeping)
            return isClose ? StopReason.Converged : StopReason.Stalled;
        if (IsOutOfIterations || CannotReachGoal(gain))
            return isClose ? StopReason.Converged : StopReason.IterationLimit;
        return null;
    }

    private bool IsNegligible(double gain) => gain <= rule.ValueTolerance * cost;

    private bool IsCutShort(double[] step) =>
        axes.Zip(step).Any(one => one.First.Stride > 0 && Math.Abs(one.Second) > one.First.Stride / 2);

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
    private (double[] Point, double Gain)? Improve(QuadraticModel model, double promised)
    {
        Outcome? best = Best(model, doesModelHold ? LongTries : AllTries);
        if (doesModelHold && !(best?.Gain > (1 - AsPromised) * promised))
            best = new[] { best, Best(model, ShortTries) }.MaxBy(one => one?.Gain);
        while (best is null && !IsTooShort(model))
        {
            damping *= DampingRise;
            best = damping < MostDamping ? Best(model, AllTries) : null;
        }
        if (best is null)
            return null;
        damping = best.Damping;
        return (best.Point, best.Gain);
    }

    private bool IsTooShort(QuadraticModel model) =>
        !(damping < MostDamping) || Step(model, AllTries[^1]).All(move => Math.Abs(move) <= rule.PointTolerance);

    // Null if none goes downhill.
    private Outcome? Best(QuadraticModel model, Try[] tries)
    {
        double[] Moved(double[] step) => Numbers.Generate(axes.Length, i => axes[i].Clamp(point[i] + step[i]));

        // The old point runs beside the new ones, so that all share the same integration error.
        double[][] tried = [point, .. tries.Select(one => Moved(Step(model, one)))];
        double[] costs = problem.Costs(tried);
        int best = Enumerable
            .Range(0, costs.Length)
            .MinBy(i => double.IsNaN(costs[i]) ? double.PositiveInfinity : costs[i]);
        return best > 0 ? new Outcome(tried[best], costs[0] - costs[best], DampingOf(tries[best - 1])) : null;
    }

    private double[] Step(QuadraticModel model, Try one) => model.Step(DampingOf(one), one.InValues);

    private double DampingOf(Try one) => Math.Max(LeastDamping, damping * one.Factor);

    private readonly record struct Try(double Factor, bool InValues);

    private sealed record Outcome(double[] Point, double Gain, double Damping);
}
