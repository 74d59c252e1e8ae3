using System.Runtime.CompilerServices;
using CableFit.Core.Dynamics;
using CableFit.Core.Optimization;

namespace CableFit.Core.Fitting;

/// <summary>What the stages of one fit share: settings, the count of simulations, progress and interruption.</summary>
internal sealed class FitContext(
    FitSettings settings,
    SimulationOptions simulation,
    IProgress<FitProgress>? progress,
    CancellationToken interruption
)
{
    /// <summary>The tolerance of the search, as a share of the length. It only has to tell valleys apart.</summary>
    public const double RoughToleranceShare = 1e-4;

    // A trial that needs more steps than this for each swing is far too stiff to be the answer.
    private const double StepsPerPeriod = 30_000,
        RoughStepsPerPeriod = 5_000;

    private StrongBox<int> evaluations = new();

    public FitSettings Settings { get; } = settings;

    public SimulationOptions Simulation { get; } = simulation;

    public int Evaluations => evaluations.Value;

    public bool IsInterrupted => interruption.IsCancellationRequested;

    /// <summary>The same fit, with simulations that need be no better than some tolerance.</summary>
    public FitContext Loosened(double tolerance) =>
        new(Settings, Simulation with { Tolerance = Math.Max(Simulation.Tolerance, tolerance) }, progress, interruption)
        {
            evaluations = evaluations,
        };

    public Tracks?[] Simulate(Trial[] trials, double[] times, double periods, bool isRough)
    {
        Interlocked.Add(ref evaluations.Value, trials.Length);
        var options = Simulation with
        {
            Tolerance = isRough
                ? Math.Max(Simulation.Tolerance, RoughToleranceShare * trials[0].Rig.Length)
                : Simulation.Tolerance,
            MostSteps = (2 + periods) * (isRough ? RoughStepsPerPeriod : StepsPerPeriod),
        };
        return Array.ConvertAll(Simulator.Run(trials, times, options), motion => motion?.Markers);
    }

    public void Report(string stage, double error = double.NaN) => progress?.Report(new FitProgress(stage, error));

    /// <summary>Least squares on all of a problem's unknowns.</summary>
    public Estimate LeastSquares(FitProblem problem, string stage, int iterations, double tolerance) =>
        LeastSquares(problem, stage, new StopRule(iterations) { ValueTolerance = tolerance });

    public Estimate LeastSquares(FitProblem problem, string stage, StopRule stop)
    {
        stop = stop with
        {
            PointTolerance = 1e-7,
            CreepTolerance = CreepTolerance(problem),
            LeastValue = problem.LeastCost,
        };
        return Run(problem, stage, stop, rule => new LevenbergMarquardt(problem, rule).Minimize(problem.Origin));
    }

    /// <summary>Nelder-Mead on a problem's physical values, from a simplex that spans a share of their strides.</summary>
    public Estimate NelderMead(FitProblem problem, string stage, double spread, double tolerance)
    {
        int count = problem.Free.Length;
        Axis[] axes = Array.ConvertAll(problem.Axes[..count], axis => axis with { Stride = spread * axis.Stride });
        double[] Whole(double[] values) => [.. values, .. problem.Origin[count..]];
        return Run(
            problem,
            stage,
            new StopRule(Math.Min(150 * count + 100, 1500)) { PointTolerance = tolerance },
            rule =>
            {
                Optimum optimum = new NelderMead(
                    points => problem.Costs(Array.ConvertAll(points, Whole)),
                    axes,
                    rule
                ).Minimize(problem.Origin[..count]);
                return optimum with { Point = Whole(optimum.Point) };
            }
        );
    }

    // A measured start can go on bending to the misses almost without end. That means nothing if they are below the
    // integrator's own error, and little if they are far above the noise, where the intervals are wide.
    private double CreepTolerance(FitProblem problem)
    {
        if (!problem.Estimate.Swings.Any(swing => swing.Start is MeasuredStart))
            return 0;
        double miss = problem.MeanMiss;
        return miss * problem.Reaches[0] < Simulation.Tolerance ? 0.5
            : miss > 10 * problem.Estimate.NoiseShare ? 3e-4
            : 0;
    }

    private Estimate Run(FitProblem problem, string stage, StopRule rule, Func<StopRule, Optimum> minimize)
    {
        if (IsInterrupted)
            return problem.Estimate with { Stop = StopReason.Interrupted };
        Optimum optimum = minimize(
            rule with
            {
                Interruption = interruption,
                Watcher = cost => Report(stage, problem.TypicalError(cost)),
            }
        );
        return problem.At(optimum.Point) with
        {
            Stop = optimum.Reason,
            History = problem.Estimate.History.AddRange(
                optimum
                    .History.Select(problem.TypicalError)
                    .Where(double.IsFinite)
                    .Select(error => new FitStep(stage, error))
            ),
        };
    }
}
