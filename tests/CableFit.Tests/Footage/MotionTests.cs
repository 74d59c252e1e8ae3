using OpenCvSharp;
using Point = CableFit.Core.Numerics.Point;

namespace CableFit.Tests.Footage;

/// <summary>What swings is followed, among things that are more vivid, and with no count.</summary>
public class MotionTests : FootageTest
{
    private static readonly Scene Pendulum = Plain with
    {
        Model = Rigs.Cable(1, RootType.Pinned, 1.1, 0, 0.3, 0, 0, markers: 1),
        Tip = new Point(0.55, -0.9526),
        Instants = Rigs.Times(4.5),
        CableWidth = 1,
        CableColor = Scalar.All(120),
        WeightRadius = 9,
        Colors = [],
        Noise = 2,
        Behind = room =>
        {
            room.Rectangle(new Rect(540, 0, 25, 400), Scene.Yellow, -1);
            Scene.Disc(room, new Point(100, 80), 9, Scene.Red);
            Scene.Disc(room, new Point(340, 380), 6, Scene.Blue);
        },
    };

    private static readonly Scene Left = Plain with { View = new(new Point(170, 30), 220, 0, true) };
    private static readonly Scene Right = Left with
    {
        View = new(new Point(480, 30), 220, 0, true),
        Model = Plain.Model.With(Parameter.Length, 0.7),
        Tip = new Point(-0.35, -0.55),
    };

    private static readonly Dictionary<string, Scene> Bobs = new()
    {
        ["dull"] = Pendulum,
        ["shadow and blur"] = Pendulum with
        {
            Shadow = new Point(20, 10),
            Exposure = 1 / 60.0,
            CableColor = Scalar.All(40),
        },
        ["yellow light"] = Pendulum with
        {
            Foreground = (frame, _) => Cv2.Multiply(frame, new Scalar(0.25, 0.7, 0.8), frame),
        },
        ["waving hand"] = Pendulum with
        {
            Foreground = (frame, time) =>
                Scene.Stroke(
                    frame,
                    [new(60 + 25 * Math.Sin(9 * time), 300), new(-50, 380)],
                    14,
                    new Scalar(110, 130, 190)
                ),
        },
        ["passing thing"] = Pendulum with
        {
            Foreground = (frame, time) => Scene.Disc(frame, new Point(140 * time, 60), 9, Scene.Green),
        },
    };

    public static TheoryData<string> BobNames => [.. Bobs.Keys];

    [Theory]
    [MemberData(nameof(BobNames))]
    public void ABobOfNoStrongColourIsFoundByItsSwing(string fault)
    {
        Matches(Pendulum.TruePixels, TrackOne(Bobs[fault]), rms: 0.8, worst: 3, seen: 0.95);
        Assert.DoesNotContain("doubtful-tracking", TrackWarnings);
    }

    [Fact]
    public void ABobIsEmptyWhileItIsBehindAPost()
    {
        Tracks tracked = TrackOne(
            Pendulum with
            {
                Foreground = (frame, _) => frame.Rectangle(new Rect(290, 0, 60, 400), new Scalar(70, 100, 140), -1),
            }
        );
        Matches(Pendulum.TruePixels, tracked, rms: 1, worst: 4, seen: 0.75);
        Assert.All(
            Pendulum.TruePixels.Points.Zip(tracked.Points).Where(pair => pair.First.X is > 292 and < 348),
            pair => Assert.False(pair.Second.IsSeen)
        );
    }

    [Fact]
    public void ANamedColourIsObeyedThoughItStartsOutOfView()
    {
        Scene red = Pendulum with
        {
            Colors = [Scene.Red],
            WeightRadius = 0,
            Behind = null,
            View = Plain.View with { Origin = new Point(520, 22) },
        };
        Scene tape = red with
        {
            Colors = [new Scalar(30, 150, 225)],
            View = Plain.View with { Origin = new Point(200, 22) },
        };
        Tracks tracked = TrackOne(red with { Neighbour = tape }, "--color", "red");
        Matches(red.TruePixels, tracked, rms: 0.4, worst: 1.5, seen: 0.6);
        Assert.False(tracked[5, 0].IsSeen);
    }

    [Fact]
    public void AGlintThatTravelsWithTheCableIsPassedOver()
    {
        Tracks truth = Plain.TruePixels;
        void Glint(Mat frame, double time) =>
            Scene.Disc(frame, truth[(int)Math.Round(30 * time), 2] + new Point(16, 14), 4, Scene.Red);
        Matches(truth, Track((Plain with { Foreground = Glint }).Film(At("clip.mp4"))), seen: 0.98);
        Assert.Empty(TrackWarnings);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(12)]
    public void MarkersAreCounted(int count)
    {
        Scene marked = Plain with { Model = Plain.Model with { Markers = new(count) }, CableWidth = 2 };
        Succeeds("track", marked.Film(At("clip.mp4")));
        Matches(marked.TruePixels, Table("out/clip/pixels.csv"));
        Assert.Equal("color", TrackedBy(Json("out/track.json")));
    }

    [Theory]
    [InlineData(0.2, 0.8)]
    [InlineData(1.02, 1.2)]
    public void MarkersOnOnlyAPartOfTheCableGiveWayToTheLine(double first, double last)
    {
        Scene partly = Bare with
        {
            Model = Bare.Model with { Markers = new(4, Numbers.Spaced(first, last, 4)) },
            Colors = [Scene.Red],
        };
        Succeeds("track", partly.Film(At("clip.mp4")));
        Matches(
            (Bare with { Model = Bare.Model with { Markers = new(12) } }).TruePixels,
            Table("out/clip/pixels.csv"),
            0.6,
            2,
            0.97
        );
    }

    [Fact]
    public void TheSpotsOnOneBobAreNotCountedAsMarkers()
    {
        Tracks truth = Pendulum.TruePixels;
        void Spots(Mat frame, double time)
        {
            foreach (int offset in new[] { -7, 0, 7 })
                Scene.Disc(frame, truth[(int)Math.Round(30 * time), 0] + new Point(0, offset), 2, Scene.Blue);
        }
        Succeeds(
            "track",
            (Pendulum with { CableWidth = 0.01, Foreground = Spots }).Film(At("clip.mp4")),
            "--length",
            "1.1"
        );
        Tracks tracked = Table("out/clip/pixels.csv");
        Matches(truth, tracked.OneMarker(tracked.Tip), rms: 2, worst: 8, seen: 0.9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    public void TheMarkersOnASpansSupportsAreCountedThoughTheyNeverMove(int first)
    {
        double[] places = [.. Enumerable.Range(first, 9 - first).Select(marker => marker / 4.0)];
        var span = new Scene
        {
            Model = Rigs.Cable(8, RootType.Pinned, 2, 0.15, 0, 0.03, 0.002).Span(FarEnd.Pinned, 1.8, 0.1) with
            {
                Markers = new MarkerLayout(places.Length, places),
            },
            Start = new(StartShape.Plucked) { Pluck = new Pluck(0.53, new Point(-1, -1)) },
            View = new(new Point(46, 100), 300, 0, true),
            Instants = Rigs.Times(2),
        };
        string[] flags = ["--length", "2", "--mass-per-length", "0.15", "--far-end-type", "pinned"];
        Succeeds(["fit", span.Film(At("clip.mp4")), .. flags, "--links", "8", "--root-type", "pinned"]);
        Matches(span.TruePixels, Table("out/clip/pixels.csv"));
        Check.Near(0.03, Fitted(Parameter.BendingStiffness), 0.1);
    }

    [Fact]
    public void RecordingsMayTurnOutToHaveDifferentCounts()
    {
        Plain.Film(At("six.mp4"));
        (Plain with { Model = Plain.Model with { Markers = new(4) }, CableWidth = 2 }).Film(At("four.mp4"));
        string file = Write("both.toml", "[[recording]]\nfile = 'six.mp4'\n[[recording]]\nfile = 'four.mp4'");
        Succeeds(["fit", file, .. Scene.Flags[..^2]]);
        Assert.Equal([6, 4], Json()["recordings"]!.AsArray().Select(recording => recording!["seen"]!.AsArray().Count));
        Check.Near(Plain.Model.Value(Parameter.BendingDamping), Fitted(Parameter.BendingDamping), 0.02);
    }

    [Theory]
    [InlineData("markers")]
    [InlineData("bare")]
    [InlineData("bobs")]
    public void OfTwoCablesOneIsNamedAndTheUserCanPick(string kind)
    {
        Scene Dressed(Scene scene) =>
            kind switch
            {
                "markers" => scene,
                "bare" => scene with
                {
                    Colors = [],
                    CableWidth = 3,
                    CableColor = Bare.CableColor,
                    Behind = room => room.Rectangle(new Rect(0, 14, 640, 16), Scalar.All(110), -1),
                },
                _ => scene with { Model = scene.Model with { Markers = new(1) }, CableWidth = 1 },
            };
        var (left, right) = (Dressed(Left), Dressed(Right));
        string path = (left with { Neighbour = right }).Film(At("clip.mp4"));
        string[] count = ["track", path, "--markers", kind == "bobs" ? "1" : "6"];
        Check.Mentions(Succeeds(count).Errors, "several-swinging", "recording.root_near");
        foreach (
            var (scene, flag, value) in new[]
            {
                (left, "--root-near", "165,35"),
                (right, "--root-near", "490,20"),
                (right, "--region", "350,0,639,399"),
            }
        )
        {
            Succeeds([.. count, flag, value]);
            Matches(scene.TruePixels, Table("out/clip/pixels.csv"), 0.7, 2, 0.97);
            Assert.DoesNotContain("several-swinging", TrackWarnings);
        }
    }

    [Theory]
    [InlineData("must be [left, top, right, bottom]", "--region", "300,0,100,400")]
    [InlineData("640 × 400", "--region", "700,0,900,400")]
    [InlineData("two numbers for each point", "--points", "1,2,3")]
    [InlineData("has 2 points for 6 markers", "--points", "1,2;3,4", "--markers", "6")]
    [InlineData("recording.points is missing", "--markers-kind", "feature")]
    [InlineData("markers.color would have no effect", "--markers-kind", "none", "--color", "red")]
    [InlineData("need their number", "--markers-kind", "manual")]
    [InlineData("is not between", "--points", "1,2", "--points-time", "0.1", "--from", "0.2")]
    public void KeysThatCannotWorkAreRefused(string words, params string[] flags) =>
        Refuses(["track", (Plain with { Instants = Rigs.Times(0.4) }).Film(At("clip.mp4")), .. flags], words);

    private Tracks TrackOne(Scene scene, params string[] flags)
    {
        Succeeds(["track", scene.Film(At("clip.mp4")), "--markers", "1", .. flags]);
        return Table("out/clip/pixels.csv");
    }
}
