using CableFit.Core.Estimation;

namespace CableFit.Mechanisms.Fitting;

/// <summary>The search for a mechanism's values.</summary>
internal sealed class MechanismSearch(FitContext context, FreeValue[] free)
    : WindowSearch<MechanismEstimate>(context, free)
{
    // Enough for the valleys that a scan usually finds.
    private const int Seeds = 3;

    // In periods. Unlike a cable, a mechanism may be chaotic from its first swing.
    private const double FirstWindow = 0.25;

    // A less likely way to begin must have less than this share of the error, over so many periods.
    private const double ClearlyLess = 0.8,
        DecidingPeriods = 2;

    /// <summary>
    /// The estimates that survive to the whole recordings, best first. The user's guess is always tried.
    /// </summary>
    public MechanismEstimate[] Explore(MechanismEstimate guess)
    {
        MechanismEstimate[] seeds = Scan.Seeds(Problem(guess, Scan.FirstSwing), Seeds, tune: _ => null);
        return Lengthen([guess, .. seeds], FirstWindow, Context.Settings.Method == FitMethod.NelderMead);
    }

    /// <summary>Of the ways in which one recording may begin, the one that its motion bears out.</summary>
    public Take Likeliest(MechanismEstimate guess, Take[] ways)
    {
        double ErrorOf(int way)
        {
            MechanismEstimate estimate = guess with { Takes = [ways[way]] };
            for (double periods = FirstWindow; periods <= DecidingPeriods; periods *= 2)
                estimate = Rough(estimate, periods).ByLeastSquares(new Stage.Searching(), Quick);
            return RelativeError(estimate, DecidingPeriods) * estimate.Takes[0].Survey.MarkedLength;
        }
        if (ways.Length == 1)
            return ways[0];
        double[] errors = Numbers.GenerateInParallel(ways.Length, ErrorOf);
        return ways[Array.FindIndex(errors, error => !(errors.Min() < ClearlyLess * error))];
    }

    /// <summary>A check's start and view, from its first rows, with every value as it is.</summary>
    public Take Begun(MechanismEstimate fitted, Take[] ways)
    {
        MechanismEstimate alone = fitted with { Takes = [Likeliest(fitted, ways)] };
        return Polish(Follow(alone, FirstWindow), Objective.Robust).Takes[0];
    }

    protected override MechanismProblem Problem(MechanismEstimate estimate, Scope scope) =>
        MechanismProblem.About(Context, estimate, Free, scope);
}
