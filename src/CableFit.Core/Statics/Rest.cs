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

    /// <summary>As the cable hangs by itself, from one end or between both.</summary>
    public static ChainState Hanging(Rig rig) =>
        rig.Ends.IsHeld ? Held(rig, rig.FarPlace) : Find(rig, null, (flat, _) => Equilibrium.Hanging(flat));

    /// <summary>With the tip held by a pin, or by the rig's own clamp.</summary>
    /// <param name="rig">To be held.</param>
    /// <param name="tip">Where.</param>
    /// <param name="near">As <see cref="Start.Near"/>.</param>
    public static ChainState Held(Rig rig, Point tip, double[]? near = null) =>
        Find(rig, tip, (flat, place) => Equilibrium.Held(flat, place, rig.Dimensions == 2 ? near : null));

    /// <summary>The links hanging between the root and the tip under their weight alone.</summary>
    public static double[] Catenary(Rig rig, Point tip)
    {
        var plane = VerticalPlane.Of(rig, tip);
        return plane.Turned(rig, LinkCatenary.Angles(plane.Flattened(rig), plane.Flattened(tip)));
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
        var plane = VerticalPlane.Of(rig, tip ?? default);
        Rig flat = plane.Flattened(rig);

        // Friction builds up only as the cable is taken aside from where it hangs.
        bool buildsFriction = rig.HasFriction && (rig.Pluck.Force != default || (tip is not null && !rig.Ends.IsHeld));
        Rig WithFrictionOrigin(Rig held) =>
            buildsFriction ? held with { BentFrom = Hanging(held with { Pluck = default }).Angles } : held;
        double[] pose = plane.Turned(rig, inPlane(WithFrictionOrigin(flat), plane.Flattened(tip ?? default)));
        bool isPlanar = rig.Dimensions == 2 || plane.Holds(rig, tip ?? default);
        if ((isPlanar && rig.Fluid.Current.IsStill) || (tip is { } taut && LinkCatenary.IsTaut(rig, taut)))
            return ChainState.AtRest(pose);
        Rig settling = WithFrictionOrigin(rig);
        if (tip is { } place && !rig.Ends.IsHeld)
            settling = settling with { Ends = rig.Ends with { Far = FarEnd.Pinned }, FarPlace = place };
        return Settling.From(settling, pose);
    }
}
