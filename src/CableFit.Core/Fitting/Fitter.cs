using CableFit.Core.Dynamics;
using CableFit.Core.Optimization;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;
using CableFit.Core.Views;

namespace CableFit.Core.Fitting;

/// <summary>Identifies an experiment's free parameters from its recordings.</summary>
internal sealed class Fitter(Experiment experiment, IProgress<FitProgress>? progress = null, SimulationOptions? simulation = null, CancellationToken interruption = default)
{
    private readonly FitContext context = new(experiment.Fit, (simulation ?? new()) with { Tolerance = experiment.Tolerance }, progress, interruption);

    /// <summary>Fits the recordings, and predicts those marked as checks. An interruption gives the best result so far.</summary>
    public FitResult Fit(IReadOnlyList<Recording> recordings)
    {
        Survey[] surveys = Numbers.GenerateInParallel(recordings.Count, i => FirstGuess.SurveyOf(recordings[i], experiment.Model));
        int first = recordings.Index().First(item => !item.Item.Source.IsCheck).Index;
        var (model, scales) = FirstGuess.Complete(experiment.Model, experiment.Fit, surveys[first], recordings[first].IsPicture);
        FreeValue[] free = FreeValue.All(model, experiment.Fit, scales);
        Swing[] swings = Numbers.Generate(recordings.Count, i => FirstGuess.SwingOf(recordings[i], surveys[i], model, experiment.Start?.Shape));

        var search = new Search(context, free);
        Estimate[] found = BestStart(search, new Estimate(model, [.. swings.Where(swing => !swing.Recording.Source.IsCheck)]));
        return Conclude(found, free, swings, refines: true);
    }

    /// <summary>Fits the first recording and predicts the others, all from starts that are known exactly, as a fine model's are.</summary>
    public FitResult Fit(IReadOnlyList<(Recording Recording, Start Start)> releases)
    {
        Swing[] swings = [.. releases.Select(release =>
        {
            Tracks tracks = release.Recording.Tracks;
            var survey = new Survey(tracks, 0, default, experiment.Model.Markers!.Distances(experiment.Model.Length)[^1], 0, null, Survey.MainPeriod(tracks));
            return new Swing(release.Recording, FirstGuess.Thinned(tracks), new KnownStart(release.Start), ViewEstimate.From(survey, release.Recording));
        })];
        var (model, scales) = FirstGuess.Complete(experiment.Model, experiment.Fit, swings[0].Survey, isPicture: false);
        FreeValue[] free = FreeValue.All(model, experiment.Fit, scales);
        return Conclude(new Search(context, free).Explore(new Estimate(model, swings[..1])), free, swings, refines: false);
    }

    // A hand may hold a cable in a shape that a pin would not, and a recording that begins at rest may not be held at all.
    // So where a held start leaves more than the noise, a measured one is tried, and taken if it is clearly better.
    private Estimate[] BestStart(Search search, Estimate guess)
    {
        Estimate[] held = search.Explore(guess);
        if (experiment.Start is not null || !guess.Swings.Any(swing => swing.Start is HeldStart) || context.IsInterrupted)
            return held;
        double miss = search.MeanMiss(held[0]), noise = guess.Swings.Average(swing => swing.Survey.Noise / swing.Survey.Reach);
        if (miss < Math.Max(2 * noise, 3e-4))
            return held;
        Estimate[] measured = search.Explore(guess with
        {
            Swings = Array.ConvertAll(guess.Swings, swing => FirstGuess.SwingOf(swing.Recording, swing.Survey, guess.Model, StartShape.Measured)),
        });
        return search.MeanMiss(measured[0]) < (guess.Swings.Any(swing => swing.Survey.Release is { WasHeld: true }) ? 0.7 : 0.9) * miss ? measured : held;
    }

    private FitResult Conclude(Estimate[] found, FreeValue[] free, Swing[] guesses, bool refines)
    {
        var search = new Search(context, free);
        bool isRobust = experiment.Fit.Objective == Objective.Robust;
        Estimate reported = search.Finish(found[0]);
        Refinement? fit = context.IsInterrupted ? null : Refinement.Of(context, isRobust ? reported : search.Polish(reported, Objective.Robust), free);
        List<Refinement> series = fit is null || !refines ? [] : fit.Doubled(context, free, experiment.RefinesLinks);
        Estimate[] rivals = found[1..];
        if (experiment.RefinesLinks && series.Count > 1)
        {
            fit = series[^1];
            (reported, rivals) = (isRobust ? fit.Estimate : search.Finish(fit.Estimate), []);
        }

        context.Report("Intervals");
        FittedValue[] values = fit is null
            ? Array.ConvertAll(free, value => FittedValue.WithoutInterval(value, reported.Model))
            : Intervals.Profiled(context, fit.Estimate, reported, rivals, free, fit.Covariance);
        ErrorMap? map = ErrorMap.Of(context, reported, free);
        var fitted = new Queue<Swing>(reported.Swings);
        Swing[] swings = Array.ConvertAll(guesses, guess => guess.Recording.Source.IsCheck ? Predict(reported.Model, guess) : fitted.Dequeue());
        var result = new FitResult(experiment, reported.Model, context.IsInterrupted ? StopReason.Interrupted : reported.Stop, values)
        {
            Recordings = Numbers.GenerateInParallel(swings.Length, i => RecordingFit.Of(swings[i], reported.Model, context.Simulation)),
            Correlations = fit?.Covariance.Correlations,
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
            search.Polish(search.Follow(new Estimate(model, [FirstGuess.SwingOf(guess.Recording, guess.Survey, model, shape)]), firstWindow: 0.25), Objective.Robust);
        Estimate usual = FitStart(experiment.Start?.Shape);
        if (experiment.Start is not null || usual.Swings[0].Start is not HeldStart)
            return usual.Swings[0];
        Estimate measured = FitStart(StartShape.Measured);
        return (search.MeanMiss(measured) < 0.7 * search.MeanMiss(usual) ? measured : usual).Swings[0];
    }
}
