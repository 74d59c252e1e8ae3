using System.Runtime.CompilerServices;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Dynamics;

/// <summary>The bodies' part of the equations M a + h = τ in one state, by composite inertias.</summary>
internal sealed class RigidBodies(Mechanism mechanism, Frames frames)
{
    private readonly Linkage linkage = frames.Linkage;
    private readonly Twist lift = new(default, mechanism.Gravity * Point.Up);
    private readonly (int Frame, Point Center, Inertia Central)[] bodies = Numbers.Generate(
        mechanism.Bodies.Length,
        i => (frames.Linkage.FrameOf(i), mechanism.CenterOf(i), mechanism.InertiaOf(i))
    );

    // Of all that each frame carries.
    private readonly Inertia[] carried = new Inertia[frames.Poses.Length];
    private readonly Wrench[] needed = new Wrench[frames.Poses.Length];

    /// <summary>M, row after row.</summary>
    public double[] Mass { get; } = new double[frames.Linkage.Speeds * frames.Linkage.Speeds];

    /// <summary>h: the efforts that gravity and the velocities need.</summary>
    public double[] Bias { get; } = new double[frames.Linkage.Speeds];

    /// <summary>Kinetic, and potential in gravity.</summary>
    public double Energy =>
        Enumerable
            .Range(0, bodies.Length)
            .Sum(body =>
            {
                var (inertia, velocity) = (InertiaOf(body), frames.Velocities[bodies[body].Frame]);
                return velocity.Dot(inertia * velocity) / 2 + lift.Linear.Dot(inertia.FirstMoment);
            });

    /// <summary>For the frames as they are now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        Array.Clear(carried);
        Array.Clear(needed);
        for (int body = 0; body < bodies.Length; body++)
        {
            int frame = bodies[body].Frame;
            Inertia inertia = InertiaOf(body);
            carried[frame] += inertia;
            needed[frame] += Needed(inertia, frame, frames.Drifts[frame]);
        }
        for (int i = linkage.Screws.Length - 1; i >= 0; i--)
        {
            ref readonly Screw screw = ref linkage.Screws[i];
            for (int speed = screw.Speed; speed < screw.Speed + screw.Speeds; speed++)
            {
                Bias[speed] = frames.Axes[speed].Dot(needed[i + 1]);
                Wrench momentum = carried[i + 1] * frames.Axes[speed];
                for (int other = speed; other >= 0; other = linkage.Before[other])
                    Mass[speed * Bias.Length + other] = Mass[other * Bias.Length + speed] = frames
                        .Axes[other]
                        .Dot(momentum);
            }
            carried[screw.Parent] += carried[i + 1];
            needed[screw.Parent] += needed[i + 1];
        }
    }

    /// <summary>What a body needs beside its weight, when the speeds change at some rates.</summary>
    public Wrench Needed(int body, ReadOnlySpan<double> accelerations) =>
        Needed(InertiaOf(body), bodies[body].Frame, frames.AccelerationOf(bodies[body].Frame, accelerations));

    /// <summary>M a + h for one speed.</summary>
    public double EffortFor(int speed, ReadOnlySpan<double> accelerations) =>
        Bias[speed] + Numbers.Dot(accelerations, Mass.AsSpan(speed * Bias.Length, Bias.Length));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Wrench Needed(in Inertia inertia, int frame, in Twist acceleration) =>
        inertia * (acceleration + lift) + frames.Velocities[frame].Carrying(inertia * frames.Velocities[frame]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Inertia InertiaOf(int body)
    {
        ref readonly Pose pose = ref frames.Poses[bodies[body].Frame];
        return bodies[body].Central.Placed(pose.Turn, pose * bodies[body].Center);
    }
}
