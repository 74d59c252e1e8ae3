using CableFit.Core.Views;

namespace CableFit.Core.Fitting;

/// <summary>An experiment's free values, shared and each recording's own, with a first guess at each.</summary>
internal sealed class Unknowns
{
    private readonly FitSettings settings;
    private readonly CableModel reference;
    private readonly SwingScales scales;
    private readonly FreeValue[][] own;

    public Unknowns(Experiment experiment, IReadOnlyList<Recording> recordings, Survey[] surveys)
    {
        (settings, Given) = (experiment.Fit, experiment.Model);
        SetUp[] given = [.. recordings.Select(recording => recording.Source.SetUp)];

        // The shared values take their sizes from the fitted recording that has most of them.
        int first = Enumerable
            .Range(0, given.Length)
            .Where(i => !recordings[i].Source.IsCheck)
            .MinBy(i => settings.Free.Count(given[i].Replaces));
        SetUp sharing = given[first] with { Values = given[first].Values.RemoveRange(settings.Free) };
        FitSettings whole = settings with { Free = [.. settings.Free.Union(sharing.Free)] };
        (reference, scales) = FirstGuess.Complete(
            sharing.Applied(Given),
            whole,
            surveys[first],
            recordings[first].IsPicture
        );
        Guess = settings.Free.Aggregate(Given, (model, key) => model.With(key, reference.Values[key]));

        (own, SetUps) = (new FreeValue[given.Length][], new SetUp[given.Length]);
        foreach (var (i, setUp) in given.Index())
        {
            FitSettings its = settings with { Free = setUp.Free };
            var (model, sizes) = FirstGuess.Complete(setUp.Applied(Guess), its, surveys[i], recordings[i].IsPicture);
            (own[i], SetUps[i]) = (
                [.. FreeValue.All(model, its, sizes).Select(value => value with { Owner = i })],
                setUp.FittedAs(model)
            );
        }
    }

    /// <summary>The shared model as the user gave it.</summary>
    public CableModel Given { get; }

    /// <summary>The same with a value for every free key.</summary>
    public CableModel Guess { get; }

    /// <summary>Each recording's, likewise.</summary>
    public SetUp[] SetUps { get; }

    public FreeValue[] Shared(IReadOnlyList<Parameter> keys) =>
        FreeValue.All(reference, settings with { Free = keys }, scales);

    public FreeValue[] OwnOf(Swing swing) => own[swing.Index];
}
