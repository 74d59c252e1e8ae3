using CableFit.Core.Vibration;
using CableFit.Formats.Output;

namespace CableFit.Tests.Model;

public class SpatialTests
{
    private static readonly CableModel Rope = Rigs.Rope with { Dimensions = 3 };

    private static readonly Start Thrown = new(StartShape.Settled, new Point(1.2, -2, 0.3))
    {
        TipVelocity = new Point(-0.5, 0, 2),
    };

    // Zanela (2013), in her coordinates: z down, and each link's azimuth the sum of those before it.
    [Theory]
    [InlineData(new[] { -0.047453603314999, -0.017130457157967 }, new[] { 0.028435472898158, 0.013906582867144 })]
    [InlineData(
        new[] { -0.083569033754543, -0.062807853505069, -0.039860667436744, -0.016200791705383 },
        new[] { 0.043388991798346, 0.033792259503893, 0.022863770706232, 0.011309504179825 }
    )]
    [InlineData(
        new[]
        {
            -0.106930334292799,
            -0.094522434339830,
            -0.078423578242472,
            -0.059441053408613,
            -0.038566911982190,
            -0.016941658923562,
        },
        new[]
        {
            0.052145584737724,
            0.046973852680504,
            0.039807598609159,
            0.031012605692556,
            0.021060956745708,
            0.010513640979984,
        }
    )]
    public void TheVelocityForcesAreThePublishedOnes(double[] elevations, double[] azimuths)
    {
        const double E = 0.1,
            ERate = 0.015;
        int count = elevations.Length;
        double length = 3.2 / count;
        var rig = new Rig(
            [.. Enumerable.Repeat(new Link(length, 7850 * Math.PI * 1e-4 * length, length / 2, 0), count)],
            new Joint[count],
            16,
            0,
            0,
            []
        )
        {
            Dimensions = 3,
        };
        var links = Numbers.Generate(count, i =>
        {
            var (turn, rate) = (0.2 * (i + 1), 0.035 * (i + 1));
            Point level = new(Math.Sin(turn), 0, Math.Cos(turn)),
                round = new(Math.Cos(turn), 0, -Math.Sin(turn)),
                along = Math.Sin(E) * level - Math.Cos(E) * Point.Up,
                rising = Math.Cos(E) * level + Math.Sin(E) * Point.Up;
            Point steady =
                -ERate * ERate * along + 2 * ERate * rate * Math.Cos(E) * round - rate * rate * Math.Sin(E) * level;
            return (
                Along: along,
                Rising: rising,
                DirectionRate: ERate * rising + rate * Math.Sin(E) * round,
                Steady: steady
            );
        });
        ChainState state = rig.StateOf(
            [.. links.Select(link => link.Along)],
            [.. links.Select(link => link.DirectionRate)]
        );
        Point[] torques = new Balance(
            rig,
            state,
            new ChainAcceleration([.. links.Select(link => link.Steady)]),
            0
        ).Unbalanced;
        Check.Same(elevations, links.Zip(torques, (link, torque) => torque.Dot(link.Along.Cross(link.Rising))), 1e-13);
        Check.Same(
            azimuths,
            Enumerable.Range(0, count).Select(first => torques[first..].Sum(torque => torque.Y)),
            1e-13
        );
        Assert.All(Balance.Along(new Trial(rig, state))(state, 0).Unbalanced, left => Check.Below(1e-12, left.Length));
    }

    [Fact]
    public void AConicalPendulumKeepsItsCircleAndItsTension()
    {
        double radius = 5 / Math.Sqrt(2);
        Trial trial = (Rigs.Cable(1, RootType.Pinned, 5, 0, 1, 0, 0, markers: 1) with { Dimensions = 3 }).From(
            new Start(StartShape.Straight, new Point(radius, -radius)) { TipVelocity = 5.8892773 * Point.Out }
        );
        double[] times = Rigs.Times(30, 10);
        Check.Below(
            1e-5,
            trial
                .Exact(times)
                .Points.Zip(times, (point, time) =>
                    point.DistanceTo(
                        radius
                            * new Point(
                                Math.Cos(Math.Tau * time / 3.7720103),
                                -1,
                                Math.Sin(Math.Tau * time / 3.7720103)
                            )
                    )
                )
                .Max()
        );
        Assert.All(ForceHistory.Of(trial, times, new()).Rows, row => Assert.Equal(13.873435, row.Tensions[0], 1e-4));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WithoutLossesEnergyAndAngularMomentumAboutTheVerticalAreKept(bool hasTwist)
    {
        CableModel model = (Rope with { LinkCount = 6, Root = RootType.Pinned })
            .With(Parameter.BendingDamping, 0)
            .With(Parameter.BendingStiffness, 0.3);
        Trial trial = (hasTwist ? model.With(Parameter.Diameter, 0.1).With(Parameter.TwistStiffness, 0.2) : model).From(
            Thrown
        );
        trial = trial with { Start = trial.Start with { Twists = hasTwist ? [0, 0.5, -0.3, 0.2, 0, 0.4, 0] : null } };
        Rig rig = trial.Rig;
        double Momentum(ChainState state)
        {
            var (directions, directionRates) = (rig.Directions(state.Angles), rig.DirectionRates(state));
            var (places, speeds) = (rig.Chained(directions), rig.Chained(directionRates));
            return rig.TipMass * places[^1].Cross(speeds[^1]).Y
                + rig.Links.Select(
                        (link, i) =>
                            link.Mass
                                * (places[i] + link.Center * directions[i])
                                    .Cross(speeds[i] + link.Center * directionRates[i])
                                    .Y
                            + link.Inertia * directions[i].Cross(directionRates[i]).Y
                            + rig.Gyration * link.Mass * (state.Spins?[i] ?? 0) * directions[i].Y
                    )
                    .Sum();
        }
        var tight = new SimulationOptions { Tolerance = 1e-8 };
        Assert.All(Simulator.Run(trial, Rigs.Times(5), tight with { KeepStates = true }).States!, state =>
            Check.Near(Momentum(trial.Start), Momentum(state), 1e-7)
        );
        ForceRow[] rows = ForceHistory.Of(trial, Rigs.Times(5), tight).Rows;
        Assert.All(rows, row => Check.Near(rows[0].Energy, row.Energy, 1e-7));
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(-2.5)]
    public void TurningTheWholeProblemAboutTheVerticalOnlyTurnsTheAnswer(double angle)
    {
        Tracks Run(double by)
        {
            Point Turn(Point point) => Turned(point, by);
            CableModel model = Rope.With(Parameter.RootAngle, 0.4)
                .With(Parameter.RootAzimuth, 1 + by)
                .With(Parameter.Drag, 0.3)
                .With(Parameter.Diameter, 0.02)
                .With(Parameter.TwistStiffness, 0.01)
                .With(Parameter.TwistDamping, 1e-4);
            model = model with
            {
                Current = new Current([0, 3], [Turn(new Point(0.5, 0, 0.2)), Turn(new Point(-0.3, 0, 0.6))]),
                Ends = new Ends
                {
                    Force = new([0.5], [Turn(new Point(1, 0, 2))]),
                    Couple = new([0.2], [Turn(new Point(0.01, 0.002, 0))]),
                },
            };
            return model
                .From(Thrown with { Tip = Turn(Thrown.Tip), TipVelocity = Turn(Thrown.TipVelocity) })
                .Exact(Rigs.Times(2));
        }
        Check.Below(1e-7, Run(0).Map(point => Turned(point, angle)).DistancesTo(Run(angle)).Max());
    }

    [Theory]
    [InlineData(12)]
    [InlineData(60)]
    public void APlanarSwingIsTheSameInSpaceAndTakesAboutAsManySteps(int links)
    {
        Motion planar = Simulator.Run(
                (Rigs.Rope with { LinkCount = links }).From(Rigs.RopeStart),
                Rigs.Times(3),
                new()
            ),
            spatial = Simulator.Run(
                (Rope with { LinkCount = links }).From(Rigs.RopeStart with { Tip = Turned(Rigs.RopeStart.Tip, 2) }),
                Rigs.Times(3),
                new()
            );
        Check.Below(2e-5, planar.Markers.Map(point => Turned(point, 2)).DistancesTo(spatial.Markers).Max());
        Check.Below(2 * planar.Steps, spatial.Steps);
    }

    [SkippableFact]
    public void AChainThrownOutOfItsPlaneMovesAsMujocosDoes()
    {
        Skip.IfNot(Mujoco.IsInstalled, "MuJoCo is not installed.");

        // With no springs, a ball joint's own idea of twist makes no difference.
        Trial trial = (Rigs.Cable(5, RootType.Pinned, 2.585, 0.5, 0, 0, 0, markers: 5) with { Dimensions = 3 }).From(
            Thrown with
            {
                Shape = StartShape.Straight,
                TipVelocity = new Point(-0.3, 0, 1.2),
            }
        );
        Tracks ours = trial.Exact(Rigs.Times(1.5));
        string slender = System.Text.RegularExpressions.Regex.Replace(
            Mjcf.Write("chain", trial),
            "diaginertia=\"(\\S+) \\S+ \\S+\"",
            "diaginertia=\"$1 $1 1e-9\""
        );
        using var peer = new Mujoco(slender, 1 / 30.0, 2000);
        Check.Below(1e-4, ours.DistancesTo(ours.With([.. peer.Rows().Take(ours.Rows).SelectMany(row => row)])).Max());
    }

    [Theory]
    [InlineData(4)]
    [InlineData(16)]
    public void ATorqueTwistsTheCableByTLOverGJ(int links)
    {
        CableModel model = Rigs.Umbilical(links).With(Parameter.TwistDamping, 10);
        Trial trial = (model with { Ends = model.Ends with { Couple = Schedule.None } }).From(
            new Start(StartShape.Hanging)
        );
        ForceRow last = ForceHistory.Of(trial, [0, 2], new()).Rows[^1];
        Check.Near(20 * 24 / 483.0, last.Twist, 1e-5);
        Check.Near(-20, last.RootMoment.Y, 1e-5);
    }

    [Fact]
    public void TheFirstTwistingModeIsAShafts()
    {
        Mode[] modes = Modes.Of(Rigs.Umbilical(40).ToRig().FrozenAt(0)).All;
        double shaft = Math.Sqrt(483 / (2.46615 * 0.02 * 0.02 / 8)) / (4 * 24);
        Check.Near(shaft, modes.First(mode => Math.Abs(mode.Angles[^1]) > 0.99).Frequency, 0.015);
    }

    [Theory]
    [InlineData(2, 2.46615)]
    [InlineData(3, 2.46615)]
    [InlineData(3, 0.1)]
    public void InASteadyCurrentACableRestsOnTheLineWhereDragBalancesItsWeight(int dimensions, double massPerLength)
    {
        Point flow = dimensions == 2 ? new Point(-1, 0) : new Point(0.6, 0, 0.8);
        CableModel model = Rigs.Cable(16, RootType.Pinned, 24, massPerLength, 0, 628, 50, markers: 1) with
        {
            Dimensions = dimensions,
            Current = new([0], [flow]),
        };
        model = model.With(Parameter.Diameter, 0.02).With(Parameter.Density, 1025).With(Parameter.DragCoefficient, 1.2);

        // w sin θ = q cos² θ, downwards or upwards as the cable sinks or floats.
        double weight = 9.81 * (massPerLength - 1025 * Math.PI * 1e-4),
            ratio = Math.Abs(weight) / (1025 * 1.2 * 0.02),
            sin = Math.Sqrt(1 + ratio * ratio) - ratio;
        Point line = sin * flow - Math.Sign(weight) * Math.Sqrt(1 - sin * sin) * Point.Up;
        Assert.All(model.From(new Start(StartShape.Hanging)).Exact([0, 5]).Points, tip =>
            Check.Below(1e-6, tip.DistanceTo(24 * line))
        );
    }

    [Fact]
    public void AddedMassAndBuoyancySlowARodAsTheoryHasIt()
    {
        CableModel rod = (Rigs.Cable(1, RootType.Pinned, 2, 3, 4, 0, 0, markers: 1) with { Dimensions = 3 })
            .With(Parameter.Diameter, 0.04)
            .With(Parameter.Density, 1000)
            .With(Parameter.AddedMassCoefficient, 1)
            .With(Parameter.LoadVolume, 0.001)
            .With(Parameter.LoadAddedMass, 0.5);
        double water = 1000 * Math.PI * 0.0004,
            rate = Math.Sqrt(9.81 * ((3 - water) * 2 + (4 - 1) * 2) / ((3 + water) * 8 / 3 + 4.5 * 4));
        Assert.All(Modes.Of(rod.ToRig()).All, mode => Check.Near(rate, Math.Tau * mode.Frequency, 1e-9));
        Assert.Equal(
            0.002 * Math.Cos(3 * rate),
            rod.From(new Start(StartShape.Straight, new Point(0, -2, 0.002))).Exact([3])[0, 0].Z,
            1e-8
        );
    }

    [Fact]
    public void TheModesOfABentTwistingSpanAreItsSmallMotions()
    {
        CableModel model = (Rigs.Cable(7, RootType.Clamped, 1, 0.5, 0, 0.05, 0, markers: 7) with { Dimensions = 3 })
            .Span(FarEnd.Clamped, 0.7, 0, 0)
            .With(Parameter.RootAngle, 1.2)
            .With(Parameter.Diameter, 0.1)
            .With(Parameter.TwistStiffness, 0.04)
            .With(Parameter.Density, 20)
            .With(Parameter.AddedMassCoefficient, 1);
        Modes modes = Modes.Of(model.ToRig());
        foreach (Mode mode in modes.All[..4])
        {
            // Set moving in one mode, it passes through the pose at rest again after half a period.
            const double Speed = 1e-5;
            Point[] movements = modes.Movements(mode);
            ChainState state = modes.Rig.StateOf(
                modes.Rig.Directions(modes.Pose),
                Numbers.Generate(7, i => 7 * Speed * (movements[i + 1] - movements[i]))
            );
            var trial = new Trial(
                modes.Rig,
                state with
                {
                    Spins = Array.ConvertAll(mode.Angles[14..], turn => Speed * turn),
                }
            );
            Tracks tracks = Simulator
                .Run(trial, [0, 0.25 / mode.Frequency, 0.5 / mode.Frequency], new() { Tolerance = 1e-10 })
                .Markers;
            double Moved(int row) =>
                Enumerable.Range(0, 7).Max(marker => tracks[row, marker].DistanceTo(tracks[0, marker]));
            Check.Near(Speed / (Math.Tau * mode.Frequency), Moved(1), 2e-3);
            Check.Below(2e-3 * Moved(1), Moved(2));
        }
    }

    private static Point Turned(Point point, double angle) =>
        new(
            point.X * Math.Cos(angle) - point.Z * Math.Sin(angle),
            point.Y,
            point.X * Math.Sin(angle) + point.Z * Math.Cos(angle)
        );
}
