using System.Text.Json.Nodes;
using CableFit.Core.Observation;
using CableFit.Core.Uncertainty;
using CableFit.Editing;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Workflows;
using OpenCvSharp;
using static CableFit.Tests.Support.Machines;
using Point = CableFit.Core.Numerics.Point;

namespace CableFit.Tests.Mechanisms;

public class MechanismFitTests : Scratch
{
    private const string Recorded = "[[recording]]\nfile = 'swing.csv'\n";

    private static readonly string Damped = SliderCrank("damping = 0.06", "slide_friction = 0.8");

    [Fact]
    public void ALoopsLossesAreFoundFromTracksThatBeginInMotionWithAnOriginOfTheirOwn()
    {
        Tracks tracks = Parse(Damped).Run(Rigs.Times(4, 50)).Points.From(0.7).In(2);
        Write("swing.csv", tracks.Map(point => point + new Point(3, -1)).WithNoise(5e-4, new Random(1)));
        Succeeds("fit", Write("a.toml", SliderCrank() + Recorded), "--free", "joint[1].damping,joint.slide_friction");
        IsGreenAndHolds(("joint[1].damping", 0.06), ("joint[3].slide_friction", 0.8));
        IsPlayedAgain();

        // The fitted file begins where the recording does.
        Succeeds("simulate", At("out/fitted.toml"));
        Check.Below(0.001, Table("out/tracks.csv").In(2).DistancesTo(tracks).Max());
    }

    [Fact]
    public void AMechanismIsFittedFromAVideo()
    {
        Tracks world = Parse(Damped).Run(Rigs.Times(3)).Points.In(2);
        var view = new View(new Point(190, 205), 520, 0.03, IsPicture: true);
        void Draw(Mat frame, double time)
        {
            Point[] pins = [.. world.Row(world.RowsBefore(time - 1e-6)).ToArray().Select(view.ToRecording)];
            frame.SetTo(Scalar.All(170));
            Scene.Stroke(frame, [view.Origin, .. pins], 3, Scalar.All(90));
            Scene.Disc(frame, pins[0], 6, Scene.Red);
            Scene.Disc(frame, pins[1], 6, Scene.Green);
        }
        new Scene { Foreground = Draw }.Film(At("crank.mp4"));
        string text = SliderCrank() + "[[recording]]\nfile = 'crank.mp4'\n[markers]\ncolor = ['red', 'green']\n";
        Succeeds("fit", Write("a.toml", text), "--free", "joint[1].damping,joint.slide_friction");
        Assert.All(new[] { ("joint[1].damping", 0.06), ("joint[3].slide_friction", 0.8) }, one =>
            Check.Near(one.Item2, FitSummary.Load(At("out")).Parameter(one.Item1).Value, 0.03)
        );
        Check.Near(520, (double)Json()["recordings"]![0]!["view"]!["scale"]!, 0.01);
        IsPlayedAgain();
    }

    [Fact]
    public void AControlledArmsMassIsFoundInAxesAndOnAClockOfTheRecordingsOwn()
    {
        string Arm(double mass) =>
            File.ReadAllText(Dataset("arm"))
                .Replace("computed-torque", "pid", StringComparison.Ordinal)
                .Replace("[10, 0, 10]", "[300, 200, 8]", StringComparison.Ordinal)
            + Body("load", mass, new Point(0.8, 0.4), 0)
            + Joint("fixed", "forearm", "load", new Point(0.8, 0.4), Point.Up);
        Tracks run = Parse(Arm(2)).Run([.. Rigs.Times(3, 50).Select(time => time - 0.5)]).Points;
        Rotation yaw = Rotation.About(Point.Up, 2);
        var moved = new Tracks(
            [.. run.Times.Select(time => time + 7)],
            run.Markers,
            [.. run.Points.Select(point => yaw * point + new Point(1, 2, 3))],
            3
        );
        Write("swing.csv", moved.WithNoise(3e-4, new Random(2)));
        Succeeds("fit", Write("a.toml", Arm(1.2) + Recorded), "--free", "body[4].mass");
        IsGreenAndHolds(("body[4].mass", 2));
        Assert.Equal(7, (double)Json()["recordings"]![0]!["start"]!["time"]!, 0.002);
        IsPlayedAgain();
    }

    [Fact]
    public void APendulumsMassCentreAndInertiaAreSaidToLookAlike()
    {
        Write("swing.csv", Parse(Pendulum(0.02)).Run(Rigs.Times(4)).Points.In(2).WithNoise(3e-4, new Random(3)));
        Outcome outcome = Succeeds(
            "fit",
            Write("a.toml", Pendulum(0.03) + Recorded),
            "--free",
            "body.mass,body.inertia,joint.damping"
        );
        Check.Mentions(
            outcome.Errors,
            "No motion can tell body[1].mass, body[1].inertia.zz and joint[1].damping apart",
            "measure 1 of"
        );
        Assert.Equal("limited", (string?)Json()["verdict"]!["trust"]);
        Assert.All(FitSummary.Load(At("out")).Parameters, value => Assert.False(value.IsDetermined));

        Succeeds("fit", At("a.toml"), "--free", "body.inertia,joint.damping");
        IsGreenAndHolds(("body[1].inertia.zz", 0.02), ("joint[1].damping", 0.01));
        Refuses(["fit", At("a.toml"), "--free", "body[1].inertia.xx"], "body[1].inertia.xx, which has no effect");
        Refuses(["fit", At("a.toml"), "--free", "body[2].mass"], "has 1 [[body]] tables");
        Refuses(["fit", At("a.toml"), "--free", "cable.length"], "a key of a cable");
    }

    [Fact]
    public void AWeakValueIsNamedWithThoseThatItMovesWith()
    {
        // The third is a small difference of the first two. The fourth stands alone, and the last two are a pair.
        double[][] effects =
        [
            [1, 0, 0, 0],
            [1, 1e-4, 0, 0],
            [0, 1, 0, 0],
            [1, 1, 1, 0],
            [0, 0, 0, 1],
            [0, 0, 0, 3],
        ];
        Lookalikes[] groups = Lookalikes.Of([.. effects.Select(effect => (double[])[.. effect, 0, 0])]);
        Assert.Equal(
            [
                [0, 1, 2],
                [4, 5],
            ],
            groups.Select(group => group.Values)
        );
        Assert.All(groups, group => Assert.Equal(1, group.Excess));
    }

    [Fact]
    public void AnotherMechanismsMotionIsRed()
    {
        Write("swing.csv", Parse(Pendulum(0.2)).Run(Rigs.Times(5)).Points.In(2).WithNoise(3e-4, new Random(3)));
        FittedCable fit = CableExperiment.Load(Write("a.toml", Pendulum(0.02) + Recorded + "origin = [0, 0]\n")).Fit();
        Assert.Equal(Trust.None, fit.Trust);
        Assert.InRange(fit.Model.Simulate().Tracks.Times.Length, 148, 151);
    }

    [Fact]
    public void ACableOnAMechanismIsFittedAndItsFittedFileRunsByItself()
    {
        Succeeds("simulate", Dataset("slider-crank"), "--duration", "3", "--rate", "30");
        string tracks = Write("swing.csv", Table("out/tracks.csv").WithNoise(3e-4, new Random(5)));
        Succeeds(
            "fit",
            Dataset("slider-crank"),
            "--set",
            $"recording.file={tracks}",
            "--set",
            "simulation.duration=1",
            "--origin",
            "0,0",
            "--free",
            "cable.bending_stiffness"
        );
        Check.Near(0.014, Fitted(Parameter.BendingStiffness), 0.05);
        Succeeds("simulate", At("out/fitted.toml"));
    }

    [SkippableFact]
    public void TheRealDoublePendulumsLinksAreFreedFromGuessesThatAreFarOff()
    {
        string[] guesses =
        [
            "link[1].center=0.141",
            "link[1].inertia=0.000306",
            "link[2].center=0.0817",
            "link[2].inertia=0.00165",
        ];
        Succeeds([
            "fit",
            RealPendulum("experiment.toml"),
            "--free",
            "link.center,link.inertia,joints.damping",
            .. guesses.SelectMany(guess => new[] { "--set", guess }),
        ]);
        PredictsItsChecks();
        Assert.Contains("indistinguishable", Warnings());
    }

    [SkippableFact]
    public void TheRealDoublePendulumIsFittedAsAMechanismToo()
    {
        var (elbow, tip) = (new Point(0, -0.172719), new Point(0, -0.372719));
        string[] pieces = ["fit-2", "fit-8", "fit-14", "fit-20", "check-1", "check-3"];
        string text =
            "[environment]\ngravity = 9.80858\n"
            + Body("upper", 0.093844, new Point(0, -0.141), 0.000306)
            + Body("lower", 0.137596, elbow + new Point(0, -0.0817), 0.00165)
            + Hinge("ground", "upper", default)
            + Hinge("upper", "lower", elbow)
            + Mark("upper", elbow)
            + Mark("lower", tip)
            + string.Concat(
                pieces.Select(name =>
                    $"[[recording]]\nfile = '{RealPendulum(name + ".csv")}'\norigin = [0, 0]\nuse = "
                    + $"'{name.Split('-')[0]}'\n"
                )
            );
        Succeeds(
            "fit",
            Write("a.toml", text),
            "--free",
            "body[1].center.y,body[2].center.y,body.inertia,joint.damping"
        );
        PredictsItsChecks();
        Assert.Contains("indistinguishable", Warnings());
    }

    [Fact]
    public void OneLinksValueIsFreedByItself()
    {
        const string Links =
            "[[link]]\nlength = 0.3\nmass = 0.2\n[[link]]\nlength = 0.2\nmass = 0.15\n[joints]\nstiffness = "
            + "[0, 0]\ndamping = [0.001, 0.0005]\n";
        Succeeds("simulate", Write("true.toml", Links + "[start]\nangles = [0.5, 0.9]\n[simulation]\nduration = 3\n"));
        Write("swing.csv", Table("out/tracks.csv").WithNoise(2e-4, new Random(6)));
        Succeeds(
            "fit",
            Write("a.toml", Links + Recorded),
            "--free",
            "link[2].mass",
            "--set",
            "link[2].mass=0.1",
            "--set",
            "link[2].inertia=0.0005"
        );
        Assert.Equal("link[2].mass", Assert.Single(FitSummary.Load(At("out")).Parameters).Name);
        Check.Near(0.15, FitSummary.Load(At("out")).Parameters[0].Value, 0.02);
        Check.Mentions(File.ReadAllText(At("out/fitted.toml")), "free = [\"link[2].mass\"]");
    }

    private static string RealPendulum(string file) => PublicData("acceptance/cases/real-double-pendulum/" + file);

    private static string Pendulum(double inertia) =>
        Body("arm", 1, new Point(0.2, -0.15), inertia)
        + Hinge("ground", "arm", default, "damping = 0.01")
        + Mark("arm", new Point(0.4, -0.3));

    // By the workbench, from the stored result.
    private void IsPlayedAgain()
    {
        var job = new Job(Settings.Load(At("out/fitted.toml")));
        var replay = MechanismReplay.Load(job, StoredResult.Read(At("out/fit.json")), 0);
        double Error(double damping) =>
            double.Parse(replay.Overview(1, damping, default).Error.Split(' ')[0], CultureInfo.InvariantCulture);
        Check.Near(1000 * (double)Json()["error"]!["mean"]!, Error(1), 0.05);
        Assert.True(Error(10) >= Error(1));
    }

    private void PredictsItsChecks()
    {
        JsonNode?[] checks = [.. Json()["recordings"]!.AsArray().Where(one => (string?)one!["use"] == "check")];
        Assert.Equal(2, checks.Length);
        Assert.All(checks, check => Check.Below(0.001, (double)check!["error"]!["mean"]!));
    }

    private void IsGreenAndHolds(params (string Name, double Truth)[] values)
    {
        FitSummary fit = FitSummary.Load(At("out"));
        Assert.True(fit.Trust == Trust.Good, fit.ToString());
        Assert.Equal(values.Select(value => value.Name), fit.Parameters.Select(value => value.Name));
        foreach (var (name, truth) in values)
        {
            Assert.InRange(truth, fit.Parameter(name).TotalLow, fit.Parameter(name).TotalHigh);
            Check.Near(truth, fit.Parameter(name).Value, 0.05);
        }
    }
}
