namespace CableFit.Core.Estimation;

/// <summary>From a first guess to the global minimum.</summary>
/// <remarks>
/// Over a long window, a model that is slightly off drifts out of phase, and the misfit has a valley for every whole
/// swing of drift. So several seeds are fitted on half a swing first, and the window doubles while the worse ones are
/// dropped.
/// </remarks>
internal sealed class Search(FitContext context, FreeValue[] free)
{
    /// <summary>
    /// In periods: the first window of an estimate that may be far off, of one near by, and of one nearly right.
    /// </summary>
    public const double WindowFromAfar = 0.5,
        WindowFromNear = 1,
        WindowFromClose = 2;

    // Enough for the valleys that a scan usually finds. Seeds are dear for a simplex and for many unknowns.
    private const int UsualSeeds = 4,
        DearSeeds = 2;

    // With more unknowns than this, a simplex costs much and finds nothing that least squares has not.
    private const int MostForSimplex = 6,
        ManyUnknowns = 2 * MostForSimplex;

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
    private static readonly StopRule Quick = new(12) { ValueTolerance = 3e-3 };
    private static readonly StopRule Comparable = Quick with { ValueTolerance = 1e-4 };

    // The better the place that a simplex begins at, the smaller it is.
    private static readonly SimplexSize OnWindow = new(0.5, 0.02),
        AfterStall = new(0.3, 0.01),
        OnOwnObjective = new(0.1, 2e-4),
        AfterPolish = new(0.05, 2e-4);

    /// <summary>The best estimate that survives to the whole recording, with the others as its rivals.</summary>
    public static Hypothesis Explore(FitContext context, Hypothesis guess)
    {
        Estimate[] found = new Search(context, guess.Free).Explore(guess.Estimate);
        return new Hypothesis(found[0], guess.Free) { Rivals = found[1..] };
    }

    /// <summary>Follows one estimate through the lengthening windows, as after a change of the model.</summary>
    public Estimate Follow(Estimate estimate, double firstWindow) =>
        Lengthen([estimate], firstWindow, bySimplex: false)[0];

    /// <summary>
    /// The same from afar, but only while it may still end with less than some error, as in
    /// <see cref="RelativeError"/>.
    /// </summary>
    /// <returns>Also whether it got to the end.</returns>
    public (Estimate Estimate, bool HasHope) FollowBelow(Estimate estimate, double mostError)
    {
        double allRows = estimate.Datasets.Sum(dataset => dataset.Compared.Rows);

        // No fit to all the rows does better on some of them than a fit to those alone.
        bool IsHopeless(FitProblem window) =>
            window.RelativeError * window.Comparisons.Sum(one => one.Rows.Rows) / allRows > mostError;
        foreach (double periods in Windows(WindowFromAfar, estimate))
        {
            FitProblem window = Rough(estimate, periods);
            estimate = window.ByLeastSquares(new Stage.Searching(), Quick);
            if (double.IsFinite(periods) && IsHopeless(window) && IsHopeless(Rough(estimate, periods)))
                return (estimate, HasHope: false);
        }
        return (estimate, HasHope: true);
    }

    /// <summary>The minimum of the user's objective, at full accuracy, by the user's method.</summary>
    public Estimate Finish(Estimate estimate)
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
    public Estimate Polish(Estimate estimate, Objective objective)
    {
        estimate = PathResponses.Renewed(context, estimate);
        double lastError = double.PositiveInfinity;
        for (int round = 1; round <= MostPolishRounds; round++)
        {
            FitProblem problem = Problem(estimate, new Scope(objective));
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
    public Estimate Improve(Estimate estimate) =>
        Rough(estimate, double.PositiveInfinity).ByLeastSquares(new Stage.Searching(), Comparable);

    /// <summary>Of estimates that differ only in their values, the one with the least error.</summary>
    public Estimate BestOf(Estimate[] estimates)
    {
        if (estimates.Length == 1)
            return estimates[0];
        FitProblem problem = Problem(estimates[0], new Scope(Objective.MeanDistance, IsRough: true));
        double[] costs = problem.Costs(Array.ConvertAll(estimates, problem.Layout.PointOf));
        return estimates.Zip(costs).MinBy(pair => pair.Second).First;
    }

    /// <inheritdoc cref="FitProblem.RelativeError"/>
    public double RelativeError(Estimate estimate, double periods = double.PositiveInfinity) =>
        Rough(estimate, periods).RelativeError;

    private static StopRule Finished(FitProblem problem, int iterations)
    {
        double count = problem.Comparisons.Sum(one => one.Rows.Dimensions * one.PointsCounted);
        double autocorrelation = problem.Errors is { } errors ? Persistence.Of(problem.Comparisons, errors) : 0;
        double share = Math.Max(Persistence.IndependentShare(autocorrelation), 1 / count);
        return new StopRule(iterations)
        {
            ValueTolerance = Numbers.Square(FinishedDeviations) / (share * count),
            IndependentShare = share,
        };
    }

    // A pluck's place was first guessed before the stiffness and the view were known.
    private static Dataset Replucked(Dataset dataset, CableModel shared)
    {
        if (dataset.Start is not PluckedStart)
            return dataset;
        CableModel model = dataset.ModelOf(shared);
        Tracks world = dataset.Survey.Tracks.Map(dataset.ViewOf(model.ToRig()).ToWorld);
        return dataset with
        {
            Start = new StartGuess(model, world, dataset.Start.Time, dataset.Survey.Period, noise: 0).Plucked(),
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

    private Estimate[] Explore(Estimate guess)
    {
        bool bySimplex = context.Settings.Method == FitMethod.NelderMead;
        Estimate[] found = Lengthen(
            Scan.Seeds(context, guess, free, SeedCount(guess, bySimplex)),
            WindowFromAfar,
            bySimplex
        );
        if (!guess.Datasets.Any(dataset => dataset.Start is PluckedStart))
            return found;
        Dataset[] replucked = Array.ConvertAll(found[0].Datasets, dataset => Replucked(dataset, found[0].Model));
        Estimate again = Follow(found[0] with { Datasets = replucked }, WindowFromAfar);
        return RelativeError(again) < RelativeError(found[0]) ? [again, .. found[1..]] : found;
    }

    private int SeedCount(Estimate guess, bool bySimplex)
    {
        if (free.Length <= ManyUnknowns)
            return bySimplex ? DearSeeds : UsualSeeds;

        // With an exact start and no noise, the scan's best is not a fluke.
        return guess.Datasets[0].Start is KnownStart ? 1 : DearSeeds;
    }

    private FitProblem Problem(Estimate estimate, Scope scope) => FitProblem.About(context, estimate, free, scope);

    private FitProblem Rough(Estimate estimate, double periods) =>
        Problem(estimate, new Scope(Objective.Robust, periods, IsRough: true));

    private IEnumerable<double> Windows(double first, Estimate estimate)
    {
        for (double window = first; !(NearlyWhole * window >= estimate.Periods || context.IsInterrupted); window *= 2)
            yield return window;
        yield return double.PositiveInfinity;
    }

    private Estimate[] Lengthen(Estimate[] candidates, double firstWindow, bool bySimplex) =>
        Windows(firstWindow, candidates[0])
            .Aggregate(candidates, (left, window) => FitOnWindow(left, window, bySimplex));

    private Estimate[] FitOnWindow(Estimate[] candidates, double periods, bool bySimplex)
    {
        Estimate Fit(Estimate candidate)
        {
            if (bySimplex)
                candidate = Rough(candidate, periods).ByNelderMead(new Stage.Searching(), OnWindow);
            return Rough(candidate, periods).ByLeastSquares(new Stage.Searching(), Quick);
        }
        return Survivors(Numbers.GenerateInParallel(candidates.Length, i => Fit(candidates[i])), periods);
    }

    // Best first, without the candidates that are clearly worse than the best, and those that have joined a better one.
    private Estimate[] Survivors(Estimate[] candidates, double periods)
    {
        if (candidates.Length == 1)
            return candidates;
        double[] errors = Numbers.GenerateInParallel(candidates.Length, i => RelativeError(candidates[i], periods));
        double allowed = errors.Min() * AllowedRatio(periods);
        var kept = new List<Estimate>();
        foreach (var (candidate, error) in candidates.Zip(errors).OrderBy(pair => pair.Second))
        {
            if (error <= allowed && kept.TrueForAll(better => AreApart(better, candidate)))
                kept.Add(candidate);
        }
        return [.. kept];
    }

    private bool AreApart(Estimate one, Estimate other) =>
        free.Any(value => Math.Abs(value.Read(one) - value.Read(other)) > SameValley * value.Axis.Stride);
}
