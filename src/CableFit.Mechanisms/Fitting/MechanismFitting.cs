using CableFit.Core.Assessment;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;
using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Fitting;

/// <summary>From a mechanism's recordings to its values, with the search and the intervals of a cable.</summary>
internal static class MechanismFitting
{
    /// <summary>
    /// Fits the recordings, and predicts those that are checks. An interruption gives the best result so far.
    /// </summary>
    public static MechanismFit Identify(FitContext context, Mechanism mechanism, IReadOnlyList<Recording> recordings)
    {
        T About<T>(int i, Func<T> work) => RefusalException.About(recordings[i].Source.Path, work);
        Survey[] surveys = Numbers.Generate(recordings.Count, i =>
            About(i, () => Survey.OfMotion(Surveyor.Thinned(recordings[i].Tracks), recordings[i].IsPicture))
        );
        int[] fitted = [.. Enumerable.Range(0, recordings.Count).Where(i => !recordings[i].Source.IsCheck)];
        double duration = surveys.Max(LastTimeOfLaws);
        double rate = Math.Tau / surveys[fitted[0]].Period;
        var (assembly, free, stated) = MechanismUnknowns.Of(
            Planning.Assemble(mechanism, duration),
            context.Experiment,
            duration,
            rate
        );
        Take[] WaysOf(int i, Assembly known) => About(i, () => Take.Guesses(known, recordings[i], surveys[i]));

        var search = new MechanismSearch(context, free);
        var guess = new MechanismEstimate(assembly, []);
        MechanismEstimate[] found = search.Explore(
            guess with
            {
                Takes = Array.ConvertAll(fitted, i => search.Likeliest(guess, WaysOf(i, assembly))),
            }
        );
        var (best, robust, covariance) = Finished(context, free, found[0] with { Stated = stated });

        MechanismMatch MatchOf(int i)
        {
            int place = Array.IndexOf(fitted, i);
            if (place < 0)
                context.Report(new Stage.Predicting(recordings[i].Source.Name));
            Take take =
                place >= 0
                    ? best.Takes[place]
                    : new MechanismSearch(context, []).Begun(best with { Stated = [] }, WaysOf(i, best.Assembly));
            return About(i, () => MechanismMatch.Of(take, best.Assembly, context.Simulation));
        }
        MechanismMatch[] matches = Numbers.Generate(recordings.Count, MatchOf);
        bool isWrongModel = fitted.Any(i => Misfit.IsGross(matches[i]));

        context.Report(new Stage.FindingIntervals());
        Lookalikes[] lookalikes = LookalikesOf(best, free, duration, rate);
        FittedValue[] IntervalsOf(Covariance about) =>
            isWrongModel
                ? Intervals.Unlimited(best, free)
                : Intervals.Profiled(
                    MechanismProblem.About(context, robust, free, new Scope(Objective.Robust)),
                    best,
                    found[1..],
                    about,
                    lookalikes
                );
        FittedValue[]? values = covariance is null ? null : IntervalsOf(covariance);
        if (context.IsInterrupted)
            (values, covariance) = (null, null);
        var result = new MechanismFit(
            context.Experiment,
            context.IsInterrupted ? StopReason.Interrupted : best.Stop,
            values ?? Array.ConvertAll(free, value => FittedValue.WithoutInterval(value, best))
        )
        {
            Mechanism = mechanism with { Values = best.Assembly.Mechanism.Values },
            Recordings = matches,
            IsWrongModel = isWrongModel,
            Lookalikes = lookalikes,
            Correlations = covariance?.Correlations,
            Stated = StatedNumber.AllOf(best, free.Length, covariance),
            History = best.History,
            Evaluations = context.Evaluations,
        };
        return result with { Findings = [.. FindingsOf(result).OfType<Finding>()] };
    }

    private static double LastTimeOfLaws(Survey survey) =>
        survey.Release is { WasHeld: true }
            ? survey.Tracks.Duration
            : Math.Max(survey.Tracks.Duration, survey.Tracks.Times[^1]);

    // With the stated numbers as they were given, since a centre that the fit has nudged aside hides a likeness.
    private static Lookalikes[] LookalikesOf(MechanismEstimate best, FreeValue[] free, double duration, double rate)
    {
        double[] point = [.. free.Select(value => value.Read(best)), .. new double[best.Stated.Length]];
        return Lookalikes.Of(Influence.Of(best.With(free, point), free, duration, rate));
    }

    // The minimum of the user's objective, and the robust one with its covariance. The priors are weighted once more
    // if that shows them to have had too much say, or too little.
    private static (MechanismEstimate Best, MechanismEstimate Robust, Covariance? Covariance) Finished(
        FitContext context,
        FreeValue[] free,
        MechanismEstimate estimate,
        bool mayReweigh = true
    )
    {
        var search = new MechanismSearch(context, free);
        MechanismEstimate best = search.Finish(estimate);
        if (context.IsInterrupted)
            return (best, best, null);
        MechanismEstimate robust =
            context.Settings.Objective == Objective.Robust ? best : search.Polish(best, Objective.Robust);
        Covariance? covariance = Covariance.Of(
            MechanismProblem.About(context, robust, free, new Scope(Objective.Squares))
        );
        return mayReweigh && covariance?.Reweighted(best.Stated) is { } weighted
            ? Finished(context, free, best with { Stated = weighted }, mayReweigh: false)
            : (best, robust, covariance);
    }

    private static IEnumerable<Finding?> FindingsOf(MechanismFit result)
    {
        PoorMatch? MisfitOf(MechanismMatch match) =>
            result.Status != StopReason.Interrupted && Misfit.LargeErrorOf(match) is { } error
                ? new PoorMatch(
                    result.Recordings.Length > 1 ? match.Name : null,
                    match.IsCheck,
                    [error with { IsOfMechanism = true }]
                )
                : null;
        return
        [
            Diagnosis.Unfinished(result.Status),
            .. result.Recordings.Select(MisfitOf),
            .. result.IsWrongModel ? [] : Diagnosis.Undetermined(result),
            .. result.Recordings.SelectMany(match => match.Recording.Findings),
        ];
    }
}
