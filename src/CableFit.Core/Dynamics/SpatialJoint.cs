using System.Runtime.CompilerServices;
using static CableFit.Core.Dynamics.LaneMath;

namespace CableFit.Core.Dynamics;

/// <summary>A joint of a chain in space, in each lane. It depends only on how its two links lie and turn, and not on any frame.</summary>
/// <remarks>
/// For unit vectors a and b at the angle θ, the spring's torque is kθ about a × b. The joint twists at the rate Δω·(a + b)/(1 + cos θ),
/// and the rest of the links' relative turning Δω is what bending damps.
/// </remarks>
internal struct SpatialJoint<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>On the link before it, and opposite on the one after.</summary>
    public Vec3<T> Torque;

    /// <summary>The change of that torque over a step, for a change of the links' relative angular acceleration.</summary>
    public Mat3<T> Impedance;

    private T stiffness,
        damping,
        twistStiffness,
        twistDamping,
        twistRate;
    private Vec3<T> twistAxis;

    public void Set(int lane, Joint joint)
    {
        (Each(ref stiffness)[lane], Each(ref damping)[lane]) = (joint.Stiffness, joint.Damping);
        (Each(ref twistStiffness)[lane], Each(ref twistDamping)[lane]) = (joint.TwistStiffness, joint.TwistDamping);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Bend(in Vec3<T> before, in Vec3<T> after, in Vec3<T> turning, in T twist, in T g)
    {
        // A joint that is folded right back has no plane to bend in.
        T onePlusCos = T.Max(T.All(1) + before.Dot(after), T.All(1e-12)),
            bisector = T.All(0.5) * onePlusCos;
        twistAxis = T.All(1) / onePlusCos * (before + after);
        twistRate = turning.Dot(twistAxis);
        T axial = Dot(twistStiffness, twistDamping - damping * bisector, T.MulAdd(g, twistRate, twist), twistRate),
            bending = Dot(g, g * g, damping, stiffness);
        Torque = (stiffness * AngleOverSine(onePlusCos) * before.Cross(after)).Plus(damping, turning).Plus(axial, twistAxis);
        Impedance = default;
        Impedance.AddIdentity(bending);
        Impedance.AddOuter(Dot(g, g * g, twistDamping, twistStiffness) - bending * bisector, twistAxis, twistAxis);
    }

    /// <summary>After the links' relative turning has changed by so much.</summary>
    public readonly T TwistRateAfter(in Vec3<T> change) => twistRate + twistAxis.Dot(change);
}
