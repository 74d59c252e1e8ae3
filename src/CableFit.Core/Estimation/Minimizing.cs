namespace CableFit.Core.Estimation;

/// <summary>Runs an optimiser on a fit's problem, reports its steps, and adds them to the estimate's history.</summary>
internal static class Minimizing
{
    /// <summary>
    /// A step shorter than this, in coordinates of order one, is lost in the differences of the Jacobian.
    /// </summary>
    public const double LeastStep = 1e-7;

    // A simplex needs iterations in proportion to its unknowns. Past the most, least squares is the better tool.
    private const int SimplexIterationsEach = 150,
        SimplexIterationsBase = 100,
        MostSimplexIterations = 1500;

    // A measured start can go on bending to the errors almost without end. That means nothing if they are below the
    // integrator's own error, and little if they are far above the noise, where the intervals are wide.
    private const double CreepBelowTolerance = 0.5,
        CreepAboveNoise = 3e-4,
        FarAboveNoise = 10;

    /// <summary>Least squares on all of a problem's unknowns.</summary>
    public static T ByLeastSquares<T>(this MarkerProblem<T> problem, Stage stage, StopRule stop)
        where T : SearchPoint
    {
        stop = stop with
        {
            PointTolerance = LeastStep,
            CreepTolerance = CreepTolerance(problem),
            LeastValue = problem.LeastCost + Numbers.Square(problem.StatedPrior.Weight),
        };
        return Run(problem, stage, stop, rule => new LevenbergMarquardt(problem, rule).Minimize(problem.Origin));
    }

    /// <summary>Nelder-Mead on a problem's physical values. The starts and views stay as they are.</summary>
    /// <param name="problem">What to minimise.</param>
    /// <param name="stage">What to report.</param>
    /// <param name="simplex">Its size at the beginning and at the end.</param>
    public static T ByNelderMead<T>(this MarkerProblem<T> problem, Stage stage, SimplexSize simplex)
        where T : SearchPoint
    {
        int count = problem.Free.Length;
        Axis[] axes = Array.ConvertAll(problem.Axes[..count], axis =>
            axis with
            {
                Stride = simplex.First * axis.Stride,
            }
        );
        double[] Whole(double[] values) => [.. values, .. problem.Origin[count..]];
        double[] Costs(double[][] points) => problem.Costs(Array.ConvertAll(points, Whole));
        Optimum Minimize(StopRule rule)
        {
            Optimum optimum = new NelderMead(Costs, axes, rule).Minimize(problem.Origin[..count]);
            return optimum with { Point = Whole(optimum.Point) };
        }
        int iterations = Math.Min(SimplexIterationsEach * count + SimplexIterationsBase, MostSimplexIterations);
        return Run(problem, stage, new StopRule(iterations) { PointTolerance = simplex.Last }, Minimize);
    }

    private static double CreepTolerance<T>(MarkerProblem<T> problem)
        where T : SearchPoint
    {
        if (!problem.Estimate.HasMeasuredStart)
            return 0;
        double error = problem.RelativeError;
        if (error * problem.MarkedLengths[0] < problem.Context.Simulation.Tolerance)
            return CreepBelowTolerance;
        return error > FarAboveNoise * problem.Estimate.RelativeNoise ? CreepAboveNoise : 0;
    }

    private static T Run<T>(MarkerProblem<T> problem, Stage stage, StopRule rule, Func<StopRule, Optimum> minimize)
        where T : SearchPoint
    {
        FitContext context = problem.Context;
        if (context.IsInterrupted)
            return problem.Estimate with { Stop = StopReason.Interrupted };
        void Report(double cost) => context.Report(stage, problem.TypicalError(cost));
        Optimum optimum = minimize(rule with { Interruption = context.Interruption, Watcher = Report });
        IEnumerable<FitStep> steps = optimum
            .History.Select(problem.TypicalError)
            .Where(double.IsFinite)
            .Select(error => new FitStep(stage, error));
        return problem.At(optimum.Point) with
        {
            Stop = optimum.Reason,
            History = problem.Estimate.History.AddRange(steps),
        };
    }
}

/// <summary>How large a simplex is.</summary>
/// <param name="First">At the beginning, as a share of each value's stride.</param>
/// <param name="Last">At which it stops, in the values' coordinates.</param>
internal readonly record struct SimplexSize(double First, double Last);
