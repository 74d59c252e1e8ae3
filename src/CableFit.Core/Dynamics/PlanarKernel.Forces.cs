using System.Runtime.CompilerServices;
using CableFit.Core.Joints;
using static CableFit.Core.Numerics.LaneMath;

namespace CableFit.Core.Dynamics;

// The first half of a Newton step: the forces and torques that the present accelerations need, from the root out.
// The state is taken at θ + g²α and ω + gα. A link's direction e has the second derivative q = αn − ω²e.
internal sealed partial class PlanarKernel<T>
{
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

    // Each joint's torque, and its acceleration a, which is (jointX, jointY) with gravity's added upwards.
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
        T g = T.All(step);
        T g2 = g * g;
        T jointX = Ends.Root.Acceleration.X;
        T jointY = Ends.Root.Acceleration.Y + Gravity;
        T previousAngle = isGripped ? angles[0] - Wrapped(angles[0] - Ends.Root.Angle) : default;
        T previousRate = Ends.Root.Turning.Z;
        for (int i = 0; i < chain.Length; i++)
        {
            ref LinkData link = ref chain[i];
            T alpha = accelerations[i];
            T rate = T.MulAdd(g, alpha, rates[i]);
            T angle = T.MulAdd(g2, alpha, angles[i]);
            T sin = link.Sin;
            T cos = link.Cos;
            T rateSquared = rate * rate;
            T qx = T.MulSub(rateSquared, sin, alpha * cos);
            T qy = Dot(alpha, rateSquared, sin, cos);
            link.ForceX = Dot(link.Mass, link.Moment, jointX, qx);
            link.ForceY = Dot(link.Mass, link.Moment, jointY, qy);
            link.Residual = T.MulAdd(link.Inertia, alpha, link.Moment * Dot(cos, sin, jointX, jointY));
            link.OwnPull = link.Moment * T.MulSub(sin, jointX, cos * jointY);
            jointX = T.MulAdd(link.Length, qx, jointX);
            jointY = T.MulAdd(link.Length, qy, jointY);
            all[i].Bend(angle - previousAngle - link.RestAngle, rate - previousRate, g);

            // w = (1 − g²ω²)n − (g²α + 2gω)e.
            T normal = T.MulSub(g2, rateSquared, T.All(1));
            T along = g * T.MulAdd(g, alpha, rate + rate);
            T wx = T.MulSub(along, sin, normal * cos);
            T wy = Dot(normal, along, sin, cos);
            link.SwingX = link.Length * wx;
            link.SwingY = link.Length * wy;
            link.ForcePerTurnX = link.Moment * wx;
            link.ForcePerTurnY = link.Moment * wy;
            link.LeverX = link.Length * cos;
            link.LeverY = link.Length * sin;
            link.TorquePerShiftX = link.Moment * cos;
            link.TorquePerShiftY = link.Moment * sin;
            link.StepInertia = link.Inertia;
            previousAngle = angle;
            previousRate = rate;
        }
        tipX = jointX;
        tipY = jointY;
    }

    // Drag and added mass act at each link's middle, along its normal. Returns the load's velocity through the fluid.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec3<T> Immerse(ReadOnlySpan<T> rates, ReadOnlySpan<T> accelerations, double step)
    {
        Span<LinkData> chain = links.Span;
        T g = T.All(step);
        T height = Ends.Root.Position.Y;
        Vec3<T> velocity = Ends.Root.Velocity;
        Vec3<T> acceleration = Ends.Root.Acceleration;
        for (int i = 0; i < chain.Length; i++)
        {
            ref LinkData link = ref chain[i];
            ref Immersion fluid = ref Immersions.Span[i];
            Vec3<T> normal = new(link.Cos, link.Sin, default);
            Vec3<T> inwards = new(default(T) - link.Sin, link.Cos, default);
            T alpha = accelerations[i];
            T rate = T.MulAdd(g, alpha, rates[i]);
            T half = link.Length * T.All(0.5);
            T speed = T.MulAdd(half, rate, normal.Dot(velocity - Ends.CurrentAt(height - half * link.Cos)));
            T resistance = fluid.Drag * T.Abs(speed);
            T push = Dot(resistance, fluid.AddedMass, speed, T.MulAdd(half, alpha, normal.Dot(acceleration)));
            link.ForceX += push * link.Cos - fluid.Lift.X;
            link.ForceY += push * link.Sin - fluid.Lift.Y;
            link.Residual += push * half - normal.Dot(fluid.LiftMoment);
            link.OwnPull -= inwards.Dot(fluid.LiftMoment);
            link.AddMassAcross(T.MulAdd(g + g, resistance, fluid.AddedMass));
            height -= link.Length * link.Cos;
            velocity = velocity.Plus(link.Length * rate, normal);
            acceleration = acceleration.Plus(link.Length * alpha, normal).Plus(link.Length * rate * rate, inwards);
        }
        ref LinkData last = ref chain[^1];
        Vec3<T> across = new(last.Cos, last.Sin, default);
        Vec3<T> flow =
            velocity.Plus(Ends.LoadOffset * T.MulAdd(g, accelerations[Count - 1], rates[Count - 1]), across)
            - Ends.CurrentAt(height - Ends.LoadOffset * last.Cos);
        last.Residual += across.Dot(Ends.LoadDragMoment(flow));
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
}
