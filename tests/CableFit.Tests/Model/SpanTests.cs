using CableFit.Core.Statics;
using CableFit.Core.Vibration;

namespace CableFit.Tests.Model;

public class SpanTests : Scratch
{
    private const string Limp =
        "[cable]\nlength = 2.585\nmass_per_length = 0.1409\nlinks = 60\nbending_stiffness = 0\nbending_damping = 0\n"
        + "[root]\ntype = 'pinned'\n";

    [Theory]
    [InlineData(1, 37.605456)]
    [InlineData(2, 42.960424)]
    [InlineData(3, 43.370921)]
    [InlineData(10, 43.402724)]
    public void TheSteelChainPullsOnItsPivotAsPublished(int links, double force)
    {
        var trial = new Trial(
            DynamicsTests.SteelChain(links),
            ChainState.AtRest([.. Enumerable.Repeat(Math.PI / 2, links)])
        );
        Assert.Equal(-force, ForceHistory.Of(trial, [0, 0.1], new()).Rows[0].Root.Y, 1e-6);
    }

    [Fact]
    public void TwoRodsNeedThePublishedTorques()
    {
        CableExperiment rods = new CableExperiment()
            .With("cable.length", 2)
            .With("cable.mass", 2)
            .With("cable.links", 2)
            .With("cable.bending_stiffness", 0);
        double[] angles = [double.DegreesToRadians(120), Math.PI];

        // Gravity, then the velocity terms, then each column of the mass matrix in relative angles.
        Check.Same([12.7435638, 0], rods.JointTorques(angles, [0, 0], [0, 0]), 1e-7);
        rods = rods.With("environment.gravity", 0);
        Check.Same([-3.4641016, 0.4330127], rods.JointTorques(angles, [1, 3], [0, 0]), 1e-7);
        Check.Same([2.1666667, 0.5833333], rods.JointTorques(angles, [0, 0], [1, 1]), 1e-7);
        Check.Same([0.5833333, 0.3333333], rods.JointTorques(angles, [0, 0], [0, 1]), 1e-7);
    }

    [Fact]
    public void TheLibraryTakesALoadHistoryAndGivesTheForces()
    {
        CableExperiment rod = new CableExperiment()
            .With("cable.length", 1)
            .With("cable.mass", 2)
            .With("cable.links", 1)
            .With("root.type", "pinned");
        var forces = rod.WithTable(
                "far_end.force",
                [
                    [0.25, 0, -5],
                ]
            )
            .With("simulation.duration", 0.5)
            .With("simulation.rate", 2)
            .Simulate()
            .Forces;
        Check.Same([-19.62, -24.62], forces["root_fy"], 1e-9);
    }

    [Fact]
    public void ASpanAtRestCarriesTheCatenarysForces()
    {
        Succeeds(
            "simulate",
            Write("span.toml", Limp + "[far_end]\ntype = 'pinned'\nat = [2.068, 0]"),
            "--duration",
            "1"
        );
        double weight = 0.1409 * 9.81,
            horizontal = weight * 0.3382019 * 2.585;
        foreach (
            var (name, value) in new[]
            {
                ("root_fx", horizontal),
                ("far_fx", -horizontal),
                ("root_fy", -weight * 2.585 / 2),
                ("far_fy", -weight * 2.585 / 2),
                ("tension31", horizontal),
            }
        )
            Assert.All(Column("out/forces.csv", name), found => Check.Near(value, found, 5e-4));
        Check.Mentions(File.ReadAllText(At("out/simulation.html")), "Constraint residual", "Energy residual");
    }

    [Theory]
    [InlineData(2, 0.0)]
    [InlineData(2, 0.002)]
    [InlineData(3, 0.002)]
    public void APluckedSpansEndDriftsLessThanAMicrometreInAHundredSeconds(int dimensions, double damping)
    {
        CableModel model = (
            Rigs.Cable(16, RootType.Pinned, 2.585, 0.1409, 0, 0.014, damping) with
            {
                Dimensions = dimensions,
            }
        ).Span(FarEnd.Pinned, 2.55, 0.2, 0);
        Trial trial = model.From(
            new Start(StartShape.Plucked)
            {
                Pluck = new Pluck(0.7, default),
                PluckedBy = new Point(0, -0.03, dimensions == 3 ? 0.05 : 0),
            }
        );
        Tracks tracks = Simulator.Run(trial, Rigs.Times(100, 17), new()).Markers;
        Check.Below(1e-7, tracks.Path(tracks.Tip).Max(new Point(2.55, 0.2).DistanceTo));
        Assert.True(tracks.Excursions(3).Max() > 0.02);
    }

    [Fact]
    public void APluckMovesItsPointAsFarAsAsked()
    {
        Rig rig = Rigs.Cable(20, RootType.Pinned, 2, 0.1, 0, 0.01, 0).Span(FarEnd.Pinned, 1.9, 0).ToRig();
        Point At(double[] pose) => rig.Positions(pose, [0.53])[0];
        Assert.Equal(
            -0.04,
            (
                At(Rest.Hanging(rig with { Pluck = Rest.PluckFor(rig, 0.53, new Point(0, -0.04)) }).Angles)
                - At(Rest.Hanging(rig).Angles)
            ).Y,
            1e-8
        );
        Check.Mentions(
            Refusals.MessageOf(Assert.Throws<RefusalException>(() => Rest.PluckFor(rig, 0.53, new Point(0, -0.5)))),
            "cannot stretch"
        );
    }

    [Fact]
    public void AShallowSpanHasIrvinesFrequenciesInAndOutOfItsPlane()
    {
        CableModel model = Rigs.Cable(60, RootType.Pinned, 2.585, 0.1409, 0, 0, 0).Span(FarEnd.Pinned, 2.582415, 0, 0);
        double first = Math.Sqrt(9.81 * ContinuousCatenary.Parameter(2.585, 2.582415, 0)) / (2 * 2.582415);
        Check.Same(
            [1, 2, 2, 2.86],
            Modes.Of((model with { Dimensions = 3 }).ToRig()).All[..4].Select(mode => mode.Frequency / first),
            0.012
        );
    }

    [Fact]
    public void ABeamBuckledBetweenTwoClampsPushesWithEulersLoad()
    {
        CableModel beam = Rigs.Cable(60, RootType.Clamped, 1, 1, 0, 2, 0.01)
            .With(Parameter.Gravity, 0)
            .With(Parameter.RootAngle, Math.PI / 2)
            .Span(FarEnd.Clamped, 0.9999, 0);
        ForceRow forces = ForceHistory.Of(beam.From(new Start(StartShape.Hanging)), [0, 0.01], new()).Rows[^1];
        Check.Near(-4 * Math.PI * Math.PI * 2, forces.Root.X, 2e-3);
        Check.Near(-forces.RootMoment.Z, forces.FarMoment.Z, 1e-4);
    }

    [Fact]
    public void AForceAndACoupleOnTheTipBendACantileverAsTheoryHasIt()
    {
        CableModel beam = Rigs.Cable(40, RootType.Clamped, 2, 1, 0, 500, 1).With(Parameter.Gravity, 0);
        double Deflection(Ends ends) =>
            (beam with { Ends = ends }).From(new Start(StartShape.Hanging)).Exact([0, 0.2])[1, 11].X;
        Check.Near(8 / 1500.0, Deflection(new Ends { Force = Schedule.Always(new Point(1, 0)) }), 1e-3);
        Check.Near(4 / 1000.0, Deflection(new Ends { Couple = Schedule.Always(Point.Out) }), 1e-3);
    }

    [Fact]
    public void ARootThatAcceleratesUpwardsActsAsMoreGravity()
    {
        Write(
            "lift.csv",
            new Tracks(Rigs.Times(2), 1, Array.ConvertAll(Rigs.Times(2), time => new Point(1, time * time)))
        );
        string path = Write("lift.toml", Formats.ExperimentTests.Rope + "[root]\npath = 'lift.csv'");
        Succeeds("simulate", path, "--duration", "2", "--start-shape", "catenary");
        Tracks lifted = Table("out/tracks.csv");
        Succeeds(
            "simulate",
            Write("heavy.toml", Formats.ExperimentTests.Rope),
            "--duration",
            "2",
            "--start-shape",
            "catenary",
            "--gravity",
            "11.81"
        );
        Check.Below(
            2e-5,
            lifted
                .Map((row, point) => point - new Point(1, Numbers.Square(lifted.Times[row])))
                .DistancesTo(Table("out/tracks.csv"))
                .Max()
        );
        Refuses(["simulate", path, "--duration", "3"], "root.path", "0 to 2 s");
    }

    [Fact]
    public void SmoothingKeepsNoiseOutOfTheAcceleration()
    {
        double[] times = Rigs.Times(6, 60);
        Tracks noisy = new Tracks(
            times,
            1,
            Array.ConvertAll(times, time => new Point(0.1 * Math.Sin(6 * time), 0))
        ).WithNoise(0.0003, new Random(1));
        SmoothPath path = SmoothPath.Through(times, noisy.Points);

        // Second differences of these points would be off by 2.6 m/s².
        Check.Below(
            0.1,
            Math.Sqrt(
                times[20..^20].Average(time => Numbers.Square(path.At(time).Acceleration.X + 3.6 * Math.Sin(6 * time)))
            )
        );
    }

    [Theory]
    [InlineData("[far_end]\ntype = 'pinned'\nat = [2.585, 0]", "taut", "no determined tension")]
    [InlineData("[far_end]\ntype = 'clamped'\nat = [3, 0]", "line 11", "out of reach")]
    [InlineData("[far_end]\ntype = 'pinned'", "far_end.at", "missing")]
    [InlineData("[far_end]\ntype = 'free'\nat = [1, 0]", "far_end.at", "pinned or clamped")]
    [InlineData("[far_end]\nat = [1, 0]\nforce = [1, 0]", "far_end.force", "held")]
    [InlineData("[far_end]\nforce = [1, 0, 2]", "far_end.force", "dimensions")]
    [InlineData("[far_end]\nforce = [[1, 0, 2], [0, 1, 1]]", "far_end.force", "rising")]
    [InlineData("[far_end]\nat = [1, 0]\n[start]\nangles = [0, 0, 0]", "start.angles", "60 links")]
    [InlineData("follow = true # on a shaker", "root.follow", "root.path")]
    [InlineData("follow = 'perhaps'", "root.follow", "true or false")]
    [InlineData("inertia = 1", "root.inertia", "hub")]
    [InlineData("[fluid]\ndensity = 1000", "fluid.density", "cable.diameter")]
    [InlineData("[fluid]\ncurrent = [1, 0]", "fluid.current", "drag")]
    [InlineData("[markers]\nat = [-0.1, 1]", "markers.at", "0 or more")]
    [InlineData("[environment]\ndimensions = 4", "environment.dimensions", "2 or 3")]
    public void AnImpossibleRigIsRefusedWithTheReason(string more, string place, string reason) =>
        Refuses(["simulate", Write("rig.toml", Limp + more)], place, reason);
}
