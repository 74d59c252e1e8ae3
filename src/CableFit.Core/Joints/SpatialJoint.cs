using System.Runtime.CompilerServices;
using static CableFit.Core.Numerics.LaneMath;

namespace CableFit.Core.Joints;

/// <summary>A link's direction and angular velocity, or those of what holds an end.</summary>
internal readonly struct Heading<T>(Vec3<T> direction, Vec3<T> turning)
    where T : unmanaged, ILanes<T>
{
    public readonly Vec3<T> Direction = direction,
        Turning = turning;
}

/// <summary>A joint of a chain in space, in each lane: how it bends and twists as its two links lie and turn.</summary>
/// <remarks>
/// For unit vectors a and b at the angle θ, the bend is θ about a × b. The joint twists at the rate
/// Δω·(a + b)/(1 + cos θ), and the part of the links' relative turning Δω that lies across a + b is its rate of
/// bending.
/// </remarks>
internal struct SpatialJoint<T>
    where T : unmanaged, ILanes<T>
{
    // Under a microradian a bend has no axis worth the name, and its term in the torque is of its own size squared.
    private const double LeastBendSquared = 1e-12;

    /// <summary>On the link before it, and opposite on the one after.</summary>
    public Vec3<T> Torque;

    /// <summary>
    /// The change of that torque over a step, for a change of the links' relative angular acceleration.
    /// </summary>
    public Mat3<T> Impedance;

    public JointLaw<T> Law;

    /// <summary>The size of its permanent bend.</summary>
    public T RestBend;

    /// <summary>The part of the torque that the permanent bend gives.</summary>
    public Vec3<T> RestBendTorque;

    /// <summary>Has a part of 1 along each of the two links.</summary>
    public Vec3<T> TwistAxis;

    private Vec3<T> bend,
        bendRate,
        meanTurning;
    private T onePlusCos,
        angleOverSine,
        twist,
        twistRate,
        bendAlongRestBend;

    /// <summary>The angle between its links, about their common normal.</summary>
    public readonly Vec3<T> Angle => bend;

    // The twist axis times this, times itself, is the projection on the line of a + b.
    private readonly T Bisector
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.All(0.5) * onePlusCos;
    }

    /// <summary>Takes the directions of its two links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Measure(in Vec3<T> before, in Vec3<T> after)
    {
        onePlusCos = T.Max(T.All(1) + before.Dot(after), T.All(Point.LeastOnePlusCos));
        angleOverSine = AngleOverSine(onePlusCos);
    }

    /// <summary>
    /// After <see cref="Measure"/>, sets the torque and the impedance of the springs and the dampers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Bend(in Heading<T> before, in Heading<T> after, in T earlierTwist, in T g)
    {
        Vec3<T> turning = after.Turning - before.Turning;
        bend = angleOverSine * before.Direction.Cross(after.Direction);
        TwistAxis = T.All(1) / onePlusCos * (before.Direction + after.Direction);
        twistRate = turning.Dot(TwistAxis);
        twist = T.MulAdd(g, twistRate, earlierTwist);
        bendRate = turning - Bisector * twistRate * TwistAxis;
        T twistMoment = Law.Twisting.AddMoment(default, twist, twistRate);
        Torque = Law.Bending.AddMoment(default(Vec3<T>), bend, bendRate).Plus(twistMoment, TwistAxis);
        T bending = Law.Bending.AddSlope(default, bend.Dot(bend), g * g, g);
        T twisting = Law.Twisting.AddSlope(default, twist * twist, g * g, g);
        Impedance.SetOuter(twisting - bending * Bisector, TwistAxis, TwistAxis);
        Impedance.AddIdentity(bending);
    }

    /// <summary>Adds those of the friction, from what it would be without this stage's own change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddFriction(in Heading<T> before, in Heading<T> after, in Vec3<T> friction, in T g)
    {
        meanTurning = T.All(0.5) * (before.Turning + after.Turning);
        Vec3<T> moment = Bending(Law.Friction.After(friction, bendRate, meanTurning, g));
        var (anyAxis, slipping) = Law.Friction.Impedance(bendRate, g);
        Torque += moment;
        Impedance.AddIdentity(anyAxis);
        Impedance.AddOuter(default(T) - anyAxis * Bisector, TwistAxis, TwistAxis);
        Impedance.AddOuter(T.All(-1), moment, slipping);
    }

    /// <summary>Adds the torque of the permanent bend, whose axis is fixed in each link.</summary>
    /// <param name="a">The direction of the link before.</param>
    /// <param name="b">Of the link after.</param>
    /// <param name="axis">In the link before.</param>
    /// <param name="canTwist">Whether the joint has a twist of its own.</param>
    /// <returns>The axis in the link after: carried over by the shortest turn, and then twisted.</returns>
    /// <remarks>
    /// The spring holds ½k|bend − RestBend·n|², in the mean over the two links' axes n. This is its gradient.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vec3<T> AddRestBend(in Vec3<T> a, in Vec3<T> b, in Vec3<T> axis, bool canTwist)
    {
        SinCos(canTwist ? twist : default, out T sin, out T cos);
        Vec3<T> carried = axis - axis.Dot(b) * TwistAxis;
        Vec3<T> next = (cos * carried).Plus(sin, b.Cross(carried));
        Vec3<T> mean = T.All(0.5) * (axis + next);
        T cosine = onePlusCos - T.All(1);
        bendAlongRestBend = bend.Dot(mean);
        T stretch =
            (T.All(1) - angleOverSine * cosine) * bendAlongRestBend / T.Max(bend.Dot(bend), T.All(LeastBendSquared));
        Vec3<T> tilts = (b.Dot(axis) * a).Plus(a.Dot(next), b);
        Vec3<T> gradient = (angleOverSine * (cosine * mean).Plus(T.All(-0.5), tilts)).Plus(stretch, bend);
        RestBendTorque = Law.Bending.AddMoment(default, (default(T) - RestBend) * gradient, default);
        Torque += RestBendTorque;
        return next;
    }

    /// <summary>After the links' relative turning has changed by this much.</summary>
    public readonly T TwistRateAfter(in Vec3<T> change) => twistRate + TwistAxis.Dot(change);

    /// <summary>After the links' relative turning has changed by this much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly Vec3<T> FrictionRateAfter(in Vec3<T> friction, in Vec3<T> change, in T g)
    {
        Vec3<T> rate = bendRate + Bending(change);
        return Law.Friction.Rate(Law.Friction.After(friction, rate, meanTurning, g), rate, meanTurning);
    }

    /// <summary>What it stores and loses, after it has been bent with no step.</summary>
    public (T Energy, T DampingLoss, T FrictionLoss) Account(in Vec3<T> friction)
    {
        T fromRestSquared = bend.Dot(bend) + RestBend * (RestBend - T.All(2) * bendAlongRestBend);
        T energy = Law.Friction.Energy(friction.Dot(friction));
        energy = Law.Twisting.AddEnergy(Law.Bending.AddEnergy(energy, fromRestSquared), twist * twist);
        T loss = Law.Bending.AddLoss(Law.Twisting.AddLoss(default, twistRate * twistRate), bendRate.Dot(bendRate));
        return (energy, loss, Law.Friction.Loss(friction.Dot(friction), bendRate.Dot(bendRate)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vec3<T> Bending(in Vec3<T> vector) => vector - Bisector * vector.Dot(TwistAxis) * TwistAxis;
}
