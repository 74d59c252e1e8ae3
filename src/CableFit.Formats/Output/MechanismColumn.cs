using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Kinematics;
using CableFit.Mechanisms.Parts;

namespace CableFit.Formats.Output;

/// <summary>One column of a mechanism's forces.csv or joints.csv.</summary>
internal sealed record MechanismColumn(string Name, double[] Values)
{
    public static MechanismColumn[] OfForces(MechanismMotion motion)
    {
        Mechanism mechanism = motion.Assembly.Mechanism;
        MechanismColumn Of(string name, Func<Reactions, double> value) => Column(motion, name, value);
        IEnumerable<MechanismColumn> Components(string name, Func<Reactions, Point> vector) =>
            "xyz".Select(axis => Of(name + axis, row => vector(row)[axis - 'x']));
        IEnumerable<MechanismColumn> OfJoint(Pair joint, int i) =>
            [
                .. Components(Invariant($"joint{i + 1}_f"), row => row.Joints[i].Force),
                .. Components(Invariant($"joint{i + 1}_m"), row => row.Joints[i].Moment),
                .. joint.HasMotor
                    ? [Of(Invariant($"joint{i + 1}_effort"), row => row.Joints[i].Effort)]
                    : Array.Empty<MechanismColumn>(),
            ];
        IEnumerable<MechanismColumn> OfPoint(BodyPoint point, int i) =>
            point.Path.Length > 0 ? Components(Invariant($"point{i + 1}_f"), row => row.Guides[i]) : [];
        return
        [
            Times(motion),
            .. mechanism.Joints.SelectMany(OfJoint),
            .. mechanism.Points.SelectMany(OfPoint),
            .. mechanism.Springs.Select((_, i) => Of(Invariant($"spring{i + 1}_tension"), row => row.Tensions[i])),
            Of("energy", row => row.Energy),
            Of("energy_residual", motion.EnergyResidual),
            Of("constraint_residual", row => row.Gap),
        ];
    }

    /// <summary>Each joint's coordinates, their rates and their accelerations.</summary>
    public static MechanismColumn[] OfJoints(MechanismMotion motion)
    {
        Linkage linkage = motion.Assembly.Linkage;
        IEnumerable<MechanismColumn> OfJoint(Pair joint, int i)
        {
            int count = joint.Coordinates.Length;
            IEnumerable<MechanismColumn> Each(char letter, Func<Reactions, double[]> values) =>
                Numbers.Generate(count, k =>
                    Column(motion, Invariant($"{letter}{i + 1}") + (count > 1 ? Invariant($"_{k + 1}") : ""), row =>
                        values(row)[k]
                    )
                );
            return
            [
                .. Each('q', row => row.State.CoordinatesOf(linkage, i)),
                .. Each('v', row => row.State.PartOf(row.State.Speeds, linkage, i)),
                .. Each('a', row => row.State.PartOf(row.Accelerations, linkage, i)),
            ];
        }
        return [Times(motion), .. motion.Assembly.Mechanism.Joints.SelectMany(OfJoint)];
    }

    private static MechanismColumn Times(MechanismMotion motion) =>
        new("t", Array.ConvertAll(motion.Forces, row => row.Time));

    private static MechanismColumn Column(MechanismMotion motion, string name, Func<Reactions, double> value) =>
        new(name, Array.ConvertAll(motion.Forces, row => value(row.Loads)));
}
