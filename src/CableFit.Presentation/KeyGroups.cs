namespace CableFit.Presentation;

/// <summary>The headings under which a form shows the keys, and which of them a mechanism has.</summary>
internal static class KeyGroups
{
    private static readonly (string Prefix, string Heading)[] ByPrefix =
    [
        (Keys.BoundsPrefix, "Bounds for the fit"),
        (Keys.UncertaintyPrefix, "How well the numbers are known"),
        (Keys.Link + ".", "Rods"),
        (MechanismKeys.ArmTable.Table + ".", "A serial arm"),
        (Keys.StartShape.Table + ".", "How the swing begins"),
    ];

    private static readonly string[] TablesOfAnyExperiment =
    [
        Keys.Format,
        Keys.Name,
        Keys.Recording,
        Keys.FitFree.Table,
        Keys.SimulationRate.Table,
        Keys.EnvironmentGravity.Table,
    ];
    private static readonly Key[] KeysOfAnyExperiment =
    [
        Keys.RootPoint,
        Keys.MarkersKind,
        Keys.MarkersColor,
        Keys.CameraCalibration,
        Keys.CameraCaptureRate,
        Keys.CameraLensModel,
    ];

    /// <summary>Whether it may be given to a mechanism that carries no cable.</summary>
    public static bool SuitsMechanism(Key key) =>
        key.About is { } about
            ? Keys.SharedKeyOf(key) is null && SuitsMechanism(about)
            : MechanismKeys.All.Contains(key)
                || KeysOfAnyExperiment.Contains(key)
                || (
                    TablesOfAnyExperiment.Contains(key.Table) && key != Keys.RecordingFree && key != Keys.RecordingSwing
                );

    /// <summary>A table that is not named here is its own heading.</summary>
    public static string Of(Key key)
    {
        if (Keys.SharedKeyOf(key) is not null || key == Keys.RecordingFree)
            return "Only in this recording";
        return Array.Find(ByPrefix, group => key.Name.StartsWith(group.Prefix, StringComparison.Ordinal)).Heading
            ?? (key.Name == key.Table ? "Experiment" : Quantity.Capital(key.Table.Replace('_', ' ')));
    }
}
