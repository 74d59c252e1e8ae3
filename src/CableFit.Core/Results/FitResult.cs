using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Uncertainty;
using CableFit.Core.Vibration;

namespace CableFit.Core.Results;

/// <summary>Everything that a fit found. The result files and the report are functions of it.</summary>
/// <param name="Experiment">With the keys that were in the end free.</param>
/// <param name="Shared">What the recordings' models have in common.</param>
/// <param name="Status">Why the optimiser stopped.</param>
/// <param name="Values">The shared ones, and the fitted recordings' own.</param>
internal sealed record FitResult(Experiment Experiment, CableModel Shared, StopReason Status, FittedValue[] Values)
    : ModelFit(Experiment, Status, Values)
{
    /// <summary>The experiment's, and then the later swings of those that were split.</summary>
    public required RecordingFit[] Recordings { get; init; }

    /// <summary>The first recording's.</summary>
    public CableModel Model => Recordings[0].Cable;

    /// <summary>Whether some recording has values or markers of its own.</summary>
    public bool HasSetUps => Recordings.Any(recording => recording.Dataset.SetUp != SetUp.Shared);

    /// <summary>Whether the root moves along a path that no file holds yet: its marker's, or a mechanism's.</summary>
    public bool HasOwnRootPath => Model.IsRootDriven && Experiment.RootPath is null;

    /// <summary>What was tried in choosing the model.</summary>
    public IReadOnlyList<ChangeOutcome> ModelChoices { get; init; } = [];

    public LoadDoubt? LoadDoubt { get; init; }

    public IReadOnlyList<PlaneDoubt> PlaneDoubts { get; init; } = [];

    /// <summary>Of the first recording's friction, widest swing first; none if it has no friction.</summary>
    public LinearEquivalent[] Equivalents => field ??= IsWrongModel ? [] : AmplitudeStudy.Equivalents(Recordings[0]);

    /// <summary>The one whose matrices are written: that of a swing half as wide as the widest.</summary>
    public LinearEquivalent? MainEquivalent => Equivalents.ElementAtOrDefault(1);

    public ErrorMap? Map { get; init; }

    /// <summary>The fit at each link count tried.</summary>
    public LinkStudy Links { get; init; } = LinkStudy.None;

    /// <summary>Null if the link count was given, or more links do not lead to the material's values.</summary>
    public Material? Material { get; init; }

    public override FittedValue[] MainValues => Material?.Values ?? Values;

    public override int LinkCount => Model.LinkCount;

    public override IReadOnlyList<RecordingMatch> Matches => Recordings;

    /// <summary>Other models that fit about as well, or better.</summary>
    public IReadOnlyList<Alternative> Alternatives { get; init; } = [];

    /// <summary>The experiment's recordings, each with the parts of it that were fitted.</summary>
    public WholeRecording[] Wholes => field ??= WholeRecording.AllOf(Recordings);

    /// <summary>Present when the recordings are a fine model's motion.</summary>
    public Reduction? Reduction { get; init; }

    /// <summary>Whether it is a fit to a fine model. Known before <see cref="Reduction"/> is set.</summary>
    public bool IsOfFineModel => Recordings[0].Dataset.Start is KnownStart;

    /// <summary>How far a recording's picture shows it to leave its plane, in metres; null if it does not.</summary>
    public double? DepthOf(RecordingFit recording) =>
        PlaneDoubts.FirstOrDefault(doubt => doubt.Index == recording.Dataset.Index)?.Depth;

    /// <summary>Of the first recording's rig.</summary>
    public Linearization Linearize() =>
        Linearization.About(Recordings[0].Trial.Rig.FrozenAt(Recordings[0].Trial.Clock));

    public IEnumerable<RecordingFit> Fitted => Recordings.Where(recording => !recording.IsCheck);

    /// <summary>
    /// A recording's own values. Those that were given, or fitted only to begin a prediction, have no interval.
    /// </summary>
    public IEnumerable<FittedValue> OwnValuesOf(RecordingFit recording)
    {
        var (given, owner, stated) = (recording.Dataset.SetUp.Values, recording.Dataset.Index, AsStated(recording));
        FittedValue Own(Parameter parameter, int index) =>
            Array.Find(Values, fitted => fitted.Identity == (parameter, index, owner))
            ?? FittedValue.WithoutInterval(parameter, index, owner, stated.Values[parameter][index]);
        return Parameter
            .All.Where(given.ContainsKey)
            .SelectMany(parameter => given[parameter].Select((_, index) => Own(parameter, index)));
    }

    /// <summary>
    /// A recording's model with the numbers that the user gave, in the place of those that the fit made of them.
    /// </summary>
    public CableModel AsStated(RecordingFit recording) =>
        Stated
            .Select(number => number.Given)
            .Where(given => given.AppliesTo(recording.Dataset))
            .Aggregate(recording.Cable, (model, given) =>
                model.With(given.Parameter, given.Written(model.Values[given.Parameter], coordinate: 0))
            );
}
