namespace CableFit.Cli;

/// <summary>Flags that --help shows together, when it is asked for them by name.</summary>
/// <param name="Name">After --help.</param>
/// <param name="About">In a few words.</param>
/// <param name="Tables">Of the experiment file, whose keys the flags set.</param>
internal sealed record FlagGroup(string Name, string About, params string[] Tables)
{
    public static readonly FlagGroup Cable = new(
        "cable",
        "Its size, mass, stiffness, damping and friction",
        Keys.CableLength.Table,
        Keys.JointsStiffness.Table,
        Keys.Uncertainties[0].Table
    );
    public static readonly FlagGroup Ends = new(
        "ends",
        "How the ends are held, moved and loaded; a serial arm",
        Keys.RootType.Table,
        Keys.FarEndType.Table,
        Keys.LoadOffset.Table,
        MechanismKeys.ArmTable.Table
    );
    public static readonly FlagGroup Surroundings = new(
        "surroundings",
        "Gravity, 3D, and air or water",
        Keys.EnvironmentGravity.Table,
        Keys.FluidDensity.Table
    );
    public static readonly FlagGroup Recording = new(
        "recording",
        "The markers, the camera, and the video or tracks file",
        Keys.MarkersCount.Table,
        Keys.CameraCalibration.Table,
        Keys.Recording
    );
    public static readonly FlagGroup Start = new("start", "How the swing begins", Keys.StartShape.Table);
    public static readonly FlagGroup Method = new(
        "method",
        "What is computed, and how exactly",
        Keys.FitFree.Table,
        Keys.SimulationRate.Table,
        Keys.ModesKeep.Table,
        Keys.Name.Table
    );

    public static readonly FlagGroup[] All = [Cable, Ends, Surroundings, Recording, Start, Method];

    public bool Has(Key key) => Tables.Contains(key.Table);
}
