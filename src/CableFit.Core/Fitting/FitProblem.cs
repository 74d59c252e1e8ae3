using CableFit.Core.Dynamics;
using CableFit.Core.Optimization;

namespace CableFit.Core.Fitting;

/// <summary>How much of the recordings a stage compares, and how.</summary>
/// <param name="Objective">What is made small.</param>
/// <param name="Periods">The window after each start, in periods of the main swing.</param>
/// <param name="IsRough">Whether to simulate loosely, and keep the values within their likely ranges.</param>
internal readonly record struct Scope(
    Objective Objective,
    double Periods = double.PositiveInfinity,
    bool IsRough = false
);

/// <summary>The misfit of an estimate's neighbours. The unknowns are the free values, then each recording's start and view.</summary>
internal sealed class FitProblem : ILeastSquaresProblem
{
    private const double Difference = 1e-6;

    // A joint that strays from the others by a factor of e costs this share of the misfit. The root may well differ.
    private const double PullShare = 5e-4,
        RootPull = 0.1;

    private readonly FitContext context;
    private readonly Scope scope;
    private readonly int[] offsets;
    private readonly int[][] pulledGroups;
    private readonly double pull;

    public FitProblem(FitContext context, Estimate estimate, FreeValue[] free, Scope scope)
    {
        (this.context, this.scope, Estimate, Free) = (context, scope, estimate, free);
        Origin = PointOf(estimate);
        Axes =
        [
            .. free.Select((value, i) => scope.IsRough ? RoughAxis(value, Origin[i]) : value.Axis),
            .. estimate.Swings.SelectMany(swing => swing.Axes),
        ];
        offsets = Numbers.Generate(estimate.Swings.Length + 1, count =>
            free.Length + estimate.Swings.Take(count).Sum(swing => swing.Coordinates.Length)
        );
        pulledGroups = estimate.Model.RigidLinks is not null
            ? []
            :
            [
                .. Enumerable
                    .Range(0, free.Length)
                    .Where(i => free[i].Parameter.IsPerJoint)
                    .GroupBy(i => (free[i].Parameter, free[i].Owner))
                    .Select(group => group.ToArray())
                    .Where(group => group.Length > 2),
            ];

        CableModel[] models = Array.ConvertAll(estimate.Swings, swing => swing.ModelOf(estimate.Model));
        Reaches = Array.ConvertAll(models, model => model.Reach);
        Comparisons = Numbers.Generate(models.Length, i =>
            Comparison.Of(estimate.Swings[i], scope.Periods, scope.Objective, models[i])
        );
        Outcome?[] outcomes = Numbers.GenerateInParallel(Comparisons.Length, swing => Simulate([Origin], swing)[0]);
        if (outcomes.Contains(null))
            return;
        Misses = Numbers.Generate(outcomes.Length, i =>
            Comparisons[i].Misses(outcomes[i]!.Markers, estimate.Swings[i].ViewOf(outcomes[i]!.Rig))
        );

        // Below the integrator's own error, a miss means nothing.
        Comparisons = Numbers.Generate(outcomes.Length, i =>
            Comparisons[i]
                .ScaledTo(Misses[i], estimate.Swings[i].Start.Time, 3 * context.Simulation.Tolerance / Reaches[i])
        );
        pull = Math.Sqrt(
            PullShare * outcomes.Select((outcome, swing) => Cost(Residuals(Origin, swing, outcome!))).Sum()
        );
    }

    public Estimate Estimate { get; }

    public FreeValue[] Free { get; }

    /// <summary>The estimate's own coordinates.</summary>
    public double[] Origin { get; }

    public Axis[] Axes { get; }

    public Comparison[] Comparisons { get; }

    /// <summary>For each recording, the distance along the cable to its last marker.</summary>
    public double[] Reaches { get; }

    /// <summary>The cost of the integrator's own error. It is smooth and does not average out, so a smaller gain means nothing.</summary>
    public double LeastCost =>
        Comparisons
            .Zip(Reaches, (comparison, reach) =>
                comparison.PointsCounted
                * comparison.Loss.Residual(new Point(context.Simulation.Tolerance / reach / 2, 0)).LengthSquared
            )
            .Sum();

    /// <summary>Of the estimate itself, for each recording; null if its simulation was rejected.</summary>
    public Point[][]? Misses { get; }

    /// <summary>Of the estimate itself, as a share of the reach. Unlike a cost, it compares across problems.</summary>
    public double MeanMiss
    {
        get
        {
            // Capped, so that wild points do not blur the difference between two estimates.
            double[] distances =
            [
                .. (Misses ?? []).SelectMany(misses => misses).Where(miss => miss.IsSeen).Select(miss => miss.Length),
            ];
            double cap = 2 * Loss.ScaleOf(distances);
            return distances.Length == 0
                ? double.PositiveInfinity
                : distances.Average(distance => Math.Min(distance, cap));
        }
    }

    /// <summary>NaN for the user's own objective, which has no unit.</summary>
    public double TypicalError(double cost) =>
        scope.Objective == Objective.Own
            ? double.NaN
            : Reaches.Average()
                * Comparisons[0].Loss.Distance(cost / Comparisons.Sum(comparison => comparison.PointsCounted));

    /// <summary>The inverse of <see cref="At"/>.</summary>
    public double[] PointOf(Estimate estimate) =>
        [.. Free.Select(value => value.Read(estimate)), .. estimate.Swings.SelectMany(swing => swing.Coordinates)];

    public Estimate At(double[] point) =>
        Estimate with
        {
            Model = ModelAt(point),
            Swings = Numbers.Generate(Comparisons.Length, swing => SwingAt(point, swing)),
        };

    public double[] Costs(double[][] points)
    {
        double[][] parts = Numbers.GenerateInParallel(Comparisons.Length, swing =>
            Simulate(points, swing)
                .Select((outcome, i) => outcome is null ? double.PositiveInfinity : Cost(points[i], swing, outcome))
                .ToArray()
        );
        return Numbers.Generate(points.Length, i =>
            parts.Sum(part => part[i]) + (scope.Objective == Objective.Own ? 0 : Cost(Pulls(points[i])))
        );
    }

    public ResidualBlock[]? Linearize(double[] point)
    {
        if (LinearizeRecordings(point) is not { } blocks)
            return null;
        int[] pulled = [.. pulledGroups.SelectMany(group => group)];
        double[] pulls = Pulls(point);
        return
        [
            .. blocks,
            new ResidualBlock(
                pulls,
                pulled,
                Array.ConvertAll(pulled, unknown => Derivative(pulls, Pulls(Nudged(point, unknown)), point, unknown))
            ),
        ];
    }

    /// <summary>One block for each recording, without the pull towards uniform joints.</summary>
    public ResidualBlock[]? LinearizeRecordings(double[] point)
    {
        ResidualBlock?[] blocks = Numbers.GenerateInParallel(Comparisons.Length, swing => Linearize(point, swing));
        return blocks.Contains(null) ? null : [.. blocks.OfType<ResidualBlock>()];
    }

    /// <summary>For each of some draws, how a recording's residuals would change if its followed ends had had other noise.</summary>
    public IEnumerable<double[]> ShakenResiduals(int swing, int draws)
    {
        Swing own = Estimate.Swings[swing];
        var random = new Random(swing);
        Swing[] shaken = Numbers.Generate(own.Following.IsNothing ? 0 : draws, _ =>
            own with
            {
                Following = own.Following.Shaken(random),
            }
        );
        return shaken
            .Chunk(Math.Max(2, context.Simulation.Lanes) - 1)
            .SelectMany(batch =>
            {
                Outcome?[] outcomes = Simulate([.. batch.Prepend(own).Select(one => (Estimate.Model, one))], swing);
                double[][] residuals = outcomes[0] is null
                    ? []
                    : [.. outcomes.OfType<Outcome>().Select(outcome => Residuals(Origin, swing, outcome))];
                return residuals
                    .Skip(1)
                    .Select(changed => changed.Zip(residuals[0], (after, before) => after - before).ToArray());
            });
    }

    /// <summary>The same problem with one free value held at a coordinate. Its costs compare with this one's.</summary>
    public ILeastSquaresProblem Holding(int unknown, double coordinate) =>
        new Held(
            this,
            Numbers.Generate(Axes.Length, i => i == unknown ? new Axis(coordinate, coordinate, 0) : Axes[i])
        );

    // A short window may say nothing about a value; it must not drift out to where a longer one cannot fetch it back.
    private static Axis RoughAxis(FreeValue value, double now) =>
        value.Parameter.Likely.High - value.Parameter.Likely.Low < 1
            ? value.Axis
            : value.Axis with
            {
                Low = Math.Min(now, value.Axis.Clamp(value.Likely.Low - 1)),
                High = Math.Max(now, value.Axis.Clamp(value.Likely.High + 1)),
            };

    private static double Cost(double[] residuals) => Numbers.Dot(residuals, residuals);

    private double Cost(double[] point, int swing, Outcome outcome)
    {
        if (scope.Objective != Objective.Own)
            return Cost(Residuals(point, swing, outcome));
        Tracks measured = Comparisons[swing].Rows.Map(SwingAt(point, swing).ViewOf(outcome.Rig).ToWorld);

        // The user's function need not be safe to call from several threads.
        lock (context)
            return context.Settings.Own!(measured, outcome.Markers) is var cost && double.IsFinite(cost)
                ? cost
                : double.PositiveInfinity;
    }

    // Forward differences. The unchanged point runs in every batch, so that each difference is between equal step sequences.
    private ResidualBlock? Linearize(double[] point, int swing)
    {
        // The view moves no link, unless it places an end that follows its marker.
        Swing own = Estimate.Swings[swing];
        int firstOfView = own.Following.IsNothing ? offsets[swing] + own.Start.Coordinates.Length : offsets[swing + 1];
        int[] moving =
        [
            .. Enumerable.Range(0, Free.Length).Where(i => Free[i].Reaches(own)),
            .. Enumerable.Range(offsets[swing], firstOfView - offsets[swing]),
        ];
        int[] viewing = [.. Enumerable.Range(firstOfView, offsets[swing + 1] - firstOfView)];
        int[][] batches =
            moving.Length == 0
                ?
                [
                    [],
                ]
                : [.. moving.Chunk(Math.Max(2, context.Simulation.Lanes) - 1)];
        var parts = Numbers.GenerateInParallel(batches.Length, batch =>
        {
            double[][] points = [point, .. batches[batch].Select(unknown => Nudged(point, unknown))];
            Outcome?[] outcomes = Simulate(points, swing);
            if (outcomes.Contains(null))
                return default;
            double[] residuals = Residuals(point, swing, outcomes[0]!);
            Point[] misses = Comparisons[swing]
                .Misses(outcomes[0]!.Markers, Placed(point, swing).ViewOf(outcomes[0]!.Rig));
            double[] Slopes((int Unknown, Outcome Outcome) column)
            {
                Swing at = Placed(Nudged(point, column.Unknown), swing);
                double[] nudged = Comparisons[swing]
                    .NudgedResiduals(column.Outcome.Markers, at.ViewOf(column.Outcome.Rig), at, misses, residuals);
                return Derivative(residuals, nudged, point, column.Unknown);
            }
            IEnumerable<(int Unknown, Outcome Outcome)> columns = batches[batch]
                .Select((unknown, i) => (unknown, outcomes[i + 1]!));
            if (batch == batches.Length - 1)
                columns = columns.Concat(viewing.Select(unknown => (unknown, outcomes[0]!)));
            return (Residuals: residuals, Derivatives: columns.Select(Slopes).ToArray());
        });
        return parts.Any(part => part.Residuals is null)
            ? null
            : new ResidualBlock(
                parts[0].Residuals,
                [.. moving, .. viewing],
                [.. parts.SelectMany(part => part.Derivatives)]
            );
    }

    private double Nudge(double[] point, int unknown) =>
        point[unknown] + Difference > Axes[unknown].High ? -Difference : Difference;

    private double[] Nudged(double[] point, int unknown)
    {
        double[] nudged = [.. point];
        nudged[unknown] += Nudge(point, unknown);
        return nudged;
    }

    // Reuses the nudged residuals' array.
    private double[] Derivative(double[] residuals, double[] nudged, double[] point, int unknown)
    {
        double inverse = 1 / Nudge(point, unknown);
        for (int i = 0; i < nudged.Length; i++)
            nudged[i] = (nudged[i] - residuals[i]) * inverse;
        return nudged;
    }

    private double[] Pulls(double[] point) =>
        [
            .. pulledGroups.SelectMany(group =>
            {
                double uniform = group.Skip(1).Average(unknown => point[unknown]);
                return group.Select(
                    (unknown, joint) => pull * (joint == 0 ? RootPull : 1) * (point[unknown] - uniform)
                );
            }),
        ];

    private CableModel ModelAt(double[] point) => Written(Estimate.Model, point, owner: null);

    private Swing SwingAt(double[] point, int swing)
    {
        Swing at = Placed(point, swing);
        return at.SetUp.Free.Count == 0
            ? at
            : at with
            {
                SetUp = at.SetUp.FittedAs(Written(at.ModelOf(Estimate.Model), point, at.Index)),
            };
    }

    // With its start and view, but not yet its own free values.
    private Swing Placed(double[] point, int swing) =>
        Estimate.Swings[swing].With(point[offsets[swing]..offsets[swing + 1]]);

    private CableModel Written(CableModel model, double[] point, int? owner) =>
        Enumerable
            .Range(0, Free.Length)
            .Where(i => Free[i].Owner == owner)
            .Aggregate(model, (partly, i) => Free[i].Write(partly, point[i]));

    private double[] Residuals(double[] point, int swing, Outcome outcome)
    {
        Swing at = Placed(point, swing);
        return Comparisons[swing].Residuals(outcome.Markers, at.ViewOf(outcome.Rig), at);
    }

    private Outcome?[] Simulate(double[][] points, int swing) =>
        Simulate(Array.ConvertAll(points, point => (ModelAt(point), SwingAt(point, swing))), swing);

    private Outcome?[] Simulate((CableModel Model, Swing Swing)[] cases, int swing)
    {
        Trial?[] trials = Array.ConvertAll(cases, one => TrialOf(one.Model, one.Swing));
        Trial[] possible = [.. trials.OfType<Trial>()];
        Shutter shutter = Comparisons[swing].Shutter;
        double periods = Math.Min(scope.Periods, Estimate.Swings[swing].Periods);
        var motions = new Queue<Tracks?>(
            possible.Length == 0 ? [] : context.Simulate(possible, shutter.Times, periods, scope.IsRough)
        );
        return Numbers.Generate(cases.Length, i =>
            trials[i] is { } trial && motions.Dequeue() is { } markers
                ? new Outcome(trial.Rig, shutter.Expose(markers, cases[i].Swing.ModelOf(cases[i].Model)))
                : null
        );
    }

    private static Trial? TrialOf(CableModel model, Swing swing)
    {
        try
        {
            return swing.TrialOf(model);
        }
        catch (InputException)
        {
            // A trial whose links cannot reach its held tip is one more rejected trial.
            return null;
        }
    }

    private sealed record Outcome(Rig Rig, Tracks Markers);

    private sealed record Held(FitProblem Problem, Axis[] Axes) : ILeastSquaresProblem
    {
        public double[] Costs(double[][] points) => Problem.Costs(points);

        public ResidualBlock[]? Linearize(double[] point) => Problem.Linearize(point);
    }
}
