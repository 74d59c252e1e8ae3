using CableFit.Core.Joints;

namespace CableFit.Core.Dynamics;

/// <summary>
/// Inverse dynamics: the forces, torques and energy of a given motion, by Newton's and Euler's laws link by link.
/// </summary>
/// <remarks>
/// It is the model in its plainest form, for the plane and for space alike, and shares only the joints' law with the
/// kernels.
/// </remarks>
internal sealed class Balance
{
    // Two links whose directions add up to less are folded on each other, and have no line between them.
    private const double LeastBisector = 1e-6;

    private readonly Rig rig;
    private readonly EndState root,
        far;
    private readonly Point[] directions,
        turnings;
    private readonly Point loadForce;
    private EnergyFlow power;

    /// <param name="rig">The chain.</param>
    /// <param name="state">Its pose and speed.</param>
    /// <param name="acceleration">Any at all, not only its own.</param>
    /// <param name="clock">The time in the rig's paths and load histories.</param>
    /// <param name="gauge">The rig's, from a caller who needs many balances.</param>
    public Balance(Rig rig, ChainState state, ChainAcceleration acceleration, double clock, JointGauge? gauge = null)
    {
        (this.rig, root, far, directions) = (rig, rig.RootAt(clock), rig.FarAt(clock), rig.Directions(state.Angles));
        Point[] directionRates = rig.DirectionRates(state);
        turnings = Numbers.Generate(rig.Count, i =>
            directions[i].Cross(directionRates[i]) + (state.Spins?[i] ?? 0) * directions[i]
        );
        JointLoads = AccountForJoints(state, gauge ?? new JointGauge(rig));
        JointTorques = Array.ConvertAll(JointLoads, load => load.Torque);
        (Forces, Unbalanced, Pulls) = (new Point[rig.Count + 1], new Point[rig.Count], new double[rig.Count]);

        Point[] places = rig.Chained(directions);
        Point[] velocities = rig.Chained(directionRates);
        Point[] accelerations = rig.Chained(acceleration.Links);
        PointMotion At(int joint) =>
            new(
                root.Position + places[joint],
                root.Velocity + velocities[joint],
                root.Acceleration + accelerations[joint]
            );
        Point thrust = rig.Ends.Force.At(clock) + acceleration.PinForce;
        Point couple = rig.Ends.Couple.At(clock) + rig.Ends.Twist.At(clock).Z * directions[^1];
        loadForce = LoadForce(
            At(rig.Count)
                .Plus(rig.LoadOffset, new PointMotion(directions[^1], directionRates[^1], acceleration.Links[^1]))
        );
        (Forces[^1], PinForce) = (loadForce - thrust, acceleration.PinForce);
        Gap = rig.Ends.IsHeld ? At(rig.Count).Place.DistanceTo(far.Position) : 0;
        for (int i = rig.Count - 1; i >= 0; i--)
        {
            Point torque = BalanceLink(
                i,
                At(i),
                new PointMotion(directions[i], directionRates[i], acceleration.Links[i]),
                state.Spins?[i] ?? 0,
                acceleration.Spins?[i] ?? 0
            );
            torque += JointTorques[i] - JointTorques[i + 1] - (i == rig.Count - 1 ? couple : default);
            Unbalanced[i] = rig.HasTwist ? torque : torque.Across(directions[i]);
        }

        // What the first link lacks of the torque that it is given, friction has taken.
        Point motor = rig.Ends.Torque.At(clock);
        Point rootFriction = rig.RootFriction > 0 ? motor - Unbalanced[0] : default;
        RootMoment = JointTorques[0] + rootFriction - motor;
        double supplied =
            Forces[0].Dot(root.Velocity)
            - (JointTorques[0] + rootFriction).Dot(root.Turning)
            + motor.Dot(turnings[0])
            + thrust.Dot(At(rig.Count).Velocity)
            + couple.Dot(turnings[^1])
            + JointTorques[^1].Dot(far.Turning);
        power = power.Plus(1, new EnergyFlow(supplied, rootFriction.Dot(turnings[0] - root.Turning), 0, 0));
    }

    /// <summary>Of each joint, and then of the far clamp.</summary>
    public JointLoad[] JointLoads { get; }

    /// <summary>On each link from its joint, and then on the tip from the last link.</summary>
    public Point[] Forces { get; }

    /// <summary>Of each joint on what lies before it, and then of the far clamp's.</summary>
    public Point[] JointTorques { get; }

    /// <summary>The torque that each link needs beyond what the joints and the loads on the tip give it.</summary>
    public Point[] Unbalanced { get; }

    /// <summary>How much the forces along each link resist its turning, in N m/rad.</summary>
    public double[] Pulls { get; }

    /// <summary>On the root's support.</summary>
    public Point RootMoment { get; }

    /// <summary>On the tip from its pin.</summary>
    public Point PinForce { get; }

    /// <summary>From the tip to where it should be held.</summary>
    public double Gap { get; }

    /// <summary>Kinetic, in the springs, and of the weight less the buoyancy.</summary>
    public double Energy { get; private set; }

    public EnergyFlow Power => power;

    /// <summary>The part of each joint's force that lies along the cable. A hub is not part of that.</summary>
    public double[] Tensions =>
        [.. Enumerable.Range(0, rig.Count).Skip(rig.HasHub ? 1 : 0).Select(i => -Forces[i].Dot(TangentAt(i)))];

    /// <summary>The torque that a motor in each joint of a planar chain must add.</summary>
    public double[] MotorTorques()
    {
        return [.. Enumerable.Reverse(Numbers.RunningSums(Enumerable.Reverse(Unbalanced).Select(torque => torque.Z)))];
    }

    /// <summary>The accelerations that a rig's own kernel gives, for one state after another.</summary>
    public static Func<ChainState, double, Balance> Along(Trial trial)
    {
        Kernel<Lanes1> kernel = Kernel.Of<Lanes1>([trial]);
        var (coordinates, rates, accelerations) = (
            new Lanes1[kernel.Size],
            new Lanes1[kernel.Size],
            new Lanes1[kernel.Size]
        );
        var gauge = new JointGauge(trial.Rig);
        return (state, elapsed) =>
        {
            kernel.Ends.MoveTo(elapsed);
            kernel.Ends.HoldLoads(elapsed);
            kernel.Load([state], coordinates, rates);
            kernel.AccelerateAfresh(coordinates, rates, accelerations);
            return new Balance(
                trial.Rig,
                state,
                kernel.AccelerationOf(state, accelerations),
                trial.Clock + elapsed,
                gauge
            );
        };
    }

    private Point TangentAt(int joint)
    {
        Point bisector = joint > 0 ? directions[joint - 1] + directions[joint] : default;
        return bisector.Length > LeastBisector ? bisector.Unit : directions[joint];
    }

    private JointLoad[] AccountForJoints(ChainState state, JointGauge gauge)
    {
        var headings = new (Point, Point)[rig.Count + 2];
        (headings[0], headings[^1]) = ((root.Direction, root.Turning), (far.Direction, far.Turning));
        for (int i = 0; i < rig.Count; i++)
            headings[i + 1] = (directions[i], turnings[i]);
        JointLoad[] loads = gauge.Read(state, headings);
        var (energy, damping, friction) = (0.0, 0.0, 0.0);
        foreach (ref JointLoad load in loads.AsSpan())
            (energy, damping, friction) = (
                energy + load.Energy,
                damping + load.DampingLoss,
                friction + load.FrictionLoss
            );
        (Energy, power) = (
            energy,
            new EnergyFlow(0, loads[0].DampingLoss, damping - loads[0].DampingLoss, 0, friction)
        );
        return loads;
    }

    // The force on the load, whose centre moves so.
    private Point LoadForce(PointMotion load)
    {
        Fluid fluid = rig.Fluid;
        Point flow = load.Velocity - fluid.Current.At(load.Place);
        Point push = fluid.TipDrag * flow.Length * flow + fluid.TipAddedMass * load.Acceleration;
        double weight = rig.Gravity * (rig.TipMass - fluid.TipDisplaced);
        Energy += rig.TipMass * load.Velocity.LengthSquared / 2 + weight * load.Place.Y;
        power = power.Plus(push.Dot(load.Velocity), new EnergyFlow(0, 0, 0, 1));
        return rig.TipMass * load.Acceleration + weight * Point.Up + push;
    }

    // Sets the force on a link, and returns the torque about its joint that its motion and the chain beyond it need.
    private Point BalanceLink(int i, PointMotion joint, PointMotion direction, double spin, double spinRate)
    {
        var (length, mass, center, inertia) = rig.Links[i];
        inertia += i == rig.Count - 1 ? rig.LoadInertia : 0;
        PointMotion centre = joint.Plus(center, direction);
        PointMotion middle = joint.Plus(length / 2, direction);
        Point flow = (middle.Velocity - rig.Fluid.Current.At(middle.Place)).Across(direction.Place);
        Point push =
            length
            * (rig.Drag * flow.Length * flow + rig.Fluid.AddedMass * middle.Acceleration.Across(direction.Place));
        Point addedTurning = rig.Fluid.AddedMass * length * length * length / 12 * direction.Acceleration;
        double buoyancy = rig.Gravity * rig.Fluid.Displaced * length;
        double spinInertia = rig.SpinInertia(i);
        Point atCentre = mass * (centre.Acceleration + rig.Gravity * Point.Up);
        Point atMiddle = push - buoyancy * Point.Up;
        Point forceMoment =
            center * atCentre
            + length / 2 * atMiddle
            + length * Forces[i + 1]
            + rig.Overhang(i) * loadForce
            + inertia * direction.Acceleration
            + addedTurning;
        (Forces[i], Pulls[i]) = (Forces[i + 1] + atCentre + atMiddle, -forceMoment.Dot(direction.Place));
        Energy +=
            (
                mass * centre.Velocity.LengthSquared
                + inertia * direction.Velocity.LengthSquared
                + spinInertia * spin * spin
            ) / 2
            + rig.Gravity * mass * centre.Place.Y
            - buoyancy * middle.Place.Y;
        power = power.Plus(
            push.Dot(middle.Velocity) + addedTurning.Dot(direction.Velocity),
            new EnergyFlow(0, 0, 0, 1)
        );
        return direction.Place.Cross(forceMoment)
            + spinInertia * (spinRate * direction.Place + spin * direction.Velocity);
    }

    private readonly record struct PointMotion(Point Place, Point Velocity, Point Acceleration)
    {
        public PointMotion Plus(double factor, PointMotion other) =>
            new(
                Place + factor * other.Place,
                Velocity + factor * other.Velocity,
                Acceleration + factor * other.Acceleration
            );
    }
}
