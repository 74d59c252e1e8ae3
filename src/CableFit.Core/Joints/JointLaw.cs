using System.Runtime.CompilerServices;
using CableFit.Core.Dynamics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static CableFit.Core.Dynamics.LaneMath;

namespace CableFit.Core.Joints;

/// <summary>
/// A joint's law, in each lane: a spring and a damper against bending, Dahl's friction beside them, and a spring and a
/// damper against twist. The kernels, the balance of forces, the poses at rest and the modes all take it from here.
/// </summary>
/// <remarks>
/// For a bend b at the rate w, the moment is kb + cw + z, and z′ = sw − (s/f)|w|z. In the plane these are numbers,
/// and in space vectors. An impedance is the change of a moment over an implicit stage of length g, for a change of w′.
/// </remarks>
internal struct JointLaw<T>
    where T : unmanaged, ILanes<T>
{
    // Keeps a quotient finite where the joint stands still, or has no friction.
    private const double Tiny = 1e-100;

    private T stiffness,
        damping,
        stickStiffness,
        slipPerRadian,
        twistStiffness,
        twistDamping;

    public void Set(int lane, Joint joint)
    {
        (Each(ref stiffness)[lane], Each(ref damping)[lane]) = (joint.Stiffness, joint.Damping);
        (Each(ref twistStiffness)[lane], Each(ref twistDamping)[lane]) = (joint.TwistStiffness, joint.TwistDamping);
        Each(ref stickStiffness)[lane] = joint.HasFriction ? joint.StickStiffness : 0;
        Each(ref slipPerRadian)[lane] = joint.SlipPerRadian;
    }

    /// <summary>Of the spring and the damper.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Moment(T bend, T rate) => Dot(stiffness, damping, bend, rate);

    [MethodImpl(AggressiveInlining)]
    public readonly Vec3<T> Moment(in Vec3<T> bend, in Vec3<T> rate) => (stiffness * bend).Plus(damping, rate);

    [MethodImpl(AggressiveInlining)]
    public readonly T Impedance(T g) => Dot(g, g * g, damping, stiffness);

    [MethodImpl(AggressiveInlining)]
    public readonly T TwistMoment(T twist, T rate) => Dot(twistStiffness, twistDamping, twist, rate);

    [MethodImpl(AggressiveInlining)]
    public readonly T TwistImpedance(T g) => Dot(g, g * g, twistDamping, twistStiffness);

    [MethodImpl(AggressiveInlining)]
    public readonly T FrictionRate(T friction, T rate) =>
        stickStiffness * rate - slipPerRadian * T.Abs(rate) * friction;

    /// <summary>In space the friction also turns with the joint, whose angular velocity is <paramref name="turning"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Vec3<T> FrictionRate(in Vec3<T> friction, in Vec3<T> rate, in Vec3<T> turning) =>
        turning.Cross(friction).Plus(stickStiffness, rate) - slipPerRadian * rate.Length * friction;

    /// <summary>The z that solves z = z₀ + gz′, where z₀ is <paramref name="friction"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T FrictionAfter(T friction, T rate, T g) =>
        T.MulAdd(g * stickStiffness, rate, friction) / Forgetting(T.Abs(rate), g);

    [MethodImpl(AggressiveOptimization)]
    public readonly Vec3<T> FrictionAfter(in Vec3<T> friction, in Vec3<T> rate, in Vec3<T> turning, in T g)
    {
        T inverse = T.All(1) / Forgetting(rate.Length, g);
        Vec3<T> unturned = inverse * friction.Plus(g * stickStiffness, rate),
            turn = g * inverse * turning;
        return T.All(1)
            / (T.All(1) + turn.Dot(turn))
            * (unturned + turn.Cross(unturned)).Plus(turn.Dot(unturned), turn);
    }

    /// <summary>For the friction that <see cref="FrictionAfter(T, T, T)"/> gave.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T FrictionImpedance(T friction, T rate, T g)
    {
        T speed = T.Max(T.Abs(rate), T.All(Tiny)),
            slope = T.Max(stickStiffness * speed - slipPerRadian * friction * rate, default);
        return g * g * slope / (speed * Forgetting(speed, g));
    }

    /// <summary>In space: so much about any axis of bending, less the outer product of the friction and a vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly (T AnyAxis, Vec3<T> Slipping) FrictionImpedance(in Vec3<T> rate, T g)
    {
        T speed = T.Max(rate.Length, T.All(Tiny)),
            share = g * g / Forgetting(speed, g);
        return (share * stickStiffness, share * slipPerRadian / speed * rate);
    }

    /// <summary>In the springs, that of the sticking layers among them. Each argument is a square.</summary>
    public readonly T Energy(T bend, T friction, T twist) =>
        T.All(0.5) * (Dot(stiffness, twistStiffness, bend, twist) + friction * StickCompliance);

    /// <summary>The power that the dampers take, from the squares of the rates.</summary>
    public readonly T DampingLoss(T rate, T twistRate) => Dot(damping, twistDamping, rate, twistRate);

    /// <summary>The power that slipping takes, from the squares of the friction and of the rate.</summary>
    public readonly T FrictionLoss(T friction, T rate) => slipPerRadian * T.Sqrt(rate) * friction * StickCompliance;

    private readonly T StickCompliance => T.All(1) / T.Max(stickStiffness, T.All(Tiny));

    [MethodImpl(AggressiveInlining)]
    private readonly T Forgetting(T speed, T g) => T.MulAdd(g * slipPerRadian, speed, T.All(1));
}

/// <summary>The same law for one joint that has been bent slowly and one way only, where it has an exact solution.</summary>
/// <param name="Work">That the bending took, which a pose at rest makes least.</param>
/// <param name="Moment">Its derivative by the bend.</param>
/// <param name="Stiffness">Its second derivative.</param>
internal readonly record struct StillJoint(double Work, double Moment, double Stiffness)
{
    /// <param name="joint">Its constants.</param>
    /// <param name="bend">From its rest angle.</param>
    /// <param name="travel">The bend since its friction was zero; null if the friction has had time to fade.</param>
    public static StillJoint Of(Joint joint, double bend, double? travel = null)
    {
        var spring = new StillJoint(joint.Stiffness * bend * bend / 2, joint.Stiffness * bend, joint.Stiffness);
        if (travel is not { } bent || !joint.HasFriction)
            return spring;
        double friction = Friction(joint, Math.Abs(bent));
        return new StillJoint(
            spring.Work + joint.FrictionMoment * Math.Abs(bent) - friction / joint.SlipPerRadian,
            spring.Moment + double.CopySign(friction, bent),
            spring.Stiffness + joint.StickStiffness - joint.SlipPerRadian * friction
        );
    }

    /// <summary>The size of the friction after a bend of this size: f (1 − exp(−s·travel/f)).</summary>
    public static double Friction(Joint joint, double travel) =>
        joint.HasFriction
            ? -joint.FrictionMoment * MathNet.Numerics.SpecialFunctions.Expm1(-joint.SlipPerRadian * travel)
            : 0;
}
