using System.Runtime.CompilerServices;
using CableFit.Core.Joints;

namespace CableFit.Core.Dynamics;

// The first half of a Newton step: the forces and torques that the present accelerations need, from the root out.
internal sealed partial class SpatialKernel<T>
{
    // Each link's state, the force and torque that it needs, and each joint's torque. Returns the tip's acceleration.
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
            Vec3<T> turning = link.Direction.Cross(link.DirectionRate);
            link.Force = (link.Mass * joint).Plus(link.Moment, own);
            link.ForceMoment = (link.Inertia * own).Plus(link.Moment, joint);
            if (hasTwist)
            {
                T spin = T.MulAdd(g, accelerations[FirstSpin + i], rates[FirstSpin + i]);
                turning = turning.Plus(spin, link.Direction);
                link.SpinTorque =
                    link.SpinInertia * (spin * link.DirectionRate).Plus(accelerations[FirstSpin + i], link.Direction);
            }
            joint = joint.Plus(link.Length, own);
            headings[i + 1] = new(link.Direction, turning);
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
        Vec3<T> velocity = Ends.Root.Velocity;
        Vec3<T> acceleration = Ends.Root.Acceleration;
        for (int i = 0; i < chain.Length; i++)
        {
            ref LinkData link = ref chain[i];
            ref Immersion fluid = ref Immersions.Span[i];
            T half = link.Length * T.All(0.5);
            Vec3<T> flow = (
                velocity.Plus(half, link.DirectionRate) - Ends.CurrentAt(T.MulAdd(half, link.Direction.Y, height))
            ).Across(link.Direction);
            T resistance = fluid.Drag * flow.Length;
            Vec3<T> push = (resistance * flow).Plus(
                fluid.AddedMass,
                acceleration.Plus(half, accelerations[i]).Across(link.Direction)
            );
            link.Force += push - fluid.Lift;
            link.ForceMoment = link.ForceMoment.Plus(half, push) - fluid.LiftMoment;
            fluid.StepMass = T.MulAdd(T.All(2 * step), resistance, fluid.AddedMass);
            height = T.MulAdd(link.Length, link.Direction.Y, height);
            (velocity, acceleration) = (
                velocity.Plus(link.Length, link.DirectionRate),
                acceleration.Plus(link.Length, accelerations[i])
            );
        }
        ref LinkData last = ref chain[^1];
        Vec3<T> loadFlow =
            velocity.Plus(Ends.LoadOffset, last.DirectionRate)
            - Ends.CurrentAt(T.MulAdd(Ends.LoadOffset, last.Direction.Y, height));
        last.ForceMoment += Ends.LoadDragMoment(loadFlow);
        return loadFlow;
    }
}
