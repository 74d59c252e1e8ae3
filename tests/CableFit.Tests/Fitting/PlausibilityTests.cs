namespace CableFit.Tests.Fitting;

/// <summary>Numbers in the wrong unit, on a simulated stiff cable that can swing much the same with them.</summary>
public class PlausibilityTests : Scratch
{
    private static readonly Tracks Pixels = Rigs.Cable(12, RootType.Clamped, 0.75, 0.2, 0.05, 0.4, 0.004, markers: 4)
        .From(new Start(StartShape.Settled, 0.73 * Point.Along(0.35)), release: 0.2)
        .Exact(Rigs.Times(2.5, 60))
        .WithNoise(4e-4, new Random(1))
        .Map(new Core.Observation.View(new Point(900, 60), 1200, 0, IsPicture: true).ToRecording);

    [Theory]
    [InlineData("cable.tip_mass=50", "\"50 g\"")]
    [InlineData("cable.mass=150 cable.tip_mass=0 uncertainty.cable.tip_mass=0", "\"150 g\"")]
    [InlineData("cable.mass=150 cable.tip_mass=50", "\"150 g\"")]
    [InlineData("cable.mass=150 cable.diameter=0.01", "density")]
    [InlineData(
        "cable.mass=0.00015 cable.tip_mass=0.05 uncertainty.cable.mass=0 uncertainty.cable.tip_mass=0",
        "No material"
    )]
    [InlineData("cable.mass=0.004 cable.diameter=0.0006 uncertainty.cable.tip_mass=0", "diamond")]
    [InlineData("cable.length=75", "\"75 cm\"")]
    [InlineData("cable.length=750", "\"750 mm\"")]
    [InlineData("cable.diameter=8", "\"8 mm\"")]
    [InlineData("root.angle=90", "\"90 deg\"")]
    [InlineData("environment.gravity=981", "9.81")]
    public void ANumberThatNoCableHasIsQuestionedAndNeverGreen(string settings, string words)
    {
        // The first swings show it, and some of these numbers make a model that is slow to simulate.
        Outcome outcome = Fit(
            Pixels.Until(1.2),
            [.. settings.Split(' ').SelectMany(setting => new[] { "--set", setting })]
        );
        Check.Mentions(outcome.Errors, "implausible-input", words);
        Assert.NotEqual("good", (string?)Json()["verdict"]!["trust"]);

        // A value that is quoted is also there for a program to apply.
        if (words.StartsWith('"'))
            Check.Mentions(Json()["warnings"]!.ToJsonString(), $":{words}");
    }

    [Fact]
    public void TheRightNumbersAreNotQuestioned()
    {
        Fit(Pixels, "--diameter", "8 mm");
        Assert.DoesNotContain("implausible-input", Warnings());
    }

    // Few links, since each trial simulates 2,500 seconds.
    [Fact]
    public void TimesInMillisecondsAreQuestioned() =>
        Check.Mentions(Fit(Slowed(Pixels, 1000), "--links", "4").Errors, "implausible-input", "milliseconds");

    [Fact]
    public void ABenchTopPendulumThatComesOutSeventeenMetresLongMentionsSlowMotion()
    {
        CableModel bob = Rigs.Cable(1, RootType.Pinned, 1.06, 0, 0.2, 0, 0, markers: 1)
            .Unknown()
            .With(Parameter.RootDamping, 0.004);
        Tracks tracks = bob.From(new Start(StartShape.Straight, Point.Along(0.4)), 0.3)
            .Exact(Rigs.Times(6))
            .WithNoise(5e-4, new Random(1));
        Write("bob.csv", Slowed(tracks, 4).Map(point => new Point(300 + 500 * point.X, 20 - 500 * point.Y)));
        Outcome outcome = Succeeds(
            "fit",
            At("bob.csv"),
            "--units",
            "px",
            "--mass",
            "0",
            "--tip-mass",
            "0.2",
            "--links",
            "1",
            "--root-type",
            "pinned",
            "--free",
            "cable.length,root.damping"
        );
        Check.Near(16 * 1.06, Fitted(Parameter.Length), 0.01);
        Check.Mentions(outcome.Errors, "implausible-input", "slow motion", "1.1 m");
        Assert.Equal("limited", (string?)Json()["verdict"]!["trust"]);
    }

    private static Tracks Slowed(Tracks tracks, double factor) =>
        new(Array.ConvertAll(tracks.Times, time => factor * time), tracks.Markers, tracks.Points);

    private Outcome Fit(Tracks pixels, params string[] flags)
    {
        Write("swing.csv", pixels);
        Write(
            "swing.toml",
            "[cable]\nlength = 0.75\nmass = 0.15\ntip_mass = 0.05\nlinks = 12\n[root]\ntype = \"clamped\"\n"
                + "[[recording]]\nfile = \"swing.csv\"\nunits = \"px\"\n[fit]\nfree = "
                + "[\"cable.bending_stiffness\", \"cable.bending_damping\"]\n"
        );
        return Succeeds(["fit", At("swing.toml"), .. flags]);
    }
}
