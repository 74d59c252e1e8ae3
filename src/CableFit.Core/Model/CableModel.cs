using System.Collections.Immutable;

namespace CableFit.Core.Model;

internal enum RootType
{
    Joint,
    Clamped,
    Pinned,

    /// <summary>Clamped to a rotor that turns freely.</summary>
    Hub,
}

/// <summary>Where the markers are: evenly spaced with the last on the tip, or at given distances from the root.</summary>
internal sealed record MarkerLayout(int Count, double[]? At = null)
{
    public double[] Distances(double length) => At ?? Numbers.Generate(Count, i => length * (i + 1) / Count);

    /// <summary>Each distance as a share of the last marker's.</summary>
    public double[] Shares()
    {
        double[] distances = Distances(1);
        return Array.ConvertAll(distances, distance => distance / distances[^1]);
    }
}

/// <summary>A cable as its user describes it: a structure, and values by key.</summary>
internal sealed record CableModel(int LinkCount, RootType Root, MarkerLayout? Markers)
{
    public const double StandardGravity = 9.81;

    /// <summary>Unequal rigid links instead of the uniform cable.</summary>
    public Link[]? RigidLinks { get; init; }

    public int Dimensions { get; init; } = 2;

    public Ends Ends { get; init; } = Ends.Plain;

    /// <summary>Whether, in a fit, the root moves as its marker did.</summary>
    public bool FollowsRoot { get; init; }

    /// <summary>Likewise.</summary>
    public bool FollowsFarEnd { get; init; }

    public Current Current { get; init; } = Current.Still;

    public ImmutableDictionary<Parameter, double[]> Values { get; private init; } = [];

    public double Length => RigidLinks?.Sum(link => link.Length) ?? Value(Parameter.Length);

    /// <summary>The distance along the cable to the last marker.</summary>
    public double Reach => Markers!.Distances(Length)[^1];

    public double CableMass =>
        RigidLinks?.Sum(link => link.Mass) ?? Value(Parameter.Mass, Value(Parameter.MassPerLength) * Length);

    public double TotalMass => CableMass + Value(Parameter.TipMass);

    /// <summary>Whether the same cable can be described with another number of links.</summary>
    public bool IsDivisible =>
        RigidLinks is null && JointKeys.Both.All(keys => Has(keys.Bending) && !Has(keys.PerJoint));

    public bool IsDriven => Ends.IsDriven || FollowsRoot || FollowsFarEnd;

    public bool IsRootDriven => Ends.RootDrive is not null || FollowsRoot;

    /// <summary>Whether it is let go and swings from a fixed root with nothing else on it, so that it keeps the time of its lowest mode.</summary>
    public bool SwingsFreely =>
        !IsDriven
        && !Ends.IsHeld
        && !Ends.IsLoaded
        && Root != RootType.Hub
        && Dimensions == 2
        && !Has(Parameter.Density);

    /// <summary>Whether it hangs about straight down, and so shows which way down is.</summary>
    public bool HangsStraight =>
        Value(Parameter.Gravity, StandardGravity) > 0
        && Value(Parameter.RootAngle) == 0
        && !Ends.IsHeld
        && !Ends.IsLoaded
        && !Has(Parameter.Density)
        && !(Markers?.At?[0] < 0);

    public bool Has(Parameter parameter) => Values.ContainsKey(parameter);

    public double Value(Parameter parameter, double otherwise = 0) =>
        Values.TryGetValue(parameter, out double[]? values) ? values[0] : otherwise;

    public CableModel With(Parameter parameter, params double[] values) =>
        this with
        {
            Values = Values.SetItem(parameter, values),
        };

    public CableModel Without(params IEnumerable<Parameter> keys) => this with { Values = Values.RemoveRange(keys) };

    /// <summary>With some value for each of these keys, to ask what it would then use or lack.</summary>
    public CableModel Filled(IEnumerable<Parameter> keys) => keys.Aggregate(this, (model, key) => model.With(key, 1));

    /// <summary>With every joint constant of one kind so many times as large.</summary>
    public CableModel Scaled(JointKeys keys, double factor) =>
        Values
            .Keys.Where(keys.Contains)
            .Aggregate(this, (model, key) => model.With(key, Array.ConvertAll(Values[key], value => factor * value)));

    /// <summary>Whether the key's value reaches the rig, or is overridden or meaningless in this model.</summary>
    public bool Uses(Parameter parameter)
    {
        if (parameter == Parameter.Length || parameter == Parameter.Mass || parameter == Parameter.MassPerLength)
            return RigidLinks is null;
        if (Array.Find(JointKeys.Both, keys => keys.Contains(parameter)) is not { } kind)
            return Lack(parameter) is null;
        return parameter == kind.PerJoint
            || (parameter == kind.Root && Root == RootType.Hub)
            || (
                !Has(kind.PerJoint)
                && (
                    parameter == kind.Root
                    || LinkCount > 1
                    || Root == RootType.Hub
                    || (Root != RootType.Pinned && !Has(kind.Root))
                )
            );
    }

    /// <summary>What a key needs, and this model lacks, to have any effect; null if nothing.</summary>
    public string? Lack(Parameter parameter)
    {
        bool Is(params ReadOnlySpan<Parameter> some) => some.Contains(parameter);
        return parameter.IsSpatial && Dimensions == 2 ? "environment.dimensions = 3"
            : Is(Parameter.RootFriction) && Dimensions == 3 ? "environment.dimensions = 2"
            : Is(Parameter.FrictionMoment) && Value(parameter, 1) > 0 && Value(Parameter.StickStiffness) == 0
                ? $"{Parameter.StickStiffness.Key} above 0"
            : Is(Parameter.StickStiffness) && Value(parameter, 1) > 0 && !Has(Parameter.FrictionMoment)
                ? Parameter.FrictionMoment.Key
            : Is(Parameter.LoadOffset) && Value(parameter, 1) > 0 && !Has(Parameter.TipMass) ? Parameter.TipMass.Key
            : Is(Parameter.RootAzimuth) && Has(Parameter.RestCurvature) ? null
            : Is(Parameter.RootInertia) && Root != RootType.Hub ? "root.type = \"hub\""
            : Is(Parameter.FarPlace) && (!Ends.IsHeld || Ends.FarDrive is not null || FollowsFarEnd)
                ? "a far_end.type that is pinned or clamped, with no path or follow"
            : Dimensions == 3
            && (
                Is(Parameter.RootAngle, Parameter.RootAzimuth)
                    ? IsRootGripped
                    : Is(Parameter.FarAngle, Parameter.FarAzimuth) && IsFarEndGripped
            )
                ? "an end with no marker on its grip, which in 3D alone gives that end's direction"
            : Is(Parameter.FarAngle, Parameter.FarAzimuth) && Ends.Far != FarEnd.Clamped ? "far_end.type = \"clamped\""
            : Is(
                Parameter.DragCoefficient,
                Parameter.AddedMassCoefficient,
                Parameter.LoadVolume,
                Parameter.LoadDragArea
            ) && !Has(Parameter.Density)
                ? Parameter.Density.Key
            : Is(Parameter.TwistStiffness, Parameter.TwistDamping, Parameter.Density) && !Has(Parameter.Diameter)
                ? Parameter.Diameter.Key
            : null;
    }

    private bool IsRootGripped => Ends.RootDrive?.Grip is not null || (FollowsRoot && Markers?.At?[0] < 0);

    private bool IsFarEndGripped =>
        Ends.FarDrive?.Grip is not null || (FollowsFarEnd && Markers?.At?[^1] > 1.0001 * Length);

    public Rig ToRig() => new RigMaker(this).Make();

    /// <summary>Each joint's, without a hub's own.</summary>
    public double[] JointConstants(JointKeys keys) => new RigMaker(this).JointConstants(keys);
}
