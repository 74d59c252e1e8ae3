using CableFit.Core.Optimization;

namespace CableFit.Core.Fitting;

/// <summary>From a first guess to the global minimum.</summary>
/// <remarks>
/// Over a long window, a model that is slightly off drifts out of phase, and the misfit has a valley for every whole swing
/// of drift. So several seeds are fitted on half a swing first, and the window doubles while the worse ones are dropped.
/// </remarks>
internal sealed class Search(FitContext context, FreeValue[] free)
{
    private const int SeedCount = 4;

    // With more unknowns than this, a simplex costs much and finds nothing that least squares has not.
    private const int MostForSimplex = 6;

    /// <summary>The estimates that survive to the whole recording, best first.</summary>
    public Estimate[] Explore(Estimate guess)
    {
        // Seeds are dear for a simplex and for many unknowns. With an exact start and no noise, the scan's best is not a fluke.
        bool bySimplex = context.Settings.Method == FitMethod.NelderMead,
            isLarge = free.Length > 2 * MostForSimplex;
        int seeds =
            isLarge && guess.Swings[0].Start is KnownStart ? 1
            : isLarge || bySimplex ? 2
            : SeedCount;
        Estimate[] found = Lengthen(Scan.Seeds(context, guess, free, seeds), 0.5, bySimplex);
        if (guess.Swings.Any(swing => swing.Start is PluckedStart))
        {
            Estimate again = Follow(
                found[0] with
                {
                    Swings = [.. found[0].Swings.Select(swing => Replucked(swing, found[0].Model))],
                },
                0.5
            );
            found[0] = MeanMiss(again) < MeanMiss(found[0]) ? again : found[0];
        }
        return found;
    }

    /// <summary>Follows one estimate through the lengthening windows, as after a change of the model.</summary>
    public Estimate Follow(Estimate estimate, double firstWindow = 1) =>
        Lengthen([estimate], firstWindow, bySimplex: false)[0];

    /// <summary>The minimum of the user's objective, at full accuracy, by the user's method.</summary>
    public Estimate Finish(Estimate estimate)
    {
        var (method, scope) = (context.Settings.Method, new Scope(context.Settings.Objective));
        if (scope.Objective == Objective.Own)
        {
            // It is no sum of squares, so only the simplex can work on it. The start and the view are the robust fit's.
            return context.NelderMead(Problem(Polish(estimate, Objective.Robust), scope), "Nelder-Mead", 0.1, 2e-4);
        }
        if (method == FitMethod.Auto && free.Length <= MostForSimplex)
            estimate = context.NelderMead(Problem(estimate, scope with { IsRough = true }), "Nelder-Mead", 0.3, 0.01);
        estimate = Polish(estimate, scope.Objective);
        if (method != FitMethod.NelderMead || estimate.Stop == StopReason.Rejected)
            return estimate;
        return context.NelderMead(Problem(estimate, scope), "Nelder-Mead", 0.05, 2e-4);
    }

    /// <summary>Least squares on the whole recording, repeated until the loss's scale, which follows the misses, has settled.</summary>
    public Estimate Polish(Estimate estimate, Objective objective)
    {
        double lastMiss = double.PositiveInfinity;
        for (int round = 0; round < 6; round++)
        {
            // Until then, converging fully would be work thrown away.
            double miss = MeanMiss(estimate);
            bool isSettled = Math.Abs(miss / lastMiss - 1) < 0.01 || round == 5;
            FitProblem problem = Problem(
                estimate,
                new Scope(objective, IsRough: !isSettled && miss > FitContext.RoughToleranceShare)
            );
            (estimate, lastMiss) = (
                context.LeastSquares(problem, "Least squares", isSettled ? 150 : 25, isSettled ? 1e-8 : 1e-5),
                miss
            );
            if (isSettled || estimate.Stop is StopReason.Rejected or StopReason.Interrupted)
                break;
        }
        return estimate;
    }

    /// <summary>Of estimates that differ only in their values, the one that misses least.</summary>
    public Estimate BestOf(Estimate[] estimates)
    {
        if (estimates.Length == 1)
            return estimates[0];
        FitProblem problem = Problem(estimates[0], new Scope(Objective.MeanDistance, IsRough: true));
        return estimates
            .Zip(problem.Costs(Array.ConvertAll(estimates, problem.PointOf)))
            .MinBy(pair => pair.Second)
            .First;
    }

    /// <summary>A few quick steps on one window.</summary>
    public Estimate Improve(Estimate estimate, double periods, double tolerance = 3e-3) =>
        context.LeastSquares(
            Problem(estimate, new Scope(Objective.Robust, periods, IsRough: true)),
            "Search",
            12,
            tolerance
        );

    public double MeanMiss(Estimate estimate, double periods = double.PositiveInfinity) =>
        Problem(estimate, new Scope(Objective.Robust, periods, IsRough: true)).MeanMiss;

    // A pluck's place was first guessed before the stiffness and the view were known.
    private static Swing Replucked(Swing swing, CableModel shared)
    {
        if (swing.Start is not PluckedStart)
            return swing;
        CableModel model = swing.ModelOf(shared);
        Tracks world = swing.Survey.Tracks.Map(swing.ViewOf(model.ToRig()).ToWorld);
        return swing with { Start = PoseEstimator.Plucked(model, world, swing.Start.Time, swing.Survey.Period) };
    }

    private FitProblem Problem(Estimate estimate, Scope scope) => new(context, estimate, free, scope);

    private Estimate[] Lengthen(Estimate[] candidates, double window, bool bySimplex)
    {
        for (; ; window *= 2)
        {
            bool isWhole = 1.3 * window >= candidates[0].Periods || context.IsInterrupted;
            double periods = isWhole ? double.PositiveInfinity : window;
            Estimate Simplex(Estimate estimate) =>
                context.NelderMead(
                    Problem(estimate, new Scope(Objective.Robust, periods, IsRough: true)),
                    "Search",
                    0.5,
                    0.02
                );
            Estimate[] from = candidates;
            candidates = Survivors(
                Numbers.GenerateInParallel(from.Length, i => Improve(bySimplex ? Simplex(from[i]) : from[i], periods)),
                periods
            );
            if (isWhole)
                return candidates;
        }
    }

    // Drops the candidates that are clearly worse than the best, and those that have joined a better one.
    private Estimate[] Survivors(Estimate[] candidates, double periods)
    {
        if (candidates.Length == 1)
            return candidates;
        var ranked = candidates
            .Zip(Numbers.GenerateInParallel(candidates.Length, i => MeanMiss(candidates[i], periods)))
            .OrderBy(pair => pair.Second)
            .ToArray();
        double allowed =
            ranked[0].Second
            * (
                periods < 1 ? 4
                : periods < 2 ? 2
                : 1.3
            );
        var kept = new List<Estimate>();
        foreach (var (candidate, miss) in ranked)
        {
            if (
                miss <= allowed
                && kept.TrueForAll(better =>
                    free.Any(value => Math.Abs(value.Read(better) - value.Read(candidate)) > 0.15 * value.Axis.Stride)
                )
            )
                kept.Add(candidate);
        }
        return [.. kept];
    }
}
