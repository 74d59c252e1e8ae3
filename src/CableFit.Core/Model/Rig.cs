namespace CableFit.Core.Model;

/// <summary>A force that holds the cable aside at some distance along it.</summary>
internal readonly record struct Pluck(double At, Point Force);

/// <summary>
/// A chain as plain numbers, in the plane or in space. Joint i carries link i; markers are distances along the chain.
/// </summary>
internal sealed partial record Rig(
    Link[] Links,
    Joint[] Joints,
    double TipMass,
    double Gravity,
    double Drag,
    double[] Markers
)
{
    // In EI/L²: a cantilever's tip moves by FL³/3EI, and the middle of a span by about FL³/50EI.
    private const double CantileverForce = 3,
        SpanForce = 50;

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
    public RestBendFrame RestBendFrame { get; init; }

    public Fluid Fluid { get; init; } = Fluid.None;

    /// <summary>A link's inertia about its own axis, over its mass; 0 if the chain cannot twist.</summary>
    public double Gyration { get; init; }

    /// <summary>Only while a start is being found.</summary>
    public Pluck Pluck { get; init; }

    /// <summary>
    /// Only while a start is being found: the pose from which the cable is being bent, so that its friction builds up.
    /// </summary>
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
    public bool HasRestBend => Array.Exists(Joints, joint => joint.RestBend != 0);

    public bool HasHub => Links[0].Length == 0;

    public double Length => Links.Sum(link => link.Length);

    public double Mass => TipMass + Links.Sum(link => link.Mass);

    /// <summary>About the force that moves the cable by a good part of its length.</summary>
    public double ForceScale =>
        Gravity * Mass
        + Ends.Force.Steady.Length
        + Drag * Length * Fluid.Current.Velocities.Max(velocity => velocity.LengthSquared)
        + (Ends.IsHeld ? SpanForce : CantileverForce)
            * Joints[^1].Stiffness
            * Links[^1].Length
            / Numbers.Square(Length);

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
        return root.Turning != default && HasRestBend ? RestBendFrame.Spinning(root) : root;
    }

    public EndState FarAt(double clock) => EndAt(Ends.FarDrive, clock, isRoot: false, FarPlace, FarJoint);

    /// <summary>
    /// The rig as it stands at one instant, with its root at the origin, its ends still, and only its steady loads.
    /// </summary>
    public Rig FrozenAt(double clock)
    {
        if (Ends == Ends.Plain)
            return this;
        var (root, far) = (RootAt(clock), FarAt(clock));
        Joint Gripped(Joint joint, Drive? drive, Point direction)
        {
            if (drive?.Grip is null)
                return joint;
            if (Dimensions == 2)
                return joint with { RestAngle = joint.RestAngle + direction.Angle };
            return joint with { RestAngle = Lean.Of(direction).Size, Azimuth = Lean.Of(direction).Azimuth };
        }
        double[] depths = Array.ConvertAll(Fluid.Current.Depths, depth => depth + root.Position.Y);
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
            Fluid = Fluid with { Current = Fluid.Current with { Depths = depths } },
        };
    }

    /// <summary>The distance along the chain to each link's middle.</summary>
    public double[] Middles()
    {
        return [.. Link.FarEnds(Links).Zip(Links, (end, link) => end - link.Length / 2)];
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

    /// <summary>
    /// What the load, with the fluid that it moves, adds to a link's first moment by lying beyond the tip.
    /// </summary>
    public double OverhangMoment(int link) => (TipMass + Fluid.TipAddedMass) * Overhang(link);

    /// <summary>What it adds to the inertia about the link's joint by that, and by its own size.</summary>
    public double OverhangInertia(int link) =>
        OverhangMoment(link) * (2 * Links[link].Length + LoadOffset) + (link == Count - 1 ? LoadInertia : 0);

    /// <summary>A link's inertia about its own axis, with that of a load on it.</summary>
    public double SpinInertia(int link) =>
        Gyration * Links[link].Mass + (HasTwist && link == Count - 1 ? LoadInertia : 0);

    /// <summary>
    /// On each link, the buoyancy and the pluck: their sum, and their sum with each times its distance from the joint.
    /// </summary>
    public (Point Force, Point Moment)[] Lifts()
    {
        var (plucked, share) = PlaceOf(Pluck.At);
        return Numbers.Generate(Count, i =>
        {
            Point buoyancy = Gravity * Fluid.Displaced * Links[i].Length * Point.Up;
            Point pluck = i == plucked ? Pluck.Force : default;
            return (buoyancy + pluck, Links[i].Length * (0.5 * buoyancy + share * pluck));
        });
    }

    /// <summary>
    /// For each link, all the steady forces times their levers on it: its share of the potential energy is
    /// −pull·direction.
    /// </summary>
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

    private static EndState EndAt(Drive? drive, double clock, bool isRoot, Point place, Joint joint) =>
        drive?.At(clock, isRoot, joint.RestDirection)
        ?? new EndState(place, default, default, joint.RestDirection, default);
}
