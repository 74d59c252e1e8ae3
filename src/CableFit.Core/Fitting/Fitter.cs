using CableFit.Core.Choice;
using CableFit.Core.Dynamics;
using CableFit.Core.Optimization;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;
using CableFit.Core.Views;

namespace CableFit.Core.Fitting;

/// <summary>Identifies an experiment's free parameters from its recordings.</summary>
internal sealed class Fitter(
    Experiment experiment,
    IProgress<FitProgress>? progress = null,
    SimulationOptions? simulation = null,
    CancellationToken interruption = default
)
{
    private readonly FitContext context = new(
        experiment.Fit,
        (simulation ?? new()) with
        {
            Tolerance = experiment.Tolerance,
        },
        progress,
        interruption
    );

    /// <summary>Fits the recordings, and predicts those marked as checks. An interruption gives the best result so far.</summary>
    public FitResult Fit(IReadOnlyList<Recording> recordings)
    {
        Survey[] surveys = Numbers.GenerateInParallel(recordings.Count, i =>
            FirstGuess.SurveyOf(recordings[i], experiment.For(recordings[i].Source).Model)
        );
        var unknowns = new Unknowns(experiment, recordings, surveys);
        Swing[] swings = Numbers.Generate(recordings.Count, i =>
                Guessed(recordings[i], surveys[i], unknowns.Guess, unknowns.SetUps[i], i)
            ),
            fitted = [.. swings.Where(swing => !swing.Recording.Source.IsCheck)];
        FreeValue[] free = [.. unknowns.Shared(experiment.Fit.Free), .. fitted.SelectMany(unknowns.OwnOf)];
        var (chosen, findings) = new ModelChoice(context, Changes.For(experiment, unknowns, fitted)).From(
            Explored(new Estimate(unknowns.Guess, fitted), free)
        );
        chosen = WithStatedLinks(chosen);
        findings = Array.ConvertAll(findings, finding => finding with { IsKept = finding.Change.IsIn(chosen) });

        Solution solution = WithoutStandIn(
            WithSecondPass(Solve(chosen, experiment.RefinesLinks)) with
            {
                Findings = findings,
            }
        );
        return Conclude(solution, swings, unknowns, checksLinks: !experiment.RefinesLinks);
    }

    /// <summary>Fits the first recording and predicts the others, all from starts that are known exactly, as a fine model's are.</summary>
    public FitResult Fit(IReadOnlyList<(Recording Recording, KnownStart Start)> releases)
    {
        Swing[] swings =
        [
            .. releases.Select(
                (release, i) =>
                {
                    Tracks tracks = release.Recording.Tracks;
                    var survey = new Survey(
                        tracks,
                        0,
                        default,
                        experiment.Model.Reach,
                        0,
                        null,
                        Survey.MainPeriod(tracks)
                    );
                    var view = new ViewEstimate([], survey, IsOriginKnown: true, IsPicture: false);
                    return new Swing(release.Recording, FirstGuess.Thinned(tracks), release.Start, view) { Index = i };
                }
            ),
        ];
        var unknowns = new Unknowns(
            experiment,
            [.. releases.Select(release => release.Recording)],
            Array.ConvertAll(swings, swing => swing.Survey)
        );
        Hypothesis found = Explored(new Estimate(unknowns.Guess, swings[..1]), unknowns.Shared(experiment.Fit.Free));
        return Conclude(Solve(found, experiment.RefinesLinks), swings, unknowns, checksLinks: false);
    }

    private Swing Guessed(Recording recording, Survey survey, CableModel shared, SetUp setUp, int index) =>
        FirstGuess.SwingOf(recording, survey, setUp.Applied(shared), ShapeOf(survey)) with
        {
            SetUp = setUp,
            Index = index,
        };

    // A fitted.toml holds the first recording's start, which another that is already moving cannot share.
    private StartShape? ShapeOf(Survey survey) =>
        experiment.Recordings.Count > 1 && survey.Release is null ? null : experiment.Start?.Shape;

    private Hypothesis Explored(Estimate guess, FreeValue[] free)
    {
        Estimate[] found = new Search(context, free).Explore(guess);
        return new Hypothesis(found[0], free) { Rivals = found[1..] };
    }

    private Hypothesis WithStatedLinks(Hypothesis chosen)
    {
        if (
            experiment.RefinesLinks
            || experiment.Fit.ChoosesLinks
            || chosen.Model.LinkCount == experiment.Model.LinkCount
        )
            return chosen;
        Hypothesis stated = chosen.With(chosen.Model with { LinkCount = experiment.Model.LinkCount });
        return stated with { Estimate = new Search(context, stated.Free).Follow(stated.Estimate) };
    }

    private Solution Solve(Hypothesis hypothesis, bool refinesLinks)
    {
        FreeValue[] free = hypothesis.Free;
        var search = new Search(context, free);
        bool isRobust = experiment.Fit.Objective == Objective.Robust;
        Estimate reported = search.Finish(hypothesis.Estimate);
        Refinement? fit = context.IsInterrupted
            ? null
            : Refinement.Of(context, isRobust ? reported : search.Polish(reported, Objective.Robust), free);
        if (!refinesLinks || fit?.Doubled(context, free, untilSettled: true) is not [.., var coarser, var finer] series)
            return new Solution(hypothesis with { Estimate = reported }, fit, []);
        Refinement finest = finer.IsWorseThan(coarser) ? coarser : finer;
        return new Solution(
            new Hypothesis(isRobust ? finest.Estimate : search.Finish(finest.Estimate), free),
            finest,
            series
        );
    }

    // The choice compares rough fits. The exact one may have gone on to where a term only does another value's work.
    private Solution WithoutStandIn(Solution solution)
    {
        Finding? idle = Array.Find(solution.Findings, finding =>
            finding.IsKept && finding.Change.StandsIn(context, solution.Best)
        );
        if (context.IsInterrupted || idle?.Change.Undone(solution.Best) is not { } undone)
            return solution;
        return Solve(Explored(undone.Estimate, undone.Free), experiment.RefinesLinks) with
        {
            Findings = Array.ConvertAll(solution.Findings, one =>
                one == idle ? one with { StandsIn = true, IsKept = false } : one
            ),
        };
    }

    private Solution WithSecondPass(Solution first)
    {
        Swing[] swings = Array.ConvertAll(first.Reported.Swings, swing =>
            first.Robust is not null
            && swing.Recording.Footage is not null
            && SecondPass.Reassign(RecordingFit.Of(swing, first.Reported.Model, context.Simulation)) is { } better
                ? swing with
                {
                    Recording = better,
                    Compared = FirstGuess.Thinned(better.Tracks),
                }
                : swing
        );
        return swings.SequenceEqual(first.Reported.Swings)
            ? first
            : Solve(new Hypothesis(first.Reported with { Swings = swings }, first.Best.Free), refinesLinks: false) with
            {
                Series = first.Series,
            };
    }

    private FitResult Conclude(Solution solution, Swing[] guesses, Unknowns unknowns, bool checksLinks)
    {
        var ((reported, free), fit, _) = solution;
        Fitted? answer = Fitted.AsItIs(context, solution.Best);

        // Fits that are only set beside the answer need no more accuracy than its misses let anyone see.
        FitContext comparing = context.Loosened(answer?.Misses.Tolerance ?? 0);

        // Nothing below depends on the finer model, so it is fitted meanwhile.
        Task<List<Refinement>> doubling = Task.Run(() =>
            checksLinks && fit is not null ? fit.Doubled(comparing, free, untilSettled: false) : solution.Series
        );
        Swing[] swings = Array.ConvertAll(guesses, guess =>
            Array.Find(reported.Swings, swing => swing.Index == guess.Index)
            ?? Predict(reported.Model, guess, unknowns.OwnOf(guess))
        );
        bool isCompared =
            reported.Swings.Length > 1 || (swings.Length > 1 && swings.Any(swing => swing.SetUp != SetUp.Shared));
        FreeValue[] shared = [.. free.Where(value => value.Owner is null)];
        RecordingFit[] recordings = Numbers.GenerateInParallel(swings.Length, i =>
            RecordingFit.Of(swings[i], reported.Model, context.Simulation) with
            {
                Alone = isCompared
                    ? OwnFit.Of(comparing, reported.Model, swings[i], [.. shared, .. unknowns.OwnOf(swings[i])])
                    : null,
            }
        );
        bool isHopeless = recordings.Any(recording => !recording.IsCheck && Misfit.IsHopeless(recording));

        // A wrong model can have a sharp minimum too, and an interval about it would be a confident wrong number.
        context.Report("Intervals");
        FittedValue[]? values =
            fit is null ? null
            : isHopeless ? Intervals.Unlimited(reported, free)
            : Intervals.Profiled(comparing, fit.Estimate, reported, solution.Best.Rivals, free, fit.Covariance);
        ErrorMap? map = ErrorMap.Of(context, reported, free);
        LoadDoubt? doubt =
            experiment.Fit.ChoosesTerms && !isHopeless && answer is not null ? LoadDoubt.Of(context, answer) : null;
        List<Refinement> series = doubling.GetAwaiter().GetResult();
        StopReason status = context.IsInterrupted ? StopReason.Interrupted : reported.Stop;
        values = status == StopReason.Interrupted ? null : values;
        var result = new FitResult(
            experiment with
            {
                Fit = experiment.Fit with { Free = solution.Best.Keys },
            },
            reported.Model,
            status,
            values ?? Array.ConvertAll(free, value => FittedValue.WithoutInterval(value, reported))
        )
        {
            Recordings = recordings,
            Findings = solution.Findings,
            LoadDoubt = doubt,
            IsHopeless = isHopeless,
            Correlations = values is null ? null : fit!.Covariance.Correlations,
            Map = map,
            Refinements = series,
            History = reported.History,
            Evaluations = context.Evaluations,
        };
        return result with { Warnings = Diagnosis.Of(result) };
    }

    // Only the start, the view and the recording's own free values are fitted, and only on the rows that the guess kept.
    private Swing Predict(CableModel model, Swing guess, FreeValue[] own)
    {
        if (guess.Coordinates.Length == 0)
            return guess;
        context.Report($"Predicting {guess.Recording.Source.Name}");
        var search = new Search(context, own);
        Swing[] swings = [Guessed(guess.Recording, guess.Survey, model, guess.SetUp, guess.Index)];
        var usual = new Hypothesis(search.Follow(new Estimate(model, swings), firstWindow: 0.25), own);
        Hypothesis chosen = new ModelChoice(context, Changes.OfStart(experiment, swings)).From(usual).Chosen;
        return search.Polish(chosen.Estimate, Objective.Robust).Swings[0];
    }

    /// <param name="Best">The minimum of the user's objective.</param>
    /// <param name="Robust">The robust minimum with its covariance; null after an interruption.</param>
    /// <param name="Series">The fit at each link count tried.</param>
    private sealed record Solution(Hypothesis Best, Refinement? Robust, List<Refinement> Series)
    {
        public Estimate Reported => Best.Estimate;

        public Finding[] Findings { get; init; } = [];
    }
}
