using CableFit.Core.Observation;

namespace CableFit.Core.Estimation;

/// <summary>Where a search starts: a value for every unknown of an experiment, by geometry alone.</summary>
/// <param name="Experiment">What is to be fitted.</param>
/// <param name="Unknowns">Its free values.</param>
/// <param name="Datasets">One for each recording, also for those that are only predicted.</param>
internal sealed record FirstGuess(Experiment Experiment, Unknowns Unknowns, Dataset[] Datasets)
{
    /// <summary>The datasets that are not only predicted.</summary>
    public Dataset[] Fitted => [.. Datasets.Where(dataset => !dataset.Recording.Source.IsCheck)];

    public Hypothesis Hypothesis =>
        new(new Estimate(Unknowns.Guess, Fitted), [.. Unknowns.Shared, .. Fitted.SelectMany(Unknowns.OwnOf)]);

    /// <summary>Surveys each recording, and guesses its start and its view.</summary>
    public static FirstGuess From(Experiment experiment, IReadOnlyList<Recording> recordings)
    {
        Survey SurveyOf(Recording recording) =>
            Surveyor.Of(recording, recording.Marked(experiment.For(recording.Source).Model));
        Survey[] surveys = Numbers.GenerateInParallel(recordings.Count, i => SurveyOf(recordings[i]));
        var unknowns = Unknowns.Of(experiment, recordings, surveys);
        Dataset Guess(int i)
        {
            SetUp setUp = unknowns.SetUps[i];
            CableModel model = setUp.Applied(unknowns.Guess);
            var places = MarkerPlaces.Of(recordings[i], model, experiment.Fit.Frees(Parameter.Length, setUp));
            StartShape? shape = ShapeOf(experiment, surveys[i], recordings.Count);
            Dataset dataset = DatasetGuess.Of(recordings[i], surveys[i], places.Applied(model), shape);
            return dataset with { SetUp = setUp, Places = places, Index = i };
        }
        return new FirstGuess(experiment, unknowns, Numbers.Generate(recordings.Count, Guess));
    }

    /// <summary>For motions whose starts and views are known exactly, as a fine model's are.</summary>
    public static FirstGuess FromKnown(Experiment experiment, IReadOnlyList<KnownMotion> motions)
    {
        Dataset Known(KnownMotion motion, int index)
        {
            Tracks tracks = motion.Recording.Tracks;
            var survey = new Survey(
                tracks,
                Noise: 0,
                Origin: default,
                experiment.Model.MarkedLength,
                Roll: 0,
                Release: null,
                Survey.MainPeriod(tracks)
            );
            return new Dataset(motion.Recording, Surveyor.Thinned(tracks), motion.Start, ViewEstimate.Known(survey))
            {
                Index = index,
            };
        }
        Dataset[] datasets = [.. motions.Select(Known)];
        Recording[] recordings = Array.ConvertAll(datasets, dataset => dataset.Recording);
        Survey[] surveys = Array.ConvertAll(datasets, dataset => dataset.Survey);
        return new FirstGuess(experiment, Unknowns.Of(experiment, recordings, surveys), datasets);
    }

    /// <summary>One of the datasets, with its start guessed again for a better model.</summary>
    public Dataset Again(Dataset dataset, CableModel shared)
    {
        StartShape? shape = ShapeOf(Experiment, dataset.Survey, Datasets.Length);
        Dataset again = DatasetGuess.Of(dataset.Recording, dataset.Survey, dataset.ModelOf(shared), shape);
        return again with { SetUp = dataset.SetUp, Places = dataset.Places, Index = dataset.Index };
    }

    // A fitted experiment holds the first recording's start, which another that is already moving cannot share.
    private static StartShape? ShapeOf(Experiment experiment, Survey survey, int recordings) =>
        recordings > 1 && survey.Release is null ? null : experiment.Start?.Shape;
}

/// <summary>A simulated motion, with the start that gave it.</summary>
internal sealed record KnownMotion(Recording Recording, KnownStart Start);
