using CableFit.Core.Choice;
using CableFit.Core.Estimation;

namespace CableFit.Core.Identification;

/// <summary>Sets the fitted model going as each check recording begins.</summary>
/// <remarks>
/// Only the start, the view and the recording's own free values are fitted, and only on its first rows.
/// </remarks>
internal static class Prediction
{
    // In periods. A check gives only its beginning to the fit, which may be less than a swing.
    private const double FirstWindow = 0.25;

    /// <summary>
    /// Every recording's dataset, in the experiment's order: as it was fitted, or else as it is predicted.
    /// </summary>
    public static Dataset[] AllDatasets(FitContext context, FirstGuess guess, Estimate fitted)
    {
        Dataset Finished(Dataset guessed) =>
            Array.Find(fitted.Datasets, dataset => dataset.Index == guessed.Index)
            ?? Predict(context, guess, guessed, fitted);
        return Array.ConvertAll(guess.Datasets, Finished);
    }

    // Markers that are stated alike on a cable of one length are the same markers.
    private static Dataset WithFoundPlaces(Dataset check, Estimate fitted)
    {
        double[] Stated(Dataset dataset) => dataset.SetUp.Applied(fitted.Model).ToRig().Markers;
        Dataset? same = Array.Find(fitted.Datasets, one =>
            one.Places.Shifted.Length > 0 && Stated(one).SequenceEqual(Stated(check))
        );
        return same is null ? check : check with { Places = MarkerPlaces.Fixed(same.ModelOf(fitted.Model)) };
    }

    private static Dataset Predict(FitContext context, FirstGuess guess, Dataset check, Estimate fitted)
    {
        CableModel model = fitted.Model;
        if (check.Coordinates.Length == 0)
            return check;
        context.Report(new Stage.Predicting(check.Recording.Source.Name));
        FreeValue[] own = guess.Unknowns.OwnOf(check);
        var search = new Search(context, own);
        Dataset[] datasets = [guess.Again(WithFoundPlaces(check, fitted), model)];
        var usual = new Hypothesis(search.Follow(new Estimate(model, datasets), FirstWindow), own);
        ChosenModel chosen = new ModelChoice(context, Changes.OfStart(guess.Experiment, datasets)).From(usual);
        return search.Polish(chosen.Hypothesis.Estimate, Objective.Robust).Datasets[0];
    }
}
