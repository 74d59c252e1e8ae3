using System.Text.Json.Nodes;
using CableFit.Core.Observation;
using CableFit.Core.Vibration;

namespace CableFit.Tests.Fitting;

/// <summary>Simulated recordings in which a hand carries, holds, catches and stops the cable.</summary>
public class UntrimmedTests : Scratch
{
    [Theory]
    [InlineData(0.05)]
    [InlineData(0.4)]
    public void TwoSwingsAreFittedTogetherAndTheFilesKeepEveryRow(double hold)
    {
        var (tracks, free) = HandledSwings.Of(
            Rigs.Rope,
            [Rigs.RopeStart, Rigs.RopeStart with { Tip = new Point(-0.8, -2.3) }],
            hold,
            new Random(1)
        );
        Write("clip.csv", tracks);
        Outcome outcome = Succeeds(
            "fit",
            At("clip.csv"),
            "--length",
            "2.585",
            "--mass-per-length",
            "0.1409",
            "--tip-mass",
            "1.381"
        );

        Assert.Equal(["recording-split"], Warnings());
        Assert.Equal("good", (string?)Json()["verdict"]!["trust"]);
        Check.Near(0.0140667, Fitted(Parameter.BendingStiffness), 0.03);
        Check.Near(0.0086813, Fitted(Parameter.BendingDamping), 0.01);

        JsonArray parts = Json()["recordings"]!.AsArray();
        Assert.Equal([null, "clip"], parts.Select(part => (string?)part!["part_of"]));
        Assert.All(parts.Zip(free), pair =>
            Assert.InRange((double)pair.First!["used"]![1]!, pair.Second.Low + 3, pair.Second.High)
        );
        Assert.All(Json()["warnings"]![0]!["suggestions"]!.AsArray().Zip(parts), pair =>
            Assert.Equal(
                (double)pair.Second!["used"]![1]!,
                double.Parse((string)pair.First!["recording[1].to"]!, CultureInfo.InvariantCulture),
                tracks.Interval
            )
        );
        var (measured, model) = (Table("out/clip/tracks.csv"), Table("out/clip/model.csv"));
        Assert.Equal((tracks.Rows, tracks.Rows), (measured.Rows, model.Rows));
        Assert.False(model[0, 0].IsSeen);
        Check.Near(
            (double)Json()["error"]!["mean"]!,
            measured.DistancesTo(model).Where(double.IsFinite).Average(),
            0.001
        );
        Check.Near((double)parts[0]!["error"]!["mean"]!, ReplayedError(At("out")), 0.01);
        Check.Mentions(outcome.Errors, "swings freely");
        Check.Mentions(File.ReadAllText(At("out/report.html")), "The parts that were used");
    }

    [Fact]
    public void OnRandomCablesEverySwingIsProposedFromItsHoldToAboutTheNextTouch()
    {
        foreach (int seed in Enumerable.Range(0, 30))
        {
            var random = new Random(seed);
            var (rope, start) = Rigs.RandomRope(random, (RootType)(seed % 3));
            Start[] starts =
            [
                start,
                start with
                {
                    Tip = start.Tip with { X = (seed % 2 == 0 ? -1 : 1) * start.Tip.X },
                },
            ];
            var (tracks, free) = HandledSwings.Of(
                rope,
                starts[..(1 + seed % 4 / 2)],
                hold: random.Between(0.3, 1),
                random
            );

            Interval[] found = FreeSwings.In(Survey.Of(tracks, isPicture: false, rope.Markers!.Shares(), origin: null));
            double period = 1 / Modes.LowestFrequency(rope.ToRig());
            Assert.True(found.Length == free.Length, Invariant($"seed {seed}"));
            Assert.All(found.Zip(free), pair =>
                Assert.InRange(pair.First.Low, pair.Second.Low - 0.35 * period, pair.Second.Low + 0.1 * period)
            );
            Assert.All(found.Zip(free), pair =>
                Assert.InRange(pair.First.High, pair.Second.Low + 0.7 * period, pair.Second.High + 0.2 * period)
            );
        }
    }

    // Simulated: each turn lies nearer to the middle by the same distance, as under dry friction.
    [Theory]
    [InlineData(0.19, 0)]
    [InlineData(0.02, 1)]
    public void AStopIsProposedAsAHandsOnlyIfTheStrokesDoNotLeadToIt(double loss, int proposed)
    {
        const int strokeCount = 4;
        Point At(double time)
        {
            int stroke = Math.Min((int)time, strokeCount - 1);
            double sign = stroke % 2 == 0 ? 1 : -1;
            var (from, to) = (sign * (0.8 - stroke * loss), -sign * (0.8 - (stroke + 1) * loss));
            double angle = double.Lerp(from, to, (1 - Math.Cos(Math.PI * Math.Min(time - stroke, 1))) / 2);
            return new Point(Math.Sin(angle), -Math.Cos(angle));
        }
        double[] times = Rigs.Times(8);
        Tracks tracks = new Tracks(times, 1, Array.ConvertAll(times, At)).WithNoise(3e-4, new Random(1));
        Assert.Equal(proposed, FreeSwings.In(Survey.Of(tracks, isPicture: false, [1], origin: null)).Length);
    }

    [Fact]
    public void ASwingThatFrictionStopsDeadIsNotSplit()
    {
        Tracks tracks = Rigs
            .PowerCable.From(Rigs.PowerCableStart, release: 0.3)
            .Exact(Rigs.Times(8))
            .WithNoise(3e-4, new Random(1));
        Write("clip.csv", tracks);
        Succeeds("fit", At("clip.csv"), "--length", "0.6", "--mass", "0.55", "--tip-mass", "0.2", "--links", "12");
        Assert.DoesNotContain("recording-split", Warnings());
        Check.Near(0.06, Fitted(Parameter.FrictionMoment), 0.05);
    }
}
