using CableFit.Mechanisms.Geometry;
using CableFit.Mechanisms.Parts;
using static CableFit.Presentation.MechanismKeys;

namespace CableFit.Formats.Experiments;

/// <summary>Reads the [[joint]] tables.</summary>
internal sealed class JointReader(Settings settings, BodyReader bodies)
{
    // The sine of the angle below which two axes are taken for one.
    private const double LeastSine = 0.01;

    private readonly Entry[] entries = Entry.AllOf(settings, JointTable, fewest: bodies.ArmLinks);

    /// <summary>Without their motors, whose formulas may read any joint.</summary>
    public Pair[] Read() =>
        Array.ConvertAll(entries, entry =>
            Started(entry, entry.Index < bodies.ArmLinks ? OfArm(entry) : Placed(entry))
        );

    /// <summary>The lists of their springs, dampers and friction.</summary>
    public Dictionary<Parameter, double[]> Values(Pair[] joints)
    {
        double ValueOf(Parameter constant, Entry entry)
        {
            double value = entry.Value(constant) ?? 0;
            if (value == 0 || MechanismParameter.Suits(constant, joints[entry.Index]))
                return value;
            Parameter other = MechanismParameter.OfJoints[
                (Array.IndexOf(MechanismParameter.OfJoints, constant) + MechanismParameter.Turning.All.Length)
                    % MechanismParameter.OfJoints.Length
            ];
            string remedy = MechanismParameter.Suits(other, joints[entry.Index]) ? $"Use {other.Key}" : "Remove it";
            throw entry
                .Needed(Keys.Of(constant))
                .Refusal($"does not suit a {Quantity.Name(joints[entry.Index].Type)} joint. {remedy}.");
        }
        return MechanismParameter.OfJoints.ToDictionary(
            key => key,
            key => Array.ConvertAll(entries, entry => ValueOf(key, entry))
        );
    }

    /// <param name="joints">As <see cref="Read"/> gave them.</param>
    /// <param name="measures">That an effort's formula may read.</param>
    /// <param name="hasPath">Whether some point has a path that a control could follow.</param>
    public Pair[] WithMotors(Pair[] joints, IReadOnlyDictionary<string, int> measures, bool hasPath)
    {
        Pair WithMotor(Pair joint, Entry entry)
        {
            if (!joint.IsSimple)
                entry.Forbid("needs a revolute or a prismatic joint", JointDrive, JointEffort, JointControl);
            if (entry[JointDrive] is not null)
                entry.Forbid($"has no effect beside {JointDrive}", JointEffort, JointControl);
            var (unit, effortUnit) = joint.Type == PairType.Prismatic ? ("m", "N") : ("rad", "N m");
            return joint with
            {
                Drive = entry[JointDrive] is { } drive ? LawReader.Course(drive, unit) : null,
                Effort = entry[JointEffort] is { } effort ? LawReader.Effort(effort, effortUnit, measures) : null,
                Control = ReadControl(entry, unit, effortUnit, hasPath),
            };
        }
        return [.. joints.Zip(entries, WithMotor)];
    }

    private static Control? ReadControl(Entry entry, string unit, string effortUnit, bool hasPath)
    {
        if (entry[JointControl]?.Choice<ControlType>() is not { } type)
        {
            entry.Forbid($"needs {JointControl}", JointTarget, JointGains, JointLimit);
            return null;
        }
        Law? target = entry[JointTarget] is null && hasPath ? null : LawReader.Course(entry.Needed(JointTarget), unit);
        if (type == ControlType.Ideal)
        {
            entry.Forbid("has no effect on an ideal control", JointGains, JointLimit);
            return new Control(type, default, target);
        }
        double[] gains = entry.Needed(JointGains).Numbers("1", Sign.NotNegative);
        if (gains.Length != 3)
            throw entry
                .Needed(JointGains)
                .Refusal("must be three numbers: on the error, on its integral and on its rate.");
        return new Control(
            type,
            Point.Of(gains),
            target,
            entry[JointLimit]?.Number(effortUnit, Sign.Positive) ?? double.PositiveInfinity
        );
    }

    private static Point Direction(Setting given) =>
        given.Point(dimensions: 3, unit: "1") is { Length: > 0 } axis
            ? axis.Unit
            : throw given.Refusal("has no direction. Give one, such as [0, 0, 1].");

    // By default, the world's axis that lies most across the first.
    private static Point SecondAxisOf(Entry entry, PairType type, Point axis)
    {
        if (entry[JointSecondAxis] is not { } given)
            return Numbers.Generate(3, i => Rotation.None[i].Across(axis)).MaxBy(across => across.Length).Unit;
        Point second = Direction(given);
        if (second.Cross(axis).Length < LeastSine)
            throw given.Refusal($"lies along {JointAxis}. Give a direction across it.");
        return type == PairType.Planar ? second.Across(axis).Unit : second;
    }

    private static Pair Started(Entry entry, Pair joint)
    {
        double[]? Read(Key key, string perTime)
        {
            if (entry[key] is not { } given)
                return null;
            ScrewKind[] kinds = joint.Coordinates;
            Setting[] items = kinds.Length == 1 && !given.IsList ? [given] : given.Items();
            if (items.Length != kinds.Length)
                throw given.Refusal(
                    Invariant(
                        $"has {items.Length} values, but a {Quantity.Name(joint.Type)} joint has "
                            + $"{kinds.Length} coordinates. Give one for each."
                    )
                );
            return
            [
                .. items.Zip(kinds, (item, kind) =>
                    item.Number((kind == ScrewKind.Slide ? "m" : "rad") + perTime, Sign.Any)
                ),
            ];
        }
        return joint with { Start = Read(JointStart, ""), Rate = Read(JointRate, "/s") };
    }

    private Pair OfArm(Entry entry)
    {
        entry.Forbid($"is already given by {ArmTable}", JointBodies, JointAt, JointAxis, JointSecondAxis);
        PairType type = entry[JointType]?.Choice(PairType.Revolute, PairType.Prismatic) ?? PairType.Revolute;
        Pose frame = bodies.ArmFrames[entry.Index];
        return new Pair(
            type,
            entry.Index == 0 ? Mechanism.Ground : entry.Index - 1,
            entry.Index,
            frame.Shift,
            frame.Turn.Z
        );
    }

    private Pair Placed(Entry entry)
    {
        PairType type = entry.Needed(JointType).Choice<PairType>();
        var (first, second) = bodies.TwoNamed(entry.Needed(JointBodies));
        bool hasAxis = type is not (PairType.Spherical or PairType.Fixed or PairType.Free);
        Point axis = hasAxis ? Direction(entry.Needed(JointAxis)) : default;
        bool hasSecondAxis = type is PairType.Universal or PairType.Planar;
        if (!hasSecondAxis)
            entry.Forbid("needs a universal or a planar joint", JointSecondAxis);

        // The place of a joint that has no pivot only says where its moment is taken.
        bool needsPlace =
            entry[JointAt] is not null
            || type is not (PairType.Fixed or PairType.Free or PairType.Prismatic or PairType.Planar);
        int body = second == Mechanism.Ground ? first : second;
        Point at = needsPlace
            ? entry.Place(JointAt)
            : bodies.PointOn(body, new Entry(settings, body).Place(BodyCenter)).At;
        return new Pair(type, first, second, at, axis)
        {
            SecondAxis = hasSecondAxis ? SecondAxisOf(entry, type, axis) : default,
        };
    }
}
