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

    public static readonly Parameter MassPerLength = new("cable.mass_per_length", "Mass per length", "kg/m", Sign.NotNegative, s => s.Mass / s.Length)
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

    public static readonly Parameter BendingStiffness = new("cable.bending_stiffness", "Bending stiffness EI", "N m^2", Sign.NotNegative, s =>
        s.Inertia * s.Rate * s.Rate * s.Length
    )
    {
        Likely = new(-5.5, 0.5),
        Possible = new(-9, 3),
    };

    public static readonly Parameter BendingDamping = new("cable.bending_damping", "Bending damping", "N m^2 s", Sign.NotNegative, s =>
        s.Inertia * s.Rate * s.Length
    )
    {
        Likely = new(-5.5, -1),
        Possible = new(-10, 2),
    };

    public static readonly Parameter Drag = new("cable.drag", "Drag", "kg/m^2", Sign.NotNegative, s => s.Mass / (s.Length * s.Length))
    {
        Likely = new(-2.5, 0.5),
        Possible = new(-6, 4),
    };

    public static readonly Parameter RestCurvature = new("cable.rest_curvature", "Rest curvature", "1/m", Sign.Any, s => 10 / s.Length)
    {
        IsList = true,
    };

    public static readonly Parameter RootStiffness = new("root.stiffness", "Root stiffness", "N m/rad", Sign.NotNegative, s =>
        s.Inertia * s.Rate * s.Rate
    )
    {
        Likely = new(-4, 1.5),
        Possible = new(-8, 5),
    };

    public static readonly Parameter RootDamping = new("root.damping", "Root damping", "N m s/rad", Sign.NotNegative, s => s.Inertia * s.Rate)
    {
        Likely = new(-4.5, -0.5),
        Possible = new(-9, 4),
    };

    public static readonly Parameter RootAngle = new("root.angle", "Root rest angle", "rad", Sign.Any, _ => 2);

    public static readonly Parameter JointStiffness = new("joints.stiffness", "Joint stiffness", "N m/rad", Sign.NotNegative, s =>
        s.Inertia * s.Rate * s.Rate * s.Links
    )
    {
        Likely = BendingStiffness.Likely,
        Possible = BendingStiffness.Possible,
        IsList = true,
        IsPerJoint = true,
    };

    public static readonly Parameter JointDamping = new("joints.damping", "Joint damping", "N m s/rad", Sign.NotNegative, s =>
        s.Inertia * s.Rate * s.Links
    )
    {
        Likely = BendingDamping.Likely,
        Possible = BendingDamping.Possible,
        IsList = true,
        IsPerJoint = true,
    };

    public static readonly Parameter Gravity = new("environment.gravity", "Gravity", "m/s^2", Sign.NotNegative, s => s.Length * s.Rate * s.Rate)
    {
        Likely = new(-0.3, 0.1),
        Possible = new(-4, 2),
    };

    /// <summary>A rolling shutter's time from the sensor's first row to its last; negative if it reads upwards.</summary>
    public static readonly Parameter ReadoutTime = new("camera.readout_time", "Shutter readout time", "s", Sign.Any, _ => 0.04);

    public static IReadOnlyList<Parameter> All { get; } =
    [
        Length,
        MassPerLength,
        Mass,
        TipMass,
        BendingStiffness,
        BendingDamping,
        Drag,
        RestCurvature,
        RootStiffness,
        RootDamping,
        RootAngle,
        JointStiffness,
        JointDamping,
        Gravity,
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

    public bool IsList { get; private init; }

    public bool IsPerJoint { get; private init; }

    public bool IsLogarithmic => Sign != Sign.Any;

    public override string ToString() => Key;
}

/// <summary>The three keys that can set one kind of joint constant, weakest first.</summary>
internal sealed record JointKeys(Parameter Bending, Parameter Root, Parameter PerJoint)
{
    public static readonly JointKeys Stiffness = new(Parameter.BendingStiffness, Parameter.RootStiffness, Parameter.JointStiffness);

    public static readonly JointKeys Damping = new(Parameter.BendingDamping, Parameter.RootDamping, Parameter.JointDamping);

    public static readonly JointKeys[] Both = [Stiffness, Damping];

    public bool Contains(Parameter parameter) => parameter == Bending || parameter == Root || parameter == PerJoint;
}
