using System.Collections.Immutable;

namespace CableFit.Core.Model;

internal enum RootType
{
    Joint,
    Clamped,
    Pinned,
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

    // Several massless links have a singular mass matrix. This share of the tip's mass moves no frequency by a millionth.
    private const double LightestCable = 1e-6;

    /// <summary>Unequal rigid links instead of the uniform cable.</summary>
    public Link[]? RigidLinks { get; init; }

    public ImmutableDictionary<Parameter, double[]> Values { get; private init; } = [];

    public double Length => RigidLinks?.Sum(link => link.Length) ?? Value(Parameter.Length);

    public double CableMass => RigidLinks?.Sum(link => link.Mass) ?? Value(Parameter.Mass, Value(Parameter.MassPerLength) * Length);

    public double TotalMass => CableMass + Value(Parameter.TipMass);

    /// <summary>Whether the same cable can be described with another number of links.</summary>
    public bool IsDivisible => RigidLinks is null && JointKeys.Both.All(keys => Has(keys.Bending) && !Has(keys.PerJoint));

    /// <summary>Whether it hangs about straight down, and so shows which way down is.</summary>
    public bool HangsStraight => Value(Parameter.Gravity, StandardGravity) > 0 && Value(Parameter.RootAngle) == 0;

    public bool Has(Parameter parameter) => Values.ContainsKey(parameter);

    public double Value(Parameter parameter, double otherwise = 0) => Values.TryGetValue(parameter, out double[]? values) ? values[0] : otherwise;

    public CableModel With(Parameter parameter, params double[] values) => this with { Values = Values.SetItem(parameter, values) };

    public CableModel Without(Parameter parameter) => this with { Values = Values.Remove(parameter) };

    /// <summary>With every joint constant of one kind so many times as large.</summary>
    public CableModel Scaled(JointKeys keys, double factor) =>
        Values.Keys.Where(keys.Contains).Aggregate(this, (model, key) => model.With(key, Array.ConvertAll(Values[key], value => factor * value)));

    /// <summary>Whether the key's value reaches the rig, or is overridden or meaningless in this model.</summary>
    public bool Uses(Parameter parameter)
    {
        if (parameter == Parameter.Length || parameter == Parameter.Mass || parameter == Parameter.MassPerLength)
            return RigidLinks is null;
        if (Array.Find(JointKeys.Both, keys => keys.Contains(parameter)) is not { } kind || parameter == kind.PerJoint)
            return true;
        return !Has(kind.PerJoint) && (parameter == kind.Root || LinkCount > 1 || (Root != RootType.Pinned && !Has(kind.Root)));
    }

    public Rig ToRig()
    {
        Link[] links = RigidLinks ?? UniformLinks();
        double[] stiffness = JointConstants(JointKeys.Stiffness, links),
            damping = JointConstants(JointKeys.Damping, links);
        double[] rest = RestAngles(links);
        double reached = 0;
        return new Rig(
            links,
            Numbers.Generate(links.Length, i => new Joint(stiffness[i], damping[i], rest[i])),
            Value(Parameter.TipMass),
            Value(Parameter.Gravity, StandardGravity),
            Value(Parameter.Drag),
            Markers?.Distances(Length) ?? Array.ConvertAll(links, link => reached += link.Length)
        );
    }

    public double[] JointConstants(JointKeys keys) => JointConstants(keys, RigidLinks ?? UniformLinks());

    private Link[] UniformLinks()
    {
        double mass = LinkCount == 1 ? CableMass : Math.Max(CableMass, LightestCable * Value(Parameter.TipMass));
        return [.. Enumerable.Repeat(Link.Rod(Length / LinkCount, mass / LinkCount), LinkCount)];
    }

    private double[] JointConstants(JointKeys keys, Link[] links)
    {
        if (Values.TryGetValue(keys.PerJoint, out double[]? given))
            return given;
        double bending = Value(keys.Bending);
        double rootShare = Root switch
        {
            RootType.Pinned => 0,
            RootType.Clamped => 2,
            _ => 1,
        };
        return Numbers.Generate(links.Length, i =>
            i == 0 ? Value(keys.Root, rootShare * bending / links[0].Length) : 2 * bending / (links[i - 1].Length + links[i].Length)
        );
    }

    // A joint gathers the curvature from the middle of one link to the middle of the next.
    private double[] RestAngles(Link[] links)
    {
        var angles = new double[links.Length];
        if (Values.TryGetValue(Parameter.RestCurvature, out double[]? curvatures))
        {
            double[] places = Numbers.Spaced(0, Length, curvatures.Length);
            double joint = 0,
                from = 0;
            for (int i = 0; i < links.Length; i++)
            {
                double to = joint + links[i].Length / 2;
                angles[i] = (to - from) * Numbers.Interpolate(places, curvatures, (from + to) / 2);
                (joint, from) = (joint + links[i].Length, to);
            }
        }
        angles[0] += Value(Parameter.RootAngle);
        return angles;
    }
}
