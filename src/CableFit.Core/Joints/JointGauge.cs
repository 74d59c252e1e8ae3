namespace CableFit.Core.Joints;

/// <summary>What one joint does in a given state.</summary>
/// <param name="Bend">The angle between its links, about their common normal.</param>
/// <param name="Torque">On what lies before it.</param>
/// <param name="Energy">In its springs.</param>
/// <param name="DampingLoss">The power that its dampers take.</param>
/// <param name="FrictionLoss">The power that its friction takes.</param>
internal readonly record struct JointLoad(
    Point Bend,
    Point Torque,
    double Energy,
    double DampingLoss,
    double FrictionLoss
);

/// <summary>Reads what a rig's joints do, in one state after another. It is not for two threads at once.</summary>
internal sealed class JointGauge(Rig rig)
{
    private readonly SpatialJoints<Lanes1>? spatial = rig.Dimensions == 2 ? null : new([rig]);
    private readonly JointLaw<Lanes1>[] planar = Numbers.Generate(rig.Dimensions == 2 ? rig.Count + 1 : 0, i =>
        JointLaw<Lanes1>.Of(rig.JointAt(i))
    );

    /// <summary>Each joint's load, and then the far clamp's.</summary>
    /// <param name="state">The angles, twists and frictions.</param>
    /// <param name="headings">
    /// The direction and the angular velocity of the root, of each link and of the far end.
    /// </param>
    public JointLoad[] Read(ChainState state, (Point Direction, Point Turning)[] headings) =>
        spatial is null
            ? Numbers.Generate(rig.Count + 1, joint => InPlane(state, headings, joint))
            : InSpace(spatial, state, headings);

    private JointLoad InPlane(ChainState state, (Point Direction, Point Turning)[] headings, int index)
    {
        ref JointLaw<Lanes1> law = ref planar[index];
        double bend = PlanarBend(state.Angles, index, headings[0].Direction, headings[^1].Direction);
        double rate = headings[index + 1].Turning.Z - headings[index].Turning.Z;
        double friction = state.Frictions?[index].Z ?? 0;
        return new JointLoad(
            (bend + (index < rig.Count && index > 0 ? rig.Joints[index].RestAngle : 0)) * Point.Out,
            (law.Bending.AddMoment(0, bend, rate).Value + friction) * Point.Out,
            law.Bending.AddEnergy(law.Friction.Energy(friction * friction), bend * bend).Value,
            law.Bending.AddLoss(0, rate * rate).Value,
            law.Friction.Loss(friction * friction, rate * rate).Value
        );
    }

    private double PlanarBend(double[] angles, int joint, Point root, Point far)
    {
        if (joint == rig.Count)
            return rig.FarBend(angles, rig.Ends.FarDrive?.Grip is null ? 0 : far.Angle);
        if (joint == 0 && rig.Ends.RootDrive?.Grip is not null)
            return Math.IEEERemainder(angles[0] - root.Angle, Math.Tau) - rig.Joints[0].RestAngle;
        return rig.Bend(angles, joint);
    }

    private JointLoad[] InSpace(
        SpatialJoints<Lanes1> joints,
        ChainState state,
        (Point Direction, Point Turning)[] headings
    )
    {
        for (int i = 0; i < headings.Length; i++)
            joints.Headings[i] = new(Vec3<Lanes1>.All(headings[i].Direction), Vec3<Lanes1>.All(headings[i].Turning));
        Lanes1[] twists = Numbers.Generate(rig.HasTwist ? rig.Count + 1 : 0, i => new Lanes1(state.Twists?[i] ?? 0));
        Vec3<Lanes1>[] frictions = Array.ConvertAll(state.Frictions ?? [], Vec3<Lanes1>.All);
        joints.Bend(twists, frictions, 0);
        return Numbers.Generate(rig.Count + 1, i =>
        {
            ref SpatialJoint<Lanes1> joint = ref joints.All[i];
            var (energy, damping, slipping) = joint.Account(i < frictions.Length ? frictions[i] : default);
            return new JointLoad(joint.Angle[0], joint.Torque[0], energy.Value, damping.Value, slipping.Value);
        });
    }
}
