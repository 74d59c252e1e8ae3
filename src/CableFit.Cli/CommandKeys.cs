namespace CableFit.Cli;

/// <summary>The keys that a command has flags for. Any other can be given with --set.</summary>
/// <param name="HasFlag">Whether a key has one.</param>
/// <param name="First">Those that a first use needs, in the order in which --help shows them; null shows all.</param>
internal sealed record CommandKeys(Func<Key, bool> HasFlag, Key[]? First = null)
{
    private static readonly Key[] FirstOfCable =
    [
        Keys.CableLength,
        Keys.CableMassPerLength,
        Keys.CableMass,
        Keys.CableTipMass,
    ];
    private static readonly Key[] FirstOfModel =
    [
        .. FirstOfCable,
        Keys.CableBendingStiffness,
        Keys.CableBendingDamping,
        Keys.RootType,
        Keys.CableLinks,
    ];
    private static readonly Key[] FirstOfFit =
    [
        .. FirstOfCable,
        Keys.LoadOffset,
        Keys.MarkersCount,
        Keys.MarkersColor,
        Keys.RecordingFrom,
        Keys.RootType,
        Keys.CableLinks,
    ];

    public static CommandKeys None { get; } = new(_ => false);

    public static CommandKeys Fit { get; } = new(IsOfFit, FirstOfFit);

    /// <summary>Each run of a batch has its own name and corrections.</summary>
    public static CommandKeys Batch { get; } =
        new(key => IsOfFit(key) && !IsAmong(key, Keys.Name, Keys.RecordingCorrections), FirstOfFit);

    public static CommandKeys Track { get; } = new(IsOfTracking);

    public static CommandKeys Simulate { get; } =
        new(
            key => IsOfModel(key) || IsOfRun(key) || IsAmong(key, Keys.MarkersCount, Keys.MarkersAt),
            [.. FirstOfModel, Keys.StartTip, Keys.SimulationDuration]
        );

    public static CommandKeys Modes { get; } =
        new(key => IsOfModel(key) || key.Table == Keys.ModesKeep.Table, FirstOfModel);

    public static CommandKeys Reduce { get; } = new(key => key.Table == Keys.FitFree.Table || IsOfRun(key));

    public static CommandKeys Convert { get; } =
        new(key =>
            IsAmong(
                key,
                Keys.RecordingRate,
                Keys.RecordingTimes,
                Keys.RecordingUnits,
                Keys.RecordingColumns,
                Keys.RecordingLikelihood
            )
        );

    private static bool IsAmong(Key key, params Key[] keys) => keys.Contains(key);

    private static bool IsOfModel(Key key) =>
        (FlagGroup.Cable.Has(key) && !Keys.Uncertainties.Contains(key))
        || FlagGroup.Ends.Has(key)
        || FlagGroup.Surroundings.Has(key);

    private static bool IsOfRun(Key key) => FlagGroup.Start.Has(key) || key.Table == Keys.SimulationRate.Table;

    private static bool IsOfRecording(Key key) =>
        FlagGroup.Recording.Has(key) && !IsAmong(key, Keys.RecordingFile, Keys.RecordingUse);

    private static bool IsOfFit(Key key) =>
        IsOfModel(key)
        || IsOfRecording(key)
        || key.Table == Keys.FitFree.Table
        || Keys.Uncertainties.Contains(key)
        || IsAmong(key, Keys.Name, Keys.StartShape, Keys.SimulationTolerance);

    private static bool IsOfTracking(Key key) =>
        (IsOfRecording(key) && !IsAmong(key, Keys.RecordingFree, Keys.CameraReadoutTime))
        || IsAmong(key, Keys.CableLength, Keys.FarEndType, Keys.FarEndAt, Keys.RootFollow);
}
