namespace CableFit.Core.Joints;

/// <summary>
/// The list of a joint's laws, in each lane. Everything that needs a joint's moment takes it from here.
/// </summary>
internal struct JointLaw<T>
    where T : unmanaged, ILanes<T>
{
    public InParallel<T, Spring<T>, Damper<T>> Bending;

    /// <summary>Beside the bending laws. It remembers its past, so the kernels keep a state for it.</summary>
    public DahlFriction<T> Friction;

    /// <summary>Against twist, with the twist in the place of the bend.</summary>
    public InParallel<T, Spring<T>, Damper<T>> Twisting;

    /// <summary>With the constants of one joint in the first lane.</summary>
    public static JointLaw<T> Of(in Joint joint)
    {
        JointLaw<T> law = default;
        law.Set(0, joint);
        return law;
    }

    public void Set(int lane, in Joint joint)
    {
        Bending.Set(lane, joint);
        Friction.Set(lane, joint);
        Twisting.Set(lane, new Joint(joint.TwistStiffness, joint.TwistDamping));
    }
}
