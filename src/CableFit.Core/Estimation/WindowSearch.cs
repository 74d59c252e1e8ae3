namespace CableFit.Core.Estimation;

/// <summary>From a first guess to the global minimum.</summary>
/// <remarks>
/// Over a long window, a model that is slightly off drifts out of phase, and the misfit has a valley for every whole
/// swing of drift. So several seeds are fitted on half a swing first, and the window doubles while the worse ones are
/// dropped.
/// </remarks>
internal abstract class WindowSearch<T>(FitContext context, FreeValue[] free)
    where T : SearchPoint
{
    // With more unknowns than this, a simplex costs much and finds nothing that least squares has not.
    protected const int MostForSimplex = 6;

    // A window that would leave less than a third more of the recording is taken to its end.
    private const double NearlyWhole = 1.3;

    // Of a value's stride. Two candidates that are nearer in every value lie in one valley.
    private const double SameValley = 0.15;

    // The loss's scale has settled when a round moves the error by less than this share. Six rounds are rarely needed.
    private const double SettledShare = 0.01;
    private const int MostPolishRounds = 6;

    // A finished fit is this near to its minimum, in standard deviations of its values. A round whose scale is not yet
    // settled is not worth many iterations.
    private const double FinishedDeviations = 0.1;
    private const int IterationsWhileUnsettled = 25,
        IterationsWhenSettled = 150;

    // Each goes only as far as the next stage needs: to tell valleys apart, or to compare values.
    protected static readonly StopRule Quick = new(12) { ValueTolerance = 3e-3 };
    private static readonly StopRule Comparable = Quick with { ValueTolerance = 1e-4 };

    // The better the place that a simplex begins at, the smaller it is.
    private static readonly SimplexSize OnWindow = new(0.5, 0.02),
        AfterStall = new(0.3, 0.01),
        OnOwnObjective = new(0.1, 2e-4),
        AfterPolish = new(0.05, 2e-4);

    protected FitContext Context => context;

    protected FreeValue[] Free => free;

    /// <summary>Follows one estimate through the lengthening windows, as after a change of the model.</summary>
    public T Follow(T estimate, double firstWindow) => Lengthen([estimate], firstWindow, bySimplex: false)[0];

    /// <summary>Follows several, and gives those that survive to the whole recording, best first.</summary>
    public T[] Lengthen(T[] candidates, double firstWindow, bool bySimplex) =>
        Windows(firstWindow, candidates[0])
            .Aggregate(candidates, (left, window) => FitOnWindow(left, window, bySimplex));

    /// <summary>The minimum of the user's objective, at full accuracy, by the user's method.</summary>
    public T Finish(T estimate)
    {
        var (method, scope) = (context.Settings.Method, new Scope(context.Settings.Objective));

        // The user's own is no sum of squares, so only the simplex can work on it. The start and the view are the
        // robust fit's.
        if (scope.Objective == Objective.Own)
            return Problem(Polish(estimate, Objective.Robust), scope)
                .ByNelderMead(new Stage.NelderMead(), OnOwnObjective);
        estimate = Polish(estimate, scope.Objective);
        if (method == FitMethod.NelderMead && estimate.Stop != StopReason.Rejected)
            return Problem(estimate, scope).ByNelderMead(new Stage.NelderMead(), AfterPolish);

        // A simplex needs no slopes, and so may get on where they mislead.
        bool isStuck = estimate.Stop is StopReason.Stalled or StopReason.IterationLimit or StopReason.Rejected;
        if (method != FitMethod.Auto || !isStuck || free.Length > MostForSimplex)
            return estimate;
        estimate = Problem(estimate, scope with { IsRough = true }).ByNelderMead(new Stage.NelderMead(), AfterStall);
        return Polish(estimate, scope.Objective);
    }

    /// <summary>
    /// Least squares on the whole recording, repeated until the loss's scale, which follows the errors, has settled.
    /// </summary>
    public T Polish(T estimate, Objective objective)
    {
        estimate = Renewed(estimate);
        double lastError = double.PositiveInfinity;
        for (int round = 1; round <= MostPolishRounds; round++)
        {
            MarkerProblem<T> problem = Problem(estimate, new Scope(objective));
            double error = problem.RelativeError;
            bool isSettled = Math.Abs(error / lastError - 1) < SettledShare;
            if (isSettled && estimate.Stop == StopReason.Converged)
                break;
            int iterations = isSettled || round == MostPolishRounds ? IterationsWhenSettled : IterationsWhileUnsettled;
            estimate = problem.ByLeastSquares(new Stage.LeastSquares(), Finished(problem, iterations));
            if (isSettled || estimate.Stop is StopReason.Rejected or StopReason.Interrupted)
                break;
            lastError = error;
        }
        return estimate;
    }

    /// <summary>A few rough steps on the whole recording, enough to set the values beside another fit's.</summary>
    public T Improve(T estimate) =>
        Rough(estimate, double.PositiveInfinity).ByLeastSquares(new Stage.Searching(), Comparable);

    /// <summary>Of estimates that differ only in their values, the one with the least error.</summary>
    public T BestOf(T[] estimates)
    {
        if (estimates.Length == 1)
            return estimates[0];
        MarkerProblem<T> problem = Problem(estimates[0], new Scope(Objective.MeanDistance, IsRough: true));
        double[] costs = problem.Costs(Array.ConvertAll(estimates, problem.PointOf));
        return estimates.Zip(costs).MinBy(pair => pair.Second).First;
    }

    /// <inheritdoc cref="MarkerProblem.RelativeError"/>
    public double RelativeError(T estimate, double periods = double.PositiveInfinity) =>
        Rough(estimate, periods).RelativeError;

    protected abstract MarkerProblem<T> Problem(T estimate, Scope scope);

    /// <summary>With whatever it remembers from other values brought up to date.</summary>
    protected virtual T Renewed(T estimate) => estimate;

    /// <summary>Whether two estimates lie in different valleys.</summary>
    protected virtual bool AreApart(T one, T other) =>
        free.Any(value => Math.Abs(value.Read(one) - value.Read(other)) > SameValley * value.Axis.Stride);

    protected MarkerProblem<T> Rough(T estimate, double periods) =>
        Problem(estimate, new Scope(Objective.Robust, periods, IsRough: true));

    protected IEnumerable<double> Windows(double first, T estimate)
    {
        for (double window = first; !(NearlyWhole * window >= estimate.Periods || context.IsInterrupted); window *= 2)
            yield return window;
        yield return double.PositiveInfinity;
    }

    private static StopRule Finished(MarkerProblem problem, int iterations)
    {
        double count = problem.CoordinatesCounted;
        double autocorrelation = problem.Errors is { } errors ? Persistence.Of(problem.Comparisons, errors) : 0;
        double share = Math.Max(Persistence.IndependentShare(autocorrelation), 1 / count);
        return new StopRule(iterations)
        {
            ValueTolerance = Numbers.Square(FinishedDeviations) / (share * count),
            IndependentShare = share,
        };
    }

    // How many times the best error a candidate may have and go on. A short window says little about the whole.
    private static double AllowedRatio(double periods) =>
        periods switch
        {
            < 1 => 4,
            < 2 => 2,
            _ => 1.3,
        };

    private T[] FitOnWindow(T[] candidates, double periods, bool bySimplex)
    {
        T Fit(T candidate)
        {
            if (bySimplex)
                candidate = Rough(candidate, periods).ByNelderMead(new Stage.Searching(), OnWindow);
            return Rough(candidate, periods).ByLeastSquares(new Stage.Searching(), Quick);
        }
        return Survivors(Numbers.GenerateInParallel(candidates.Length, i => Fit(candidates[i])), periods);
    }

    // Best first, without the candidates that are clearly worse than the best, and those that have joined a better one.
    private T[] Survivors(T[] candidates, double periods)
    {
        if (candidates.Length == 1)
            return candidates;
        double[] errors = Numbers.GenerateInParallel(candidates.Length, i => RelativeError(candidates[i], periods));
        double allowed = errors.Min() * AllowedRatio(periods);
        var kept = new List<T>();
        foreach (var (candidate, error) in candidates.Zip(errors).OrderBy(pair => pair.Second))
        {
            if (error <= allowed && kept.TrueForAll(better => AreApart(better, candidate)))
                kept.Add(candidate);
        }
        return [.. kept];
    }
}
