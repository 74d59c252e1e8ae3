using System.Collections.Immutable;

namespace CableFit.Mechanisms.Parts;

/// <summary>
/// A rigid body. Its centre, inertia and points are given in some frame, which is the world's unless it is an arm's.
/// </summary>
internal sealed record Body(string Name, Pose Frame);

/// <summary>A place on a body, in the world's axes at the given pose.</summary>
internal sealed record BodyPoint(int Body, Point At)
{
    /// <summary>What its x, y and perhaps z are forced to be; none if it is free.</summary>
    public Law[] Path { get; init; } = [];
}

/// <summary>A spring, a damper and an actuator side by side, along the line between two points.</summary>
/// <param name="From">One end.</param>
/// <param name="To">The other.</param>
/// <param name="Pull">The actuator's; null if there is none.</param>
internal sealed record LineSpring(BodyPoint From, BodyPoint To, Law? Pull);

/// <summary>What a law of an effort may read.</summary>
internal enum Measure
{
    JointCoordinate,
    JointRate,
    SpringLength,
    SpringRate,
}

/// <summary>Rigid bodies and their joints as the user describes them: a structure, and values by key.</summary>
/// <remarks>Every coordinate counts from the pose in which they are given.</remarks>
internal sealed record Mechanism(Body[] Bodies, Pair[] Joints, BodyPoint[] Points, LineSpring[] Springs)
{
    /// <summary>In the place of a body's number.</summary>
    public const int Ground = -1;

    /// <summary>One list for each of <see cref="MechanismParameter.All"/>, and gravity.</summary>
    public ImmutableDictionary<Parameter, double[]> Values { get; init; } = [];

    public double Gravity => Values[Parameter.Gravity][0];

    public double Mass => Values[MechanismParameter.Mass].Sum();

    /// <summary>Whether a motor or a path acts on it, so that its start lies on their clock.</summary>
    public bool IsForced => Laws.Any() || Joints.Any(joint => joint.Control is not null);

    /// <summary>The times at which some law jumps, ascending.</summary>
    public double[] Corners => [.. Laws.SelectMany(law => law.Corners).Distinct().Order()];

    public bool HasFriction =>
        Values[MechanismParameter.Turning.Friction]
            .Concat(Values[MechanismParameter.Sliding.Friction])
            .Any(limit => limit > 0);

    public int Measures => 2 * (Joints.Length + Springs.Length);

    /// <summary>With nothing that moves it but gravity and its springs.</summary>
    public Mechanism Unforced =>
        this with
        {
            Joints = Array.ConvertAll(Joints, joint => joint with { Drive = null, Effort = null, Control = null }),
            Points = Array.ConvertAll(Points, point => point with { Path = [] }),
            Springs = Array.ConvertAll(Springs, spring => spring with { Pull = null }),
        };

    private IEnumerable<Law> Laws =>
        Joints
            .SelectMany(joint => new[] { joint.Drive, joint.Effort, joint.Control?.Target })
            .Concat(Points.SelectMany(point => point.Path))
            .Concat(Springs.Select(spring => spring.Pull))
            .OfType<Law>();

    /// <summary>The place of a joint's or a spring's measure among all of them.</summary>
    public static int MeasureOf(Measure measure, int entry, int joints) =>
        measure switch
        {
            Measure.JointCoordinate => 2 * entry,
            Measure.JointRate => 2 * entry + 1,
            Measure.SpringLength => 2 * (joints + entry),
            _ => 2 * (joints + entry) + 1,
        };

    public double Value(Parameter parameter, int entry) => Values[parameter][entry];

    public Point Vector(Parameter parameter, int entry) => Point.Of(Values[parameter].AsSpan(3 * entry, 3));

    /// <summary>In the world's axes at the given pose.</summary>
    public Point CenterOf(int body) => Bodies[body].Frame * Vector(MechanismParameter.Center, body);

    /// <summary>The same, about that centre.</summary>
    public Inertia InertiaOf(int body) =>
        new Inertia(
            Value(MechanismParameter.Mass, body),
            default,
            Vector(MechanismParameter.Moments, body),
            Vector(MechanismParameter.Products, body)
        ).Placed(Bodies[body].Frame.Turn, default);

    /// <summary>With one number of a key's list changed.</summary>
    public Mechanism With(Parameter parameter, int index, double value)
    {
        double[] values = [.. Values[parameter]];
        values[index] = value;
        Mechanism changed = this with { Values = Values.SetItem(parameter, values) };
        int entry = index / parameter.Width;
        if (parameter == MechanismParameter.JointPlace)
            return changed with
            {
                Joints = Replaced(Joints, entry, Joints[entry] with { At = changed.Vector(parameter, entry) }),
            };
        if (parameter != MechanismParameter.PointPlace)
            return changed;
        Pose frame = Bodies.ElementAtOrDefault(Points[entry].Body)?.Frame ?? Pose.None;
        return changed with
        {
            Points = Replaced(Points, entry, Points[entry] with { At = frame * changed.Vector(parameter, entry) }),
        };
    }

    /// <summary>With every spring and every damper multiplied.</summary>
    public Mechanism Scaled(double stiffness, double damping)
    {
        var (turning, sliding) = (MechanismParameter.Turning, MechanismParameter.Sliding);
        IEnumerable<KeyValuePair<Parameter, double[]>> Times(double factor, params Parameter[] keys) =>
            keys.Select(key => KeyValuePair.Create(key, Array.ConvertAll(Values[key], value => factor * value)));
        return this with
        {
            Values = Values
                .SetItems(Times(stiffness, turning.Stiffness, sliding.Stiffness, MechanismParameter.SpringStiffness))
                .SetItems(Times(damping, turning.Damping, sliding.Damping, MechanismParameter.SpringDamping)),
        };
    }

    private static T[] Replaced<T>(T[] items, int index, T item) => [.. items[..index], item, .. items[(index + 1)..]];
}
