using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CableFit.Core.Joints;

/// <summary>Dahl's friction between a cable's layers, in each lane. Its moment z is part of the state.</summary>
/// <remarks>
/// For a rate of bending w, z′ = sw − (s/f)|w|z, with s the stick stiffness and f the friction moment. In the plane
/// these are numbers, and in space vectors. Over an implicit stage of length g, z = z₀ + gz′ gives
/// z = (z₀ + gsw) / (1 + g(s/f)|w|).
/// </remarks>
internal struct DahlFriction<T>
    where T : unmanaged, ILanes<T>
{
    // Keeps a quotient finite where the joint stands still, or has no friction.
    private const double Tiny = 1e-100;

    private T stickStiffness,
        slipPerRadian;

    private readonly T StickCompliance => T.All(1) / T.Max(stickStiffness, T.All(Tiny));

    public void Set(int lane, in Joint joint)
    {
        LaneMath.Each(ref stickStiffness)[lane] = joint.HasFriction ? joint.StickStiffness : 0;
        LaneMath.Each(ref slipPerRadian)[lane] = joint.SlipPerRadian;
    }

    /// <summary>z′.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Rate(T moment, T rate) => stickStiffness * rate - slipPerRadian * T.Abs(rate) * moment;

    /// <summary>
    /// In space the moment also turns with the joint, whose angular velocity is <paramref name="turning"/>.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Vec3<T> Rate(in Vec3<T> moment, in Vec3<T> rate, in Vec3<T> turning) =>
        turning.Cross(moment).Plus(stickStiffness, rate) - slipPerRadian * rate.Length * moment;

    /// <summary>z at the end of a stage, from z₀.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T After(T moment, T rate, T g) =>
        T.MulAdd(g * stickStiffness, rate, moment) / Decay(T.Abs(rate), g);

    /// <summary>The same in space. There z = u + t × z, whose solution is (u + t × u + (t·u)t) / (1 + t·t).</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly Vec3<T> After(in Vec3<T> moment, in Vec3<T> rate, in Vec3<T> turning, in T g)
    {
        T inverse = T.All(1) / Decay(rate.Length, g);
        Vec3<T> unturned = inverse * moment.Plus(g * stickStiffness, rate);
        Vec3<T> turn = g * inverse * turning;
        return T.All(1)
            / (T.All(1) + turn.Dot(turn))
            * (unturned + turn.Cross(unturned)).Plus(turn.Dot(unturned), turn);
    }

    /// <summary>The change of the moment that <see cref="After(T, T, T)"/> gave, for a change of w′.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Impedance(T moment, T rate, T g)
    {
        T speed = T.Max(T.Abs(rate), T.All(Tiny));
        T slope = T.Max(stickStiffness * speed - slipPerRadian * moment * rate, default);
        return g * g * slope / (speed * Decay(speed, g));
    }

    /// <summary>
    /// The same in space: one part about any axis of bending, less the outer product of the moment and a vector.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly (T AnyAxis, Vec3<T> Slipping) Impedance(in Vec3<T> rate, T g)
    {
        T speed = T.Max(rate.Length, T.All(Tiny));
        T share = g * g / Decay(speed, g);
        return (share * stickStiffness, share * slipPerRadian / speed * rate);
    }

    /// <summary>What the sticking layers store.</summary>
    public readonly T Energy(T momentSquared) => T.All(0.5) * momentSquared * StickCompliance;

    /// <summary>The power that slipping takes.</summary>
    public readonly T Loss(T momentSquared, T rateSquared) =>
        slipPerRadian * T.Sqrt(rateSquared) * momentSquared * StickCompliance;

    [MethodImpl(AggressiveInlining)]
    private readonly T Decay(T speed, T g) => T.MulAdd(g * slipPerRadian, speed, T.All(1));
}
