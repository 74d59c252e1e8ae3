using CableFit.Core.Dynamics;
using CableFit.Core.Observation;

namespace CableFit.Core.Estimation;

/// <summary>A dataset's rig at some point, and its markers as the camera would have seen them.</summary>
internal sealed record ModelRun(Rig Rig, Tracks Markers);

/// <summary>The misfit of a cable's markers.</summary>
internal sealed class FitProblem : MarkerProblem<Estimate>
{
    private FitProblem(FitContext context, UnknownLayout layout, Scope scope, Scaling scaling, UniformityPrior prior)
        : base(context, layout.Estimate, layout.Free, scope, scaling)
    {
        (Layout, Prior) = (layout, prior);
        Origin = layout.PointOf(layout.Estimate);
        Axes = [.. AxesOfValues(Origin), .. Estimate.Datasets.SelectMany(dataset => dataset.Axes)];
    }

    public UnknownLayout Layout { get; }

    public override double[] Origin { get; }

    public override Axis[] Axes { get; }

    public UniformityPrior Prior { get; }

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
            new StatedPrior(estimate.Stated, First: free.Length),
            Errors: null,
            Array.ConvertAll(models, model => model.MarkedLength)
        );
        var problem = new FitProblem(
            context,
            new UnknownLayout(estimate, free),
            scope,
            usual,
            UniformityPrior.Of(estimate.Model, free)
        );
        ModelRun?[] runs = Numbers.GenerateInParallel(datasets.Length, i => problem.Run([problem.Origin], i)[0]);
        return runs.Contains(null) ? problem : problem.ScaledTo([.. runs.OfType<ModelRun>()]);
    }

    public override Estimate At(double[] point) => Layout.At(point);

    public override double[] PointOf(Estimate other) => Layout.PointOf(other);

    public override double[] Costs(double[][] points)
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
            Scope.Objective == Objective.Own
                ? 0
                : SumOfSquares([.. Prior.Residuals(point), .. StatedPrior.Residuals(point)]);
        return Numbers.Generate(points.Length, i => parts.Sum(part => part[i]) + PriorCost(points[i]));
    }

    public override ResidualBlock[]? OfRecordings(double[] point) => new Jacobian(this, point).OfDatasets();

    public override ResidualBlock[]? Linearize(double[] point)
    {
        var jacobian = new Jacobian(this, point);
        return jacobian.OfDatasets() is { } blocks
            ? [.. blocks, jacobian.OfPrior(), StatedPrior.Linearize(point)]
            : null;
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
        double periods = Math.Min(Scope.Periods, Estimate.Datasets[dataset].Periods);
        Trial[] trials = Array.ConvertAll(possible, i => variants[i]!.Trial);
        Tracks?[] motions = Context.Simulate(trials, shutter.Times, periods, Scope.IsRough);
        foreach (var (i, motion) in possible.Zip(motions))
        {
            if (motion is not null)
                runs[i] = new ModelRun(variants[i]!.Trial.Rig, shutter.Expose(motion, variants[i]!.Model));
        }
        return runs;
    }

    protected override ResidualBlock[]? WithResidualsAt(double[] point, ResidualBlock[] blocks)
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
        Scaling scaled = ScaledTo(errors, Array.ConvertAll(datasets, dataset => dataset.Start.Time));
        double misfit = Enumerable
            .Range(0, runs.Length)
            .Sum(i => SumOfSquares(scaled.Comparisons[i].Residuals(runs[i], Layout.StartAndViewAt(Origin, i))));
        return new FitProblem(Context, Layout, Scope, scaled, Prior.ScaledTo(misfit));
    }

    private double Cost(double[] point, int dataset, ModelRun? run)
    {
        if (run is null)
            return double.PositiveInfinity;
        if (Scope.Objective != Objective.Own)
            return SumOfSquares(Residuals(point, dataset, run));
        var (measured, model) = Comparisons[dataset].InWorld(run, Layout.DatasetAt(point, dataset));

        // The user's function need not be safe to call from several threads.
        lock (Context.Settings)
        {
            double cost = Context.Settings.Own!(measured, model);
            return double.IsFinite(cost) ? cost : double.PositiveInfinity;
        }
    }
}
