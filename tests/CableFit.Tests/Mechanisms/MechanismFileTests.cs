using CableFit.Formats.Experiments;
using CableFit.Mechanisms.Parts;
using static CableFit.Tests.Support.Machines;

namespace CableFit.Tests.Mechanisms;

/// <summary>How a mechanism is written, and what is said of one that cannot work.</summary>
public class MechanismFileTests : Scratch
{
    [Theory]
    [InlineData("30 deg (1 - exp(-1,3 t))", 0.312838)]
    [InlineData("-t^2 / 2 + 2**3", 7.755)]
    [InlineData("sqrt(t) * sin(2pi t)", -0.795711)]
    [InlineData("ramp(t / 1.4)", 0.5)]
    [InlineData("abs(log(t)) tanh(T)", 0.215563)]
    [InlineData("–t − 1", -1.7)]
    [InlineData("t^t", 0.779056)]
    public void AFormulaGivesItsValueAndItsDerivatives(string text, double value)
    {
        Law law = LawReader.Course(new Setting("drive", text, "here"), "rad");
        Jet jet = law.At(0.7);
        Assert.Equal(value, jet.Value, 1e-6);
        var (above, below) = (law.At(0.7001).Value, law.At(0.6999).Value);
        Check.Same(
            [(above - below) / 2e-4, (above + below - 2 * jet.Value) / 1e-8],
            [jet.Rate, jet.Acceleration],
            1e-4
        );
    }

    [Fact]
    public void ADrivesTableIsPassedSmoothlyAndItsLastValueIsHeld()
    {
        var forces = Parse(SliderCrank("drive = [[0.5, 0], [1, '45 deg'], [1.5, '90 deg']]"))
            .Run(Rigs.Times(2, 2))
            .Forces;
        Check.Same(
            [0, 0, Math.PI / 4, Math.PI / 2, Math.PI / 2],
            forces.Select(row => row.Loads.State.Coordinates[0]),
            1e-9
        );
    }

    [Theory]
    [InlineData("", "drive = '0.2 t'", "singular pose at 0.6548 s, at joint")]
    [InlineData("", "start = 0.2", "cannot be assembled at 0 s: joint 4 (coupler to slider)")]
    [InlineData("drive = 't'", "drive = 't'", "joint 3 (ground to slider) cannot be driven")]
    [InlineData(
        "control = 'computed-torque'\ntarget = 1\ngains = [1, 0, 1]",
        "control = 'computed-torque'\ntarget = 1\ngains = [1, 0, 1]",
        "joint 3 (ground to slider) cannot be driven or steered"
    )]
    [InlineData("rate = 1", "rate = 1", "the rates at 0 s would pull joint 4")]
    [InlineData("drive = 'sqrt(t)'", "", "joint 1 (ground to crank) has no finite value")]
    [InlineData("effort = 'log(1 - t)'", "", "at 1 s the motion is too sudden")]
    [InlineData("drive = '10 x'", "", "joint.drive cannot be read at \"x\"")]
    [InlineData("drive = 'sin(t'", "", "joint.drive ends too soon")]
    [InlineData("drive = 'q1'", "", "joint.drive cannot be read at \"q1\"")]
    [InlineData("drive = [[0, 1]]", "", "needs two rows")]
    [InlineData("drive = 't'\neffort = 1", "", "joint.effort has no effect beside joint.drive")]
    [InlineData("target = 1", "", "joint.target needs joint.control")]
    [InlineData("control = 'pid'\ngains = [1, 0, 1]", "", "joint.target is missing")]
    [InlineData("control = 'pid'\ntarget = 1\ngains = [1, 1]", "", "must be three numbers")]
    [InlineData("", "damping = 1", "does not suit a prismatic joint. Use joint.slide_damping")]
    [InlineData("start = [1, 2]", "", "a revolute joint has 1 coordinates")]
    public void AJointThatCannotWorkIsNamed(string onCrank, string onSlide, string message) =>
        Refuses(["simulate", Write("a.toml", SliderCrank(onCrank, onSlide))], "a.toml", message);

    [Theory]
    [InlineData("body[2].name=crank", "which is taken")]
    [InlineData("joint[2].bodies=crank,copler", "Did you mean \"coupler\"?")]
    [InlineData("joint[2].bodies=crank,crank", "two different bodies")]
    [InlineData("joint[1].axis=0,0,0", "has no direction")]
    [InlineData("body[1].inertia=1,1,1,5,0,0", "negative about some axis")]
    [InlineData("body[1].inertia=1,1", "body.inertia must be one number")]
    [InlineData("cable.length=1", "root.point")]
    [InlineData("root.point=3", "one of the 2 points")]
    [InlineData("arm.up=y", "arm.table is missing")]
    public void ABadKeyIsNamed(string change, string message) =>
        Refuses(["simulate", Write("a.toml", SliderCrank()), "--set", change], message);

    [Fact]
    public void ABodyThatNothingHoldsAndACommandForCablesAreRefused()
    {
        Refuses(["simulate", Write("a.toml", SliderCrank() + Body("stray", 1, default, 0))], "\"stray\" to the ground");
        Refuses(["modes", Write("a.toml", SliderCrank())], "only for cables");
        Refuses(
            ["simulate", Write("a.toml", string.Concat(Numbers.Generate(101, i => Body($"{i}", 1, default, 0))))],
            "limit of 100"
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void AParallelogramThatFoldsFlatIsNotSteppedOver(double angle)
    {
        Point arm = 0.3 * new Point(Math.Cos(angle), Math.Sin(angle));
        var (right, far) = (new Point(1, 0), new Point(1, 0) + arm);
        string text =
            Rod("left", 1, default, arm)
            + Rod("top", 1, arm, far)
            + Rod("right", 1, right, far)
            + Hinge("ground", "left", default, angle > 0 ? "drive = '-t'" : "")
            + Hinge("left", "top", arm)
            + Hinge("top", "right", far)
            + Hinge("right", "ground", right);
        Outcome outcome = Run("simulate", Write("a.toml", text), "--out", At("out"));
        Assert.Equal(2, outcome.Status);
        Assert.Equal(
            angle,
            double.Parse(outcome.Errors.Split("singular pose at ")[1].Split(' ')[0], CultureInfo.InvariantCulture),
            0.02
        );
    }

    [Fact]
    public void SimulateWritesTheMobilityAndAPageInWhichNamesStayText()
    {
        string text = SliderCrank().Replace("coupler", "<b>x", StringComparison.Ordinal);
        Check.Mentions(
            Succeeds("simulate", Write("a.toml", text), "--duration", "1").Output,
            "the mobility is 1",
            "3 constraints are redundant"
        );
        Assert.Equal(3, (int)Json("out/mechanism.json")["redundant_constraints"]!);
        Assert.StartsWith("t,x1,y1,z1,x2", File.ReadAllText(At("out/tracks.csv")), StringComparison.Ordinal);
        Assert.DoesNotContain("<b>x", File.ReadAllText(At("out/simulation.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void AProgramBuildsAMechanismTableByTable()
    {
        CableMotion motion = new CableExperiment()
            .WithEntry("body")
            .With("body[1].name", "stone")
            .With("body[1].mass", 1)
            .With("body[1].center", [0, 0])
            .WithEntry("joint")
            .With("joint[1].type", "free")
            .With("joint[1].bodies", "ground, stone")
            .With("simulation.duration", 1)
            .Simulate();
        Assert.Equal(-9.81 / 2, motion.Tracks.Y(0)[^1], 1e-9);
        Assert.Throws<InputException>(() => new CableExperiment().WithEntry("cable"));
    }
}
