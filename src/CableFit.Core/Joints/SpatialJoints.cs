using System.Runtime.CompilerServices;
using static CableFit.Core.Numerics.LaneMath;

namespace CableFit.Core.Joints;

/// <summary>All the joints of a chain in space, from the root's to the far clamp's, one rig in each lane.</summary>
/// <remarks>A permanent bend ties them together, since its axis is handed from link to link.</remarks>
internal sealed class SpatialJoints<T>
    where T : unmanaged, ILanes<T>
{
    private readonly AlignedArray<SpatialJoint<T>> joints;
    private readonly AlignedArray<Heading<T>> headings;
    private readonly Vec3<T> restBendAxis,
        restBendDirection;
    private readonly bool hasRestBend;

    public SpatialJoints(Rig[] rigs)
    {
        (joints, headings) = (new(rigs[0].Count + 1), new(rigs[0].Count + 2));
        hasRestBend = rigs.Any(rig => rig.HasRestBend);
        foreach (var (lane, rig) in rigs.Index())
        {
            (restBendAxis[lane], restBendDirection[lane]) = (rig.RestBendFrame.Axis, rig.RestBendFrame.Direction);
            for (int i = 0; i <= rig.Count; i++)
                Set(i, lane, rig.JointAt(i));
        }
    }

    public Span<SpatialJoint<T>> All => joints.Span;

    /// <summary>The root's, each link's and the far end's. The caller sets them before it bends the joints.</summary>
    public Span<Heading<T>> Headings => headings.Span;

    public void Set(int index, int lane, Joint joint)
    {
        All[index].Law.Set(lane, joint);
        Each(ref All[index].RestBend)[lane] = joint.RestBend;
    }

    /// <summary>Sets each joint's torque and impedance.</summary>
    /// <param name="twists">Without this stage's own change; empty for a chain that cannot twist.</param>
    /// <param name="frictions">The same for the friction; empty for one without friction.</param>
    /// <param name="g">The length of an implicit stage; 0 for an explicit one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Bend(ReadOnlySpan<T> twists, ReadOnlySpan<Vec3<T>> frictions, in T g)
    {
        Span<SpatialJoint<T>> all = All;
        Span<Heading<T>> links = Headings;

        // A loop of its own, so that the slow square roots of several joints overlap in the processor.
        for (int i = 0; i < all.Length; i++)
            all[i].Measure(links[i].Direction, links[i + 1].Direction);
        for (int i = 0; i < all.Length; i++)
            all[i].Bend(links[i], links[i + 1], twists.IsEmpty ? default : twists[i], g);
        for (int i = 0; i < frictions.Length; i++)
            all[i].AddFriction(links[i], links[i + 1], frictions[i], g);
        if (hasRestBend)
            AddRestBend(canTwist: !twists.IsEmpty);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRestBend(bool canTwist)
    {
        Span<SpatialJoint<T>> all = All;
        Span<Heading<T>> links = Headings;
        Vec3<T> axis = restBendAxis.Carried(restBendDirection, links[0].Direction);
        for (int i = 0; i < all.Length; i++)
            axis = all[i].AddRestBend(links[i].Direction, links[i + 1].Direction, axis, canTwist);

        // A link that cannot twist hands the torque about its own axis on to the root, as a stiff shaft does.
        Vec3<T> beyond = default;
        for (int i = all.Length - 1; i >= 0 && !canTwist; i--)
        {
            Vec3<T> shaft = links[i + 1].Direction.Dot(beyond - all[i].RestBendTorque) * all[i].TwistAxis;
            all[i].Torque += shaft;
            beyond = all[i].RestBendTorque + shaft;
        }
    }
}
