namespace CableFit.Core.Statics;

/// <summary>Poses at rest, for any rig whose ends are still.</summary>
/// <remarks>
/// Each is first found in one vertical plane, where the energy shows which pose is stable. That is the answer unless
/// there is a current or something pulls out of the plane, and then it is where <see cref="Settling"/> begins.
/// </remarks>
internal static class Rest
{
    // A pluck's force, as the logarithm of its ratio to the rig's scale: one that moves nothing, one at which the
    // cable is as good as taut, the step between the tries, and the precision of the answer.
    private const double LeastLogForce = -25,
        MostLogForce = 8,
        LogForceStep = 2,
        LogForcePrecision = 1e-9;

    // Of a vector's length. A smaller part out of a plane, or off the vertical, is rounding.
    private const double InPlaneShare = 1e-13,
        VerticalShare = 1e-12;

    /// <summary>As the cable hangs by itself, from one end or between both.</summary>
    public static ChainState Hanging(Rig rig) =>
        rig.Ends.IsHeld ? Held(rig, rig.FarPlace) : Find(rig, null, (flat, _) => Equilibrium.Hanging(flat));

    /// <summary>With the tip held by a pin, or by the rig's own clamp.</summary>
    public static ChainState Held(Rig rig, Point tip) => Find(rig, tip, Equilibrium.Held);

    /// <summary>The links hanging between the root and the tip under their weight alone.</summary>
    public static double[] Catenary(Rig rig, Point tip)
    {
        double azimuth = AzimuthOf(rig, tip);
        return Turned(rig, LinkCatenary.Angles(Flattened(rig, azimuth), Flattened(tip, azimuth)), azimuth);
    }

    /// <summary>
    /// The pull in some direction that moves one point so far that way. The point is free to give across it.
    /// </summary>
    public static Pluck PluckFor(Rig rig, double at, Point aside)
    {
        Point rest = rig.Positions(Hanging(rig).Angles, [at])[0];
        Pluck Pull(double logForce) => new(at, Math.Exp(logForce) * rig.ForceScale * aside.Unit);
        double Excess(double logForce) =>
            (rig.Positions(Hanging(rig with { Pluck = Pull(logForce) }).Angles, [at])[0] - rest).Dot(aside.Unit)
            - aside.Length;

        // Bisection, since a slack span may snap through.
        var bracket = new Interval(LeastLogForce, 0);
        while (Excess(bracket.High) < 0)
        {
            if (bracket.High > MostLogForce)
                throw new RefusalException(new PluckTooFar(aside.Length, aside.Length + Excess(bracket.High)));
            bracket = new Interval(bracket.High, bracket.High + LogForceStep);
        }
        return Pull(RisingRoot.Bisect(Excess, bracket, LogForcePrecision).High);
    }

    private static ChainState Find(Rig rig, Point? tip, Func<Rig, Point, double[]> inPlane)
    {
        double azimuth = AzimuthOf(rig, tip ?? default);
        Rig flat = Flattened(rig, azimuth);

        // Friction builds up only as the cable is taken aside from where it hangs.
        bool buildsFriction = rig.HasFriction && (rig.Pluck.Force != default || (tip is not null && !rig.Ends.IsHeld));
        Rig WithFrictionOrigin(Rig held) =>
            buildsFriction ? held with { BentFrom = Hanging(held with { Pluck = default }).Angles } : held;
        double[] pose = Turned(rig, inPlane(WithFrictionOrigin(flat), Flattened(tip ?? default, azimuth)), azimuth);
        bool isPlanar = rig.Dimensions == 2 || IsPlanar(rig, tip ?? default, azimuth);
        if ((isPlanar && rig.Fluid.Current.IsStill) || (tip is { } taut && LinkCatenary.IsTaut(rig, taut)))
            return ChainState.AtRest(pose);
        Rig settling = WithFrictionOrigin(rig);
        if (tip is { } place && !rig.Ends.IsHeld)
            settling = settling with { Ends = rig.Ends with { Far = FarEnd.Pinned }, FarPlace = place };
        return Settling.From(settling, pose);
    }

    private static bool IsPlanar(Rig rig, Point tip, double azimuth)
    {
        bool IsInPlane(Point vector) => Math.Abs(vector.Dot(Lean.AxisAt(azimuth))) <= InPlaneShare * vector.Length;
        return Sideways(rig, tip).All(IsInPlane) && rig.Ends.Couple.Steady == default;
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

    private static double AzimuthOf(Rig rig, Point tip)
    {
        static bool IsOffVertical(Point vector) => double.Hypot(vector.X, vector.Z) > VerticalShare * vector.Length;
        return rig.Dimensions == 2
            ? 0
            : Lean.Of(Sideways(rig, tip).FirstOrDefault(IsOffVertical, new Point(1, 0))).Azimuth;
    }

    private static Point Flattened(Point vector, double azimuth) =>
        new(vector.X * Math.Cos(azimuth) + vector.Z * Math.Sin(azimuth), vector.Y);

    private static Rig Flattened(Rig rig, double azimuth)
    {
        if (rig.Dimensions == 2)
            return rig;
        double share = RestBendAxis(rig).Dot(Lean.AxisAt(azimuth));
        Joint Flat(Joint joint, double angle, int side) =>
            joint with
            {
                RestAngle = angle + side * share * joint.RestBend,
                Azimuth = 0,
                RestBend = 0,
            };
        double AngleOf(Joint end) => Flattened(end.RestDirection, azimuth).Angle;
        return rig with
        {
            Dimensions = 2,
            Joints = [.. rig.Joints.Select((joint, i) => Flat(joint, i == 0 ? AngleOf(joint) : 0, side: 1))],
            FarJoint = Flat(rig.FarJoint, AngleOf(rig.FarJoint), side: -1),
            FarPlace = Flattened(rig.FarPlace, azimuth),
            RestBendFrame = default,
            Ends = new Ends { Far = rig.Ends.Far, Force = Schedule.Always(Flattened(rig.Ends.Force.Steady, azimuth)) },
            Pluck = rig.Pluck with { Force = Flattened(rig.Pluck.Force, azimuth) },
        };
    }

    private static double[] Turned(Rig rig, double[] planar, double azimuth) =>
        rig.Dimensions == 2 ? planar : rig.AnglesOf(Array.ConvertAll(planar, angle => Lean.Towards(angle, azimuth)));
}
