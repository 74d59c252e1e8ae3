namespace CableFit.Core.Statics;

/// <summary>Poses at rest, for any rig whose ends are still.</summary>
/// <remarks>
/// Each is first found in one vertical plane, where the energy shows which pose is stable. That is the answer unless
/// there is a current or something pulls out of the plane, and then it is where <see cref="Settling"/> begins.
/// </remarks>
internal static class Rest
{
    // Of the length. With less slack than this the tension is set by how the cable stretches, which the model leaves out.
    private const double LeastSlack = 1e-6;

    private const int FewestSpanLinks = 3;

    public static void RequireSlack(Rig rig, Point farEnd)
    {
        if (rig.Links.Count(link => link.Length > 0) < FewestSpanLinks)
            throw new InputException(
                Invariant(
                    $"a cable that is held at both ends needs at least {FewestSpanLinks} links to move at all. Raise cable.links."
                )
            );
        if (!(farEnd.Length < (1 - LeastSlack) * rig.Length))
            throw new InputException(
                Invariant(
                    $"the far end (far_end.at, or its path) is {farEnd.Length:G7} m from the root, and cable.length is {rig.Length:G7} m, so the span is {(farEnd.Length > (1 + LeastSlack) * rig.Length ? "out of reach, beyond taut" : "taut")}. A taut cable that cannot stretch has no determined tension. Give the length along the sagging cable, or move the ends closer."
                )
            );
    }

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

    /// <summary>The pull in some direction that moves one point so far that way. The point is free to give across it.</summary>
    public static Pluck PluckFor(Rig rig, double at, Point aside)
    {
        Point rest = rig.Positions(Hanging(rig).Angles, [at])[0];
        Pluck Pull(double logForce) => new(at, Math.Exp(logForce) * ForceScale(rig) * aside.Unit);
        double Excess(double logForce) =>
            (rig.Positions(Hanging(rig with { Pluck = Pull(logForce) }).Angles, [at])[0] - rest).Dot(aside.Unit)
            - aside.Length;

        // Bisection, since a slack span may snap through.
        var (low, high) = (-25.0, 0.0);
        for (; Excess(high) < 0; (low, high) = (high, high + 2))
        {
            if (high > 8)
                throw new InputException(
                    Invariant(
                        $"start.pluck asks for {aside.Length:G4} m, but the cable cannot stretch and gives only {aside.Length + Excess(high):G4} m that way. Pluck it less far."
                    )
                );
        }
        while (high - low > 1e-9)
            (low, high) = Excess((low + high) / 2) < 0 ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return Pull(high);
    }

    /// <summary>About the force that moves the cable by a good part of its length.</summary>
    public static double ForceScale(Rig rig) =>
        rig.Gravity * rig.Mass
        + rig.Ends.Force.Steady.Length
        + rig.Drag * rig.Length * rig.Fluid.Current.Velocities.Max(velocity => velocity.LengthSquared)
        + (rig.Ends.IsHeld ? 50 : 3) * rig.Joints[^1].Stiffness * rig.Links[^1].Length / Numbers.Square(rig.Length);

    private static ChainState Find(Rig rig, Point? tip, Func<Rig, Point, double[]> inPlane)
    {
        double azimuth = AzimuthOf(rig, tip ?? default);
        Rig flat = Flattened(rig, azimuth);

        // Friction builds up only as the cable is taken aside from where it hangs.
        bool buildsFriction = rig.HasFriction && (rig.Pluck.Force != default || (tip is not null && !rig.Ends.IsHeld));
        Rig Unheld(Rig held) =>
            buildsFriction ? held with { BentFrom = Hanging(held with { Pluck = default }).Angles } : held;
        double[] pose = Turned(rig, inPlane(Unheld(flat), Flattened(tip ?? default, azimuth)), azimuth);
        bool isPlanar =
            rig.Dimensions == 2
            || (
                Sideways(rig, tip ?? default)
                    .All(vector => Math.Abs(vector.Dot(Lean.AxisAt(azimuth))) <= 1e-13 * vector.Length)
                && rig.Ends.Couple.Steady == default
            );
        if ((isPlanar && rig.Fluid.Current.IsStill) || (tip is { } taut && LinkCatenary.IsTaut(rig, taut)))
            return ChainState.AtRest(pose);
        rig = Unheld(rig);
        return Settling.From(
            tip is { } place && !rig.Ends.IsHeld
                ? rig with
                {
                    Ends = rig.Ends with { Far = FarEnd.Pinned },
                    FarPlace = place,
                }
                : rig,
            pose
        );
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
            CurlAxis(rig).Cross(rig.Joints[0].RestDirection),
        ];

    private static Point CurlAxis(Rig rig) => rig.CurlFrame.AxisAt(rig.Joints[0].RestDirection);

    private static double AzimuthOf(Rig rig, Point tip) =>
        rig.Dimensions == 2
            ? 0
            : Lean.Of(
                Sideways(rig, tip)
                    .FirstOrDefault(vector => double.Hypot(vector.X, vector.Z) > 1e-12 * vector.Length, new Point(1, 0))
            ).Azimuth;

    private static Point Flattened(Point vector, double azimuth) =>
        new(vector.X * Math.Cos(azimuth) + vector.Z * Math.Sin(azimuth), vector.Y);

    private static Rig Flattened(Rig rig, double azimuth)
    {
        if (rig.Dimensions == 2)
            return rig;
        double share = CurlAxis(rig).Dot(Lean.AxisAt(azimuth));
        Joint Flat(Joint joint, double angle, int side) =>
            joint with
            {
                RestAngle = angle + side * share * joint.Curl,
                Azimuth = 0,
                Curl = 0,
            };
        double AngleOf(Joint end) => Flattened(end.RestDirection, azimuth).Angle;
        return rig with
        {
            Dimensions = 2,
            Joints = [.. rig.Joints.Select((joint, i) => Flat(joint, i == 0 ? AngleOf(joint) : 0, side: 1))],
            FarJoint = Flat(rig.FarJoint, AngleOf(rig.FarJoint), side: -1),
            FarPlace = Flattened(rig.FarPlace, azimuth),
            CurlFrame = default,
            Ends = new Ends { Far = rig.Ends.Far, Force = Schedule.Always(Flattened(rig.Ends.Force.Steady, azimuth)) },
            Pluck = rig.Pluck with { Force = Flattened(rig.Pluck.Force, azimuth) },
        };
    }

    private static double[] Turned(Rig rig, double[] planar, double azimuth) =>
        rig.Dimensions == 2 ? planar : rig.AnglesOf(Array.ConvertAll(planar, angle => Lean.Towards(angle, azimuth)));
}
