namespace CableFit.Core.Estimation;

/// <summary>What the errors of a problem are weighed by.</summary>
/// <param name="Comparisons">One for each recording.</param>
/// <param name="StatedPrior">Of the stated numbers.</param>
/// <param name="Errors">Of the estimate itself, for each recording; null if its simulation was rejected.</param>
/// <param name="MarkedLengths">For each recording, the size in metres that its errors are shares of.</param>
internal sealed record Scaling(
    Comparison[] Comparisons,
    StatedPrior StatedPrior,
    Point[][]? Errors,
    double[] MarkedLengths
);

/// <summary>The misfit of an estimate's neighbours, as an optimiser sees it, whatever the model is of.</summary>
/// <remarks>A point has the free values first, then the stated ones, and then each recording's own unknowns.</remarks>
internal abstract class MarkerProblem(FitContext context, FreeValue[] free, Scope scope, Scaling scaling)
    : ILeastSquaresProblem
{
    // Errors are capped at twice the loss's scale, so that outliers do not blur the difference between two estimates.
    private const double CapInScales = 2;

    public FitContext Context => context;

    public FreeValue[] Free => free;

    public Scope Scope => scope;

    public Comparison[] Comparisons => scaling.Comparisons;

    /// <summary>How many numbers are compared.</summary>
    public int CoordinatesCounted => Comparisons.Sum(one => one.Rows.Dimensions * one.PointsCounted);

    public StatedPrior StatedPrior => scaling.StatedPrior;

    public Point[][]? Errors => scaling.Errors;

    public double[] MarkedLengths => scaling.MarkedLengths;

    /// <summary>The estimate's own coordinates.</summary>
    public abstract double[] Origin { get; }

    public abstract Axis[] Axes { get; }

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

    public abstract double[] Costs(double[][] points);

    public abstract ResidualBlock[]? Linearize(double[] point);

    /// <summary>As <see cref="Linearize"/>, with only the block of each recording.</summary>
    public abstract ResidualBlock[]? OfRecordings(double[] point);

    /// <summary>In metres; NaN for the user's own objective, which has no unit.</summary>
    public double TypicalError(double cost)
    {
        if (scope.Objective == Objective.Own)
            return double.NaN;
        double costPerPoint = cost / Comparisons.Sum(comparison => comparison.PointsCounted);
        return MarkedLengths.Average() * Comparisons[0].Loss.Distance(costPerPoint);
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

    protected static double SumOfSquares(double[] residuals) => Numbers.Dot(residuals, residuals);

    /// <summary>Some blocks with their slopes as they are, and the residuals of another point.</summary>
    protected abstract ResidualBlock[]? WithResidualsAt(double[] point, ResidualBlock[] blocks);

    /// <summary>Of the free and the stated values.</summary>
    protected Axis[] AxesOfValues(double[] origin) =>
        [
            .. free.Select((value, i) => scope.IsRough ? value.RoughAxis(origin[i]) : value.Axis),
            .. StatedPrior.Values.Select(value => value.Axis),
        ];

    /// <summary>With the loss and the prior scaled to each recording's errors from its start on.</summary>
    protected Scaling ScaledTo(Point[][] errors, double[] startTimes)
    {
        double LeastScale(int i) => Loss.LeastScale(Context.Simulation.Tolerance) / MarkedLengths[i];
        Comparison[] scaled = Numbers.Generate(errors.Length, i =>
            Comparisons[i].ScaledTo(errors[i], startTimes[i], LeastScale(i))
        );
        return new Scaling(scaled, StatedPrior.ScaledTo(scaled, errors), errors, MarkedLengths);
    }

    private sealed record Held(MarkerProblem Problem, Axis[] Axes, ResidualBlock[]? Slopes) : ILeastSquaresProblem
    {
        public double[] Costs(double[][] points) => Problem.Costs(points);

        public ResidualBlock[]? Linearize(double[] point) =>
            Slopes is null ? Problem.Linearize(point) : Problem.WithResidualsAt(point, Slopes);
    }
}

/// <summary>A problem with the estimates that its points stand for.</summary>
internal abstract class MarkerProblem<T>(FitContext context, T estimate, FreeValue[] free, Scope scope, Scaling scaling)
    : MarkerProblem(context, free, scope, scaling)
    where T : SearchPoint
{
    public T Estimate => estimate;

    public abstract T At(double[] point);

    /// <summary>The inverse of <see cref="At"/>.</summary>
    public abstract double[] PointOf(T other);
}
