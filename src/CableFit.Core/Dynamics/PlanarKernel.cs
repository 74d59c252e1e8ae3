using System.Runtime.CompilerServices;
using CableFit.Core.Joints;
using static CableFit.Core.Dynamics.LaneMath;

namespace CableFit.Core.Dynamics;

/// <summary>The planar chain's equations of motion in O(n), one rig in each lane.</summary>
/// <remarks>
/// A link at angle θ lies along e = (sin θ, −cos θ) and has the normal n = (cos θ, sin θ). With a the acceleration of its
/// joint (the root's is gravity, upwards) and F the force that the chain beyond it needs, the torque left over is
/// <code>R = Jα + n·(m·c·a + l·F) + τᵢ − τᵢ₊₁</code>
/// for inertia J about the joint, centre c and joint torques τ. With friction, a second block follows the angles.
/// Its rates are the friction in each joint; its values are not used.
/// </remarks>
internal sealed class PlanarKernel<T> : Kernel<T>
    where T : unmanaged, ILanes<T>
{
    private readonly AlignedArray<LinkData> links;
    private readonly AlignedArray<PlanarJoint<T>> joints;
    private readonly T tipMass,
        rootFriction,
        farAngle;
    private readonly bool hasPlainEnds,
        hasRootFriction,
        isGripped;

    public PlanarKernel(Trial[] trials)
        : base(trials, trials[0].Rig.Count + FrictionCount(trials))
    {
        T Of(Func<Rig, double> value) => Gather<T>(lane => value(Rigs[lane]));
        (tipMass, rootFriction, farAngle) = (
            Of(rig => rig.TipMass),
            Of(rig => rig.RootFriction),
            Of(rig => rig.FarJoint.RestAngle)
        );
        hasPlainEnds = Rigs.All(rig => rig.Ends == Model.Ends.Plain && rig.Fluid == Fluid.None);
        (hasRootFriction, isGripped) = (
            Rigs.Any(rig => rig.RootFriction > 0),
            Rigs[0].Ends.RootDrive?.Grip is not null
        );
        (links, joints) = (new(Count), new(Count + 1));
        foreach (var (lane, rig) in Rigs.Index())
        {
            for (int i = 0; i <= Count; i++)
                SetJoint(i, lane, rig.JointAt(i));
            foreach (var (i, link) in rig.Links.Index())
            {
                ref LinkData data = ref links.Span[i];
                (Each(ref data.Length)[lane], Each(ref data.Mass)[lane]) = (link.Length, link.Mass);
                (Each(ref data.Moment)[lane], Each(ref data.Inertia)[lane]) = (
                    FirstMoment(rig, i),
                    TurningInertia(rig, i)
                );
                Each(ref data.RestAngle)[lane] = rig.Joints[i].RestAngle;
            }
        }
    }

    public override int Turns => Count;

    private bool HasFriction => Size > Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Improve(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, Span<T> accelerations, double g)
    {
        Sines(coordinates, accelerations, g);
        Kinematics(coordinates, rates, accelerations, g, out T tipX, out T tipY);
        if (!hasPlainEnds)
            BendFarClamp(coordinates[Count - 1], rates[Count - 1], accelerations[Count - 1], T.All(g));
        if (HasFriction)
            AddFriction(rates[Count..], g);
        Vec3<T> flow = IsImmersed ? Immerse(rates, accelerations, g) : default;
        T inverse = hasPlainEnds
            ? Eliminate(
                new TipNeed<T> { Force = new(tipMass * tipX, tipMass * tipY, default), Mass = tipMass },
                default,
                default,
                g
            )
            : EliminateWithEnds(Ends.Need(new(tipX, tipY, default), flow, g), g);
        if (hasRootFriction)
            ApplyRootFriction(rates[0], accelerations[0], inverse, g);
        T largest = Substitute(accelerations);
        if (HasFriction)
            SetFrictionRates(rates[Count..], accelerations[Count..], g);
        return largest;
    }

    public override void SetJoint(int index, int lane, Joint joint) => joints.Span[index].Law.Set(lane, joint);

    public override void Load(ChainState[] states, Span<T> coordinates, Span<T> rates)
    {
        for (int i = 0; i < Count; i++)
            (coordinates[i], rates[i]) = (
                Gather<T>(lane => states[lane].Angles[i]),
                Gather<T>(lane => states[lane].Rates[i])
            );
        for (int i = Count; i < Size; i++)
            rates[i] = Gather<T>(lane => states[lane].Frictions?[i - Count].Z ?? 0);
    }

    public override ChainState StateOf(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, int lane) =>
        new(OneLane(coordinates[..Count], lane), OneLane(rates[..Count], lane))
        {
            Frictions = HasFriction
                ? Array.ConvertAll(OneLane(rates[Count..], lane), moment => moment * Point.Out)
                : null,
        };

    public override ChainAcceleration AccelerationOf(ChainState state, ReadOnlySpan<T> accelerations) =>
        ChainAcceleration.Planar(state, OneLane(accelerations[..Count], 0)) with
        {
            PinForce = Ends.PinForce[0],
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Movement(ReadOnlySpan<T> change)
    {
        Span<LinkData> chain = links.Span;
        T x = default,
            y = default,
            largest = default;
        for (int i = 0; i < chain.Length; i++)
        {
            T across = chain[i].Length * change[i];
            x = T.MulAdd(across, chain[i].Cos, x);
            y = T.MulAdd(across, chain[i].Sin, y);
            largest = T.Max(largest, Dot(x, y, x, y));
        }
        return WithNaNOf(x, largest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Directions(ReadOnlySpan<T> coordinates, Span<Vec3<T>> along)
    {
        for (int i = 0; i < along.Length; i++)
        {
            SinCos(coordinates[i], out T sin, out T cos);
            along[i] = new(sin, default(T) - cos, default);
        }
    }

    protected override Vec3<T> TipMovement(ReadOnlySpan<T> change, ReadOnlySpan<Vec3<T>> along)
    {
        Vec3<T> sum = default;
        for (int i = 0; i < along.Length; i++)
            sum = sum.Plus(links.Span[i].Length * change[i], along[i]);
        return new(default(T) - sum.Y, sum.X, default);
    }

    protected override void Pull(Span<T> values, ReadOnlySpan<Vec3<T>> along, in Vec3<T> force)
    {
        for (int i = 0; i < along.Length; i++)
            values[i] = T.MulAdd(links.Span[i].Length, along[i].X * force.Y - along[i].Y * force.X, values[i]);
    }

    // A loop of its own, because its passes do not depend on each other and so overlap in the processor.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sines(ReadOnlySpan<T> angles, ReadOnlySpan<T> accelerations, double g)
    {
        Span<LinkData> chain = links.Span;
        T g2 = T.All(g * g);
        for (int i = 0; i < chain.Length; i++)
        {
            SinCos(T.MulAdd(g2, accelerations[i], angles[i]), out T sin, out T cos);
            chain[i].Sin = sin;
            chain[i].Cos = cos;
        }
    }

    // From the root out: each joint's acceleration and torque.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Kinematics(
        ReadOnlySpan<T> angles,
        ReadOnlySpan<T> rates,
        ReadOnlySpan<T> accelerations,
        double step,
        out T tipX,
        out T tipY
    )
    {
        Span<LinkData> chain = links.Span;
        Span<PlanarJoint<T>> all = joints.Span;
        T g = T.All(step),
            g2 = g * g;
        T ax = Ends.Root.Acceleration.X,
            ay = Ends.Root.Acceleration.Y + Gravity,
            lastAngle = isGripped ? angles[0] - Wrapped(angles[0] - Ends.Root.Angle) : default,
            lastRate = Ends.Root.Turning.Z;
        for (int i = 0; i < chain.Length; i++)
        {
            ref LinkData link = ref chain[i];
            T alpha = accelerations[i],
                rate = T.MulAdd(g, alpha, rates[i]),
                angle = T.MulAdd(g2, alpha, angles[i]);
            T sin = link.Sin,
                cos = link.Cos,
                spin = rate * rate;
            T qx = alpha * cos - spin * sin,
                qy = Dot(alpha, spin, sin, cos);
            link.ForceX = Dot(link.Mass, link.Moment, ax, qx);
            link.ForceY = Dot(link.Mass, link.Moment, ay, qy);
            link.OwnTorque = T.MulAdd(link.Inertia, alpha, link.Moment * Dot(cos, sin, ax, ay));
            link.OwnPull = link.Moment * (cos * ay - sin * ax);
            all[i].Bend(angle - lastAngle - link.RestAngle, rate - lastRate, g);

            // w = ∂q/∂α, for q = αn − ω²e with θ and ω following α.
            T normal = T.All(1) - g2 * spin,
                along = g * T.MulAdd(g, alpha, rate + rate);
            link.Wx = normal * cos - along * sin;
            link.Wy = Dot(normal, along, sin, cos);
            ax = T.MulAdd(link.Length, qx, ax);
            ay = T.MulAdd(link.Length, qy, ay);
            lastAngle = angle;
            lastRate = rate;
        }
        tipX = ax;
        tipY = ay;
    }

    // Drag and added mass act at each link's middle, along its normal. Returns the load's velocity through the fluid.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec3<T> Immerse(ReadOnlySpan<T> rates, ReadOnlySpan<T> accelerations, double step)
    {
        Span<LinkData> chain = links.Span;
        T g = T.All(step),
            height = Ends.Root.Position.Y;
        Vec3<T> velocity = Ends.Root.Velocity,
            acceleration = Ends.Root.Acceleration;
        for (int i = 0; i < chain.Length; i++)
        {
            ref LinkData link = ref chain[i];
            ref Immersion fluid = ref Immersions.Span[i];
            Vec3<T> normal = new(link.Cos, link.Sin, default),
                inwards = new(default(T) - link.Sin, link.Cos, default);
            T alpha = accelerations[i],
                rate = T.MulAdd(g, alpha, rates[i]),
                half = link.Length * T.All(0.5),
                speed = T.MulAdd(half, rate, normal.Dot(velocity - Ends.CurrentAt(height - half * link.Cos))),
                resistance = fluid.Drag * T.Abs(speed),
                push = Dot(resistance, fluid.AddedMass, speed, T.MulAdd(half, alpha, normal.Dot(acceleration)));
            link.ForceX += push * link.Cos - fluid.Lift.X;
            link.ForceY += push * link.Sin - fluid.Lift.Y;
            link.OwnTorque += push * half - normal.Dot(fluid.LiftMoment);
            link.OwnPull -= inwards.Dot(fluid.LiftMoment);
            fluid.StepMass = T.MulAdd(g + g, resistance, fluid.AddedMass);
            height -= link.Length * link.Cos;
            velocity = velocity.Plus(link.Length * rate, normal);
            acceleration = acceleration.Plus(link.Length * alpha, normal).Plus(link.Length * rate * rate, inwards);
        }
        ref LinkData last = ref chain[^1];
        Vec3<T> across = new(last.Cos, last.Sin, default),
            flow =
                velocity.Plus(Ends.LoadOffset * T.MulAdd(g, accelerations[Count - 1], rates[Count - 1]), across)
                - Ends.CurrentAt(height - Ends.LoadOffset * last.Cos);
        last.OwnTorque += across.Dot(Ends.LoadDragMoment(flow));
        return flow;
    }

    private void BendFarClamp(T angle, T rate, T alpha, T g) =>
        joints
            .Span[Count]
            .Bend(
                Wrapped(farAngle + Ends.Far.Angle - T.MulAdd(g * g, alpha, angle)),
                Ends.Far.Turning.Z - T.MulAdd(g, alpha, rate),
                g
            );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFriction(ReadOnlySpan<T> frictions, double step)
    {
        Span<PlanarJoint<T>> all = joints.Span;
        for (int i = 0; i < all.Length; i++)
            all[i].AddFriction(frictions[i], T.All(step));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetFrictionRates(ReadOnlySpan<T> frictions, Span<T> rates, double step)
    {
        Span<PlanarJoint<T>> all = joints.Span;
        Span<LinkData> chain = links.Span;
        T g = T.All(step),
            before = default;
        for (int i = 0; i < all.Length; i++)
        {
            T after = i < chain.Length ? chain[i].Change : default;
            (rates[i], before) = (all[i].FrictionRateAfter(frictions[i], g * (after - before), g), after);
        }
    }

    private T EliminateWithEnds(in TipNeed<T> tip, double step)
    {
        links.Span[0].OwnTorque -= Ends.Torque;
        ref PlanarJoint<T> clamp = ref joints.Span[Count];
        return Eliminate(tip, default(T) - clamp.Torque - Ends.Couple.Z, clamp.Impedance, step);
    }

    // Dry friction is whatever torque would stop the first link within a moment, up to its limit. So it truly sticks.
    private void ApplyRootFriction(T rate, T alpha, T inverse, double g)
    {
        ref T offset = ref links.Span[0].Offset;
        T stopping = (rate - Ends.Root.Turning.Z) * T.All(1 / (MethodChooser.StoppingTime + g)) + alpha - offset,
            limit = rootFriction * inverse;
        offset += Clamp(stopping, default(T) - limit, limit);
    }

    // From the tip in: an articulated-body sweep on the exact Jacobian. For changes δa of the next joint's acceleration and
    // x of this link's α, the chain beyond answers with the force A·δa + b·x + f and the torque β·δa + γ·x + φ.
    // Returns how readily the first link turns under a torque.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Eliminate(in TipNeed<T> tip, T phi, T gamma, double step)
    {
        Span<LinkData> chain = links.Span;
        Span<PlanarJoint<T>> all = joints.Span;
        bool isImmersed = IsImmersed;
        T g2 = T.All(step * step);
        T axx = tip.Mass,
            axy = default,
            ayx = default,
            ayy = tip.Mass;
        T bx = default,
            by = default,
            betaX = default,
            betaY = default,
            inverse = default;
        T forceX = tip.Force.X,
            forceY = tip.Force.Y,
            fx = tip.Correction.X,
            fy = tip.Correction.Y;
        for (int i = chain.Length - 1; i >= 0; i--)
        {
            ref LinkData link = ref chain[i];
            T nx = link.Length * link.Cos,
                ny = link.Length * link.Sin,
                wx = link.Length * link.Wx,
                wy = link.Length * link.Wy;
            T residual = link.OwnTorque + all[i].Torque + phi + Dot(nx, ny, forceX + fx, forceY + fy);

            // Tension resists a turn like a spring; so do the joint's spring and damper, over the step.
            T tension = link.OwnPull + nx * forceY - ny * forceX;
            T joint = all[i].Impedance;
            T hx = T.MulAdd(axx, wx, T.MulAdd(axy, wy, bx)),
                hy = T.MulAdd(ayx, wx, T.MulAdd(ayy, wy, by));
            T kx = T.MulAdd(axx, nx, T.MulAdd(ayx, ny, T.MulAdd(link.Moment, link.Cos, betaX)));
            T ky = T.MulAdd(axy, nx, T.MulAdd(ayy, ny, T.MulAdd(link.Moment, link.Sin, betaY)));
            T inertia = T.MulAdd(
                nx,
                hx,
                T.MulAdd(ny, hy, T.MulAdd(g2, tension, link.Inertia) + gamma + Dot(betaX, betaY, wx, wy))
            );
            hx = T.MulAdd(link.Moment, link.Wx, hx);
            hy = T.MulAdd(link.Moment, link.Wy, hy);
            if (isImmersed)
            {
                T mass = Immersions.Span[i].StepMass,
                    massX = mass * link.Cos,
                    massY = mass * link.Sin,
                    half = link.Length * T.All(0.5);
                inertia = T.MulAdd(mass * half, half, inertia);
                hx = T.MulAdd(massX, half, hx);
                hy = T.MulAdd(massY, half, hy);
                kx = T.MulAdd(massX, half, kx);
                ky = T.MulAdd(massY, half, ky);
                axx = T.MulAdd(massX, link.Cos, axx);
                axy = T.MulAdd(massX, link.Sin, axy);
                ayx = T.MulAdd(massX, link.Sin, ayx);
                ayy = T.MulAdd(massY, link.Sin, ayy);
            }

            // This link's change is x = Carry·(the previous link's x) − Gain·δa − Offset.
            inverse = T.All(1) / (inertia + joint);
            T gainX = link.GainX = kx * inverse,
                gainY = link.GainY = ky * inverse;
            T carry = link.Carry = joint * inverse,
                offset = link.Offset = residual * inverse;
            axx = axx + link.Mass - hx * gainX;
            axy -= hx * gainY;
            ayx -= hy * gainX;
            ayy = ayy + link.Mass - hy * gainY;
            bx = hx * carry;
            by = hy * carry;
            betaX = kx * carry;
            betaY = ky * carry;
            gamma = inertia * carry;
            fx -= hx * offset;
            fy -= hy * offset;
            phi = joint * offset - all[i].Torque;
            forceX += link.ForceX;
            forceY += link.ForceY;
        }
        return inverse;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Substitute(Span<T> accelerations)
    {
        Span<LinkData> chain = links.Span;
        T ax = default,
            ay = default,
            change = default,
            largest = default;
        for (int i = 0; i < chain.Length; i++)
        {
            ref LinkData link = ref chain[i];
            change = link.Carry * change - link.Offset - Dot(link.GainX, link.GainY, ax, ay);
            accelerations[i] += link.Change = change;
            ax = T.MulAdd(link.Length * link.Wx, change, ax);
            ay = T.MulAdd(link.Length * link.Wy, change, ay);
            largest = T.Max(largest, Dot(ax, ay, ax, ay));
        }
        if (Ends.IsHeld)
            Ends.UpdatePin(new(ax, ay, default));
        return WithNaNOf(ax, largest);
    }

    // A link's constants, then its scratch for one Newton step.
    private struct LinkData
    {
        public T Length,
            Mass,
            Moment,
            Inertia,
            RestAngle;
        public T Sin,
            Cos,
            Wx,
            Wy,
            ForceX,
            ForceY,
            OwnTorque,
            OwnPull;
        public T GainX,
            GainY,
            Carry,
            Offset,
            Change;
    }
}
