namespace CableFit.Core.Model;

/// <summary>A rigid link. Its centre is measured from its own joint, and its inertia about that centre. A hub is a link of no length.</summary>
internal readonly record struct Link(double Length, double Mass, double Center, double Inertia)
{
    public double JointInertia => Inertia + Mass * Center * Center;

    public static Link Rod(double length, double mass) => new(length, mass, length / 2, mass * length * length / 12);
}

/// <summary>Springs and dampers between neighbouring links. An end's neighbour points straight down, or along its grip.</summary>
/// <param name="Stiffness">Against bending.</param>
/// <param name="Damping">Likewise.</param>
/// <param name="RestAngle">In 3D only an end has one, and it lies towards the azimuth.</param>
internal readonly record struct Joint(double Stiffness, double Damping, double RestAngle = 0)
{
    public double Azimuth { get; init; }

    public double TwistStiffness { get; init; }

    public double TwistDamping { get; init; }

    /// <summary>At which its layers slip.</summary>
    public double FrictionMoment { get; init; }

    /// <summary>Added while they stick.</summary>
    public double StickStiffness { get; init; }

    /// <summary>Its permanent bend in 3D. In the plane that is part of the rest angle.</summary>
    public double Curl { get; init; }

    public bool HasFriction => FrictionMoment > 0 && StickStiffness > 0;

    /// <summary>In movements too small to make it slip.</summary>
    public double StuckStiffness => Stiffness + (HasFriction ? StickStiffness : 0);

    /// <summary>The inverse of the bend over which the friction builds up.</summary>
    public double SlipPerRadian => HasFriction ? StickStiffness / FrictionMoment : 0;

    public Point RestDirection => Lean.Towards(RestAngle, Azimuth).Direction;

    /// <summary>As much of a moment as its friction can hold.</summary>
    public Point Bearable(Point moment) =>
        !HasFriction ? default
        : moment.Length > FrictionMoment ? FrictionMoment * moment.Unit
        : moment;
}

/// <summary>Each link's absolute angle, from straight down and positive towards +x, and its rate. In 3D their angles towards +z follow; see <see cref="Lean"/>.</summary>
internal sealed record ChainState(double[] Angles, double[] Rates)
{
    /// <summary>Of each joint, then of the far clamp; null for none.</summary>
    public double[]? Twists { get; init; }

    /// <summary>Each link's rate about its own axis; null for none.</summary>
    public double[]? Spins { get; init; }

    /// <summary>The moment of the friction in each joint, then in the far clamp; null for none. In the plane it is about z.</summary>
    public Point[]? Frictions { get; init; }

    public static ChainState AtRest(double[] angles) => new(angles, new double[angles.Length]);
}

/// <summary>A force that holds the cable aside at some distance along it.</summary>
internal readonly record struct Pluck(double At, Point Force);

/// <summary>A chain as plain numbers, in the plane or in space. Joint i carries link i; markers are distances along the chain.</summary>
internal sealed record Rig(Link[] Links, Joint[] Joints, double TipMass, double Gravity, double Drag, double[] Markers)
{
    public int Dimensions { get; init; } = 2;

    public Ends Ends { get; init; } = Ends.Plain;

    /// <summary>Where the far end is held, unless it is driven.</summary>
    public Point FarPlace { get; init; }

    /// <summary>Between the last link and a clamp. Its rest angle is the last link's.</summary>
    public Joint FarJoint { get; init; }

    /// <summary>The dry friction of the first joint, as a torque.</summary>
    public double RootFriction { get; init; }

    /// <summary>How far the tip mass's centre lies beyond the tip, in line with the last link.</summary>
    public double LoadOffset { get; init; }

    /// <summary>The tip mass's inertia about its centre, the same about every axis.</summary>
    public double LoadInertia { get; init; }

    /// <summary>Of the joints' permanent bends in 3D.</summary>
    public CurlFrame CurlFrame { get; init; }

    public Fluid Fluid { get; init; } = Fluid.None;

    /// <summary>A link's inertia about its own axis, over its mass; 0 if the chain cannot twist.</summary>
    public double Gyration { get; init; }

    /// <summary>Only while a start is being found.</summary>
    public Pluck Pluck { get; init; }

    /// <summary>Likewise: the pose from which the cable is being bent, so that its friction builds up.</summary>
    public double[]? BentFrom { get; init; }

    public int Count => Links.Length;

    /// <summary>The number of angles in a pose.</summary>
    public int AngleCount => Count * (Dimensions - 1);

    public bool HasTwist => Gyration > 0;

    /// <summary>Whether both ends resist twist, so that the cable can keep some.</summary>
    public bool HoldsTwist => HasTwist && Joints[0].TwistStiffness > 0 && Ends.Far == FarEnd.Clamped;

    /// <summary>Whether there is friction within the cable.</summary>
    public bool HasFriction => FarJoint.HasFriction || Array.Exists(Joints, joint => joint.HasFriction);

    /// <summary>Whether it has a permanent bend in 3D.</summary>
    public bool IsCurled => Array.Exists(Joints, joint => joint.Curl != 0);

    public bool HasHub => Links[0].Length == 0;

    public double Length => Links.Sum(link => link.Length);

    public double Mass => TipMass + Links.Sum(link => link.Mass);

    /// <summary>The difference of the two links' values at a joint.</summary>
    public static double Across(double[] values, int joint) => values[joint] - (joint == 0 ? 0 : values[joint - 1]);

    /// <summary>The one that carries a link, or after the last link the far clamp.</summary>
    public Joint JointAt(int index) => index < Count ? Joints[index] : FarJoint;

    /// <summary>With the same change to every joint and to the far clamp.</summary>
    public Rig WithJoints(Func<Joint, Joint> change) =>
        this with
        {
            Joints = Array.ConvertAll(Joints, change.Invoke),
            FarJoint = change(FarJoint),
        };

    public EndState RootAt(double clock)
    {
        EndState root = EndAt(Ends.RootDrive, clock, isRoot: true, default, Joints[0]);
        return root.Turning != default && IsCurled ? CurlFrame.Spinning(root) : root;
    }

    public EndState FarAt(double clock) => EndAt(Ends.FarDrive, clock, isRoot: false, FarPlace, FarJoint);

    /// <summary>The rig as it stands at one instant, with its root at the origin, its ends still, and only its steady loads.</summary>
    public Rig FrozenAt(double clock)
    {
        if (Ends == Ends.Plain)
            return this;
        var (root, far) = (RootAt(clock), FarAt(clock));
        Joint Gripped(Joint joint, Drive? drive, Point direction) =>
            drive?.Grip is null ? joint
            : Dimensions == 2 ? joint with { RestAngle = joint.RestAngle + direction.Angle }
            : joint with { RestAngle = Lean.Of(direction).Size, Azimuth = Lean.Of(direction).Azimuth };
        return this with
        {
            Ends = new Ends
            {
                Far = Ends.Far,
                Force = Schedule.Always(Ends.Force.Steady),
                Couple = Schedule.Always(Ends.Couple.Steady),
            },
            Joints = [Gripped(Joints[0], Ends.RootDrive, root.Direction), .. Joints[1..]],
            FarJoint = Gripped(FarJoint, Ends.FarDrive, far.Direction),
            FarPlace = far.Position - root.Position,
            Fluid = Fluid with
            {
                Current = Fluid.Current with
                {
                    Depths = Array.ConvertAll(Fluid.Current.Depths, depth => depth + root.Position.Y),
                },
            },
        };
    }

    /// <summary>The distance along the chain to each link's middle.</summary>
    public double[] Middles()
    {
        double reached = 0;
        return Array.ConvertAll(Links, link => (reached += link.Length) - link.Length / 2);
    }

    /// <summary>All the mass beyond each link, the tip's included.</summary>
    public double[] MassBelow()
    {
        var below = new double[Count];
        double mass = TipMass;
        for (int i = Count - 1; i >= 0; i--)
        {
            below[i] = mass;
            mass += Links[i].Mass;
        }
        return below;
    }

    /// <summary>The first moment sᵢ = mᵢaᵢ + lᵢμᵢ that each link lifts when it turns.</summary>
    public double[] Moments()
    {
        double[] below = MassBelow();
        return Numbers.Generate(Count, i =>
            Links[i].Mass * Links[i].Center + Links[i].Length * below[i] + TipMass * Overhang(i)
        );
    }

    /// <summary>How far the load's centre lies beyond a link that carries it; 0 for all but the last.</summary>
    public double Overhang(int link) => link == Count - 1 ? LoadOffset : 0;

    /// <summary>What the load, with the fluid that it moves, adds to a link's first moment by lying beyond the tip.</summary>
    public double OverhangMoment(int link) => (TipMass + Fluid.TipAddedMass) * Overhang(link);

    /// <summary>What it adds to the inertia about the link's joint by that, and by its own size.</summary>
    public double OverhangInertia(int link) =>
        OverhangMoment(link) * (2 * Links[link].Length + LoadOffset) + (link == Count - 1 ? LoadInertia : 0);

    /// <summary>A link's inertia about its own axis, with that of a load on it.</summary>
    public double SpinInertia(int link) =>
        Gyration * Links[link].Mass + (HasTwist && link == Count - 1 ? LoadInertia : 0);

    /// <summary>On each link, the buoyancy and the pluck: their sum, and their sum with each times its distance from the joint.</summary>
    public (Point Force, Point Moment)[] Lifts()
    {
        var (plucked, share) = SeatOf(Pluck.At);
        return Numbers.Generate(Count, i =>
        {
            Point buoyancy = Gravity * Fluid.Displaced * Links[i].Length * Point.Up,
                pluck = i == plucked ? Pluck.Force : default;
            return (buoyancy + pluck, Links[i].Length * (0.5 * buoyancy + share * pluck));
        });
    }

    /// <summary>For each link, all the steady forces times their levers on it: its share of the potential energy is −pull·direction.</summary>
    public Point[] Pulls()
    {
        var (moments, lifts, pulls) = (Moments(), Lifts(), new Point[Count]);
        Point beyond = Ends.Force.Steady + Gravity * Fluid.TipDisplaced * Point.Up;
        for (int i = Count - 1; i >= 0; i--)
        {
            double weight = Gravity * (moments[i] - Fluid.TipDisplaced * Overhang(i));
            pulls[i] = Links[i].Length * beyond + lifts[i].Moment - weight * Point.Up;
            beyond += lifts[i].Force;
        }
        return pulls;
    }

    /// <summary>How far a planar joint is bent from its rest angle.</summary>
    public double Bend(double[] angles, int joint) => Across(angles, joint) - Joints[joint].RestAngle;

    /// <summary>The same for the far clamp, which a grip may have turned by some angle.</summary>
    public double FarBend(double[] angles, double turn = 0) =>
        Math.IEEERemainder(FarJoint.RestAngle + turn - angles[^1], Math.Tau);

    /// <summary>One link's two angles, or their rates.</summary>
    public Lean LeanOf(double[] values, int link) => new(values[link], Dimensions == 3 ? values[Count + link] : 0);

    /// <summary>The inverse of <see cref="LeanOf"/>.</summary>
    public double[] AnglesOf(IReadOnlyList<Lean> leans) =>
        Numbers.Generate(AngleCount, i => i < Count ? leans[i].X : leans[i - Count].Z);

    public Point[] Directions(double[] angles) => Numbers.Generate(Count, i => LeanOf(angles, i).Direction);

    /// <summary>How each link's direction changes with each of its angles, in the order of the angles.</summary>
    public Point[] Slopes(double[] angles) => Numbers.Generate(AngleCount, i => Dimensions == 2
                ? Point.Along(angles[i]).Normal
            : i < Count ? LeanOf(angles, i).Slopes.ByX
            : LeanOf(angles, i - Count).Slopes.ByZ);

    /// <summary>The rate of each link's direction.</summary>
    public Point[] Sways(ChainState state)
    {
        Point[] slopes = Slopes(state.Angles);
        return Numbers.Generate(Count, i =>
            state.Rates[i] * slopes[i] + (Dimensions == 3 ? state.Rates[Count + i] * slopes[Count + i] : default)
        );
    }

    /// <summary>The state in which the links point and sway so.</summary>
    public ChainState StateOf(Point[] directions, Point[] sways)
    {
        Lean last = default;
        Lean[] leans = Array.ConvertAll(directions, direction => last = Lean.Of(direction, last));
        return new ChainState(AnglesOf(leans), AnglesOf(Numbers.Generate(Count, i => leans[i].RatesFor(sways[i]))));
    }

    /// <summary>The root, then each link's far end, from the root.</summary>
    public Point[] Nodes(double[] angles) => Chained(Directions(angles));

    /// <summary>The running sum of one vector for each link, times the link's length. It begins with zero.</summary>
    public Point[] Chained(Point[] perLink)
    {
        var sums = new Point[Count + 1];
        for (int i = 0; i < Count; i++)
            sums[i + 1] = sums[i] + Links[i].Length * perLink[i];
        return sums;
    }

    /// <summary>The link that each marker lies on, and how far along it as a share of its length. One on a grip lies beyond an end link.</summary>
    public (int Link, double Share)[] MarkerSeats() => SeatsOf(Markers);

    public (int Link, double Share) SeatOf(double distance) => SeatsOf([distance])[0];

    public Point[] MarkerPositions(double[] angles) => Positions(angles, Markers);

    /// <summary>Of the points at some ascending distances along the chain, from the root.</summary>
    public Point[] Positions(double[] angles, double[] distances)
    {
        Point[] nodes = Nodes(angles);
        return Array.ConvertAll(SeatsOf(distances), seat =>
            nodes[seat.Link] + seat.Share * (nodes[seat.Link + 1] - nodes[seat.Link])
        );
    }

    private static EndState EndAt(Drive? drive, double clock, bool isRoot, Point place, Joint joint) =>
        drive?.At(clock, isRoot, joint.RestDirection)
        ?? new EndState(place, default, default, joint.RestDirection, default);

    private (int Link, double Share)[] SeatsOf(double[] distances)
    {
        int link = HasHub ? 1 : 0;
        double start = 0;
        return Array.ConvertAll(distances, distance =>
        {
            while (link < Count - 1 && distance > start + Links[link].Length)
                start += Links[link++].Length;
            return (link, (distance - start) / Links[link].Length);
        });
    }
}
