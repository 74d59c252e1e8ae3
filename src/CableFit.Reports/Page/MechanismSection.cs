using CableFit.Core.Results;
using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Kinematics;
using CableFit.Mechanisms.Parts;
using CableFit.Reports.Charts;

namespace CableFit.Reports.Page;

/// <summary>The part of a page about a mechanism's joints and their loads.</summary>
/// <param name="motion">Of one run.</param>
/// <param name="prefix">Keeps its figures' file names apart from other runs'.</param>
internal sealed class MechanismSection(MechanismMotion motion, string prefix)
{
    // Each chart has this many colours. The tables and the files have every joint.
    private const int MostLines = 5;

    private readonly Mechanism mechanism = motion.Assembly.Mechanism;
    private readonly (double Time, Reactions Loads)[] drawn =
    [
        .. motion.Forces.Where((_, row) => row % (1 + motion.Forces.Length / Outline.MostRows) == 0),
    ];

    public Html Write(Gallery gallery)
    {
        string Largest(Func<Reactions, double> value) =>
            Number(motion.Forces.Max(row => Math.Abs(value(row.Loads))), 2);
        string[] header = ["Joint", "Type", "Largest force (N)", "Largest moment (N m)", "Largest effort"];
        return Html.Join(
            Html.Of($"<h3>Joints and their loads in the model</h3>"),
            Html.Paragraphs(MechanismWords.Mobility(motion.Assembly), MechanismWords.Redundancy(motion.Assembly)),
            gallery.Show(Figures().OfType<Figure>()),
            Html.Table(header, mechanism.Joints.Select(Row), "numbers"),
            Html.Paragraph(
                $"The energy that was gained or lost with no cause is {Largest(motion.EnergyResidual)} J at most, and "
                    + $"no joint opens by more than {Largest(row => row.Gap)} m. Both check the simulation, "
                    + $"not the model."
            )
        );
    }

    private IEnumerable<Figure?> Figures()
    {
        foreach (
            var (type, name, unit, effortUnit) in new[]
            {
                (PairType.Revolute, "angle", "rad", "N m"),
                (PairType.Prismatic, "travel", "m", "N"),
            }
        )
        {
            string effort = type == PairType.Revolute ? "torque" : "force";
            yield return Over(
                name,
                $"{Capital(name)} ({unit})",
                $"Each {Name(type)} joint's {name}, from the given pose.",
                joint => joint.Type == type,
                Coordinate
            );
            yield return Over(
                $"control-{name}",
                $"Target less {name} ({unit})",
                $"How far each controlled joint's {name} is from its target.",
                joint => joint.Type == type && joint.Control is not null,
                (row, joint) =>
                    mechanism.Joints[joint].Control!.Target!.At(row.State.Clock).Value - Coordinate(row, joint)
            );
            yield return Over(
                $"motor-{effort}",
                $"{Capital(effort)} ({effortUnit})",
                $"The {effort} of each drive and motor.",
                joint => joint.Type == type && joint.HasMotor,
                (row, joint) => row.Joints[joint].Effort
            );
        }
        yield return Over(
            "reactions",
            "Force (N)",
            "The size of the force in each joint.",
            _ => true,
            (row, joint) => row.Joints[joint].Force.Length
        );
    }

    private double Coordinate(Reactions row, int joint) => row.State.CoordinatesOf(motion.Assembly.Linkage, joint)[0];

    // Null if no joint is to be shown.
    private Figure? Over(
        string name,
        string label,
        string caption,
        Func<Pair, bool> isShown,
        Func<Reactions, int, double> value
    )
    {
        int[] joints =
        [
            .. Enumerable.Range(0, mechanism.Joints.Length).Where(joint => isShown(mechanism.Joints[joint])),
        ];
        Chart Draw()
        {
            var chart = new Chart("Time (s)", label);
            foreach (var (number, joint) in joints.Take(MostLines).Index())
                chart.Line(
                    drawn.Select(row => row.Time),
                    drawn.Select(row => value(row.Loads, joint)),
                    Ink.Numbered(number),
                    Invariant($"joint {joint + 1}")
                );
            return chart;
        }
        string rest = joints.Length > MostLines ? Invariant($" Only the first {MostLines} are drawn.") : "";
        return joints.Length == 0 ? null : new Figure(prefix + name, caption + rest, Draw);
    }

    private string[] Row(Pair joint, int index)
    {
        string Largest(Func<JointReaction, double> value) =>
            Number(motion.Forces.Max(row => value(row.Loads.Joints[index])));
        string unit = joint.Type == PairType.Prismatic ? "N" : "N m";
        return
        [
            Capital(MechanismWords.Of(Culprit.Joint(mechanism, index))),
            Name(joint.Type),
            Largest(load => load.Force.Length),
            Largest(load => load.Moment.Length),
            joint.HasMotor ? $"{Largest(load => Math.Abs(load.Effort))} {unit}" : "–",
        ];
    }
}
