using System.Runtime.CompilerServices;
using static CableFit.Core.Dynamics.LaneMath;

namespace CableFit.Core.Dynamics;

/// <summary>The planar chain's equations of motion in O(n), one rig in each lane.</summary>
/// <remarks>
/// A link at angle θ lies along e = (sin θ, −cos θ) and has the normal n = (cos θ, sin θ). With a the acceleration of its
/// joint (the root's is gravity, upwards) and F the force that the chain beyond it needs, the torque left over is
/// <code>R = Jα + n·(m·c·a + l·F) + τᵢ − τᵢ₊₁</code>
/// for inertia J about the joint, centre c and joint torques τ.
/// </remarks>
internal sealed class PlanarKernel<T>
    where T : unmanaged, ILanes<T>
{
    private readonly AlignedArray<LinkData> links;
    private readonly T tipMass;
    private readonly T gravity;
    private readonly bool hasDrag;

    /// <param name="rigs">One for each lane, all with the same number of links.</param>
    public PlanarKernel(Rig[] rigs)
    {
        Count = rigs[0].Count;
        tipMass = Gather<T>(lane => rigs[lane].TipMass);
        gravity = Gather<T>(lane => rigs[lane].Gravity);
        hasDrag = rigs.Any(rig => rig.Drag > 0);
        links = new(Count);
        for (int i = 0; i < Count; i++)
        {
            for (int lane = 0; lane < rigs.Length; lane++)
            {
                var (link, joint) = (rigs[lane].Links[i], rigs[lane].Joints[i]);
                ref LinkData data = ref links.Span[i];
                Each(ref data.Length)[lane] = link.Length;
                Each(ref data.Mass)[lane] = link.Mass;
                Each(ref data.Moment)[lane] = link.Mass * link.Center;
                Each(ref data.Inertia)[lane] = link.Inertia + link.Mass * link.Center * link.Center;
                Each(ref data.Drag)[lane] = rigs[lane].Drag * link.Length;
                Each(ref data.Stiffness)[lane] = joint.Stiffness;
                Each(ref data.Damping)[lane] = joint.Damping;
                Each(ref data.RestAngle)[lane] = joint.RestAngle;
            }
        }
    }

    public int Count { get; }

    /// <summary>
    /// One Newton step on R(θ + g²α, ω + gα, α) = 0, which improves α in place. With g = 0 the equation is linear
    /// and the step gives the exact accelerations.
    /// </summary>
    /// <returns>The squared largest change in any joint's acceleration.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Improve(ReadOnlySpan<T> angles, ReadOnlySpan<T> rates, Span<T> accelerations, double g)
    {
        Directions(angles, accelerations, g);
        Kinematics(angles, rates, accelerations, g, out T tipX, out T tipY);
        Eliminate(tipX, tipY, g);
        return Substitute(accelerations);
    }

    /// <summary>The squared largest movement of any joint for a small change of the angles, about the pose last used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Movement(ReadOnlySpan<T> change)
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

    /// <summary>The root and each link's far end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Nodes(ReadOnlySpan<T> angles, Span<T> xs, Span<T> ys)
    {
        Span<LinkData> chain = links.Span;
        T x = xs[0] = default,
            y = ys[0] = default;
        for (int i = 0; i < chain.Length; i++)
        {
            SinCos(angles[i], out T sin, out T cos);
            xs[i + 1] = x = T.MulAdd(chain[i].Length, sin, x);
            ys[i + 1] = y -= chain[i].Length * cos;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T WithNaNOf(T witness, T value) => T.MulAdd(witness, default, value);

    // A loop of its own, because its passes do not depend on each other and so overlap in the processor.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Directions(ReadOnlySpan<T> angles, ReadOnlySpan<T> accelerations, double g)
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

    // From the root out: each joint's acceleration and torque, and each link's drag.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Kinematics(ReadOnlySpan<T> angles, ReadOnlySpan<T> rates, ReadOnlySpan<T> accelerations, double step, out T tipX, out T tipY)
    {
        Span<LinkData> chain = links.Span;
        T g = T.All(step),
            g2 = g * g;
        T ax = default,
            ay = gravity,
            vx = default,
            vy = default,
            lastAngle = default,
            lastRate = default;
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
            link.JointTorque = Dot(link.Stiffness, link.Damping, angle - lastAngle - link.RestAngle, rate - lastRate);

            // w = ∂q/∂α, for q = αn − ω²e with θ and ω following α.
            T normal = T.All(1) - g2 * spin,
                along = g * T.MulAdd(g, alpha, rate + rate);
            link.Wx = normal * cos - along * sin;
            link.Wy = Dot(normal, along, sin, cos);
            if (hasDrag)
            {
                T half = link.Length * T.All(0.5),
                    speed = T.MulAdd(half, rate, Dot(cos, sin, vx, vy));
                T resistance = link.Drag * T.Abs(speed),
                    drag = resistance * speed;
                link.ForceX = T.MulAdd(drag, cos, link.ForceX);
                link.ForceY = T.MulAdd(drag, sin, link.ForceY);
                link.OwnTorque = T.MulAdd(drag, half, link.OwnTorque);
                link.DragMass = (g + g) * resistance;
                vx = T.MulAdd(link.Length * rate, cos, vx);
                vy = T.MulAdd(link.Length * rate, sin, vy);
            }
            ax = T.MulAdd(link.Length, qx, ax);
            ay = T.MulAdd(link.Length, qy, ay);
            lastAngle = angle;
            lastRate = rate;
        }
        tipX = ax;
        tipY = ay;
    }

    // From the tip in: an articulated-body sweep on the exact Jacobian. For changes δa of the next joint's acceleration and
    // x of this link's α, the chain beyond answers with the force A·δa + b·x + f and the torque β·δa + γ·x + φ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(T tipX, T tipY, double step)
    {
        Span<LinkData> chain = links.Span;
        T g = T.All(step),
            g2 = g * g;
        T axx = tipMass,
            axy = default,
            ayx = default,
            ayy = tipMass;
        T bx = default,
            by = default,
            betaX = default,
            betaY = default,
            gamma = default;
        T forceX = tipMass * tipX,
            forceY = tipMass * tipY,
            fx = default,
            fy = default,
            phi = default;
        for (int i = chain.Length - 1; i >= 0; i--)
        {
            ref LinkData link = ref chain[i];
            T nx = link.Length * link.Cos,
                ny = link.Length * link.Sin,
                wx = link.Length * link.Wx,
                wy = link.Length * link.Wy;
            T residual = link.OwnTorque + link.JointTorque + phi + Dot(nx, ny, forceX + fx, forceY + fy);

            // Tension resists a turn like a spring; so do the joint's spring and damper, over the step.
            T tension = link.OwnPull + nx * forceY - ny * forceX;
            T joint = Dot(g, g2, link.Damping, link.Stiffness);
            T hx = T.MulAdd(axx, wx, T.MulAdd(axy, wy, bx)),
                hy = T.MulAdd(ayx, wx, T.MulAdd(ayy, wy, by));
            T kx = T.MulAdd(axx, nx, T.MulAdd(ayx, ny, T.MulAdd(link.Moment, link.Cos, betaX)));
            T ky = T.MulAdd(axy, nx, T.MulAdd(ayy, ny, T.MulAdd(link.Moment, link.Sin, betaY)));
            T inertia = T.MulAdd(nx, hx, T.MulAdd(ny, hy, T.MulAdd(g2, tension, link.Inertia) + gamma + Dot(betaX, betaY, wx, wy)));
            hx = T.MulAdd(link.Moment, link.Wx, hx);
            hy = T.MulAdd(link.Moment, link.Wy, hy);
            if (hasDrag)
            {
                // Over a step, drag acts like a mass at the link's middle that moves only along its normal.
                T massX = link.DragMass * link.Cos,
                    massY = link.DragMass * link.Sin,
                    half = link.Length * T.All(0.5);
                inertia = T.MulAdd(link.DragMass * half, half, inertia);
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
            T inverse = T.All(1) / (inertia + joint);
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
            phi = joint * offset - link.JointTorque;
            forceX += link.ForceX;
            forceY += link.ForceY;
        }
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
            accelerations[i] += change;
            ax = T.MulAdd(link.Length * link.Wx, change, ax);
            ay = T.MulAdd(link.Length * link.Wy, change, ay);
            largest = T.Max(largest, Dot(ax, ay, ax, ay));
        }
        return WithNaNOf(ax, largest);
    }

    // A link's constants, then its scratch for one Newton step.
    private struct LinkData
    {
        public T Length,
            Mass,
            Moment,
            Inertia,
            Drag,
            Stiffness,
            Damping,
            RestAngle;
        public T Sin,
            Cos,
            Wx,
            Wy,
            ForceX,
            ForceY,
            OwnTorque,
            OwnPull,
            JointTorque,
            DragMass;
        public T GainX,
            GainY,
            Carry,
            Offset;
    }
}
