using System.Runtime.CompilerServices;

namespace CableFit.Core.Joints;

/// <summary>A joint of a chain in the plane, in each lane.</summary>
internal struct PlanarJoint<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>On the link before it, and opposite on the one after.</summary>
    public T Torque;

    /// <summary>
    /// The change of that torque over a step, for a change of the links' relative angular acceleration.
    /// </summary>
    public T Impedance;

    public JointLaw<T> Law;

    private T bendRate;

    /// <summary>Sets the torque and the impedance of the bending laws, over an implicit stage of length g.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Bend(T bend, T rate, T g)
    {
        Torque = Law.Bending.AddMoment(default, bend, rate);
        Impedance = Law.Bending.AddSlope(default, bend * bend, g * g, g);
        bendRate = rate;
    }

    /// <summary>Adds those of the friction, from what it would be without this stage's own change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddFriction(T friction, T g)
    {
        T after = Law.Friction.After(friction, bendRate, g);
        Torque += after;
        Impedance += Law.Friction.Impedance(after, bendRate, g);
    }

    /// <summary>After the rate of bending has changed by this much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T FrictionRateAfter(T friction, T change, T g) =>
        Law.Friction.Rate(Law.Friction.After(friction, bendRate + change, g), bendRate + change);
}
