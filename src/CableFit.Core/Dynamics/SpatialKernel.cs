using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CableFit.Core.Joints;
using static CableFit.Core.Dynamics.LaneMath;

namespace CableFit.Core.Dynamics;

/// <summary>The equations of a chain in space, whose coordinates are each link's unit vector d, and so are regular in every pose.</summary>
/// <remarks>
/// Positions are linear in d, so with A the acceleration of a link's joint and F the force that the chain beyond it needs, the
/// torque left over is <code>R = d × (J·d″ + m·c·A + l·F) + I(Ω′d + Ωd′) + τᵢ − τᵢ₊₁</code> and d·d″ = −d′·d′ keeps its length.
/// With twist, two more blocks follow the vectors. Their rates are each link's spin Ω about its axis, of inertia I, and
/// each joint's twist; their values are not used. With friction, the rates of a last block are each joint's, as vectors.
/// </remarks>
internal sealed class SpatialKernel<T> : Kernel<T>
    where T : unmanaged, ILanes<T>
{
    private readonly AlignedArray<LinkData> links;
    private readonly SpatialJoints<T> joints;
    private readonly bool hasTwist;
    private readonly T radius;

    public SpatialKernel(Trial[] trials)
        : base(trials, SizeWithoutFriction(trials[0].Rig) + 3 * FrictionCount(trials))
    {
        (links, joints, hasTwist, FirstFriction) = (
            new(Count),
            new(Rigs),
            Rigs[0].HasTwist,
            SizeWithoutFriction(Rigs[0])
        );
        radius = Gather<T>(lane => Math.Sqrt(2 * Rigs[lane].Gyration));
        foreach (var (lane, own) in Rigs.Index())
        {
            double nominal = own.Mass;
            foreach (var (i, link) in own.Links.Index())
            {
                ref LinkData data = ref links.Span[i];
                (Each(ref data.Length)[lane], Each(ref data.Mass)[lane]) = (link.Length, link.Mass);
                (Each(ref data.Moment)[lane], Each(ref data.Inertia)[lane]) = (
                    FirstMoment(own, i),
                    TurningInertia(own, i)
                );

                // Without twist, any value will do that keeps the link's matrix regular.
                Each(ref data.SpinInertia)[lane] = hasTwist ? own.SpinInertia(i) : nominal * link.Length * link.Length;
            }
        }
    }

    public override int Turns => FirstTwist;

    private int FirstSpin => 3 * Count;

    private int FirstTwist => hasTwist ? 4 * Count : FirstSpin;

    private int FirstFriction { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Improve(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, Span<T> accelerations, double g)
    {
        Vec3<T> tip = Kinematics(coordinates, rates, accelerations, g);
        Eliminate(Ends.Need(tip, IsImmersed ? Immerse(Vectors(accelerations), g) : default, g), g);
        return Substitute(Frictions(rates), accelerations, g);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Movement(ReadOnlySpan<T> change)
    {
        ReadOnlySpan<Vec3<T>> changes = Vectors(change);
        Vec3<T> sum = default;
        T largest = default;
        for (int i = 0; i < changes.Length; i++)
        {
            // A turn about the axis counts for how far it moves the cable's surface.
            T surface = hasTwist ? radius * change[FirstSpin + i] : default;
            sum = sum.Plus(links.Span[i].Length, changes[i]);
            largest = T.Max(largest, T.MulAdd(surface, surface, sum.Dot(sum)));
        }
        return WithNaNOf(sum.X, largest);
    }

    public override void SetJoint(int index, int lane, Joint joint) => joints.Set(index, lane, joint);

    public override void Load(ChainState[] states, Span<T> coordinates, Span<T> rates)
    {
        foreach (var (lane, state) in states.Index())
        {
            var (directions, sways) = (Rigs[lane].Directions(state.Angles), Rigs[lane].Sways(state));
            for (int i = 0; i < Count; i++)
                (Vectors(coordinates)[i][lane], Vectors(rates)[i][lane]) = (directions[i], sways[i]);
            for (int i = FirstSpin; i < FirstFriction; i++)
                Each(ref rates[i])[lane] = (
                    i < FirstTwist ? state.Spins?[i - FirstSpin] : state.Twists?[i - FirstTwist]
                ) ?? 0;
            for (int i = 0; i < Frictions(rates).Length; i++)
                Frictions(rates)[i][lane] = state.Frictions?[i] ?? default;
        }
    }

    public override ChainState StateOf(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, int lane)
    {
        return Rigs[lane].StateOf(Points(Vectors(coordinates), lane), Points(Vectors(rates), lane)) with
        {
            Spins = hasTwist ? OneLane(rates[FirstSpin..FirstTwist], lane) : null,
            Twists = hasTwist ? OneLane(rates[FirstTwist..FirstFriction], lane) : null,
            Frictions = Size > FirstFriction ? Points(Frictions(rates), lane) : null,
        };
    }

    public override ChainAcceleration AccelerationOf(ChainState state, ReadOnlySpan<T> accelerations) =>
        new(Points(Vectors(accelerations), 0))
        {
            Spins = hasTwist ? OneLane(accelerations[FirstSpin..FirstTwist], 0) : null,
            PinForce = Ends.PinForce[0],
        };

    protected override void Directions(ReadOnlySpan<T> coordinates, Span<Vec3<T>> along) =>
        Vectors(coordinates).CopyTo(along);

    protected override Vec3<T> TipMovement(ReadOnlySpan<T> change, ReadOnlySpan<Vec3<T>> along)
    {
        Vec3<T> sum = default;
        for (int i = 0; i < along.Length; i++)
            sum = sum.Plus(links.Span[i].Length, Vectors(change)[i]);
        return sum;
    }

    protected override void Pull(Span<T> values, ReadOnlySpan<Vec3<T>> along, in Vec3<T> force)
    {
        for (int i = 0; i < along.Length; i++)
            Vectors(values)[i] += links.Span[i].Length * force.Across(along[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Normalize(Span<T> coordinates, Span<T> rates)
    {
        Span<Vec3<T>> directions = Vectors(coordinates),
            sways = Vectors(rates);
        for (int i = 0; i < directions.Length; i++)
        {
            directions[i] = T.All(1) / T.Sqrt(directions[i].Dot(directions[i])) * directions[i];
            sways[i] = sways[i].Across(directions[i]);
        }
    }

    private static int SizeWithoutFriction(Rig rig) => rig.HasTwist ? 5 * rig.Count + 1 : 3 * rig.Count;

    private static Point[] Points(ReadOnlySpan<Vec3<T>> vectors, int lane) =>
        Array.ConvertAll(vectors.ToArray(), vector => vector[lane]);

    private Span<Vec3<T>> Vectors(Span<T> values) => MemoryMarshal.Cast<T, Vec3<T>>(values[..FirstSpin]);

    private ReadOnlySpan<Vec3<T>> Vectors(ReadOnlySpan<T> values) =>
        MemoryMarshal.Cast<T, Vec3<T>>(values[..FirstSpin]);

    private Span<Vec3<T>> Frictions(Span<T> values) => MemoryMarshal.Cast<T, Vec3<T>>(values[FirstFriction..]);

    private ReadOnlySpan<Vec3<T>> Frictions(ReadOnlySpan<T> values) =>
        MemoryMarshal.Cast<T, Vec3<T>>(values[FirstFriction..]);

    // From the root out: each link's state, the force and torque that it needs, and each joint's torque. Returns the tip's acceleration.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec3<T> Kinematics(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, Span<T> accelerations, double step)
    {
        Span<LinkData> chain = links.Span;
        T g = T.All(step);
        Span<Heading<T>> headings = joints.Headings;
        (headings[0], headings[^1]) = (
            new(Ends.Root.Direction, Ends.Root.Turning),
            new(Ends.Far.Direction, Ends.Far.Turning)
        );
        Vec3<T> joint = Ends.Root.Acceleration;
        joint.Y += Gravity;
        for (int i = 0; i < chain.Length; i++)
        {
            ref LinkData link = ref chain[i];
            ref Vec3<T> own = ref Vectors(accelerations)[i];
            link.Place(Vectors(coordinates)[i], Vectors(rates)[i], ref own, g);
            Vec3<T> turning = link.Direction.Cross(link.Sway);
            link.Force = (link.Mass * joint).Plus(link.Moment, own);
            link.Levered = (link.Inertia * own).Plus(link.Moment, joint);
            if (hasTwist)
            {
                T spin = T.MulAdd(g, accelerations[FirstSpin + i], rates[FirstSpin + i]);
                turning = turning.Plus(spin, link.Direction);
                link.SpinTorque =
                    link.SpinInertia * (spin * link.Sway).Plus(accelerations[FirstSpin + i], link.Direction);
            }
            (joint, headings[i + 1]) = (joint.Plus(link.Length, own), new(link.Direction, turning));
        }
        joints.Bend(rates[FirstTwist..FirstFriction], Frictions(rates), g);
        return joint;
    }

    // Drag and added mass act at each link's middle, across it. Returns the load's velocity through the fluid.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec3<T> Immerse(ReadOnlySpan<Vec3<T>> accelerations, double step)
    {
        Span<LinkData> chain = links.Span;
        T height = Ends.Root.Position.Y;
        Vec3<T> velocity = Ends.Root.Velocity,
            acceleration = Ends.Root.Acceleration;
        for (int i = 0; i < chain.Length; i++)
        {
            ref LinkData link = ref chain[i];
            ref Immersion fluid = ref Immersions.Span[i];
            T half = link.Length * T.All(0.5);
            Vec3<T> flow = (
                velocity.Plus(half, link.Sway) - Ends.CurrentAt(T.MulAdd(half, link.Direction.Y, height))
            ).Across(link.Direction);
            T resistance = fluid.Drag * flow.Length;
            Vec3<T> push = (resistance * flow).Plus(
                fluid.AddedMass,
                acceleration.Plus(half, accelerations[i]).Across(link.Direction)
            );
            link.Force += push - fluid.Lift;
            link.Levered = link.Levered.Plus(half, push) - fluid.LiftMoment;
            fluid.StepMass = T.MulAdd(T.All(2 * step), resistance, fluid.AddedMass);
            height = T.MulAdd(link.Length, link.Direction.Y, height);
            (velocity, acceleration) = (
                velocity.Plus(link.Length, link.Sway),
                acceleration.Plus(link.Length, accelerations[i])
            );
        }
        ref LinkData last = ref chain[^1];
        Vec3<T> loadFlow =
            velocity.Plus(Ends.LoadOffset, last.Sway)
            - Ends.CurrentAt(T.MulAdd(Ends.LoadOffset, last.Direction.Y, height));
        last.Levered += Ends.LoadDragMoment(loadFlow);
        return loadFlow;
    }

    // The planar kernel's sweep with 3×3 blocks, for a change x of each link's angular acceleration. The chain beyond answers
    // with the force A·δa + B·x + f and the torque β·δa + γ·x + φ. Terms of the order of a bend squared are left out of the Jacobian.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(in TipNeed<T> tip, double step)
    {
        Span<LinkData> chain = links.Span;
        T g2 = T.All(step * step),
            minusOne = T.All(-1);
        Mat3<T> a = default,
            b = default,
            beta = default,
            gamma = joints.All[Count].Impedance;
        a.AddIdentity(tip.Mass);
        Vec3<T> force = tip.Force,
            f = tip.Correction,
            phi = default(Vec3<T>) - (joints.All[Count].Torque + Ends.Couple).Plus(Ends.Twist, chain[^1].Direction);
        for (int i = chain.Length - 1; i >= 0; i--)
        {
            ref LinkData link = ref chain[i];
            ref SpatialJoint<T> joint = ref joints.All[i];
            Vec3<T> arm = link.Length * link.Direction,
                levered = link.Levered.Plus(link.Length, force),
                residual = link.Direction.Cross(levered.Plus(link.Length, f)) + link.SpinTorque + joint.Torque + phi;

            // In place: b becomes the force for x, γ the torque for x, and β the torque for δa.
            b.AddProduct(link.Length, a, link.Steer);
            gamma.AddProduct(link.Length, beta, link.Steer);
            gamma.AddCross(arm, b);
            beta.AddCross(arm, a);
            b.Add(link.Moment, link.Steer);
            T across = link.Inertia - g2 * link.Direction.Dot(levered),
                moment = link.Moment;
            if (IsImmersed)
            {
                T mass = Immersions.Span[i].StepMass,
                    half = link.Length * T.All(0.5);
                (across, moment) = (T.MulAdd(mass * half, half, across), T.MulAdd(mass, half, moment));
                b.AddCross(minusOne * mass * half, link.Direction);
                a.AddAcross(mass, link.Direction);
            }
            beta.AddCross(moment, link.Direction);
            gamma.AddIdentity(across);
            gamma.AddOuter(link.SpinInertia - across, link.Direction, link.Direction);
            gamma.Add(T.All(1), joint.Impedance);
            link.Solve(ref gamma, beta, joint.Impedance, residual, hasTwist);
            a.AddIdentity(link.Mass);
            a.AddProduct(minusOne, b, link.Gain);
            f -= b * link.Offset;
            gamma = b;
            b.SetProduct(gamma, link.Carry);
            beta.SetProduct(joint.Impedance, link.Gain);
            gamma = joint.Impedance;
            gamma.AddProduct(minusOne, joint.Impedance, link.Carry);
            phi = joint.Impedance * link.Offset - joint.Torque;
            force += link.Force;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Substitute(ReadOnlySpan<Vec3<T>> frictions, Span<T> accelerations, double step)
    {
        Span<LinkData> chain = links.Span;
        T g = T.All(step),
            largest = default;
        Vec3<T> joint = default,
            whole = default,
            last = default;
        for (int i = 0; i < chain.Length; i++)
        {
            ref LinkData link = ref chain[i];
            Vec3<T> turn = link.Carry * last - link.Gain * joint - link.Offset,
                change = link.Steer * turn;
            Vectors(accelerations)[i] += change;
            if (hasTwist)
                accelerations[FirstSpin + i] += turn.Dot(link.Direction);
            if (Size > FirstSpin)
                SetJointRates(i, g * (turn - last), frictions, accelerations, g);
            (joint, whole, last) = (
                joint.Plus(link.Length, change),
                whole.Plus(link.Length, change.Plus(link.Shortening, link.Direction)),
                turn
            );
            largest = T.Max(largest, whole.Dot(whole));
        }
        SetJointRates(Count, default(Vec3<T>) - g * last, frictions, accelerations, g);
        if (Ends.IsHeld)
            Ends.UpdatePin(joint);
        return WithNaNOf(whole.X, largest);
    }

    // The rates of what a joint remembers, after its links' relative turning has changed.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetJointRates(
        int index,
        in Vec3<T> change,
        ReadOnlySpan<Vec3<T>> frictions,
        Span<T> accelerations,
        in T g
    )
    {
        ref SpatialJoint<T> joint = ref joints.All[index];
        if (hasTwist)
            accelerations[FirstTwist + index] = joint.TwistRateAfter(change);
        if (!frictions.IsEmpty)
            Frictions(accelerations)[index] = joint.FrictionRateAfter(frictions[index], change, g);
    }

    // A link's constants, then its scratch for one Newton step.
    private struct LinkData
    {
        public T Length,
            Mass,
            Moment,
            Inertia,
            SpinInertia,
            Shortening;
        public Vec3<T> Direction,
            Sway,
            Force,
            Levered,
            SpinTorque,
            Offset;

        /// <summary>The change of d″ for a change of the angular acceleration, which keeps the link's length.</summary>
        public Mat3<T> Steer;
        public Mat3<T> Gain,
            Carry;

        // This link's change is x = Carry·(the previous link's x) − Gain·δa − Offset. Without twist, it has no part about the axis.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Solve(
            ref Mat3<T> inertia,
            in Mat3<T> byJoint,
            in Mat3<T> impedance,
            in Vec3<T> residual,
            bool hasTwist
        )
        {
            inertia.Factor();
            Vec3<T> turn = inertia.Solve(Direction),
                undo = (hasTwist ? default : T.All(-1) / turn.Dot(Direction)) * turn;
            SolveEach(inertia, byJoint, undo, out Gain);
            SolveEach(inertia, impedance, undo, out Carry);
            Offset = SolveOne(inertia, residual, undo);
        }

        // Takes the link's state, after a Newton step on the part of d″ that lies along it.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Place(in Vec3<T> direction, in Vec3<T> sway, ref Vec3<T> acceleration, in T g)
        {
            T g2 = g * g;
            Vec3<T> d = direction.Plus(g2, acceleration),
                u = sway.Plus(g, acceleration),
                slope = d.Plus(g2, acceleration).Plus(g + g, u);
            T inverse = T.All(-1) / slope.Dot(d);
            Shortening = (d.Dot(acceleration) + u.Dot(u)) * inverse;
            acceleration = acceleration.Plus(Shortening, d);
            Sway = u.Plus(g * Shortening, d);
            Direction = T.All(1) / T.Sqrt(d.Dot(d)) * d;
            Steer = default;
            Steer.AddCross(T.All(-1), Direction);
            Steer.AddOuter(inverse, d, Direction.Cross(slope));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private readonly void SolveEach(in Mat3<T> factors, in Mat3<T> right, in Vec3<T> undo, out Mat3<T> result)
        {
            result.X = SolveOne(factors, right.X, undo);
            result.Y = SolveOne(factors, right.Y, undo);
            result.Z = SolveOne(factors, right.Z, undo);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly Vec3<T> SolveOne(in Mat3<T> factors, in Vec3<T> right, in Vec3<T> undo)
        {
            Vec3<T> free = factors.Solve(right);
            return free.Plus(free.Dot(Direction), undo);
        }
    }
}
