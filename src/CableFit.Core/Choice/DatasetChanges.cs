using CableFit.Core.Estimation;

namespace CableFit.Core.Choice;

/// <summary>
/// A hand may hold a cable in a shape that a pin would not, and a recording that begins at rest may not be held at all.
/// </summary>
internal sealed class FreeStart(Dataset[] guesses) : Change
{
    public override bool IsSlow => true;

    public override Turn Turn => Turn.Last;

    // It can also take up a tracker's bias while the cable is still, which is no fault of the model.
    public override int Weight => 2;

    public override bool IsIn(Hypothesis hypothesis) => guesses.Any(IsStill) && !hypothesis.Datasets.Any(IsStill);

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, ResidualStatistics residuals)
    {
        Dataset Free(Dataset dataset) => IsStill(dataset) ? Freed(dataset, hypothesis.Model, residuals) : dataset;
        return hypothesis.Datasets.Any(IsStill) ? [hypothesis.With(Free)] : [];
    }

    public override Hypothesis Undone(Hypothesis hypothesis) => hypothesis.With(AsGuessed);

    private static bool IsStill(Dataset dataset) => dataset.Start is StillStart;

    // The pose that the fit has come to is the better guess, unless the fit is lost.
    private static Dataset Freed(Dataset dataset, CableModel shared, ResidualStatistics residuals)
    {
        CableModel model = dataset.ModelOf(shared);
        if (residuals.AreOutOfStep || model.Ends.Onset is not null)
            return dataset with
            {
                Start = DatasetGuess.Of(dataset.Recording, dataset.Survey, model, StartShape.Measured).Start,
            };
        return dataset with { Start = StartGuess.Freed(model, dataset.TrialOf(shared), dataset.Survey.Period) };
    }

    private Dataset AsGuessed(Dataset dataset)
    {
        Dataset guess = guesses.First(one => one.Index == dataset.Index);
        return IsStill(guess) ? dataset with { Start = guess.Start } : dataset;
    }
}

/// <summary>With few markers, a tilt could stand in for an error of the model, so it must prove itself.</summary>
internal sealed class CameraTilt(Dataset[] guesses) : Change
{
    public override bool IsIn(Hypothesis hypothesis) => guesses.Any(IsSquareOn) && !hypothesis.Datasets.Any(IsSquareOn);

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, ResidualStatistics residuals) =>
        hypothesis.Datasets.Any(IsSquareOn) ? [hypothesis.With(Tilted)] : [];

    private static bool IsSquareOn(Dataset dataset) => dataset.View is { IsPicture: true, HasTilt: false };

    private static Dataset Tilted(Dataset dataset) => dataset with { View = dataset.View.WithTilt() };
}

/// <summary>Lets the fit correct the paths of <see cref="FollowedEnds"/>.</summary>
internal sealed class PathCorrections : Change
{
    public override bool IsIn(Hypothesis hypothesis) =>
        hypothesis.Datasets.Any(dataset => dataset.FollowedEnds.Coordinates.Length > 0);

    public override IEnumerable<Hypothesis> Made(Hypothesis hypothesis, ResidualStatistics residuals)
    {
        // Only where the errors are about what noise gives. Otherwise the paths would bend to hide what the model
        // lacks.
        if (residuals.AreMisfit)
            return [];
        Hypothesis corrected = hypothesis.With(Correctable);
        return IsIn(corrected) ? [corrected] : [];
    }

    private static Dataset Correctable(Dataset dataset) =>
        dataset with
        {
            FollowedEnds = dataset.FollowedEnds.Correctable(dataset.Survey.MarkedLength),
        };
}
