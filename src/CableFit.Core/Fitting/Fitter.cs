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
        Survey[] surveys = Numbers.GenerateInParallel(recordings.Count, i => FirstGuess.SurveyOf(recordings[i], experiment.Model));
        int first = recordings.Index().First(item => !item.Item.Source.IsCheck).Index;
        var (model, scales) = FirstGuess.Complete(experiment.Model, experiment.Fit, surveys[first], recordings[first].IsPicture);
        FreeValue[] free = FreeValue.All(model, experiment.Fit, scales);
        Swing[] swings = Numbers.Generate(recordings.Count, i => FirstGuess.SwingOf(recordings[i], surveys[i], model, ShapeOf(surveys[i])));

        var guess = new Estimate(model, [.. swings.Where(swing => !swing.Recording.Source.IsCheck)]);
        Solution solution = WithSecondPass(WithPathsCorrected(WithTiltIfNeeded(WithBestStart(Solve(guess, free), guess, free), free), free), free);
        if (!experiment.RefinesLinks && solution.Robust is { } fit)
            solution = solution with { Series = fit.Doubled(context, free, untilSettled: false) };
        return Conclude(solution, free, swings);
    }

    /// <summary>Fits the first recording and predicts the others, all from starts that are known exactly, as a fine model's are.</summary>
    public FitResult Fit(IReadOnlyList<(Recording Recording, KnownStart Start)> releases)
    {
        Swing[] swings =
        [
            .. releases.Select(release =>
            {
                Tracks tracks = release.Recording.Tracks;
                var survey = new Survey(
                    tracks,
                    0,
                    default,
                    experiment.Model.Markers!.Distances(experiment.Model.Length)[^1],
                    0,
                    null,
                    Survey.MainPeriod(tracks)
                );
                return new Swing(
                    release.Recording,
                    FirstGuess.Thinned(tracks),
                    release.Start,
                    new ViewEstimate([], survey, IsOriginKnown: true, IsPicture: false)
                );
            }),
        ];
        var (model, scales) = FirstGuess.Complete(experiment.Model, experiment.Fit, swings[0].Survey, isPicture: false);
        FreeValue[] free = FreeValue.All(model, experiment.Fit, scales);
        return Conclude(Solve(new Estimate(model, swings[..1]), free), free, swings);
    }

    // A fitted.toml holds the first recording's start, which another that is already moving cannot share.
    private StartShape? ShapeOf(Survey survey) => experiment.Recordings.Count > 1 && survey.Release is null ? null : experiment.Start?.Shape;

    private Solution Solve(Estimate guess, FreeValue[] free) => Solve(new Search(context, free).Explore(guess), free, experiment.RefinesLinks);

    private Solution Solve(Estimate[] found, FreeValue[] free, bool refinesLinks)
    {
        var search = new Search(context, free);
        bool isRobust = experiment.Fit.Objective == Objective.Robust;
        Estimate reported = search.Finish(found[0]);
        Refinement? fit = context.IsInterrupted
            ? null
            : Refinement.Of(context, isRobust ? reported : search.Polish(reported, Objective.Robust), free);
        if (!refinesLinks || fit?.Doubled(context, free, untilSettled: true) is not [.., var coarser, var finer] series)
            return new Solution(reported, fit, found[1..], []);
        Refinement finest = finer.IsWorseThan(coarser) ? coarser : finer;
        return new Solution(isRobust ? finest.Estimate : search.Finish(finest.Estimate), finest, [], series);
    }

    // A hand may hold a cable in a shape that a pin would not, and a recording that begins at rest may not be held at all.
    // So unless the hold is plain and its fit is good, a measured start is tried too, and taken if it is clearly better.
    private Solution WithBestStart(Solution held, Estimate guess, FreeValue[] free)
    {
        if (experiment.Start is not null || !guess.Swings.Any(swing => swing.Start is StillStart) || held.Robust is null)
            return held;

        // As a share of the reach, and with lasting misses in full: a wrong start may spoil only the first rows.
        double Error(Solution solution) =>
            solution
                .Reported.Swings.Select(swing => RecordingFit.Of(swing, solution.Reported.Model, context.Simulation))
                .Average(fit => fit.TameError / fit.Trial.Rig.Markers[^1]);
        bool wasHeld = guess.Swings.Any(swing => swing.Survey.Release is { WasHeld: true });
        double error = Error(held),
            noise = guess.NoiseShare;
        if (wasHeld && error < Math.Max(5 * noise, 0.002))
            return held;
        Swing[] moving = Array.ConvertAll(guess.Swings, swing => FirstGuess.SwingOf(swing.Recording, swing.Survey, guess.Model, StartShape.Measured));
        Solution measured = Solve(guess with { Swings = moving }, free);
        return measured.Robust is not null && Error(measured) < (wasHeld ? 0.6 : 0.93) * error ? measured : held;
    }

    private Solution WithTiltIfNeeded(Solution level, FreeValue[] free)
    {
        Swing[] swings = level.Reported.Swings;
        if (level.Robust is not { } fit || swings.All(swing => swing.View.HasTilt || !swing.View.IsPicture))
            return level;
        var search = new Search(context, free);
        Estimate tilted = search.Follow(
            level.Reported with
            {
                Swings = Array.ConvertAll(swings, swing => swing with { View = swing.View.WithTilt() }),
            },
            double.PositiveInfinity
        );
        return search.MeanMiss(tilted) < 0.5 * search.MeanMiss(fit.Estimate) ? Resume(level, tilted, free) : level;
    }

    // Only where the misses are about what noise gives. Otherwise the paths would bend to hide what the model lacks.
    private Solution WithPathsCorrected(Solution smoothed, FreeValue[] free)
    {
        Swing[] swings = smoothed.Reported.Swings;
        if (smoothed.Robust is not { } fit || swings[0].Following.IsNothing)
            return smoothed;
        double noise = smoothed.Reported.NoiseShare * fit.Estimate.Model.Length;
        Swing[] correctable = Array.ConvertAll(swings, swing => swing with { Following = swing.Following.Correctable(swing.Survey.Reach) });
        return fit.MeanError < 4 * Misfit.NoiseMiss * noise ? Resume(smoothed, smoothed.Reported with { Swings = correctable }, free) : smoothed;
    }

    private Solution WithSecondPass(Solution first, FreeValue[] free)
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
        return swings.SequenceEqual(first.Reported.Swings) ? first : Resume(first, first.Reported with { Swings = swings }, free);
    }

    private Solution Resume(Solution earlier, Estimate changed, FreeValue[] free) =>
        Solve([changed], free, refinesLinks: false) with
        {
            Series = earlier.Series,
        };

    private FitResult Conclude(Solution solution, FreeValue[] free, Swing[] guesses)
    {
        var (reported, fit, rivals, series) = solution;
        var fitted = new Queue<Swing>(reported.Swings);
        Swing[] swings = Array.ConvertAll(guesses, guess => guess.Recording.Source.IsCheck ? Predict(reported.Model, guess) : fitted.Dequeue());
        RecordingFit[] recordings = Numbers.GenerateInParallel(swings.Length, i => RecordingFit.Of(swings[i], reported.Model, context.Simulation));
        bool isHopeless = recordings.Any(recording => !recording.IsCheck && Misfit.IsHopeless(recording, reported.Model));

        // A wrong model can have a sharp minimum too, and an interval about it would be a confident wrong number.
        context.Report("Intervals");
        FittedValue[]? values =
            fit is null ? null
            : isHopeless ? Intervals.Unlimited(reported, free)
            : Intervals.Profiled(context, fit.Estimate, reported, rivals, free, fit.Covariance);
        ErrorMap? map = ErrorMap.Of(context, reported, free);
        StopReason status = context.IsInterrupted ? StopReason.Interrupted : reported.Stop;
        values = status == StopReason.Interrupted ? null : values;
        var result = new FitResult(
            experiment,
            reported.Model,
            status,
            values ?? Array.ConvertAll(free, value => FittedValue.WithoutInterval(value, reported.Model))
        )
        {
            Recordings = recordings,
            IsHopeless = isHopeless,
            Correlations = values is null ? null : fit!.Covariance.Correlations,
            Map = map,
            Refinements = series,
            History = reported.History,
            Evaluations = context.Evaluations,
        };
        return result with { Warnings = Diagnosis.Of(result) };
    }

    // Only the start and the view are fitted, and only on the rows that the guess kept.
    private Swing Predict(CableModel model, Swing guess)
    {
        if (guess.Coordinates.Length == 0)
            return guess;
        context.Report($"Predicting {guess.Recording.Source.Name}");
        var search = new Search(context, []);
        Estimate FitStart(StartShape? shape) =>
            search.Polish(
                search.Follow(new Estimate(model, [FirstGuess.SwingOf(guess.Recording, guess.Survey, model, shape)]), firstWindow: 0.25),
                Objective.Robust
            );
        Estimate usual = FitStart(ShapeOf(guess.Survey));
        if (experiment.Start is not null || usual.Swings[0].Start is not StillStart)
            return usual.Swings[0];
        Estimate measured = FitStart(StartShape.Measured);
        return (search.MeanMiss(measured) < 0.7 * search.MeanMiss(usual) ? measured : usual).Swings[0];
    }

    /// <param name="Reported">The minimum of the user's objective.</param>
    /// <param name="Robust">The robust minimum with its covariance; null after an interruption.</param>
    /// <param name="Rivals">Other valleys that the search found.</param>
    /// <param name="Series">The fit at each link count tried.</param>
    private sealed record Solution(Estimate Reported, Refinement? Robust, Estimate[] Rivals, List<Refinement> Series);
}
