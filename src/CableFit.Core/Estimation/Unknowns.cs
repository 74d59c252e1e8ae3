using CableFit.Core.Observation;

namespace CableFit.Core.Estimation;

/// <summary>An experiment's free values, shared and each recording's own, with a first guess at each.</summary>
/// <param name="given">The shared model as the user gave it.</param>
/// <param name="settings">Of the fit.</param>
/// <param name="reference">The whole model of the recording that the shared values take their sizes from.</param>
/// <param name="scales">Of that recording's swing.</param>
/// <param name="recordings">Each recording's set-up with a value for every free key, and those values.</param>
internal sealed class Unknowns(
    CableModel given,
    FitSettings settings,
    CableModel reference,
    SwingScales scales,
    (SetUp SetUp, FreeValue[] Free)[] recordings
)
{
    public CableModel Given => given;

    /// <summary>The shared model with a value for every free key.</summary>
    public CableModel Guess { get; } = WithGuesses(given, settings, reference);

    public SetUp[] SetUps { get; } = Array.ConvertAll(recordings, recording => recording.SetUp);

    public static Unknowns Of(Experiment experiment, IReadOnlyList<Recording> recordings, Survey[] surveys)
    {
        var (given, settings) = (experiment.Model, experiment.Fit);

        // The shared values take their sizes from the fitted recording that has most of them.
        int first = Enumerable
            .Range(0, recordings.Count)
            .Where(i => !recordings[i].Source.IsCheck)
            .MinBy(i => settings.Free.Count(recordings[i].Source.SetUp.Replaces));
        SetUp firstSetUp = recordings[first].Source.SetUp;
        SetUp sharing = firstSetUp with { Values = firstSetUp.Values.RemoveRange(settings.Free) };
        FitSettings allFree = settings with { Free = [.. settings.Free.Union(sharing.Free)] };
        var (reference, scales) = ValueGuess.Complete(
            sharing.Applied(given),
            allFree,
            surveys[first],
            recordings[first].IsPicture
        );
        CableModel guess = WithGuesses(given, settings, reference);

        (SetUp, FreeValue[]) Own(Recording recording, int index)
        {
            SetUp setUp = recording.Source.SetUp;
            FitSettings ownFree = settings with { Free = setUp.Free };
            var (model, sizes) = ValueGuess.Complete(
                setUp.Applied(guess),
                ownFree,
                surveys[index],
                recording.IsPicture
            );
            FreeValue[] values = FreeValue.All(model, ownFree, sizes);
            return (setUp.FittedAs(model), Array.ConvertAll(values, value => value with { Owner = index }));
        }
        return new Unknowns(given, settings, reference, scales, [.. recordings.Select(Own)]);
    }

    public FreeValue[] Shared => FreeValue.All(reference, settings, scales);

    /// <summary>Shared values to add to a model. Where it has overruled a mass, their sizes follow its own.</summary>
    public FreeValue[] AddedTo(Hypothesis hypothesis, IReadOnlyList<Parameter> keys)
    {
        bool isMassWrong = hypothesis.Overruled.Any(value => value.Parameter.IsWeighed);
        double mass = isMassWrong ? hypothesis.Estimate.FirstModel.TotalMass : scales.Mass;
        return FreeValue.All(reference, settings with { Free = keys }, scales with { Mass = mass });
    }

    public FreeValue[] OwnOf(Dataset dataset) => recordings[dataset.Index].Free;

    private static CableModel WithGuesses(CableModel given, FitSettings settings, CableModel reference) =>
        settings.Free.Aggregate(given, (model, key) => model.With(key, reference.Values[key]));
}
