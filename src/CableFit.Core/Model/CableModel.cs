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

/// <summary>
/// Where the markers are: evenly spaced with the last on the tip, or at given distances from the root.
/// </summary>
internal sealed record MarkerLayout(int Count, double[]? At = null)
{
    /// <summary>Of the length. A marker that misses the tip by no more than this is on it, but for rounding.</summary>
    public const double OnTipShare = 1e-4;

    /// <summary>Of the length. A marker beyond this is near enough to the tip to say where that is.</summary>
    public const double NearTipShare = 0.999;

    /// <summary>Stands in until footage has shown how many there are. No footage has more.</summary>
    public static MarkerLayout Uncounted { get; } = new(Limits.VideoMarkers) { IsCounted = false };

    /// <summary>Enough points to show the first few modes. More would only measure the same line again.</summary>
    public static MarkerLayout OfBareCable { get; } = new(12);

    // Fewer links would show in the lowest modes of a swing.
    private const int FewestUsualLinks = 10;

    public bool IsCounted { get; private init; } = true;

    /// <summary>A whole number of links for each of the gaps that the markers cut a cable into.</summary>
    public static int UsualLinks(int gaps) => (FewestUsualLinks + gaps - 1) / gaps * gaps;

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

    /// <summary>Unequal rigid links instead of the uniform cable. Any values of theirs replace their own.</summary>
    public Link[]? RigidLinks
    {
        get => field is null ? null : [.. field.Select(WithValues)];
        init;
    }

    public int Dimensions { get; init; } = 2;

    public Ends Ends { get; init; } = Ends.Plain;

    /// <summary>Whether, in a fit, the root moves as its marker did.</summary>
    public bool FollowsRoot { get; init; }

    /// <summary>Whether, in a fit, the far end moves as its marker did.</summary>
    public bool FollowsFarEnd { get; init; }

    public Current Current { get; init; } = Current.Still;

    public ImmutableDictionary<Parameter, double[]> Values { get; private init; } = [];

    public double Length => RigidLinks?.Sum(link => link.Length) ?? Value(Parameter.Length);

    /// <summary>The distance along the cable to the last marker.</summary>
    public double MarkedLength => Markers!.Distances(Length)[^1];

    public double CableMass =>
        RigidLinks?.Sum(link => link.Mass) ?? Value(Parameter.Mass, Value(Parameter.MassPerLength) * Length);

    public double TotalMass => CableMass + Value(Parameter.TipMass);

    /// <summary>Whether the same cable can be described with another number of links.</summary>
    public bool IsDivisible =>
        RigidLinks is null && JointKeys.Both.All(keys => Has(keys.Bending) && !Has(keys.PerJoint));

    /// <summary>Whether there is friction within the cable.</summary>
    public bool HasFriction => Value(Parameter.FrictionMoment) > 0;

    public bool IsDriven => IsRootDriven || IsFarEndDriven;

    /// <summary>Whether a drive or a load sets it moving, so that its start lies on their clock.</summary>
    public bool IsForced => IsDriven || Ends.Onset is not null;

    public bool IsFarEndDriven => Ends.FarDrive is not null || FollowsFarEnd;

    public bool IsRootDriven => Ends.RootDrive is not null || FollowsRoot;

    /// <summary>
    /// Whether it is let go and swings from a fixed root with nothing else on it, so that it keeps the time of its
    /// lowest mode.
    /// </summary>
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

    /// <summary>The factor that takes a constant of a hub's motor through its gear. It is 1 for any other.</summary>
    public double Gearing(Parameter parameter)
    {
        double ratio = Value(Parameter.GearRatio, otherwise: 1);
        if (parameter == Parameter.RootInertia || parameter == Parameter.RootDamping)
            return ratio * ratio;
        return parameter == Parameter.RootFriction ? ratio : 1;
    }

    /// <summary>A value as the cable feels it.</summary>
    public double Geared(Parameter parameter) => Gearing(parameter) * Value(parameter);

    public CableModel With(Parameter parameter, params double[] values) =>
        this with
        {
            Values = Values.SetItem(parameter, values),
        };

    /// <summary>With its markers at these shares of its length, or of 1 m while that is not known.</summary>
    public CableModel WithMarkersAt(double[] shares)
    {
        double length = Length > 0 ? Length : 1;
        return this with
        {
            Markers = new MarkerLayout(shares.Length, Array.ConvertAll(shares, share => share * length)),
        };
    }

    public CableModel Without(params IEnumerable<Parameter> keys) => this with { Values = Values.RemoveRange(keys) };

    /// <summary>With some value for each of these keys, to ask what it would then use or lack.</summary>
    public CableModel Filled(IEnumerable<Parameter> keys) =>
        keys.Where(key => !key.IsPerEntry).Aggregate(this, (model, key) => model.With(key, 1));

    /// <summary>With every joint constant of one kind multiplied.</summary>
    public CableModel Scaled(JointKeys keys, double factor) =>
        Values
            .Keys.Where(keys.Contains)
            .Aggregate(this, (model, key) => model.With(key, Array.ConvertAll(Values[key], value => factor * value)));

    public Rig ToRig() => new RigMaker(this).Make();

    /// <summary>Each joint's, without a hub's own.</summary>
    public double[] JointConstants(JointKeys keys) => new RigMaker(this).JointConstants(keys);

    private Link WithValues(Link link, int index)
    {
        double Of(Parameter parameter, double own) => Values.GetValueOrDefault(parameter)?[index] ?? own;
        return new Link(
            link.Length,
            Of(Parameter.LinkMass, link.Mass),
            Of(Parameter.LinkCenter, link.Center),
            Of(Parameter.LinkInertia, link.Inertia)
        );
    }
}
