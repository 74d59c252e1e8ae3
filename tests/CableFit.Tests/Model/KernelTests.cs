using CableFit.Core.Statics;

namespace CableFit.Tests.Model;

/// <summary>Both kernels against the plain inverse dynamics, on random rigs that have everything at once.</summary>
public class KernelTests
{
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(0, 48)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheKernelsAccelerationsLeaveNoTorqueOver(int seed)
    {
        Trial trial = RandomTrial(seed);
        Balance balance = Balance.Along(trial)(trial.Start, 0);
        Point motor = trial.Rig.Ends.Torque.At(trial.Clock);
        Assert.All(balance.Unbalanced.Select((torque, i) => torque - (i == 0 ? motor : default)), left =>
            Check.Below(1e-8, left.Length)
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheEnergyAddsUpAndBothMethodsAndAllLanesAgree(int seed)
    {
        Trial trial = RandomTrial(seed);
        double[] times = Rigs.Times(0.5);
        var tight = new SimulationOptions { Tolerance = 1e-7 };
        ForceHistory forces = ForceHistory.Of(trial, times, tight);
        Check.Below(1e-5 * (1 + forces.Flow.Lost), forces.Rows.Max(row => Math.Abs(row.EnergyResidual)));
        Assert.Equal(trial.Rig.HasFriction, forces.Flow.Friction > 0);
        Check.Below(1e-9, forces.Rows.Max(row => row.Gap));
        Motion explicitly = Simulator.Run(trial, times, tight with { Method = Tableau.Explicit }),
            implicitly = Simulator.Run([trial, trial, trial], times, tight with { Method = Tableau.Implicit })[2]!;
        Check.Below(1e-6, explicitly.Markers.DistancesTo(implicitly.Markers).Max());
    }

    // The seed's bits choose the plane or space, the far end, twist, the drives, and friction with a permanent bend and
    // a large load.
    private static Trial RandomTrial(int seed)
    {
        var random = new Random(seed);
        bool isSpatial = seed % 2 == 1,
            hasTwist = isSpatial && seed / 6 % 2 == 1,
            isDriven = seed % 24 >= 12,
            isWorn = seed >= 24;
        var far = (FarEnd)(seed / 2 % 3);
        Point Any(double size) =>
            size * new Point(random.Between(-1, 1), random.Between(-1, 1), isSpatial ? random.Between(-1, 1) : 0);
        Joint Full(Joint joint) =>
            joint with
            {
                TwistStiffness = hasTwist ? random.Between(0.5, 2) : 0,
                TwistDamping = hasTwist ? 0.01 : 0,
                Azimuth = isSpatial ? 1 : 0,
                FrictionMoment = isWorn ? random.Between(0.1, 0.4) : 0,
                StickStiffness = isWorn ? random.Between(2, 20) : 0,
                RestBend = isWorn && isSpatial ? random.Between(-0.3, 0.3) : 0,
            };
        Schedule Steps(Func<Point> value) => new([0, 0.31], [value(), value()]);
        Drive Wobble(Point place, Point grip)
        {
            var (swing, turn) = (Any(0.03), Any(0.02));
            return new Drive(
                Rigs.Path(1, time => place + Math.Sin(5 * time) * swing),
                Rigs.Path(1, time => place + grip + Math.Sin(5 * time) * swing + Math.Cos(4 * time) * turn)
            );
        }

        Rig rig = Rigs.RandomRig(random, 6) with { Dimensions = isSpatial ? 3 : 2 };
        double[] angles = Numbers.Generate(rig.AngleCount, i =>
            (i < rig.Count ? 1.8 - 0.5 * (5 - i) : 0.3) + random.Between(-0.2, 0.2)
        );
        Point tip = rig.Nodes(angles)[^1];
        rig = rig with
        {
            Joints =
            [
                .. rig.Joints.Select((joint, i) => Full(isSpatial && i > 0 ? joint with { RestAngle = 0 } : joint)),
            ],
            FarPlace = tip,
            FarJoint = far == FarEnd.Clamped ? Full(new Joint(2, 0.05, isDriven ? 0 : 1.7)) : default,
            LoadOffset = isWorn ? 0.1 : 0,
            LoadInertia = isWorn ? 0.004 : 0,
            RestBendFrame = RestBendFrame.Towards(0.7, -1 * Point.Up),
            Gyration = hasTwist ? 0.002 : 0,
            Fluid = new Fluid(0.3, 0.4, 0.1, 0.2, 0.3, new Current([0.2, 0.6, 1], [Any(1), Any(1), Any(1)])),
            Ends = new Ends
            {
                Far = far,
                RootDrive = isDriven ? Wobble(default, 0.2 * Point.Up) : null,
                FarDrive = isDriven && far != FarEnd.Free ? Wobble(tip, new Point(0.2, 0)) : null,
                Force = Steps(() => Any(2)),
                Couple = Steps(() => isSpatial ? Any(0.2) : random.Between(-1, 1) * Point.Out),
                Torque = isSpatial ? Schedule.None : Steps(() => random.Between(-1, 1) * Point.Out),
                Twist = hasTwist ? Steps(() => 0.1 * Point.Out) : Schedule.None,
            },
        };
        var state = new ChainState(angles, Numbers.Generate(rig.AngleCount, _ => random.Between(-1, 1)))
        {
            Twists = hasTwist ? Numbers.Generate(7, _ => random.Between(-0.1, 0.1)) : null,
            Frictions = isWorn
                ? Numbers.Generate(7, i =>
                    rig.JointAt(i).WithinFriction(isSpatial ? Any(0.2) : random.Between(-0.3, 0.3) * Point.Out)
                )
                : null,
            Spins = hasTwist ? Numbers.Generate(6, _ => random.Between(-3, 3)) : null,
        };
        return new Start(StartShape.Angles, Given: state) { Clock = 0.1 }.ToTrial(rig);
    }
}
