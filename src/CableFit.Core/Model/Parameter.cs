namespace CableFit.Core.Model;

internal enum Sign
{
    Positive,
    NotNegative,
    Any,
}

/// <summary>What is known about a swing before any fit: it sets the natural size of every parameter.</summary>
/// <param name="Length">The cable's length.</param>
/// <param name="Mass">Cable and tip together.</param>
/// <param name="Rate">The main angular frequency of the swing.</param>
/// <param name="Links">The number of links.</param>
internal readonly record struct SwingScales(double Length, double Mass, double Rate, int Links)
{
    public double Inertia => Mass * Length * Length;
}

/// <summary>Powers of ten about a parameter's natural size.</summary>
internal readonly record struct Decades(double Low, double High);

/// <summary>A physical key. The experiment file, the flags, the fitter and the report all read this one declaration.</summary>
internal sealed class Parameter(string key, string label, string unit, Sign sign, Func<SwingScales, double> naturalSize)
{
    public static readonly Parameter Length = new("cable.length", "Length", "m", Sign.Positive, s => s.Length)
    {
        Likely = new(-0.1, 0.1),
        Possible = new(-1.5, 1.5),
    };

    public static readonly Parameter MassPerLength = new(
        "cable.mass_per_length",
        "Mass per length",
        "kg/m",
        Sign.NotNegative,
        s => s.Mass / s.Length
    )
    {
        Likely = new(-1.5, 1),
        Possible = new(-5, 4),
    };

    public static readonly Parameter Mass = new("cable.mass", "Cable mass", "kg", Sign.NotNegative, s => s.Mass)
    {
        Likely = new(-1.5, 1),
        Possible = new(-5, 4),
    };

    public static readonly Parameter TipMass = new("cable.tip_mass", "Tip mass", "kg", Sign.NotNegative, s => s.Mass)
    {
        Likely = new(-1.5, 1),
        Possible = new(-5, 4),
    };

    public static readonly Parameter BendingStiffness = new(
        "cable.bending_stiffness",
        "Bending stiffness EI",
        "N m^2",
        Sign.NotNegative,
        s => s.Inertia * s.Rate * s.Rate * s.Length
    )
    {
        Likely = new(-5.5, 0.5),
        Possible = new(-9, 3),
    };

    public static readonly Parameter BendingDamping = new(
        "cable.bending_damping",
        "Bending damping",
        "N m^2 s",
        Sign.NotNegative,
        s => s.Inertia * s.Rate * s.Length
    )
    {
        Likely = new(-5.5, -1),
        Possible = new(-10, 2),
    };

    public static readonly Parameter FrictionMoment = new(
        "cable.friction_moment",
        "Friction moment",
        "N m",
        Sign.NotNegative,
        s => s.Inertia * s.Rate * s.Rate
    )
    {
        Likely = new(-4.5, -1.5),
        Possible = new(-9, 1),
    };

    public static readonly Parameter StickStiffness = new(
        "cable.stick_stiffness",
        "Stick stiffness",
        "N m^2",
        Sign.NotNegative,
        BendingStiffness.NaturalSize
    )
    {
        Likely = new(-4, 0),
        Possible = new(-9, 2),
    };

    public static readonly Parameter Drag = new("cable.drag", "Drag", "kg/m^2", Sign.NotNegative, s =>
        s.Mass / (s.Length * s.Length)
    )
    {
        Likely = new(-2.5, 0.5),
        Possible = new(-6, 4),
    };

    public static readonly Parameter RestCurvature = new("cable.rest_curvature", "Rest curvature", "1/m", Sign.Any, s =>
        10 / s.Length
    )
    {
        IsList = true,
    };

    public static readonly Parameter RootStiffness = new(
        "root.stiffness",
        "Root stiffness",
        "N m/rad",
        Sign.NotNegative,
        s => s.Inertia * s.Rate * s.Rate
    )
    {
        Likely = new(-4, 1.5),
        Possible = new(-8, 5),
    };

    public static readonly Parameter RootDamping = new(
        "root.damping",
        "Root damping",
        "N m s/rad",
        Sign.NotNegative,
        s => s.Inertia * s.Rate
    )
    {
        Likely = new(-4.5, -0.5),
        Possible = new(-9, 4),
    };

    public static readonly Parameter RootAngle = new("root.angle", "Root rest angle", "rad", Sign.Any, _ => 2);

    public static readonly Parameter RootAzimuth = new("root.azimuth", "Root azimuth", "rad", Sign.Any, _ => 2)
    {
        IsSpatial = true,
    };

    public static readonly Parameter RootInertia = new("root.inertia", "Rotor inertia", "kg m^2", Sign.Positive, s =>
        s.Inertia
    )
    {
        Likely = new(-3, 0.5),
        Possible = new(-7, 4),
    };

    public static readonly Parameter RootFriction = new(
        "root.friction",
        "Root dry friction",
        "N m",
        Sign.NotNegative,
        s => s.Inertia * s.Rate * s.Rate
    )
    {
        Likely = new(-6, -2),
        Possible = new(-10, 1),
    };

    public static readonly Parameter FarPlace = new("far_end.at", "Far end's place", "m", Sign.Any, s => s.Length)
    {
        IsList = true,
        Stride = 0.01,
    };

    public static readonly Parameter FarAngle = new("far_end.angle", "Far clamp's angle", "rad", Sign.Any, _ => 2);

    public static readonly Parameter FarAzimuth = new("far_end.azimuth", "Far clamp's azimuth", "rad", Sign.Any, _ => 2)
    {
        IsSpatial = true,
    };

    public static readonly Parameter Diameter = new("cable.diameter", "Diameter", "m", Sign.Positive, s => s.Length)
    {
        Likely = new(-3.5, -1.5),
        Possible = new(-6, 0),
    };

    public static readonly Parameter TwistStiffness = new(
        "cable.twist_stiffness",
        "Twist stiffness GJ",
        "N m^2",
        Sign.NotNegative,
        BendingStiffness.NaturalSize
    )
    {
        Likely = BendingStiffness.Likely,
        Possible = BendingStiffness.Possible,
        IsSpatial = true,
    };

    public static readonly Parameter TwistDamping = new(
        "cable.twist_damping",
        "Twist damping",
        "N m^2 s",
        Sign.NotNegative,
        BendingDamping.NaturalSize
    )
    {
        Likely = BendingDamping.Likely,
        Possible = BendingDamping.Possible,
        IsSpatial = true,
    };

    public static readonly Parameter Density = new("fluid.density", "Fluid density", "kg/m^3", Sign.NotNegative, _ =>
        1000
    )
    {
        Likely = new(-3, 0.3),
        Possible = new(-5, 1.5),
    };

    public static readonly Parameter DragCoefficient = Coefficient("fluid.drag_coefficient", "Drag coefficient");

    public static readonly Parameter AddedMassCoefficient = Coefficient(
        "fluid.added_mass_coefficient",
        "Added-mass coefficient"
    );

    public static readonly Parameter LoadOffset = new("load.offset", "Load offset", "m", Sign.NotNegative, s =>
        s.Length
    )
    {
        Likely = new(-2, -0.7),
        Possible = new(-5, 0.5),
    };

    public static readonly Parameter LoadInertia = new("load.inertia", "Load inertia", "kg m^2", Sign.NotNegative, s =>
        s.Inertia
    )
    {
        Likely = new(-4.5, -2),
        Possible = new(-9, 1),
    };

    public static readonly Parameter LoadVolume = new("load.volume", "Load volume", "m^3", Sign.NotNegative, s =>
        s.Mass / 1000
    )
    {
        Likely = new(-2, 0),
        Possible = new(-6, 4),
    };

    public static readonly Parameter LoadDragArea = new(
        "load.drag_area",
        "Load drag area",
        "m^2",
        Sign.NotNegative,
        s => s.Length * s.Length
    )
    {
        Likely = new(-4.5, -1.5),
        Possible = new(-9, 1),
    };

    public static readonly Parameter LoadAddedMass = new(
        "load.added_mass",
        "Load added mass",
        "kg",
        Sign.NotNegative,
        s => s.Mass
    )
    {
        Likely = new(-2, 0.5),
        Possible = new(-6, 3),
    };

    public static readonly Parameter JointStiffness = new(
        "joints.stiffness",
        "Joint stiffness",
        "N m/rad",
        Sign.NotNegative,
        s => s.Inertia * s.Rate * s.Rate * s.Links
    )
    {
        Likely = BendingStiffness.Likely,
        Possible = BendingStiffness.Possible,
        IsList = true,
        IsPerJoint = true,
    };

    public static readonly Parameter JointDamping = new(
        "joints.damping",
        "Joint damping",
        "N m s/rad",
        Sign.NotNegative,
        s => s.Inertia * s.Rate * s.Links
    )
    {
        Likely = BendingDamping.Likely,
        Possible = BendingDamping.Possible,
        IsList = true,
        IsPerJoint = true,
    };

    public static readonly Parameter Gravity = new("environment.gravity", "Gravity", "m/s^2", Sign.NotNegative, s =>
        s.Length * s.Rate * s.Rate
    )
    {
        Likely = new(-0.3, 0.1),
        Possible = new(-4, 2),
    };

    /// <summary>A rolling shutter's time from the sensor's first row to its last; negative if it reads upwards.</summary>
    public static readonly Parameter ReadoutTime = new(
        "camera.readout_time",
        "Shutter readout time",
        "s",
        Sign.Any,
        _ => 0.04
    );

    public static IReadOnlyList<Parameter> All { get; } =
    [
        Length,
        MassPerLength,
        Mass,
        TipMass,
        BendingStiffness,
        BendingDamping,
        FrictionMoment,
        StickStiffness,
        Drag,
        RestCurvature,
        Diameter,
        TwistStiffness,
        TwistDamping,
        RootStiffness,
        RootDamping,
        RootAngle,
        RootAzimuth,
        RootInertia,
        RootFriction,
        FarPlace,
        FarAngle,
        FarAzimuth,
        JointStiffness,
        JointDamping,
        Gravity,
        Density,
        DragCoefficient,
        AddedMassCoefficient,
        LoadOffset,
        LoadInertia,
        LoadVolume,
        LoadDragArea,
        LoadAddedMass,
        ReadoutTime,
    ];

    public string Key { get; } = key;

    public string Label { get; } = label;

    public string Unit { get; } = unit;

    public Sign Sign { get; } = sign;

    public Func<SwingScales, double> NaturalSize { get; } = naturalSize;

    /// <summary>Where a search looks first. A signed parameter has no such range, and starts from zero.</summary>
    public Decades Likely { get; private init; }

    /// <summary>The bounds of a fit, unless the user gives others. A signed parameter's are twice its natural size either way.</summary>
    public Decades Possible { get; private init; }

    /// <summary>For a signed parameter, the largest sensible move in one go, as a share of its natural size.</summary>
    public double Stride { get; private init; } = 0.2;

    /// <summary>Whether it means something only in 3D.</summary>
    public bool IsSpatial { get; private init; }

    public bool IsList { get; private init; }

    public bool IsPerJoint { get; private init; }

    public bool IsLogarithmic => Sign != Sign.Any;

    /// <summary>The key that says the same thing in another way, if there is one.</summary>
    public Parameter? Alternative =>
        this == Mass ? MassPerLength
        : this == MassPerLength ? Mass
        : null;

    public override string ToString() => Key;

    private static Parameter Coefficient(string key, string label) =>
        new(key, label, "1", Sign.NotNegative, _ => 1) { Likely = new(-0.7, 0.7), Possible = new(-4, 2) };
}
