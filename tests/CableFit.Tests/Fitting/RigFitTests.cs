using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Formats.Experiments;

namespace CableFit.Tests.Fitting;

/// <summary>Each rig through the commands, from simulated footage and tracks.</summary>
public class RigFitTests : Scratch
{
    private const string SpanFile =
        "[cable]\nlength = 2\nmass_per_length = 0.15\n[root]\ntype = 'pinned'\n[markers]\ncount = 10\n"
        + "[far_end]\ntype = 'pinned'\n";

    private static readonly CableModel Span = Rigs.Cable(10, RootType.Pinned, 2, 0.15, 0, 0.03, 0.002, markers: 10)
        .Span(FarEnd.Pinned, 1.8, 0.1);

    private static readonly Start Pluck = new(StartShape.Plucked)
    {
        Pluck = new Pluck(0.53, default),
        PluckedBy = new Point(-0.05, -0.05),
    };

    [Theory]
    [InlineData("at = [1.8, 0.1]")]
    [InlineData("")]
    public void AVideoOfAPluckedSpanGivesItsValuesBack(string place)
    {
        new Scene
        {
            Model = Span,
            Start = Pluck,
            Size = new(960, 540),
            View = new View(new Point(70, 120), 450, 0.02, true),
            Instants = Rigs.Times(3.5, 60),
        }.Film(At("span.mp4"), rate: 60);

        // The replay is compared in metres, which only an exact length gives.
        Succeeds(
            "fit",
            Write("span.toml", $"{SpanFile}{place}\n[[recording]]\nfile = 'span.mp4'"),
            "--uncertainty-cable-length",
            "0"
        );
        FitsWithin(0.03, Span, Parameter.BendingStiffness, Parameter.BendingDamping);
        Assert.Equal("plucked", (string?)Json()["recordings"]![0]!["start"]!["shape"]);
        Assert.Equal(Pluck.Pluck.At, (double)Json()["recordings"]![0]!["start"]!["pluck"]!["at"]!, 0.03);
        SimulatesAgain("span", Span.From(Pluck), 0.002);
    }

    [Fact]
    public void TheExampleSpansExactTracksAreFittedToConvergence()
    {
        Assert.Equal(0, Run("simulate", Dataset("span"), "--out", At("exact")).Status);
        Succeeds("fit", Dataset("span"), "--set", $"recording.file={At("exact/tracks.csv")}");
        FitsWithin(0.001, Example("span").Model, Parameter.BendingStiffness, Parameter.BendingDamping);
        Assert.Equal("converged", (string?)Json()["status"]);
    }

    [Fact]
    public void AVideoOfAHubPulseGivesStiffnessAndFrictionBack()
    {
        CableModel beam = Example("hub").Model;
        new Scene
        {
            Model = beam,
            Start = new Start(StartShape.Hanging),
            Size = new(1440, 810),
            View = new View(new Point(90, 495), 780, -0.01, true),
            Instants = Rigs.Times(3, 100),
        }.Film(At("hub.mp4"), rate: 100);
        string unknown = string.Join(
            '\n',
            File.ReadLines(Dataset("hub"))
                .Where(line =>
                    !line.StartsWith("bending", StringComparison.Ordinal)
                    && line.Split(' ')[0] is not ("damping" or "friction" or "angle")
                )
        );
        Succeeds("fit", Write("hub.toml", unknown + "\n[[recording]]\nfile = 'hub.mp4'"));
        FitsWithin(0.03, beam, Parameter.BendingStiffness, Parameter.RootDamping, Parameter.RootFriction);
        Assert.Equal(0.41, (double)Json()["recordings"]![0]!["start"]!["time"]!, 0.002);
    }

    [Fact]
    public void AShakenRootIsFollowedInAVideo()
    {
        CableModel still = new Scene().Model with { Markers = new MarkerLayout(7, Numbers.Spaced(0, 1.2, 7)) },
            shaken =
                still with
                {
                    Ends = new Ends
                    {
                        RootDrive = new Drive(
                            Rigs.Path(4, time => new Point(
                                0.06 * (1 - Math.Exp(-4 * time * time)) * Math.Sin(14 * time),
                                0
                            ))
                        ),
                    },
                };
        new Scene
        {
            Model = shaken,
            Start = new Start(StartShape.Hanging),
            Instants = Rigs.Times(2.5, 60),
        }.Film(At("shaken.mp4"), rate: 60);
        Succeeds(
            "fit",
            At("shaken.mp4"),
            "--length",
            "1.2",
            "--mass",
            "0.18",
            "--tip-mass",
            "0.3",
            "--markers-at",
            "0,0.2,0.4,0.6,0.8,1,1.2",
            "--root-follow",
            "true"
        );
        FitsWithin(0.05, shaken, Parameter.BendingStiffness, Parameter.BendingDamping);
        SimulatesAgain("shaken", null, 0.0002);
    }

    [Fact]
    public void AFarEndOnATurningGripIsFollowed()
    {
        Point End(double time) => new(1.5 + 0.1 * Math.Sin(4 * time), 0.15 * Math.Sin(7 * time));
        CableModel gripped = Span.Without(Parameter.FarPlace) with
        {
            Markers = new MarkerLayout(6, [0.4, 0.8, 1.2, 1.6, 2, 2.1]),
            Ends = new Ends
            {
                Far = FarEnd.Clamped,
                FarDrive = new Drive(
                    Rigs.Path(2, End),
                    Rigs.Path(2, time => End(time) + 0.1 * Point.Along(2.9 + 0.5 * Math.Sin(5 * time)))
                ),
            },
        };
        Write(
            "grip.csv",
            gripped.From(new Start(StartShape.Hanging)).Exact(Rigs.Times(2, 50)).WithNoise(0.0001, new Random(1))
        );
        string file = SpanFile
            .Replace("count = 10", "at = [0.4, 0.8, 1.2, 1.6, 2, 2.1]", StringComparison.Ordinal)
            .Replace("[far_end]\ntype = 'pinned'", "[far_end]\ntype = 'clamped'", StringComparison.Ordinal);
        Succeeds("fit", Write("grip.toml", file + "follow = true\n[[recording]]\nfile = 'grip.csv'"), "--links", "10");
        FitsWithin(0.03, gripped, Parameter.BendingStiffness, Parameter.BendingDamping);
        SimulatesAgain("grip", null, 0.0002);
    }

    [Theory]
    [InlineData("shaker")]
    [InlineData("thruster")]
    public void TheExamplesWithAKnownDriveAreFittedFromTheirOwnTracks(string name)
    {
        Experiment example = Example(name);
        example = example with { Model = example.Model with { LinkCount = 12 } };
        Write("own.csv", example.ToTrial().Exact(example.Times).WithNoise(0.0005, new Random(1)));
        Succeeds(
            "fit",
            Dataset(name),
            "--set",
            $"recording.file={At("own.csv")}",
            "--links",
            "12",
            "--bending-stiffness",
            "1",
            "--bending-damping",
            "1e-5"
        );
        FitsWithin(0.03, example.Model, Parameter.BendingStiffness, Parameter.BendingDamping);
    }

    [Theory]
    [InlineData("span", 12, 0.003)]
    [InlineData("shaker", 12, 0.003)]
    [InlineData("thruster", 12, 0.003)]
    [InlineData("hub", 6, 0.002)]
    [InlineData("umbilical", 8, 0.01)]
    public void EachExampleHasModesAndCanBeReduced(string name, int links, double error)
    {
        Succeeds("modes", Dataset(name));
        Succeeds(
            "reduce",
            Dataset(name),
            "--links",
            Invariant($"{links}"),
            "--duration",
            "2",
            "--set",
            "fit.free=cable.bending_stiffness,cable.bending_damping"
        );
        Check.Below(error, (double)Json()["error"]!["mean"]!);
        Check.Below(2 * error, (double)Json()["reduction"]!["check_error"]!["mean"]!);
        Assert.Equal(0, Run("simulate", At("out/fitted.toml"), "--out", At("again")).Status);
        Check.Below(1e-4, Table("again/tracks.csv").DistancesTo(Table("out/fine/model.csv")).Max());
    }

    [Fact]
    public void ACableThrownUnderWaterIsFittedInSpaceWhereMarkersCannotShowItsTwist()
    {
        CableModel model = (
            Rigs.Cable(6, RootType.Clamped, 2, 0.6, 0.5, 0.4, 0.02, markers: 6) with
            {
                Dimensions = 3,
                Current = new([0], [new Point(0.1, 0, 0.2)]),
            }
        )
            .With(Parameter.Diameter, 0.015)
            .With(Parameter.Density, 1000)
            .With(Parameter.DragCoefficient, 1.2);
        Tracks tracks = model
            .From(new Start(StartShape.Settled, new Point(1, -1.4, -0.6)), release: 0.4)
            .Exact(Rigs.Times(4))
            .WithNoise(0.0005, new Random(1));

        // As motion capture has it: z up, and the root away from the origin.
        Write("wet.csv", tracks.Map(point => new Point(point.X + 1, 2 - point.Z, point.Y + 3)));
        const string Text = """
            cable = { length = 2, mass_per_length = 0.6, tip_mass = 0.5, links = 6, diameter = 0.015 }
            root.type = 'clamped'
            environment.dimensions = 3
            fluid = { density = 1000, current = [0.1, 0, 0.2] }
            recording = [{ file = 'wet.csv', up = 'z' }]
            fit.free = ['cable.bending_stiffness', 'cable.bending_damping', 'fluid.drag_coefficient']
            """;
        Succeeds("fit", Write("wet.toml", Text));
        FitsWithin(0.03, model, Parameter.BendingStiffness, Parameter.BendingDamping, Parameter.DragCoefficient);
        Check.Mentions(File.ReadAllText(At("out/report.html")), "z over time", "spectrum of z", "class=\"turn\"");
        SimulatesAgain("wet", model.From(new Start(StartShape.Settled, new Point(1, -1.4, -0.6))), 0.001);

        Write(
            "wet.csv",
            (model with { Current = Current.Still })
                .From(new Start(StartShape.Settled, new Point(1, -1.4, -0.6)), 0.2)
                .Exact(Rigs.Times(1.5))
                .WithNoise(0.0005, new Random(1))
        );
        Outcome twisted = Succeeds(
            "fit",
            At("wet.toml"),
            "--up",
            "y",
            "--fluid-current",
            "0,0,0",
            "--fluid-drag-coefficient",
            "1.2",
            "--bending-damping",
            "0.02",
            "--twist-damping",
            "0.01",
            "--free",
            "cable.bending_stiffness,cable.twist_stiffness"
        );
        Check.Mentions(twisted.Errors, "cable.twist_stiffness is not determined", "Markers show where the cable is");
    }

    [Fact]
    public void TheTwistThatTwoClampsHoldIsEstimatedWithTheStart()
    {
        CableModel model = (
            Rigs.Cable(6, RootType.Clamped, 1, 0.2, 0, 0.01, 0.0005, markers: 6) with
            {
                Dimensions = 3,
            }
        )
            .Span(FarEnd.Clamped, 0.6, 0, 0)
            .With(Parameter.Diameter, 0.01)
            .With(Parameter.TwistStiffness, 0.008)
            .With(Parameter.TwistDamping, 0.0004);
        Trial twisted = model.From(new Start(StartShape.Hanging) { Twist = 2 });
        Tracks exact = twisted.Exact(Rigs.Times(0.75, 100));
        Write("twisted.csv", exact.WithNoise(0.0001, new Random(1)));
        const string Text = """
            cable.length = 1
            cable.mass_per_length = 0.2
            cable.links = 6
            cable.diameter = 0.01
            cable.twist_stiffness = 0.008
            cable.twist_damping = 0.0004
            root.type = 'clamped'
            far_end = { type = 'clamped', at = [0.6, 0, 0] }
            environment.dimensions = 3
            start.shape = 'measured'
            recording = [{ file = 'twisted.csv' }]
            """;
        Succeeds("fit", Write("twisted.toml", Text));
        FitsWithin(0.03, model, Parameter.BendingStiffness, Parameter.BendingDamping);
        Check.Near(2, (double)Json()["recordings"]![0]!["start"]!["twist"]!, 0.03);
        SimulatesAgain("twisted", twisted, 0.0002);

        // The workbench can turn the replay, and it is then as deep as the true motion.
        double deepest = exact.Points.Max(point => Math.Abs(point.Z));
        Check.Near(deepest, Replayed(At("out")).Overview(1, 1, default).Depths!.Max(z => Math.Abs(z!.Value)), 0.05);
        Refuses(["simulate", At("out/fitted.toml"), "--root-type", "pinned"], "start.twist", "a clamp at each end");
    }

    private static Experiment Example(string name) =>
        new ExperimentReader(Settings.Load(Dataset(name)), Purpose.Simulate).Read();

    private void FitsWithin(double share, CableModel truth, params Parameter[] keys)
    {
        Assert.DoesNotContain("poor-fit", Warnings());
        Assert.All(keys, key => Check.Near(truth.Value(key), Fitted(key), share));
    }

    // fitted.toml gives the true motion if there is one to compare with, and else the model's own. The workbench can
    // play it too.
    private void SimulatesAgain(string recording, Trial? truth, double error)
    {
        Assert.Equal(0, Run("simulate", At("out/fitted.toml"), "--out", At("again")).Status);
        Tracks again = Table("again/tracks.csv");
        Check.Below(
            error,
            again.DistancesTo(truth?.Exact(again.Times) ?? Table($"out/{recording}/model.csv")).Average()
        );
        Check.Near((double)Json()["error"]!["mean"]!, ReplayedError(At("out")), 0.02);
    }
}
