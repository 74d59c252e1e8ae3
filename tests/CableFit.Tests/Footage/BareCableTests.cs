using CableFit.Core.Observation;
using OpenCvSharp;
using Point = CableFit.Core.Numerics.Point;

namespace CableFit.Tests.Footage;

public class BareCableTests : FootageTest
{
    private static readonly string[] Line = ["--markers-kind", "none"];

    // Its swing has died down after a second and a half.
    private static readonly Scene Stiff = Bare with
    {
        Model = Rigs.PowerCable.With(Parameter.BendingDamping, 0.03) with { Markers = new(6) },
        Tip = new Point(0.2, -0.53),
        View = new(new Point(320, 30), 560, 0, true),
        CableWidth = 7,
        Behind = room => room.Rectangle(new Rect(280, 14, 80, 16), Scalar.All(110), -1),
    };

    private static readonly Dictionary<string, (Scene Scene, double Rms, double Worst, double Seen)> Faults = new()
    {
        ["plain"] = (Bare, 0.4, 1, 1),
        ["shadow"] = (Bare with { Shadow = new Point(7, 4) }, 0.5, 1.5, 1),
        ["weight"] = (Bare with { WeightRadius = 14 }, 0.5, 1.5, 1),
        ["blur"] = (Bare with { Exposure = 1 / 40.0, Noise = 3 }, 0.7, 3, 0.98),
        ["pale on dark"] = (
            Bare with
            {
                Wall = Scalar.All(25),
                CableColor = new(70, 120, 140),
                Noise = 4,
            },
            0.5,
            1.5,
            1
        ),
        ["other cables"] = (Bare with { Behind = Bare.Behind + Cables }, 0.5, 2.5, 0.98),
        ["hand"] = (Bare with { Foreground = Hand }, 0.6, 3, 0.96),
        ["post"] = (
            Bare with
            {
                Foreground = (frame, _) => frame.Rectangle(new Rect(250, 150, 30, 250), new Scalar(90, 120, 150), -1),
            },
            0.6,
            3,
            0.9
        ),
        ["changing light"] = (
            Bare with
            {
                Foreground = (frame, time) => frame.ConvertTo(frame, -1, 1.1 - 0.15 * time),
            },
            0.5,
            1.5,
            1
        ),
        ["shaking camera"] = (
            Bare with
            {
                Camera = (time, pixel) => pixel + new Point(5 * Math.Sin(2.3 * time), 4 * Math.Sin(5 * time)),
            },
            0.6,
            2,
            0.98
        ),
        ["leaves the picture"] = (Bare with { View = Bare.View with { Origin = new Point(95, 22) } }, 0.5, 2, 0.85),
        ["long rest"] = (Stiff with { Instants = Rigs.Times(12), Shadow = new Point(14, 5), Noise = 2 }, 0.7, 1.5, 1),
        ["small swing"] = (Stiff with { Tip = new Point(-0.03, -0.585) }, 1, 4, 1),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void TheLineIsFollowedToAFractionOfAPixel(string fault)
    {
        var (scene, rms, worst, seen) = Faults[fault];
        Matches(scene.TruePixels, Track(scene.Film(At("clip.mp4")), Line), rms, worst, seen);
        Assert.DoesNotContain("doubtful-tracking", TrackWarnings);
        Assert.DoesNotContain("several-swinging", TrackWarnings);
    }

    [Fact]
    public void ThreeNumbersGiveTheValuesAndTheFittedFileTracksTheSame()
    {
        Outcome outcome = Succeeds([
            "fit",
            (Stout with { WeightRadius = 9 }).Film(At("clip.mp4")),
            .. Scene.Flags[..^2],
        ]);
        HoldsTheTruth();
        Assert.Equal(("line", "good"), (TrackedBy(Json()), (string?)Json()["verdict"]!["trust"]));
        Assert.DoesNotContain("doubtful", outcome.Errors, StringComparison.Ordinal);
        Assert.Equal(0, Run("track", At("out/fitted.toml"), "--out", At("again")).Status);
        Assert.Equal(File.ReadAllText(At("out/clip/pixels.csv")), File.ReadAllText(At("again/clip/pixels.csv")));
    }

    [Fact]
    public void AShortClipWhoseModelLacksFrictionIsNotGreen()
    {
        string[] cable = ["--length", "0.6", "--mass", "0.55", "--tip-mass", "0.2", "--links", "12"];
        string[] viscous = ["--free", "cable.bending_stiffness,cable.bending_damping"];
        Succeeds(["fit", Stiff.Film(At("clip.mp4")), .. cable, .. Line, .. viscous, "--to", "1.2"]);
        Assert.Contains("short-recording", Warnings());
        Assert.Equal("limited", (string?)Json()["verdict"]!["trust"]);
    }

    [Fact]
    public void ATiltedCameraSpacesThePointsUnevenlyAndTheFitKnowsIt()
    {
        Scene tilted = Stout with
        {
            View = Bare.View with { Scale = 260, Tilt = new Tilt(-0.02, 0, new Point(0.1, 0.08)) },
        };
        Succeeds(["fit", tilted.Film(At("clip.mp4")), .. Scene.Flags[..^2], .. Line]);
        Check.Below(0.0015, (double)Json()["error"]!["mean"]!);
        HoldsTheTruth();
    }

    [Fact]
    public void AMovingRootIsFollowedOrNamed()
    {
        var drive = new Drive(
            Rigs.Path(4, time => new Point(0.12 * (1 - Math.Exp(-4 * time * time)) * Math.Sin(6 * time), 0))
        );
        CableModel model = Bare.Model with
        {
            Ends = new Ends { RootDrive = drive },
            Markers = new(7, Numbers.Spaced(0, 1.2, 7)),
        };
        Scene shaken = Bare with { Model = model, Start = new Start(StartShape.Hanging) };
        Point[] roots = shaken.TruePixels.Path(0);
        void Gripper(Mat frame, double time) =>
            frame.Rectangle(new Rect((int)roots[(int)Math.Round(30 * time)].X - 15, 0, 30, 23), Scalar.All(90), -1);
        string path = (shaken with { Foreground = Gripper }).Film(At("clip.mp4"));
        Matches(shaken.TruePixels, Track(path, [.. Line, "--length", "1.2", "--root-follow", "true"]), 0.8, 2.5, 0.98);
        Assert.DoesNotContain("doubtful-tracking", TrackWarnings);
        Check.Mentions(Succeeds(["track", path, .. Line]).Errors, "doubtful-tracking", "root moves", "root.follow");
    }

    [Fact]
    public void ACableThatCrossesItselfKeepsItsOrder()
    {
        // A loop that sways: its heading turns by a whole circle between a third and two thirds of the length.
        Point[] Shape(double time)
        {
            var points = new Point[121];
            points[0] = new Point(300, 25);
            for (int i = 1; i < points.Length; i++)
            {
                double turn = Math.Tau * Math.Clamp((i - 40) / 40.0, 0, 1) * 0.88;
                points[i] = points[i - 1] + 4 * Point.Along(Math.PI + 0.4 + 0.3 * Math.Sin(5 * time) + turn);
            }
            return points;
        }
        Scene looped = Bare with
        {
            View = Bare.View with { Origin = new Point(-900, 0) },
            Behind = room => room.Rectangle(new Rect(260, 8, 80, 18), Scalar.All(110), -1),
            Foreground = (frame, time) => Scene.Stroke(frame, Shape(time), 2, Bare.CableColor),
        };
        var truth = new Tracks(
            Bare.Instants,
            6,
            [.. Bare.Instants.SelectMany(time => Shape(time).Where((_, i) => i > 0 && i % 20 == 0))]
        );
        Matches(truth, Track(looped.Film(At("clip.mp4")), Line), 1, 2.5, 0.98);
    }

    [Fact]
    public void ASpanEndsAtBothOfItsClamps()
    {
        Scene span = Bare with
        {
            Model = Bare.Model.With(Parameter.TipMass, 0).Span(FarEnd.Pinned, 1.1, 0),
            Start = new Start(StartShape.Plucked) { Pluck = new Pluck(0.4, new Point(0, -1.5)) },
            View = new(new Point(70, 120), 450, 0, true),
            Behind = room =>
            {
                room.Rectangle(new Rect(40, 60, 31, 200), Scalar.All(110), -1);
                room.Rectangle(new Rect(565, 60, 31, 200), Scalar.All(110), -1);
            },
        };
        Matches(span.TruePixels, Track(span.Film(At("clip.mp4")), [.. Line, "--far-end-type", "pinned"]), 1, 3, 0.98);
    }

    [Fact]
    public void ARootOutOfViewIsRefusedUntilItIsGiven()
    {
        Scene cropped = Bare with { View = Bare.View with { Origin = new Point(320, -12) } };
        string path = cropped.Film(At("clip.mp4"));
        Refuses(["track", path, .. Line], "root is out of view", "recording.points", "found.jpg");
        var (x, y) = cropped.TruePixels[45, 5];
        string[] ends = ["--points", Invariant($"320,-12,{x:F0},{y:F0}"), "--points-time", "1.5"];
        Matches(cropped.TruePixels, Track(path, [.. Line, .. ends]), 0.8, 2);
        Refuses(["track", path, .. Line, "--points", "320,-12,600,100"], "no cable that swings runs from");
    }

    [Fact]
    public void APhonesTurnedClipAndARegionGiveTheSamePoints()
    {
        Checkout.TagRotation(Bare.Film(At("side.mp4"), "-vf transpose=clock"), At("clip.mp4"), 90);
        Matches(Bare.TruePixels, Track(At("clip.mp4"), [.. Line, "--region", "90,5,560,395"]), 0.4, 1);
    }

    private static void Cables(Mat room)
    {
        foreach (var (top, bottom) in new[] { (200, 420), (400, 230), (345, 350), (290, 100) })
            Scene.Stroke(room, [new(top, 40), new(bottom, 399)], 1.5, Scalar.All(60));
    }

    private static void Hand(Mat frame, double time)
    {
        Point grip = Bare.View.ToRecording(Bare.Tip) + new Point(6 + 500 * Math.Max(0, time - 0.41), 0);
        Scene.Stroke(frame, [grip, grip + new Point(300, 60)], 11, new Scalar(110, 130, 190));
    }

    private void HoldsTheTruth()
    {
        foreach (Parameter parameter in new[] { Parameter.BendingStiffness, Parameter.BendingDamping })
        {
            var (value, truth) = (Json()["parameters"]![parameter.Key]!, Stout.Model.Value(parameter));
            Assert.InRange(truth, (double)value["low"]!, (double)value["high"]!);
            Check.Below(0.3 * truth, (double)value["high"]! - (double)value["low"]!);
        }
    }
}
