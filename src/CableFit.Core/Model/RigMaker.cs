namespace CableFit.Core.Model;

/// <summary>Turns a model's keys into the plain numbers of a rig.</summary>
internal sealed class RigMaker(CableModel model)
{
    // Several massless links have a singular mass matrix. This share of the tip's mass moves no frequency by a
    // millionth.
    private const double LightestCable = 1e-6;

    private readonly Link[] links = model.RigidLinks ?? UniformLinks(model);

    private bool HasHub => model.Root == RootType.Hub;

    private bool IsFarClamped => model.Ends.Far == FarEnd.Clamped;

    public Rig Make()
    {
        double[] stiffness = JointConstants(JointKeys.Stiffness);
        double[] damping = JointConstants(JointKeys.Damping);
        double[] stick = Lumped(model.Value(Parameter.StickStiffness));
        double[] restBends = RestBends();
        Joint[] joints = Numbers.Generate(links.Length, i =>
            MakeJoint(stiffness[i], damping[i], stick[i], restBends[i], TwistLength(i))
        );
        if (HasHub)
        {
            var bearing = new Joint(model.Value(Parameter.RootStiffness), model.Geared(Parameter.RootDamping));
            joints = [bearing, Coupled(joints[0]), .. joints[1..]];
        }
        joints[0] = joints[0] with
        {
            RestAngle = joints[0].RestAngle + model.Value(Parameter.RootAngle),
            Azimuth = model.Value(Parameter.RootAzimuth),
        };

        double diameter = model.Value(Parameter.Diameter);
        var rig = new Rig(
            HasHub ? [new Link(0, 0, 0, model.Geared(Parameter.RootInertia)), .. links] : links,
            joints,
            model.Value(Parameter.TipMass),
            model.Value(Parameter.Gravity, CableModel.StandardGravity),
            model.Value(Parameter.Drag)
                + model.Value(Parameter.Density) * model.Value(Parameter.DragCoefficient) * diameter / 2,
            model.Markers?.Distances(model.Length) ?? Link.FarEnds(links)
        )
        {
            Dimensions = model.Dimensions,
            Ends = model.Has(Parameter.GearRatio)
                ? model.Ends with
                {
                    Torque = model.Ends.Torque.Scaled(model.Value(Parameter.GearRatio)),
                }
                : model.Ends,
            FarPlace = model.Values.TryGetValue(Parameter.FarPlace, out double[]? place) ? Point.Of(place) : default,
            RootFriction = model.Geared(Parameter.RootFriction),
            LoadOffset = model.Value(Parameter.LoadOffset),
            LoadInertia = model.Value(Parameter.LoadInertia),
            Fluid = MakeFluid(Math.PI * diameter * diameter / 4),
            Gyration =
                model.Has(Parameter.TwistStiffness) || model.Has(Parameter.TwistDamping) ? diameter * diameter / 8 : 0,
        };
        if (rig.HasRestBend)
            rig = rig with { RestBendFrame = RestBendFrame.Towards(joints[0].Azimuth, FirstRootDirection(rig)) };
        return IsFarClamped ? rig with { FarJoint = FarClamp(rig, restBends[^1]) } : rig;
    }

    public double[] JointConstants(JointKeys keys)
    {
        if (model.Values.TryGetValue(keys.PerJoint, out double[]? given))
            return given;
        double[] constants = Lumped(model.Value(keys.Bending));
        constants[0] = HasHub ? constants[0] : model.Value(keys.Root, constants[0]);
        return constants;
    }

    private static double FirstInstant(Rig rig) => (rig.Ends.FarDrive ?? rig.Ends.RootDrive)?.End.From ?? 0;

    private static Point FirstRootDirection(Rig rig) =>
        rig.Ends.RootDrive?.At(FirstInstant(rig), isRoot: true, rig.Joints[0].RestDirection).Direction
        ?? rig.Joints[0].RestDirection;

    private static Link[] UniformLinks(CableModel model)
    {
        int count = model.LinkCount;
        bool mayBeMassless = count == 1 && model.Root != RootType.Hub && !model.Has(Parameter.Diameter);
        double mass = Math.Max(model.CableMass, mayBeMassless ? 0 : LightestCable * model.Value(Parameter.TipMass));
        return [.. Enumerable.Repeat(Link.Rod(model.Length / count, mass / count), count)];
    }

    // The length of cable that a joint stands for: from the middle of one link to the middle of the next.
    private double TributaryLength(int joint) =>
        ((joint > 0 ? links[joint - 1].Length : 0) + (joint < links.Length ? links[joint].Length : 0)) / 2;

    // With a free far end, the root also stands for the last half link, so that a torque T twists the whole by TL/GJ.
    private double TwistLength(int joint)
    {
        if (joint > 0)
            return TributaryLength(joint);
        if (model.Root == RootType.Pinned)
            return double.PositiveInfinity;
        return TributaryLength(0) + (IsFarClamped ? 0 : TributaryLength(links.Length));
    }

    // A constant of the cable as each joint's: over the length that the joint stands for, which the root's type sets
    // for the first.
    private double[] Lumped(double constant)
    {
        double root = model.Root switch
        {
            RootType.Pinned => 0,
            RootType.Joint => constant / links[0].Length,
            _ => 2 * constant / links[0].Length,
        };
        return Numbers.Generate(links.Length, i => i > 0 ? constant / TributaryLength(i) : root);
    }

    private Joint MakeJoint(double stiffness, double damping, double stick, double restBend, double twistLength) =>
        new(stiffness, damping, model.Dimensions == 2 ? restBend : 0)
        {
            RestBend = model.Dimensions == 2 ? 0 : restBend,
            FrictionMoment = model.Value(Parameter.FrictionMoment),
            StickStiffness = stick,
            TwistStiffness = model.Value(Parameter.TwistStiffness) / twistLength,
            TwistDamping = model.Value(Parameter.TwistDamping) / twistLength,
        };

    // The coupling and the first half link have no mass between them, and act as one joint. Their springs share its
    // bend, and so each damper counts by the square of its share, as long as it is weak beside its spring.
    private Joint Coupled(Joint clamp)
    {
        if (!model.Has(Parameter.CouplingStiffness))
            return clamp;
        double coupling = model.Value(Parameter.CouplingStiffness);
        double ShareOf(double stiffness) => coupling / (coupling + stiffness);
        double share = ShareOf(clamp.Stiffness);
        return clamp with
        {
            Stiffness = share * clamp.Stiffness,
            Damping =
                share * share * clamp.Damping + Numbers.Square(1 - share) * model.Value(Parameter.CouplingDamping),
            FrictionMoment = share * clamp.FrictionMoment,
            StickStiffness = share * ShareOf(clamp.StuckStiffness) * clamp.StickStiffness,
        };
    }

    // One for each joint, then the far end's half link.
    private double[] RestBends()
    {
        var angles = new double[links.Length + 1];
        if (!model.Values.TryGetValue(Parameter.RestCurvature, out double[]? curvatures))
            return angles;
        double[] places = Numbers.Spaced(0, model.Length, curvatures.Length);

        // A joint takes the curvature at its own place. A cable with neither friction nor a load of some size takes
        // that in the middle of the joint's tributary length, which differs at the ends: its stored results must play
        // back unchanged.
        bool isAtJoint = new[] { Parameter.FrictionMoment, Parameter.LoadOffset, Parameter.LoadInertia }.Any(key =>
            model.Value(key) > 0
        );
        double[] joints = [0, .. Link.FarEnds(links)];
        double from = 0;
        for (int i = 0; i < angles.Length; i++)
        {
            double length = TributaryLength(i);
            angles[i] = length * Numbers.Interpolate(places, curvatures, isAtJoint ? joints[i] : from + length / 2);
            from += length;
        }
        return angles;
    }

    // Like a clamped root, it stands for half a link. Unless it is given or gripped, its direction mirrors the root's.
    private Joint FarClamp(Rig rig, double restBend)
    {
        double factor = TributaryLength(links.Length - 1) / TributaryLength(links.Length);
        Lean mirrored = rig.Ends.FarDrive?.Grip is null ? MirroredRoot(rig) : default;
        bool isMirroredInSpace = model.Dimensions == 3 && !model.Has(Parameter.FarAngle);
        Joint last = rig.Joints[^1];
        Joint clamp = MakeJoint(
            factor * last.Stiffness,
            factor * last.Damping,
            factor * last.StickStiffness,
            restBend,
            TributaryLength(links.Length)
        );
        return clamp with
        {
            RestAngle =
                model.Value(Parameter.FarAngle, isMirroredInSpace ? mirrored.Size : mirrored.X) - clamp.RestAngle,
            Azimuth = model.Value(Parameter.FarAzimuth, isMirroredInSpace ? mirrored.Azimuth : 0),
        };
    }

    // The root's direction, mirrored in the chord.
    private Lean MirroredRoot(Rig rig)
    {
        double start = FirstInstant(rig);
        Point given = Lean.Towards(model.Value(Parameter.RootAngle), rig.Joints[0].Azimuth).Direction;
        Point root = rig.Ends.RootDrive?.Grip is null ? given : rig.RootAt(start).Direction;
        Point chord = rig.FarAt(start).Position - rig.RootAt(start).Position;
        Point alongChord = chord == default ? default : 2 * root.Dot(chord.Unit) * chord.Unit;
        return Lean.Of(alongChord - root);
    }

    private Fluid MakeFluid(double section)
    {
        double density = model.Value(Parameter.Density);
        return new Fluid(
            density * section,
            density * section * model.Value(Parameter.AddedMassCoefficient),
            density * model.Value(Parameter.LoadVolume),
            model.Value(Parameter.LoadAddedMass),
            density * model.Value(Parameter.LoadDragArea) / 2,
            model.Current
        );
    }
}
