using CableFit.Core.Uncertainty;

namespace CableFit.Core.Assessment;

/// <summary>The codes of the findings that other code asks about.</summary>
internal static class FindingCodes
{
    public const string PoorFit = "poor-fit",
        PoorPrediction = "poor-prediction",
        CoarseModel = "coarse-model",
        NotDetermined = "not-determined",
        InputDisagrees = "input-disagrees",
        ImplausibleInput = "implausible-input",
        LoadPlace = "load-place",
        ShortRecording = "short-recording";
}

internal sealed record FitInterrupted() : Finding("interrupted");

internal sealed record NotConverged() : Finding("not-converged");

/// <summary>Two recordings of different lengths were given one mass for the whole cable.</summary>
internal sealed record SharedMass(string First, string Second) : Finding("shared-mass");

/// <summary>The fitted bending stiffness depends on where the load's centre is.</summary>
/// <param name="Offset">The largest that matches as well.</param>
/// <param name="Stiffness">That goes with it.</param>
/// <param name="FittedStiffness">With none.</param>
internal sealed record LoadPlace(double Offset, double Stiffness, double FittedStiffness)
    : Finding(FindingCodes.LoadPlace);

/// <summary>
/// A swing that one camera saw leaves its plane by about so many metres, which matters to the result.
/// </summary>
internal sealed record NeedsSecondCamera(string Recording, double Depth) : Finding("second-camera");

/// <summary>The model misses a swing that is too short to show what it lacks.</summary>
/// <param name="Duration">Of all the fitted recordings, in seconds.</param>
internal sealed record ShortRecording(double Duration) : Finding(FindingCodes.ShortRecording);

/// <summary>A value moves when the links are doubled.</summary>
internal sealed record CoarseModel(int Links, FittedValue Before, int FinerLinks, FittedValue After, CoarseCause Cause)
    : Finding(FindingCodes.CoarseModel);

internal enum CoarseCause
{
    JointRoot,
    UnsettledByRefining,
    TooFewLinks,

    /// <summary>The same, but the material's values were found too.</summary>
    BesideMaterial,
}

/// <summary>The data do not fix some of one key's values.</summary>
/// <param name="Values">Those that they do not fix.</param>
/// <param name="Count">Of all the key's values.</param>
/// <param name="Cause">The likeliest.</param>
/// <param name="Partner">Another value that the first one trades off against, if that is the cause.</param>
internal sealed record NotDetermined(FittedValue[] Values, int Count, WeakCause Cause, FittedValue? Partner = null)
    : Finding(FindingCodes.NotDetermined);

/// <inheritdoc cref="Lookalikes"/>
internal sealed record Indistinguishable(FittedValue[] Values, int Excess) : Finding("indistinguishable");

/// <summary>Why the data say little about a value.</summary>
internal enum WeakCause
{
    OneOfManyJoints,

    /// <summary>The recordings alone would fix it.</summary>
    WideBudget,
    NoEffectOnFineModel,
    OnGivenBound,
    TwistNotSeen,
    FrictionHardlyShown,
    LayersNeverSlip,
    TradesOff,
    TooStiffToBend,
    HardlyBent,
    HardlyDecays,
    OneSpeedOnly,
    Unknown,
}

/// <summary>The model does not describe a recording.</summary>
/// <param name="Recording">Its name; null if it is the only one.</param>
/// <param name="IsPrediction">Whether it was only predicted.</param>
/// <param name="Symptoms">The most telling first.</param>
internal sealed record PoorMatch(string? Recording, bool IsPrediction, Symptom[] Symptoms)
    : Finding(IsPrediction ? FindingCodes.PoorPrediction : FindingCodes.PoorFit)
{
    /// <summary>Whether its tracking is in doubt, which is then the likeliest cause.</summary>
    public bool DoubtsTracking { get; init; }
}

internal abstract record Symptom;

/// <summary>The cable is held at both ends, and the model's far end is free.</summary>
internal sealed record HeldFarEnd : Symptom;

/// <summary>The markers of tracks in metres are not as far apart as the stated length says.</summary>
/// <param name="Ratio">Measured over modelled.</param>
/// <param name="TracksUnit">The unit that the tracks seem to be in, if that would explain it.</param>
/// <param name="LengthUnit">The unit that the length seems to be in, if that would.</param>
internal sealed record WrongSpacing(double Ratio, LengthUnit? TracksUnit, LengthUnit? LengthUnit) : Symptom;

/// <summary>The model cannot keep the recording's time.</summary>
/// <param name="Measured">The recording's period.</param>
/// <param name="Modelled">The model's.</param>
/// <param name="LimpLength">Of a limp cable with the measured period.</param>
/// <param name="Slowdown">Measured over modelled, if that is enough to be slow motion.</param>
internal sealed record WrongPeriod(double Measured, double Modelled, double LimpLength, double? Slowdown) : Symptom;

/// <summary>The errors are far above the noise.</summary>
/// <param name="Error">The mean, in metres.</param>
/// <param name="Travel">The size of the markers' movement.</param>
/// <param name="NoiseError">The mean error that the noise explains.</param>
internal sealed record LargeError(double Error, double Travel, double NoiseError) : Symptom
{
    /// <summary>The changes that lower it most, best first; none if no change that was tried does.</summary>
    public Cause[] Causes { get; init; } = [];

    /// <summary>Whether the model has friction, which it describes only simply.</summary>
    public bool HasFriction { get; init; }

    /// <summary>Whether most of it is the same in every row.</summary>
    public bool IsMostlyConstant { get; init; }

    public bool IsPicture { get; init; }

    public bool HasSeveralCameras { get; init; }

    /// <summary>Whether the model is a mechanism's, and not a cable's.</summary>
    public bool IsOfMechanism { get; init; }
}
