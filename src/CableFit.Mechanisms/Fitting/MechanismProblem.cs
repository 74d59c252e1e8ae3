using CableFit.Core.Estimation;
using CableFit.Mechanisms.Dynamics;

namespace CableFit.Mechanisms.Fitting;

/// <summary>The misfit of a mechanism's points.</summary>
internal sealed class MechanismProblem : MarkerProblem<MechanismEstimate>
{
    // Where each take's unknowns begin, and then where the last one's end.
    private readonly int[] offsets;
    private readonly double difference;

    private MechanismProblem(
        FitContext context,
        MechanismEstimate estimate,
        FreeValue[] free,
        Scope scope,
        Scaling scaling
    )
        : base(context, estimate, free, scope, scaling)
    {
        offsets = Numbers.Generate(Takes.Length + 1, count =>
            free.Length + estimate.Stated.Length + Takes.Take(count).Sum(take => take.Coordinates.Length)
        );
        Origin = PointOf(estimate);
        Axes = [.. AxesOfValues(Origin), .. Takes.SelectMany(take => take.Axes)];
        difference = Jacobian.DifferenceFor(estimate.Assembly.Mechanism.HasFriction);
    }

    public override double[] Origin { get; }

    public override Axis[] Axes { get; }

    private Take[] Takes => Estimate.Takes;

    /// <inheritdoc cref="FitProblem.About"/>
    public static MechanismProblem About(FitContext context, MechanismEstimate estimate, FreeValue[] free, Scope scope)
    {
        Take[] takes = estimate.Takes;
        Comparison ComparisonOf(Take take) =>
            Comparison.Of(
                take.Survey.Window(take.Compared, take.Start.Time, scope.Periods),
                take.Survey.MarkedLength,
                scope.Objective
            );
        var usual = new Scaling(
            Array.ConvertAll(takes, ComparisonOf),
            new StatedPrior(estimate.Stated, First: free.Length),
            Errors: null,
            Array.ConvertAll(takes, take => take.View.Size)
        );
        var problem = new MechanismProblem(context, estimate, free, scope, usual);
        Point[]?[] runs = Numbers.GenerateInParallel(takes.Length, i => problem.Run([problem.Origin], i)[0]);
        if (runs.Contains(null))
            return problem;
        Point[][] errors = Numbers.Generate(takes.Length, i =>
            usual.Comparisons[i].Errors(takes[i].View.ToRecording(runs[i]!))
        );
        return new(
            context,
            estimate,
            free,
            scope,
            problem.ScaledTo(errors, Array.ConvertAll(takes, take => take.Start.Time))
        );
    }

    public override MechanismEstimate At(double[] point) =>
        Estimate with
        {
            Assembly = Estimate.With(Free, point),
            Takes = Numbers.Generate(Takes.Length, i => TakeAt(point, i)),
        };

    public override double[] PointOf(MechanismEstimate other) =>
        [
            .. Free.Select(value => value.Read(other)),
            .. Estimate.Stated.Select(value => value.Read(other)),
            .. other.Takes.SelectMany(take => take.Coordinates),
        ];

    public override double[] Costs(double[][] points)
    {
        double[][][] batches = [.. points.Chunk(Context.Simulation.Lanes)];
        double[] CostsOf(int job)
        {
            var (take, batch) = Math.DivRem(job, batches.Length);
            return
            [
                .. batches[batch]
                    .Zip(Run(batches[batch], take), (point, run) =>
                        run is null ? double.PositiveInfinity : SumOfSquares(Residuals(point, take, run))
                    ),
            ];
        }
        double[] all =
        [
            .. Numbers.GenerateInParallel(Takes.Length * batches.Length, CostsOf).SelectMany(costs => costs),
        ];
        return Numbers.Generate(points.Length, i =>
            all.Where((_, place) => place % points.Length == i).Sum() + SumOfSquares(StatedPrior.Residuals(points[i]))
        );
    }

    public override ResidualBlock[]? OfRecordings(double[] point)
    {
        ResidualBlock?[] blocks = Numbers.GenerateInParallel(Takes.Length, take => Slopes(point, take));
        return blocks.Contains(null) ? null : [.. blocks.OfType<ResidualBlock>()];
    }

    public override ResidualBlock[]? Linearize(double[] point) =>
        OfRecordings(point) is { } blocks ? [.. blocks, StatedPrior.Linearize(point)] : null;

    protected override ResidualBlock[]? WithResidualsAt(double[] point, ResidualBlock[] blocks)
    {
        Point[]?[] runs = Numbers.GenerateInParallel(Takes.Length, take => Run([point], take)[0]);
        if (runs.Contains(null))
            return null;
        double[][] residuals =
        [
            .. runs.Select((run, take) => Residuals(point, take, run!)),
            StatedPrior.Residuals(point),
        ];
        return [.. blocks.Zip(residuals, (block, own) => block with { Residuals = own })];
    }

    private Take TakeAt(double[] point, int take) => Takes[take].With(point[offsets[take]..offsets[take + 1]]);

    private double[] Residuals(double[] point, int take, Point[] run)
    {
        Take here = TakeAt(point, take);
        return Comparisons[take].Residuals(here.View.ToRecording(run), here.PriorResiduals);
    }

    // One take's points in the world at each of a batch of points; null where that is rejected.
    private Point[]?[] Run(double[][] points, int take)
    {
        MechanismTrial?[] trials = Array.ConvertAll(points, point =>
            TakeAt(point, take).Start.ToTrial(Estimate.With(Free, point))
        );
        MechanismTrial[] possible = [.. trials.OfType<MechanismTrial>()];
        if (possible.Length == 0)
            return new Point[]?[points.Length];
        double periods = Math.Min(Scope.Periods, Takes[take].Periods);
        IMechanismRun run = MechanismRun.Begin(
            possible,
            Comparisons[take].Rows.Times,
            Context.Counted(possible.Length, MarkedLengths[take], periods, Scope.IsRough)
        );
        run.AdvanceTo(1);
        var motions = new Queue<Point[]?>(run.Motions().Select(motion => motion?.Markers.Points));
        return Array.ConvertAll(trials, trial => trial is null ? null : motions.Dequeue());
    }

    // By central differences, each between two lanes of one batch. Many places and masses change the timing almost
    // alike, and a forward difference's error hides what tells them apart. An unknown of the view needs no run.
    private ResidualBlock? Slopes(double[] point, int take)
    {
        int firstOfView = offsets[take] + Takes[take].Start.Coordinates.Length;
        int[] moving =
        [
            .. Enumerable.Range(0, offsets[0]),
            .. Enumerable.Range(offsets[take], firstOfView - offsets[take]),
        ];
        int[] viewing = [.. Enumerable.Range(firstOfView, offsets[take + 1] - firstOfView)];
        double[][] Beside(int unknown) =>
            Array.ConvertAll([-difference, difference], nudge =>
                point.Select((value, i) => i == unknown ? Axes[i].Clamp(value + nudge) : value).ToArray()
            );
        double[] Slope(int unknown, Point[] runBelow, Point[] runAbove)
        {
            double[][] ends = Beside(unknown);
            double width = Math.Max(ends[1][unknown] - ends[0][unknown], double.Epsilon);
            return
            [
                .. Residuals(ends[1], take, runAbove)
                    .Zip(Residuals(ends[0], take, runBelow), (above, below) => (above - below) / width),
            ];
        }

        double[][][] batches =
        [
            .. moving.SelectMany(Beside).Append(point).Chunk(Math.Max(2, Context.Simulation.Lanes)),
        ];
        Point[]?[] runs =
        [
            .. Numbers.GenerateInParallel(batches.Length, i => Run(batches[i], take)).SelectMany(one => one),
        ];
        if (runs.Contains(null))
            return null;
        return new ResidualBlock(
            Residuals(point, take, runs[^1]!),
            [.. moving, .. viewing],
            [
                .. moving.Select((unknown, i) => Slope(unknown, runs[2 * i]!, runs[2 * i + 1]!)),
                .. viewing.Select(unknown => Slope(unknown, runs[^1]!, runs[^1]!)),
            ]
        );
    }
}
