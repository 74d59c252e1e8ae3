using CableFit.Core.Dynamics;
using CableFit.Core.Statics;

namespace CableFit.Core.Model;

internal enum StartShape
{
    /// <summary>At rest, as the cable hangs by itself.</summary>
    Hanging,
    Catenary,
    Settled,
    Straight,
    Angles,

    /// <summary>Estimated from a recording.</summary>
    Measured,

    /// <summary>At rest, with one point held aside.</summary>
    Plucked,
}

/// <summary>How a swing begins.</summary>
/// <param name="Shape">Its kind.</param>
/// <param name="Tip">From the root, for the held shapes.</param>
/// <param name="Given">For given angles.</param>
internal sealed record Start(StartShape Shape, Point Tip = default, ChainState? Given = null)
{
    /// <summary>For the held shapes.</summary>
    public Point TipVelocity { get; init; }

    public Pluck Pluck { get; init; }

    /// <summary>If present, the pluck's force is whatever moves its point this far that way.</summary>
    public Point? PluckedBy { get; init; }

    /// <summary>Of the whole cable between two clamps, in radians.</summary>
    public double Twist { get; init; }

    /// <summary>The time of the start in the rig's paths and load histories.</summary>
    public double Clock { get; init; }

    /// <summary>Whether the cable begins with its tip held.</summary>
    public bool IsHeld => Shape is StartShape.Catenary or StartShape.Settled or StartShape.Straight;

    /// <param name="rig">To be started.</param>
    /// <param name="time">Of the start, among the rows.</param>
    public Trial ToTrial(Rig rig, double time = 0) => new(rig, Pose(rig), time) { Clock = Clock };

    /// <summary>The same start, with a pluck stated as the force that it takes on this rig.</summary>
    public Start ByForce(Rig rig) =>
        PluckedBy is { } aside
            ? this with
            {
                Pluck = Rest.PluckFor(rig.FrozenAt(Clock), Pluck.At, aside),
                PluckedBy = null,
            }
            : this;

    public ChainState Pose(Rig rig)
    {
        Rig still = rig.FrozenAt(Clock);
        if (still.Ends.IsHeld)
            Rest.RequireSlack(still, still.FarPlace);
        Point tip = still.Ends.IsHeld ? still.FarPlace : Tip;
        ChainState state = Shape switch
        {
            StartShape.Hanging => Rest.Hanging(still),
            StartShape.Plucked => Rest.Hanging(still with { Pluck = ByForce(rig).Pluck }),
            StartShape.Catenary => ChainState.AtRest(Rest.Catenary(still, tip)),
            StartShape.Settled => Rest.Held(still, tip),
            StartShape.Straight => ChainState.AtRest(rig.AnglesOf([.. Enumerable.Repeat(Lean.Of(tip), rig.Count)])),
            _ => Given ?? throw new InvalidOperationException("A measured start has no pose before it is fitted."),
        };
        if (rig.HasFriction && (IsHeld || Shape == StartShape.Plucked))
            state = state with { Frictions = HeldFriction.Of(still, Rest.Hanging(still).Angles, state.Angles) };
        if (!still.Ends.IsHeld)
            return TipVelocity == default ? state : state with { Rates = Thrown(rig, state.Angles).Rates };
        state = state with
        {
            Angles = TipPin.Project(rig, state.Angles, tip)
                ?? throw new InputException("the start cannot be brought to the far end. Check start.angles."),
            Twists =
                Twist != 0 && rig.HoldsTwist
                    ? [.. EvenTwists(rig).Select((twist, i) => twist + (state.Twists?[i] ?? 0))]
                    : state.Twists,
        };
        return TipPin.Moving(rig, state, rig.FarAt(Clock).Velocity - rig.RootAt(Clock).Velocity);
    }

    // Each joint takes what gives them all the same torque.
    private double[] EvenTwists(Rig rig)
    {
        double[] compliances = [.. rig.Joints.Append(rig.FarJoint).Select(joint => 1 / joint.TwistStiffness)];
        double torque = Twist / compliances.Sum();
        return Array.ConvertAll(compliances, compliance => torque * compliance);
    }

    // As one body about the root, and bending only as far as that leaves some of the velocity over.
    private ChainState Thrown(Rig rig, double[] angles)
    {
        Point tip = rig.Nodes(angles)[^1],
            turning = tip.Cross(TipVelocity) / Math.Max(tip.LengthSquared, 1e-30);
        double[] rates = rig.AnglesOf([
            .. rig.Directions(angles)
                .Select((direction, i) => rig.LeanOf(angles, i).RatesFor(turning.Cross(direction))),
        ]);
        if (tip.Length < (1 - 1e-9) * rig.Length)
            return TipPin.Moving(rig, new ChainState(angles, rates), TipVelocity);
        return Math.Abs(TipVelocity.Dot(tip.Unit)) <= 1e-3 * TipVelocity.Length
            ? new ChainState(angles, rates)
            : throw new InputException(
                "start.tip_velocity has a part along the straight cable, which cannot stretch. Make it square to the cable."
            );
    }
}
