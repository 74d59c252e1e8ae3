using CableFit.Core.Dynamics;

namespace CableFit.Core.Statics;

/// <summary>A vertical plane through the root, in which a rig in space may be no more than a planar one.</summary>
internal readonly record struct VerticalPlane(double Azimuth)
{
    // Of a vector's length. A smaller part out of a plane, or off the vertical, is rounding.
    private const double InPlaneShare = 1e-13,
        VerticalShare = 1e-12;

    // A joint's axis comes from the small difference of two directions, and has fewer digits.
    private const double FrictionShare = 1e-8;

    private readonly Point across = new(Math.Cos(Azimuth), 0, Math.Sin(Azimuth));

    private Point Normal => new(-across.Z, 0, across.X);

    /// <summary>The one through a tip, or else through whatever pulls the rig aside.</summary>
    public static VerticalPlane Of(Rig rig, Point tip)
    {
        static bool IsOffVertical(Point vector) => double.Hypot(vector.X, vector.Z) > VerticalShare * vector.Length;
        return new(
            rig.Dimensions == 2 ? 0 : Lean.Of(Sideways(rig, tip).FirstOrDefault(IsOffVertical, new Point(1, 0))).Azimuth
        );
    }

    /// <summary>
    /// A trial in space as a planar one with the same motion; null if anything takes it out of its plane.
    /// </summary>
    public static (Trial Trial, VerticalPlane Plane)? Flattened(Trial trial)
    {
        var (rig, start) = (trial.Rig, trial.Start);
        if (rig.Dimensions == 2 || rig.Ends.IsDriven || rig.Ends.IsLoaded || !rig.Fluid.Current.IsStill)
            return null;
        Point tip = rig.Ends.IsHeld ? rig.FarPlace : rig.Nodes(start.Angles)[^1];
        VerticalPlane plane = Of(rig, tip);
        if (!plane.Holds(rig, tip) || !plane.Holds(rig, start))
            return null;
        Rig flat = plane.Flattened(rig);
        var state = new ChainState(plane.Flattened(rig, start.Angles), plane.Flattened(rig, start.Rates))
        {
            Frictions = start.Frictions?.Select(moment => moment.Dot(plane.Normal) * Point.Out).ToArray(),
        };

        // A planar joint counts whole turns, and one in space does not.
        bool isWound = Enumerable.Range(0, flat.Count).Any(joint => Math.Abs(flat.Bend(state.Angles, joint)) > Math.PI);
        return isWound ? null : (trial with { Rig = flat, Start = state }, plane);
    }

    /// <summary>Whether nothing pulls a rig at rest out of it, with its tip at some place.</summary>
    public bool Holds(Rig rig, Point tip) => Sideways(rig, tip).All(Holds) && rig.Ends.Couple.Steady == default;

    public Point Flattened(Point vector) => new(vector.Dot(across), vector.Y);

    public Rig Flattened(Rig rig)
    {
        if (rig.Dimensions == 2)
            return rig;
        double share = RestBendAxis(rig).Dot(Normal);
        Joint Flat(Joint joint, double angle, int side) =>
            joint with
            {
                RestAngle = angle + side * share * joint.RestBend,
                Azimuth = 0,
                RestBend = 0,
            };
        double rootAngle = Flattened(rig.Joints[0].RestDirection).Angle;
        Point force = Flattened(rig.Ends.Force.Steady);
        return rig with
        {
            Dimensions = 2,
            Joints = [.. rig.Joints.Select((joint, i) => Flat(joint, i == 0 ? rootAngle : 0, side: 1))],
            FarJoint = Flat(rig.FarJoint, Flattened(rig.FarJoint.RestDirection).Angle, side: -1),
            FarPlace = Flattened(rig.FarPlace),
            RestBendFrame = default,
            Gyration = 0,
            Ends = new Ends { Far = rig.Ends.Far, Force = Schedule.Always(force) },
            Pluck = rig.Pluck with { Force = Flattened(rig.Pluck.Force) },
        };
    }

    /// <summary>A rig's angles for a planar pose in it.</summary>
    public double[] Turned(Rig rig, double[] planar)
    {
        double azimuth = Azimuth;
        return rig.Dimensions == 2
            ? planar
            : rig.AnglesOf(Array.ConvertAll(planar, angle => Lean.Towards(angle, azimuth)));
    }

    /// <summary>Planar tracks in it, as tracks in space.</summary>
    public Tracks Turned(Tracks planar)
    {
        Point along = across;
        Point[] points = Array.ConvertAll(planar.Points, point => point.X * along + point.Y * Point.Up);
        return new Tracks(planar.Times, planar.Markers, points, dimensions: 3);
    }

    // What can pull a pose to one side, the most telling first.
    private static Point[] Sideways(Rig rig, Point tip) =>
        [
            tip,
            rig.Joints[0].RestDirection,
            rig.FarJoint.RestDirection,
            rig.Ends.Force.Steady,
            rig.Pluck.Force,
            .. rig.Fluid.Current.Velocities,
            RestBendAxis(rig).Cross(rig.Joints[0].RestDirection),
        ];

    private static Point RestBendAxis(Rig rig) => rig.RestBendFrame.AxisAt(rig.Joints[0].RestDirection);

    private static IEnumerable<Point> LevelParts(Rig rig, double[] angles) =>
        Enumerable
            .Range(0, rig.Count)
            .Select(link => rig.LeanOf(angles, link))
            .Select(lean => new Point(lean.X, 0, lean.Z));

    private bool Holds(Point vector) => Math.Abs(vector.Dot(Normal)) <= InPlaneShare * vector.Length;

    private bool Holds(Rig rig, ChainState state)
    {
        Point normal = Normal;
        bool IsAboutNormal(Point moment) => moment.Across(normal).Length <= FrictionShare * moment.Length;
        return LevelParts(rig, state.Angles).Concat(LevelParts(rig, state.Rates)).All(Holds)
            && (state.Frictions ?? []).All(IsAboutNormal)
            && (state.Twists ?? []).Concat(state.Spins ?? []).All(value => value == 0);
    }

    private double[] Flattened(Rig rig, double[] angles) => [.. LevelParts(rig, angles).Select(across.Dot)];
}
