using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Optimization;

/// <summary>Damped Gauss-Newton steps within bounds. Each iteration tries seven steps at once and keeps the best.</summary>
/// <remarks>
/// They differ in damping, and in whether an unknown that is a logarithm moves in a straight line itself or in its value.
/// Two dampers that trade off have a valley that is straight in their values, and steps in logarithms only creep along it.
/// </remarks>
internal sealed class LevenbergMarquardt(ILeastSquaresProblem problem, StopRule rule)
{
    private const double LeastDamping = 1e-13,
        MostDamping = 1e6;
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
    private readonly double[] scales = new double[problem.Axes.Length];
    private double damping = 1e-3;

    public Optimum Minimize(double[] start)
    {
        double[] point = Numbers.Generate(axes.Length, i => axes[i].Clamp(start[i]));
        double cost = double.PositiveInfinity;
        var history = new List<double>();
        int idleIterations = 0;
        Optimum Stop(StopReason reason) => new(point, cost, reason, history);
        while (true)
        {
            if (problem.Linearize(point) is not { } blocks)
                return Stop(StopReason.Rejected);
            cost = blocks.Sum(block => Numbers.Dot(block.Residuals, block.Residuals));
            if (history.Count == 0)
                history.Add(cost);
            var (curvature, slope) = ResidualBlock.NormalEquations(blocks, axes.Length);
            UpdateScales(curvature);
            if (cost > 0 && axes.Any(axis => axis.Stride > 0) && scales.All(scale => scale == 0))
                return Stop(StopReason.Stalled);
            double promised = PromisedGain(
                curvature,
                slope,
                Step(point, curvature, slope, LeastDamping, inValues: false)
            );
            if (promised <= rule.ValueTolerance * cost)
                return Stop(StopReason.Converged);

            // A search that gets no further has converged only if the minimum is within one standard deviation.
            bool isClose = promised <= cost / blocks.Sum(block => block.Residuals.Length) + rule.LeastValue;
            StopReason stuck = isClose ? StopReason.Converged : StopReason.Stalled;
            if (Improve(point, curvature, slope) is not var (better, gain))
                return Stop(stuck);

            idleIterations = gain <= rule.ValueTolerance * cost ? idleIterations + 1 : 0;
            (point, cost) = (better, Math.Max(0, cost - gain));
            history.Add(cost);
            rule.Watcher?.Invoke(cost);
            if (rule.Interruption.IsCancellationRequested)
                return Stop(StopReason.Interrupted);
            if (
                idleIterations == rule.Patience
                || (history.Count > 10 && history[^11] - cost < rule.CreepTolerance * cost)
            )
                return Stop(stuck);
            if (history.Count > rule.Iterations || cost - gain * rule.Iterations > rule.Goal)
                return Stop(isClose ? StopReason.Converged : StopReason.IterationLimit);
        }
    }

    // Marquardt damps each unknown by its own curvature. That leaves the weak ones, whose steps are the least linear,
    // the least damped, and they hold all others back. So none gets less than the median over one stride.
    private void UpdateScales(Matrix<double> curvature)
    {
        double usual = Enumerable
            .Range(0, axes.Length)
            .Select(i => curvature[i, i] * axes[i].Stride * axes[i].Stride)
            .Where(value => value > 0)
            .Median();
        for (int i = 0; i < scales.Length; i++)
            scales[i] =
                curvature[i, i] > 0 && axes[i].Stride > 0
                    ? Math.Max(curvature[i, i], usual / (axes[i].Stride * axes[i].Stride))
                    : 0;
    }

    // Null when no step that is still worth the name goes downhill.
    private (double[] Point, double Gain)? Improve(double[] point, Matrix<double> curvature, double[] slope)
    {
        for (; damping < MostDamping; damping *= 1000)
        {
            double[][] steps = Array.ConvertAll(Tries, attempt =>
                Step(point, curvature, slope, Math.Max(LeastDamping, damping * attempt.Factor), attempt.InValues)
            );
            double[][] tried =
            [
                point,
                .. steps.Select(step => Numbers.Generate(axes.Length, i => axes[i].Clamp(point[i] + step[i]))),
            ];

            // The old point runs beside the new ones, so that all share the same integration error.
            double[] costs = problem.Costs(tried);
            int best = Enumerable
                .Range(0, costs.Length)
                .MinBy(i => double.IsNaN(costs[i]) ? double.PositiveInfinity : costs[i]);
            if (best > 0)
            {
                damping = Math.Max(LeastDamping, damping * Tries[best - 1].Factor);
                return (tried[best], costs[0] - costs[best]);
            }
            if (steps[^1].All(move => Math.Abs(move) <= rule.PointTolerance))
                break;
        }
        return null;
    }

    private static double PromisedGain(Matrix<double> curvature, double[] slope, double[] step) =>
        Math.Abs(
            2 * Numbers.Dot(slope, step) + Numbers.Dot(step, (curvature * Vector<double>.Build.Dense(step)).AsArray())
        );

    // The damped step within the bounds and strides. The unknown that overshoots most is held at its limit, and the rest solved again.
    private double[] Step(double[] point, Matrix<double> curvature, double[] slope, double lambda, bool inValues)
    {
        bool IsInValue(int i) => inValues && axes[i].IsLogarithm;
        double Room(int i, int direction) => axes[i].Clamp(point[i] + direction * axes[i].Stride) - point[i];
        double Limit(int i, int direction) => IsInValue(i) ? Math.Exp(Room(i, direction)) - 1 : Room(i, direction);
        double Limited(int i, double move) => Math.Clamp(move, Limit(i, -1), Limit(i, 1));
        bool IsPressed(int i) => slope[i] > 0 ? point[i] <= axes[i].Low : point[i] >= axes[i].High;
        var step = new double[axes.Length];
        List<int> free = [.. Enumerable.Range(0, axes.Length).Where(i => scales[i] > 0 && !IsPressed(i))];
        while (free.Count > 0)
        {
            double[] units = [.. free.Select(i => 1 / Math.Sqrt(scales[i]))];
            var system = Matrix<double>.Build.Dense(free.Count, free.Count, (a, b) =>
                curvature[free[a], free[b]] * units[a] * units[b] + (a == b ? lambda : 0)
            );
            Vector<double> held = curvature * Vector<double>.Build.Dense(step);
            Vector<double> solution = system
                .LU()
                .Solve(Vector<double>.Build.Dense(free.Count, a => -(slope[free[a]] + held[free[a]]) * units[a]));
            double[] moves = Numbers.Generate(free.Count, a =>
                double.IsFinite(solution[a]) ? solution[a] * units[a] : 0
            );
            int[] overshooting =
            [
                .. Enumerable.Range(0, free.Count).Where(a => Limited(free[a], moves[a]) != moves[a]),
            ];
            if (overshooting.Length == 0)
            {
                for (int a = 0; a < free.Count; a++)
                    step[free[a]] = moves[a];
                break;
            }
            int worst = overshooting.MinBy(a => Limited(free[a], moves[a]) / moves[a]);
            step[free[worst]] = Limited(free[worst], moves[worst]);
            free.RemoveAt(worst);
        }
        return Numbers.Generate(step.Length, i => IsInValue(i) ? Math.Log(1 + step[i]) : step[i]);
    }
}
