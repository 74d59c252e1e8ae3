using CableFit.Core.Dynamics;
using CableFit.Core.Observation;

namespace CableFit.Core.Estimation;

/// <summary>A dataset's rig at some point, and its markers as the camera would have seen them.</summary>
internal sealed record ModelRun(Rig Rig, Tracks Markers);

/// <summary>The misfit of an estimate's neighbours, as an optimiser sees it.</summary>
internal sealed class FitProblem : ILeastSquaresProblem
{
    // Errors are capped at twice the loss's scale, so that outliers do not blur the difference between two estimates.
    private const double CapInScales = 2;

    private readonly Scope scope;

    private FitProblem(FitContext context, UnknownLayout layout, Scope scope, Scaling scaling)
    {
        (Context, Layout, this.scope) = (context, layout, scope);
        (Comparisons, Prior, StatedPrior, Errors, MarkedLengths) = scaling;
        Origin = layout.PointOf(layout.Estimate);
        Axes =
        [
            .. Free.Select((value, i) => scope.IsRough ? value.RoughAxis(Origin[i]) : value.Axis),
            .. Estimate.Stated.Select(value => value.Axis),
            .. Estimate.Datasets.SelectMany(dataset => dataset.Axes),
        ];
    }

    public FitContext Context { get; }

    public UnknownLayout Layout { get; }

    public Estimate Estimate => Layout.Estimate;

    public FreeValue[] Free => Layout.Free;

    /// <summary>The estimate's own coordinates.</summary>
    public double[] Origin { get; }

    public Axis[] Axes { get; }

    /// <summary>One for each dataset.</summary>
    public Comparison[] Comparisons { get; }

    public UniformityPrior Prior { get; }

    public StatedPrior StatedPrior { get; }

    /// <summary>For each dataset, the distance along the cable to its last marker.</summary>
    public double[] MarkedLengths { get; }

    /// <summary>Of the estimate itself, for each dataset; null if its simulation was rejected.</summary>
    public Point[][]? Errors { get; }

    /// <summary>
    /// The cost of the integrator's own error. It is smooth and does not average out, so a smaller gain means nothing.
    /// </summary>
    public double LeastCost =>
        Comparisons
            .Zip(MarkedLengths, (comparison, length) =>
                comparison.CostOfEven(Context.Simulation.Tolerance / length / 2)
            )
            .Sum();

    /// <summary>
    /// The estimate's mean error as a share of the marked length. Unlike a cost, it compares across problems.
    /// </summary>
    public double RelativeError
    {
        get
        {
            double[] distances =
            [
                .. (Errors ?? []).SelectMany(own => own).Where(error => error.IsSeen).Select(error => error.Length),
            ];
            double cap = CapInScales * Loss.ScaleOf(distances);
            return distances.Length == 0
                ? double.PositiveInfinity
                : distances.Average(distance => Math.Min(distance, cap));
        }
    }

    /// <summary>Simulates an estimate, and scales the loss and the prior to its errors.</summary>
    /// <remarks>
    /// If it is rejected they keep their usual scales, since the estimate's neighbours may still be simulated.
    /// </remarks>
    public static FitProblem About(FitContext context, Estimate estimate, FreeValue[] free, Scope scope)
    {
        Dataset[] datasets = estimate.Datasets;
        CableModel[] models = Array.ConvertAll(datasets, dataset => dataset.ModelOf(estimate.Model));
        var usual = new Scaling(
            Numbers.Generate(datasets.Length, i =>
                Comparison.Of(datasets[i], scope.Periods, scope.Objective, models[i])
            ),
            UniformityPrior.Of(estimate.Model, free),
            new StatedPrior(estimate.Stated, First: free.Length),
            Errors: null,
            Array.ConvertAll(models, model => model.MarkedLength)
        );
        var problem = new FitProblem(context, new UnknownLayout(estimate, free), scope, usual);
        ModelRun?[] runs = Numbers.GenerateInParallel(datasets.Length, i => problem.Run([problem.Origin], i)[0]);
        return runs.Contains(null) ? problem : problem.ScaledTo([.. runs.OfType<ModelRun>()]);
    }

    /// <summary>In metres; NaN for the user's own objective, which has no unit.</summary>
    public double TypicalError(double cost)
    {
        if (scope.Objective == Objective.Own)
            return double.NaN;
        double costPerPoint = cost / Comparisons.Sum(comparison => comparison.PointsCounted);
        return MarkedLengths.Average() * Comparisons[0].Loss.Distance(costPerPoint);
    }

    public double[] Costs(double[][] points)
    {
        // Batch by batch, so that the starts are found on all cores too, and few motions are held at once.
        double[][][] batches = [.. points.Chunk(Context.Simulation.Lanes)];
        double[] CostsOf(int dataset, double[][] batch) =>
            [.. batch.Zip(Run(batch, dataset), (point, run) => Cost(point, dataset, run))];
        double[] AllCostsOf(int dataset) =>
            [
                .. Numbers
                    .GenerateInParallel(batches.Length, i => CostsOf(dataset, batches[i]))
                    .SelectMany(costs => costs),
            ];
        double[][] parts = Numbers.GenerateInParallel(Comparisons.Length, AllCostsOf);
        double PriorCost(double[] point) =>
            scope.Objective == Objective.Own
                ? 0
                : SumOfSquares([.. Prior.Residuals(point), .. StatedPrior.Residuals(point)]);
        return Numbers.Generate(points.Length, i => parts.Sum(part => part[i]) + PriorCost(points[i]));
    }

    public ResidualBlock[]? Linearize(double[] point)
    {
        var jacobian = new Jacobian(this, point);
        return jacobian.OfDatasets() is { } blocks
            ? [.. blocks, jacobian.OfPrior(), StatedPrior.Linearize(point)]
            : null;
    }

    /// <summary>The same problem with one free value held at a coordinate. Its costs compare with this one's.</summary>
    /// <param name="unknown">Which.</param>
    /// <param name="coordinate">Where.</param>
    /// <param name="slopes">
    /// From a point so near that they may stand for those at any other; null to take new ones.
    /// </param>
    public ILeastSquaresProblem Holding(int unknown, double coordinate, ResidualBlock[]? slopes = null)
    {
        Axis[] axes = [.. Axes];
        axes[unknown] = new Axis(coordinate, coordinate, 0);
        return new Held(this, axes, slopes);
    }

    public double[] Residuals(double[] point, int dataset, ModelRun run) =>
        Comparisons[dataset].Residuals(run, Layout.StartAndViewAt(point, dataset));

    /// <summary>One dataset at a point, ready to be run; null if it cannot be started.</summary>
    /// <param name="point">Where.</param>
    /// <param name="dataset">Which.</param>
    /// <param name="near">The same at a point that is only a nudge away.</param>
    public Variant? VariantAt(double[] point, int dataset, Variant? near = null) =>
        Variant.Of(Layout.ModelAt(point), Layout.DatasetAt(point, dataset), near);

    /// <summary>One dataset at each of some points; null where its simulation is rejected.</summary>
    public ModelRun?[] Run(double[][] points, int dataset) =>
        Run(Array.ConvertAll(points, point => VariantAt(point, dataset)), dataset);

    /// <summary>The same for variants of a dataset.</summary>
    public ModelRun?[] Run(Variant?[] variants, int dataset)
    {
        int[] possible = [.. Enumerable.Range(0, variants.Length).Where(i => variants[i] is not null)];
        var runs = new ModelRun?[variants.Length];
        if (possible.Length == 0)
            return runs;
        Shutter shutter = Comparisons[dataset].Shutter;
        double periods = Math.Min(scope.Periods, Estimate.Datasets[dataset].Periods);
        Trial[] trials = Array.ConvertAll(possible, i => variants[i]!.Trial);
        Tracks?[] motions = Context.Simulate(trials, shutter.Times, periods, scope.IsRough);
        foreach (var (i, motion) in possible.Zip(motions))
        {
            if (motion is not null)
                runs[i] = new ModelRun(variants[i]!.Trial.Rig, shutter.Expose(motion, variants[i]!.Model));
        }
        return runs;
    }

    private static double SumOfSquares(double[] residuals) => Numbers.Dot(residuals, residuals);

    private ResidualBlock[]? WithResidualsAt(double[] point, ResidualBlock[] blocks)
    {
        ModelRun?[] runs = Numbers.GenerateInParallel(Comparisons.Length, i => Run([point], i)[0]);
        if (runs.Contains(null))
            return null;
        double[][] residuals =
        [
            .. runs.Select((run, i) => Residuals(point, i, run!)),
            Prior.Residuals(point),
            StatedPrior.Residuals(point),
        ];
        return [.. blocks.Zip(residuals, (block, own) => block with { Residuals = own })];
    }

    private FitProblem ScaledTo(ModelRun[] runs)
    {
        Dataset[] datasets = Estimate.Datasets;
        Point[][] errors = Numbers.Generate(runs.Length, i => Comparisons[i].Errors(runs[i], datasets[i]));
        double LeastScale(int i) => Loss.LeastScale(Context.Simulation.Tolerance) / MarkedLengths[i];
        Comparison[] scaled = Numbers.Generate(runs.Length, i =>
            Comparisons[i].ScaledTo(errors[i], datasets[i].Start.Time, LeastScale(i))
        );
        double misfit = Enumerable
            .Range(0, runs.Length)
            .Sum(i => SumOfSquares(scaled[i].Residuals(runs[i], Layout.StartAndViewAt(Origin, i))));
        return new FitProblem(
            Context,
            Layout,
            scope,
            new Scaling(scaled, Prior.ScaledTo(misfit), StatedPrior.ScaledTo(scaled, errors), errors, MarkedLengths)
        );
    }

    private double Cost(double[] point, int dataset, ModelRun? run)
    {
        if (run is null)
            return double.PositiveInfinity;
        if (scope.Objective != Objective.Own)
            return SumOfSquares(Residuals(point, dataset, run));
        Tracks measured = Comparisons[dataset].Rows.Map(Layout.DatasetAt(point, dataset).ViewOf(run.Rig).ToWorld);

        // The user's function need not be safe to call from several threads.
        lock (Context.Settings)
        {
            double cost = Context.Settings.Own!(measured, run.Markers);
            return double.IsFinite(cost) ? cost : double.PositiveInfinity;
        }
    }

    private sealed record Scaling(
        Comparison[] Comparisons,
        UniformityPrior Prior,
        StatedPrior StatedPrior,
        Point[][]? Errors,
        double[] MarkedLengths
    );

    private sealed record Held(FitProblem Problem, Axis[] Axes, ResidualBlock[]? Slopes) : ILeastSquaresProblem
    {
        public double[] Costs(double[][] points) => Problem.Costs(points);

        public ResidualBlock[]? Linearize(double[] point) =>
            Slopes is null ? Problem.Linearize(point) : Problem.WithResidualsAt(point, Slopes);
    }
}
