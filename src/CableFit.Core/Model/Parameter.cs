using System.Runtime.CompilerServices;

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

/// <summary>A physical value of the model. Each also has a key, which the list of keys gives it.</summary>
internal sealed class Parameter
{
    // Filled by the declarations below, in their order.
    private static readonly List<Parameter> Declared = [];

    public static readonly Parameter Length = new("m", Sign.Positive, s => s.Length)
    {
        Likely = new(-0.1, 0.1),
        Possible = new(-1.5, 1.5),
    };

    public static readonly Parameter MassPerLength = new("kg/m", Sign.NotNegative, s => s.Mass / s.Length)
    {
        Likely = new(-1.5, 1),
        Possible = new(-5, 4),
    };

    public static readonly Parameter Mass = new("kg", Sign.NotNegative, s => s.Mass)
    {
        Likely = new(-1.5, 1),
        Possible = new(-5, 4),
    };

    public static readonly Parameter TipMass = new("kg", Sign.NotNegative, s => s.Mass)
    {
        Likely = new(-1.5, 1),
        Possible = new(-5, 4),
    };

    public static readonly Parameter BendingStiffness = new("N m^2", Sign.NotNegative, s =>
        s.Inertia * s.Rate * s.Rate * s.Length
    )
    {
        Likely = new(-5.5, 0.5),
        Possible = new(-9, 3),
    };

    public static readonly Parameter BendingDamping = new("N m^2 s", Sign.NotNegative, s =>
        s.Inertia * s.Rate * s.Length
    )
    {
        Likely = new(-5.5, -1),
        Possible = new(-10, 2),
    };

    public static readonly Parameter FrictionMoment = new("N m", Sign.NotNegative, s => s.Inertia * s.Rate * s.Rate)
    {
        Likely = new(-4.5, -1.5),
        Possible = new(-9, 1),
    };

    public static readonly Parameter StickStiffness = new("N m^2", Sign.NotNegative, BendingStiffness.NaturalSize)
    {
        Likely = new(-4, 0),
        Possible = new(-9, 2),
    };

    public static readonly Parameter Drag = new("kg/m^2", Sign.NotNegative, s => s.Mass / (s.Length * s.Length))
    {
        Likely = new(-2.5, 0.5),
        Possible = new(-6, 4),
    };

    public static readonly Parameter RestCurvature = new("1/m", Sign.Any, s => 10 / s.Length) { IsList = true };

    public static readonly Parameter Diameter = new("m", Sign.Positive, s => s.Length)
    {
        Likely = new(-3.5, -1.5),
        Possible = new(-6, 0),
    };

    public static readonly Parameter TwistStiffness = new("N m^2", Sign.NotNegative, BendingStiffness.NaturalSize)
    {
        Likely = BendingStiffness.Likely,
        Possible = BendingStiffness.Possible,
        IsSpatial = true,
    };

    public static readonly Parameter TwistDamping = new("N m^2 s", Sign.NotNegative, BendingDamping.NaturalSize)
    {
        Likely = BendingDamping.Likely,
        Possible = BendingDamping.Possible,
        IsSpatial = true,
    };

    public static readonly Parameter RootStiffness = new("N m/rad", Sign.NotNegative, s => s.Inertia * s.Rate * s.Rate)
    {
        Likely = new(-4, 1.5),
        Possible = new(-8, 5),
    };

    public static readonly Parameter RootDamping = new("N m s/rad", Sign.NotNegative, s => s.Inertia * s.Rate)
    {
        Likely = new(-4.5, -0.5),
        Possible = new(-9, 4),
    };

    public static readonly Parameter RootAngle = new("rad", Sign.Any, _ => 2);

    public static readonly Parameter RootAzimuth = new("rad", Sign.Any, _ => 2) { IsSpatial = true };

    public static readonly Parameter RootInertia = new("kg m^2", Sign.Positive, s => s.Inertia)
    {
        Likely = new(-3, 0.5),
        Possible = new(-7, 4),
    };

    public static readonly Parameter RootFriction = new("N m", Sign.NotNegative, s => s.Inertia * s.Rate * s.Rate)
    {
        Likely = new(-6, -2),
        Possible = new(-10, 1),
    };

    public static readonly Parameter CouplingStiffness = new("N m/rad", Sign.Positive, RootStiffness.NaturalSize)
    {
        Likely = new(-1.5, 2),
        Possible = new(-6, 6),
    };

    public static readonly Parameter CouplingDamping = new("N m s/rad", Sign.NotNegative, RootDamping.NaturalSize)
    {
        Likely = new(-3.5, 0),
        Possible = RootDamping.Possible,
    };

    public static readonly Parameter GearRatio = new("1", Sign.Positive, _ => 1)
    {
        Likely = new(0, 2.5),
        Possible = new(-3, 5),
    };

    public static readonly Parameter FarPlace = new("m", Sign.Any, s => s.Length) { IsList = true, Stride = 0.01 };

    public static readonly Parameter FarAngle = new("rad", Sign.Any, _ => 2);

    public static readonly Parameter FarAzimuth = new("rad", Sign.Any, _ => 2) { IsSpatial = true };

    public static readonly Parameter JointStiffness = new("N m/rad", Sign.NotNegative, s =>
        s.Inertia * s.Rate * s.Rate * s.Links
    )
    {
        Likely = BendingStiffness.Likely,
        Possible = BendingStiffness.Possible,
        IsList = true,
        IsPerJoint = true,
    };

    public static readonly Parameter JointDamping = new("N m s/rad", Sign.NotNegative, s =>
        s.Inertia * s.Rate * s.Links
    )
    {
        Likely = BendingDamping.Likely,
        Possible = BendingDamping.Possible,
        IsList = true,
        IsPerJoint = true,
    };

    public static readonly Parameter LinkMass = OfEntries("kg", s => s.Mass / s.Links).Listed();

    public static readonly Parameter LinkCenter = OfEntries("m", s => s.Length / (2 * s.Links)).Listed();

    public static readonly Parameter LinkInertia = OfEntries("kg m^2", s => s.Inertia / (12 * Math.Pow(s.Links, 3)))
        .Listed();

    public static readonly Parameter Gravity = new("m/s^2", Sign.NotNegative, s => s.Length * s.Rate * s.Rate)
    {
        Likely = new(-0.3, 0.1),
        Possible = new(-4, 2),
    };

    public static readonly Parameter Density = new("kg/m^3", Sign.NotNegative, _ => 1000)
    {
        Likely = new(-3, 0.3),
        Possible = new(-5, 1.5),
    };

    public static readonly Parameter DragCoefficient = new("1", Sign.NotNegative, _ => 1)
    {
        Likely = new(-0.7, 0.7),
        Possible = new(-4, 2),
    };

    public static readonly Parameter AddedMassCoefficient = new("1", Sign.NotNegative, _ => 1)
    {
        Likely = new(-0.7, 0.7),
        Possible = new(-4, 2),
    };

    public static readonly Parameter LoadOffset = new("m", Sign.NotNegative, s => s.Length)
    {
        Likely = new(-2, -0.7),
        Possible = new(-5, 0.5),
    };

    public static readonly Parameter LoadInertia = new("kg m^2", Sign.NotNegative, s => s.Inertia)
    {
        Likely = new(-4.5, -2),
        Possible = new(-9, 1),
    };

    public static readonly Parameter LoadVolume = new("m^3", Sign.NotNegative, s => s.Mass / 1000)
    {
        Likely = new(-2, 0),
        Possible = new(-6, 4),
    };

    public static readonly Parameter LoadDragArea = new("m^2", Sign.NotNegative, s => s.Length * s.Length)
    {
        Likely = new(-4.5, -1.5),
        Possible = new(-9, 1),
    };

    public static readonly Parameter LoadAddedMass = new("kg", Sign.NotNegative, s => s.Mass)
    {
        Likely = new(-2, 0.5),
        Possible = new(-6, 3),
    };

    /// <summary>
    /// A rolling shutter's time from the sensor's first row to its last; negative if it reads upwards.
    /// </summary>
    public static readonly Parameter ReadoutTime = new("s", Sign.Any, _ => 0.04);

    private readonly string name;

    private Parameter(
        string unit,
        Sign sign,
        Func<SwingScales, double> naturalSize,
        [CallerMemberName] string name = "",
        bool isListed = true
    )
    {
        (Unit, Sign, NaturalSize, this.name) = (unit, sign, naturalSize, name);
        if (isListed)
            Declared.Add(this);
    }

    /// <summary>Those of a cable.</summary>
    public static IReadOnlyList<Parameter> All => Declared;

    public string Unit { get; }

    public Sign Sign { get; }

    public Func<SwingScales, double> NaturalSize { get; }

    /// <summary>Where a search looks first. A signed parameter has no such range, and starts from zero.</summary>
    public Decades Likely { get; private init; }

    /// <summary>
    /// The bounds of a fit, unless the user gives others. A signed parameter's are twice its natural size either way.
    /// </summary>
    public Decades Possible { get; private init; }

    /// <summary>For a signed parameter, the largest sensible move in one go, as a share of its natural size.</summary>
    public double Stride { get; private init; } = 0.2;

    /// <summary>Whether it means something only in 3D.</summary>
    public bool IsSpatial { get; private init; }

    public bool IsList { get; private init; }

    public bool IsPerJoint { get; private init; }

    /// <summary>Whether each entry of a repeated table has its own. They stand in one list, entry by entry.</summary>
    public bool IsPerEntry { get; private init; }

    /// <summary>The names of an entry's numbers; none if it has only one.</summary>
    public string[] Components { get; private init; } = [];

    /// <summary>How many numbers an entry has.</summary>
    public int Width => Math.Max(1, Components.Length);

    public bool IsLogarithmic => Sign != Sign.Any;

    public bool IsWeighed => Unit is "kg" or "kg/m";

    /// <summary>Whether the same motion needs twice as much of it when every mass is doubled.</summary>
    public bool ScalesWithMass => Unit.StartsWith("kg", StringComparison.Ordinal) || Unit.StartsWith('N');

    /// <summary>The power of the speed that it grows with, when the same motion runs faster.</summary>
    public int PowerOfSpeed => (Unit.StartsWith('N') ? 2 : 0) - (Unit.Contains(" s", StringComparison.Ordinal) ? 1 : 0);

    /// <summary>The key that says the same thing in another way, if there is one.</summary>
    public Parameter? Alternative
    {
        get
        {
            if (this == Mass)
                return MassPerLength;
            return this == MassPerLength ? Mass : null;
        }
    }

    /// <summary>One that each entry of a repeated table has. It is not among <see cref="All"/>.</summary>
    /// <param name="unit">Of each number.</param>
    /// <param name="naturalSize">Of a number that was given no guess.</param>
    /// <param name="sign">Of each number.</param>
    /// <param name="likely">By default a factor of two either way, as for a number from a drawing.</param>
    /// <param name="components">As <see cref="Components"/>.</param>
    /// <param name="name">For a debugger.</param>
    public static Parameter OfEntries(
        string unit,
        Func<SwingScales, double> naturalSize,
        Sign sign = Sign.NotNegative,
        Decades? likely = null,
        string[]? components = null,
        [CallerMemberName] string name = ""
    ) =>
        new(unit, sign, naturalSize, name, isListed: false)
        {
            Likely = likely ?? new(-0.3, 0.3),
            Possible = likely is null ? new(-4, 3) : new(-8, 5),
            IsList = true,
            IsPerEntry = true,
            Components = components ?? [],
        };

    /// <summary>From one value to another: in logarithms, unless it has a sign.</summary>
    public double Shift(double from, double to) => IsLogarithmic ? Math.Log(to / from) : to - from;

    /// <summary>The inverse of <see cref="Shift"/>.</summary>
    public double Shifted(double from, double shift) => IsLogarithmic ? from * Math.Exp(shift) : from + shift;

    public override string ToString() => name;

    private Parameter Listed()
    {
        Declared.Add(this);
        return this;
    }
}
