using System.Text.Json.Nodes;
using CableFit.Core.Choice;

namespace CableFit.Tests.Fitting;

/// <summary>Fits of simulated tracks from only a length, the masses and a marker count.</summary>
public class ModelChoiceTests : Scratch
{
    private static readonly string[] Plain = [Parameter.BendingStiffness.Key, Parameter.BendingDamping.Key];

    private string[] FittedKeys => [.. Json()["parameters"]!.AsObject().Select(pair => pair.Key)];

    [Fact]
    public void FrictionABendAndAClampAreFoundAndStatedInFull()
    {
        CableModel truth = Rigs.PowerCable;
        Outcome outcome = Fit(truth, Rigs.PowerCableStart, 0.0003);
        Parameter[] keys =
        [
            Parameter.BendingStiffness,
            Parameter.BendingDamping,
            Parameter.FrictionMoment,
            Parameter.StickStiffness,
        ];
        Assert.Equal(keys.Select(key => key.Key).Append("cable.rest_curvature").Order(), FittedKeys.Order());
        Assert.All(keys, key => Check.Near(truth.Value(key), Fitted(key), 0.04));
        Assert.Equal(("clamped", "good"), ((string?)Json()["root_type"], (string?)Json()["verdict"]!["trust"]));
        Assert.True((bool)Tried("cable.friction_moment")["kept"]!);
        Check.Below(
            0.3 * (double)Tried("cable.friction_moment")["error_without"]!,
            (double)Tried("cable.friction_moment")["error"]!
        );
        Assert.False((bool)Tried("cable.drag")["kept"]!);
        Check.Mentions(outcome.Output, "The fit chose friction within the cable", "in motion");
        Check.Mentions(
            File.ReadAllText(At("out/report.html")),
            "How the model was chosen",
            "Frequency and decay against amplitude",
            "moment-curvature loop",
            "equivalent viscous matrices at",
            "sinks"
        );
        Assert.True(File.Exists(At("out/equivalent-damping.csv")));

        // The fitted file needs no choice to give the same motion, and the workbench can play it.
        Check.Near((double)Json()["error"]!["mean"]!, ReplayedError(At("out")), 0.01);
        Assert.Equal(0, Run("simulate", At("out/fitted.toml"), "--out", At("again")).Status);
        Tracks again = Table("again/tracks.csv");
        Check.Below(1e-3, again.DistancesTo(truth.From(Rigs.PowerCableStart).Exact(again.Times)).Max());
    }

    [Fact]
    public void FrictionIsFoundInARecordingThatBeginsInMidSwing()
    {
        Fit(Rigs.PowerCable, Rigs.PowerCableStart, 0.0003, release: -0.37);
        Check.Near(0.06, Fitted(Parameter.FrictionMoment), 0.05);
        Check.Near(0.14, Fitted(Parameter.BendingStiffness), 0.03);
        Assert.Equal(0, Run("simulate", At("out/fitted.toml"), "--out", At("again")).Status);
        Check.Below(2e-4, Table("again/tracks.csv").DistancesTo(Table("out/swing/model.csv")).Max());
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0.2)]
    [InlineData(3, 0.2)]
    [InlineData(4, 0)]
    public void APlainRopeStaysPlain(int seed, double memory)
    {
        var (truth, start) = Rigs.RandomRope(new Random(seed), seed % 2 == 0 ? RootType.Clamped : RootType.Joint);
        Fit(truth, start, 0.001, memory: memory);
        Assert.Equal(Plain, FittedKeys);
        Assert.False((bool)Tried("cable.friction_moment")["kept"]!);
    }

    [Fact]
    public void DragIsNotTakenForFriction()
    {
        Fit(Rigs.Rope.With(Parameter.Drag, 0.05), Rigs.RopeStart, 0.001);
        Assert.Equal([.. Plain, "cable.drag"], FittedKeys);
        Check.Near(0.05, Fitted(Parameter.Drag), 0.05);
    }

    [Fact]
    public void AContinuousRopeGetsAPinAndMoreLinksAndNoTermToMakeUpForThem()
    {
        Fit(Rigs.FineRope, Rigs.RopeStart, 0.0005);
        Assert.Equal([.. Plain, "root.damping"], FittedKeys);
        Assert.Equal(
            ("pinned", "settled"),
            ((string?)Json()["root_type"], (string?)Json()["recordings"]![0]!["start"]!["shape"])
        );
        Check.Near(0.014, Fitted(Parameter.BendingStiffness), 0.08);
        Check.Near(0.01, Fitted(Parameter.RootDamping), 0.05);
    }

    [Fact]
    public void AStatedLinkCountIsKeptAndNoStartMakesUpForIt()
    {
        Fit(
            Rigs.FineRope,
            Rigs.RopeStart,
            0.0005,
            flags: ["--links", "12", "--root-type", "pinned", "--root-damping", "0.01"]
        );
        Assert.Equal((12, "settled"), ((int)Json()["links"]!, (string?)Json()["recordings"]![0]!["start"]!["shape"]));
        Assert.False((bool)Tried("cable.links=24")["kept"]!);
        Assert.Contains("coarse-model", Warnings());
    }

    [Fact]
    public void FrictionThatNeverSlipsIsLeftInTheStiffness()
    {
        CableModel stuck = Rigs
            .PowerCable.Without(Parameter.RestCurvature)
            .With(Parameter.FrictionMoment, 2)
            .With(Parameter.StickStiffness, 0.1);
        Fit(stuck, Rigs.PowerCableStart, 0.0001, flags: ["--root-type", "clamped"]);
        Assert.DoesNotContain("cable.friction_moment", FittedKeys);
        Check.Near(0.14 + 0.1, Fitted(Parameter.BendingStiffness), 0.06);
    }

    [Fact]
    public void AListMeansExactlyThoseKeysAndAPoorFitPointsToTheChoice()
    {
        Outcome outcome = Fit(
            Rigs.PowerCable,
            Rigs.PowerCableStart,
            0.0003,
            flags: ["--free", string.Join(',', Plain)]
        );
        Assert.Equal(Plain, FittedKeys);
        Assert.Equal("joint", (string?)Json()["root_type"]);
        Check.Mentions(outcome.Errors, "set fit.free to \"auto\"");
    }

    [Fact]
    public void AValueThatWasGivenIsNotChosenAgain()
    {
        Fit(Rigs.Rope.With(Parameter.Drag, 0.05), Rigs.RopeStart, 0.001, flags: ["--drag", "0.05"]);
        Assert.Equal(Plain, FittedKeys);
        Assert.DoesNotContain(Json()["model_choice"]!.AsArray(), tried => (string?)tried!["term"] == "cable.drag");
    }

    // Twice the tables' 97.5% points of chi-squared.
    [Theory]
    [InlineData(1, 5.024)]
    [InlineData(2, 7.378)]
    [InlineData(-4, -11.143)]
    public void TheGainThatIsNeededIsTheStatedOne(int unknowns, double point) =>
        Check.Near(2 * point, ModelChoice.Needed(unknowns), 1e-4);

    private JsonNode Tried(string term) =>
        Json()["model_choice"]!.AsArray().Single(tried => (string?)tried!["term"] == term)!;

    private Outcome Fit(
        CableModel truth,
        Start start,
        double noise,
        double release = 0.51,
        double memory = 0,
        string[]? flags = null
    )
    {
        Write("swing.csv", truth.From(start, release).Exact(Rigs.Times(6)).WithNoise(noise, new Random(3), memory));
        string numbers = Invariant(
            $"""
            cable.length = {truth.Length}
            cable.mass = {truth.CableMass}
            cable.tip_mass = {truth.Value(Parameter.TipMass)}
            markers.count = {truth.Markers!.Count}
            [[recording]]
            file = 'swing.csv'
            """
        );
        return Succeeds(["fit", Write("cable.toml", numbers), .. flags ?? []]);
    }
}
