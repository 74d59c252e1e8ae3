using CableFit.Core.Choice;
using CableFit.Core.Estimation;

namespace CableFit.Core.Uncertainty;

/// <summary>How much of a cable's damping may be friction, for all that the recordings show.</summary>
/// <remarks>
/// The two differ mainly in how a swing dies away. A short recording does not show that, so friction earns no place in
/// the model, and the damping does the work of both.
/// </remarks>
internal static class FrictionDoubt
{
    // In logarithms. Friction in place of damping shows about a tenth as clearly as the damping itself, so it cannot
    // hide where the noise leaves the damping better known than this.
    private const double WellMeasured = 0.02;

    // The shares of the damping that are left to it in turn. With the last it is no longer determined.
    private static readonly double[] SharesLeft = [0.8, 0.65, 0.5, 0.4, 0.3];

    /// <summary>Models with friction and less damping that fit as well as an answer without friction.</summary>
    /// <param name="context">The fit's.</param>
    /// <param name="guess">Where it began.</param>
    /// <param name="answer">Its model.</param>
    /// <param name="values">The answer's free values, with their intervals.</param>
    public static Alternative[] Of(FitContext context, FirstGuess guess, Candidate answer, FittedValue[] values)
    {
        var friction = new AddedTerm(new Friction(), guess.Unknowns);
        Hypothesis chosen = answer.Hypothesis;
        int index = Array.FindIndex(values, value => value.Identity == (Parameter.BendingDamping, 0, null));
        if (!context.Settings.ChoosesTerms || index < 0 || friction.IsIn(chosen) || !friction.Applies(chosen))
            return [];
        if (!values[index].IsDetermined || Math.Log(values[index].Value / values[index].Low) < WellMeasured)
            return [];
        context.Report(new TryingChange(friction));

        FreeValue damping = chosen.Free[index];
        Hypothesis[] seeds = [.. friction.Added(chosen)];
        List<Alternative> asGood = [];
        foreach (double share in SharesLeft)
        {
            double most = damping.Axis.Clamp(damping.Read(chosen.Estimate) + Math.Log(share));
            Candidate? other = answer.Refitted(context, [.. seeds.Select(seed => Capped(seed, damping, most))]);
            if (other is null || answer.Residuals.GainOver(other.Residuals) > NearMisses.CloseCall)
                break;
            if (!friction.StandsIn(Candidate.ContextBeside(other, context), other.Hypothesis))
                asGood.Add(new Alternative(friction, other, answer));
            seeds = [.. seeds, other.Hypothesis];
        }
        return [.. asGood];
    }

    private static Hypothesis Capped(Hypothesis hypothesis, FreeValue value, double most)
    {
        FreeValue capped = value with { Axis = value.Axis with { High = most } };
        return hypothesis.With(capped.Write(hypothesis.Model, capped.Read(hypothesis.Model))) with
        {
            Free = Array.ConvertAll(hypothesis.Free, own => own.Identity == value.Identity ? capped : own),
        };
    }
}
