using CableFit.Core.Dynamics;

namespace CableFit.Core.Joints;

/// <summary>What one joint does in a given state.</summary>
/// <param name="Torque">On what lies before it.</param>
/// <param name="Energy">In its springs.</param>
/// <param name="DampingLoss">In watts.</param>
/// <param name="FrictionLoss">Likewise.</param>
internal readonly record struct JointLoad(Point Torque, double Energy, double DampingLoss, double FrictionLoss)
{
    /// <summary>Of each joint of a rig, and then of its far clamp.</summary>
    /// <param name="rig">The chain.</param>
    /// <param name="state">Its angles, twists and frictions.</param>
    /// <param name="headings">The direction and the angular velocity of the root, of each link and of the far end.</param>
    public static JointLoad[] Of(Rig rig, ChainState state, (Point Direction, Point Turning)[] headings) =>
        rig.Dimensions == 2
            ? Numbers.Generate(rig.Count + 1, joint => InPlane(rig, state, headings, joint))
            : InSpace(rig, state, headings);

    private static JointLoad InPlane(Rig rig, ChainState state, (Point Direction, Point Turning)[] headings, int index)
    {
        JointLaw<Lanes1> law = default;
        law.Set(0, rig.JointAt(index));
        double bend = PlanarBend(rig, state.Angles, index, headings[0].Direction, headings[^1].Direction),
            rate = headings[index + 1].Turning.Z - headings[index].Turning.Z,
            friction = state.Frictions?[index].Z ?? 0;
        return new JointLoad(
            (law.Moment(bend, rate).Value + friction) * Point.Out,
            law.Energy(bend * bend, friction * friction, 0).Value,
            law.DampingLoss(rate * rate, 0).Value,
            law.FrictionLoss(friction * friction, rate * rate).Value
        );
    }

    private static double PlanarBend(Rig rig, double[] angles, int joint, Point root, Point far) =>
        joint == rig.Count ? rig.FarBend(angles, rig.Ends.FarDrive?.Grip is null ? 0 : far.Angle)
        : joint == 0 && rig.Ends.RootDrive?.Grip is not null
            ? Math.IEEERemainder(angles[0] - root.Angle, Math.Tau) - rig.Joints[0].RestAngle
        : rig.Bend(angles, joint);

    private static JointLoad[] InSpace(Rig rig, ChainState state, (Point Direction, Point Turning)[] headings)
    {
        var joints = new SpatialJoints<Lanes1>([rig]);
        foreach (var (i, (direction, turning)) in headings.Index())
            joints.Headings[i] = new(Vec3<Lanes1>.All(direction), Vec3<Lanes1>.All(turning));
        Lanes1[] twists = Numbers.Generate(rig.HasTwist ? rig.Count + 1 : 0, i => new Lanes1(state.Twists?[i] ?? 0));
        Vec3<Lanes1>[] frictions = Array.ConvertAll(state.Frictions ?? [], Vec3<Lanes1>.All);
        joints.Bend(twists, frictions, 0);
        return Numbers.Generate(rig.Count + 1, i =>
        {
            var (energy, damping, slipping) = joints.All[i].Account(frictions.ElementAtOrDefault(i));
            return new JointLoad(joints.All[i].Torque[0], energy.Value, damping.Value, slipping.Value);
        });
    }
}
