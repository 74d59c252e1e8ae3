using System.Text.Json.Nodes;
using CableFit.Formats.Experiments;

namespace CableFit.Tests.Fitting;

/// <summary>One simulated material at two lengths, with two loads and with other markers.</summary>
public class SetUpTests : Scratch
{
    private const string Shared = """
        cable = { length = 0.6, mass_per_length = 0.9, tip_mass = 0.03, links = 10 }
        root.type = 'clamped'
        markers.count = 4

        """;

    private const string Recordings = """
        [[recording]]
        file = 'bare.csv'
        load.offset = 0

        [[recording]]
        file = 'short.csv'
        markers.count = 2
        [recording.cable]
        length = '40 cm'
        tip_mass = 0.25

        """;

    private static readonly CableModel Bare = Rigs.Cable(10, RootType.Clamped, 0.6, 0.9, 0.03, 0.14, 0.006, markers: 4),
        Short = Rigs.Cable(10, RootType.Clamped, 0.4, 0.9, 0.25, 0.14, 0.006, markers: 2)
            .With(Parameter.LoadOffset, 0.05),
        Heavy = Bare.With(Parameter.TipMass, 0.25).With(Parameter.LoadOffset, 0.05);

    [Fact]
    public void TwoLoadsTellTheOffsetFromTheStiffnessAndPredictAThirdSetUp()
    {
        Record(("bare", Bare), ("short", Short), ("heavy", Heavy));
        Succeeds(
            "fit",
            Write(
                "all.toml",
                Shared + Recordings + "[[recording]]\nfile = 'heavy.csv'\nuse = 'check'\ncable.tip_mass = 0.25"
            )
        );
        Assert.Equal(
            ["cable.bending_stiffness", "cable.bending_damping", "load.offset"],
            Json()["parameters"]!.AsObject().Select(pair => pair.Key)
        );
        Check.Near(0.14, Fitted(Parameter.BendingStiffness), 0.01);
        Check.Near(0.05, Fitted(Parameter.LoadOffset), 0.02);
        JsonArray recordings = Json()["recordings"]!.AsArray();
        Assert.All(recordings, recording => Check.Below(0.0005, (double)recording!["error"]!["mean"]!));
        Assert.Equal(0.4, (double)recordings[1]!["parameters"]!["cable.length"]!["value"]!, 1e-12);
        Check.Near(0.14, (double)recordings[0]!["own_fit"]!["parameters"]!["cable.bending_stiffness"]!["value"]!, 0.01);
        Check.Mentions(File.ReadAllText(At("out/report.html")), "own fit, beside the shared one", "Given for short");

        // The fitted file has every set-up.
        Check.Near((double)recordings[1]!["error"]!["mean"]!, ReplayedError(At("out"), recording: 1), 0.01);
        Assert.Equal(0, Run("fit", At("out/fitted.toml"), "--out", At("again")).Status);
        Check.Near(
            Fitted(Parameter.LoadOffset),
            (double)Json("again/fit.json")["parameters"]!["load.offset"]!["value"]!,
            0.005
        );
    }

    [Fact]
    public void ARecordingsOwnFreeKeyIsFittedForItAloneAndIsStored()
    {
        Record(("bare", Bare), ("short", Short.With(Parameter.RootAngle, 0.2)));
        FittedCable fit = CableExperiment
            .Load(Write("all.toml", Shared + Recordings))
            .With("load.offset", 0.05)
            .With("recording[2].free", "root.angle")
            .With("fit.free", "cable.bending_stiffness, cable.bending_damping")
            .Fit();
        Check.Near(0.2, fit.Parameter("recording[2].root.angle").Value, 0.01);
        Check.Near(0.14, fit.Parameter("cable.bending_stiffness").Value, 0.01);
        Assert.Equal([2, 3], fit.Recordings.Select(recording => recording.FittedAlone.Count));
        fit.Save(At("out"));
        Assert.Equal(fit.ToString(), FitSummary.Load(At("out")).ToString());
    }

    [Fact]
    public void OneWholeMassForTwoLengthsIsWarnedOf()
    {
        Record(("bare", Bare), ("short", Short));
        string text = Shared.Replace("mass_per_length = 0.9", "mass = 0.54", StringComparison.Ordinal) + Recordings;
        Succeeds("fit", Write("all.toml", text), "--free", "cable.bending_stiffness,cable.bending_damping");
        Assert.Contains("shared-mass", Warnings());
    }

    [Theory]
    [InlineData("cable.length = -1", "line 18", "more than 0")]
    [InlineData("cable.lenght = 1", "line 18", "cable.length")]
    [InlineData("cable.length =", "line 18", "cannot read")]
    [InlineData("cable.length = 1\n[recording.cable]\nlength = 2", "line 20", "twice")]
    [InlineData("cable.friction_moment = 0.1", "line 18", "cable.stick_stiffness")]
    [InlineData("free = ['cable.twist_stiffness']", "line 18", "no effect")]
    public void AMistakeInASetUpIsRefusedWithItsLine(string line, string place, string word) =>
        Refuses(
            ["fit", Write("all.toml", $"{Shared}{Recordings}\n\n[[recording]]\nfile = 'heavy.csv'\n{line}")],
            place,
            word
        );

    [Fact]
    public void TheEditorChangesOneRecordingsOwnValue()
    {
        string text = ExperimentEditor.With(Shared + Recordings, "a.toml", "recording.cable.length", 1, 0.45);
        text = ExperimentEditor.With(text, "a.toml", "recording.cable.length", 0, 0.55);
        text = ExperimentEditor.With(text, "a.toml", "recording.cable.mass", 1, 0.3);
        Settings read = Settings.Parse(text, "a.toml");
        Assert.Equal<object?>(
            [0.55, 0.45, null, 0.3],
            [
                read["recording.cable.length", 0]?.Value,
                read["recording.cable.length", 1]?.Value,
                read["recording.cable.mass", 0]?.Value,
                read["recording.cable.mass", 1]?.Value,
            ]
        );
    }

    private void Record(params (string Name, CableModel Truth)[] swings)
    {
        foreach (var (seed, (name, truth)) in swings.Index())
        {
            var start = new Start(StartShape.Settled, 0.96 * truth.Length * Point.Along(0.5));
            Write(name + ".csv", truth.From(start, 0.41).Exact(Rigs.Times(4)).WithNoise(0.0003, new Random(seed)));
        }
    }
}
