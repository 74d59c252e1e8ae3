using System.Runtime.CompilerServices;
using CableFit.Core.Dynamics;

namespace CableFit.Core.Joints;

/// <summary>A joint of a chain in the plane, in each lane.</summary>
internal struct PlanarJoint<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>On the link before it, and opposite on the one after.</summary>
    public T Torque;

    /// <summary>The change of that torque over a step, for a change of the links' relative angular acceleration.</summary>
    public T Impedance;

    public JointLaw<T> Law;

    private T bendRate;

    /// <summary>Sets the torque and the impedance of the spring and the damper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Bend(T bend, T rate, T g) =>
        (Torque, Impedance, bendRate) = (Law.Moment(bend, rate), Law.Impedance(g), rate);

    /// <summary>Adds those of the friction, from what it would be without this stage's own change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddFriction(T friction, T g)
    {
        T after = Law.FrictionAfter(friction, bendRate, g);
        Torque += after;
        Impedance += Law.FrictionImpedance(after, bendRate, g);
    }

    /// <summary>After the rate of bending has changed by so much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T FrictionRateAfter(T friction, T change, T g) =>
        Law.FrictionRate(Law.FrictionAfter(friction, bendRate + change, g), bendRate + change);
}
