using CableFit.Core.Dynamics;

namespace CableFit.Core.Statics;

/// <summary>The pose and speed that a start gives a rig.</summary>
internal static class StartPose
{
    // Of the length. A cable whose tip is nearer than this to its full reach is straight.
    private const double StraightShare = 1e-9;

    // Of the tip's speed: what rounding a typed velocity may leave along a straight cable.
    private const double AlongShare = 1e-3;

    /// <param name="start">How the swing begins.</param>
    /// <param name="rig">To be started.</param>
    /// <param name="time">Of the start, among the rows.</param>
    public static Trial ToTrial(this Start start, Rig rig, double time = 0) =>
        new(rig, start.Pose(rig), time) { Clock = start.Clock };

    /// <summary>The same start, with a pluck stated as the force that it takes on this rig.</summary>
    public static Start ByForce(this Start start, Rig rig)
    {
        if (start.PluckedBy is not { } aside)
            return start;
        return start with { Pluck = Rest.PluckFor(rig.FrozenAt(start.Clock), start.Pluck.At, aside), PluckedBy = null };
    }

    public static ChainState Pose(this Start start, Rig rig)
    {
        Rig still = rig.FrozenAt(start.Clock);
        if (still.Ends.IsHeld)
            Slack.Require(still, still.FarPlace);
        Point tip = still.Ends.IsHeld ? still.FarPlace : start.Tip;
        ChainState state = start.Shape switch
        {
            StartShape.Hanging => Rest.Hanging(still),
            StartShape.Plucked => Rest.Hanging(still with { Pluck = start.ByForce(rig).Pluck }),
            StartShape.Catenary => ChainState.AtRest(Rest.Catenary(still, tip)),
            StartShape.Settled => Rest.Held(still, tip, start.Near),
            StartShape.Straight => ChainState.AtRest(rig.AnglesOf([.. Enumerable.Repeat(Lean.Of(tip), rig.Count)])),
            _ => start.Given ?? throw new ArgumentNullException(nameof(start)),
        };
        if (rig.HasFriction && (start.IsHeld || start.Shape == StartShape.Plucked))
            state = state with { Frictions = HeldFriction.Of(still, Rest.Hanging(still).Angles, state.Angles) };
        if (still.Ends.IsHeld)
            return OnFarSupport(start, rig, state, tip);
        return start.TipVelocity == default
            ? state
            : state with
            {
                Rates = ThrownRates(rig, state.Angles, start.TipVelocity),
            };
    }

    private static ChainState OnFarSupport(Start start, Rig rig, ChainState state, Point support)
    {
        double[] angles = TipPin.Project(rig, state.Angles, support)
            ?? throw new RefusalException(new StartMissesFarEnd());
        double[]? twists = start.Twist != 0 && rig.HoldsTwist ? Twisted(rig, state.Twists, start.Twist) : state.Twists;
        Point velocity = rig.FarAt(start.Clock).Velocity - rig.RootAt(start.Clock).Velocity;
        return TipPin.Moving(rig, state with { Angles = angles, Twists = twists }, velocity);
    }

    // Each joint takes as much more twist as gives them all the same torque.
    private static double[] Twisted(Rig rig, double[]? twists, double whole)
    {
        double[] compliances = [.. rig.Joints.Append(rig.FarJoint).Select(joint => 1 / joint.TwistStiffness)];
        double torque = whole / compliances.Sum();
        return Numbers.Generate(compliances.Length, i => torque * compliances[i] + (twists?[i] ?? 0));
    }

    // As one body about the root, and bending only as far as that leaves some of the velocity over.
    private static double[] ThrownRates(Rig rig, double[] angles, Point velocity)
    {
        Point tip = rig.Nodes(angles)[^1];
        Point turning = tip.Cross(velocity) / Math.Max(tip.LengthSquared, Numbers.Tiny);
        Point[] directions = rig.Directions(angles);
        double[] rates = rig.AnglesOf(
            Numbers.Generate(rig.Count, i => rig.LeanOf(angles, i).RatesFor(turning.Cross(directions[i])))
        );
        if (tip.Length < (1 - StraightShare) * rig.Length)
            return TipPin.Moving(rig, new ChainState(angles, rates), velocity).Rates;
        if (Math.Abs(velocity.Dot(tip.Unit)) > AlongShare * velocity.Length)
            throw new RefusalException(new VelocityAlongCable());
        return rates;
    }
}
