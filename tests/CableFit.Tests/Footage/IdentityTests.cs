using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Vision.Association;
using CableFit.Vision.Detection;
using CableFit.Vision.Frames;
using CableFit.Vision.Trackers;
using OpenCvSharp;
using Point = CableFit.Core.Numerics.Point;

namespace CableFit.Tests.Footage;

public class IdentityTests : FootageTest
{
    [Theory]
    [InlineData("red", 60, 25, 200)]
    [InlineData("red", 20, 45, 210)]
    [InlineData("green", 60, 170, 40)]
    [InlineData("blue", 200, 90, 30)]
    [InlineData("yellow", 30, 210, 225)]
    [InlineData("orange", 20, 120, 235)]
    public void TheColourIsFoundOrTakenByName(string name, int blue, int green, int red)
    {
        string path = (Plain with { Colors = [new Scalar(blue, green, red)] }).Film(At("clip.mp4"));
        Matches(Plain.TruePixels, Track(path), rms: 0.35);
        Assert.Equal(name, (string?)Json("out/track.json")["recordings"]![0]!["color"]);
        Matches(Plain.TruePixels, Track(path, "--color", name), rms: 0.35);
    }

    [Fact]
    public void TheRootScaleRollAndReleaseAreFoundWithNoRuler()
    {
        Scene cropped = Plain with { View = new(new Point(330, -25), 310, -0.08, true), Instants = Rigs.Times(7) };
        Track(cropped.Film(At("clip.mp4")), "--length", "1.2");
        var found = Json("out/track.json")["recordings"]![0]!;
        Check.Same([330, -25], found["view"]!["origin"]!.AsArray().Select(value => (double)value!), 1);
        Check.Near(310, (double)found["view"]!["scale"]!, 0.01);
        Assert.Equal(-0.08, (double)found["view"]!["roll"]!, 0.015);
        Assert.Equal(0.41, (double)found["release"]!, 0.015);
    }

    [Fact]
    public void EachMarkerMayHaveItsOwnColour()
    {
        Scene motley = Plain with { Colors = [Scene.Red, Scene.Yellow, Scene.Blue, Scene.Green] };
        Matches(
            Plain.TruePixels,
            Track(motley.Film(At("clip.mp4")), "--color", "red,yellow,blue,green,red,yellow"),
            rms: 0.35
        );
    }

    [Theory]
    [InlineData("white", 245, 70, 150)]
    [InlineData("black", 15, 190, 60)]
    public void WhiteAndBlackMarkersAreTrackedByNameOrByTheirMotion(string name, int marker, int wall, int cable)
    {
        string path = (
            Plain with
            {
                Colors = [Scalar.All(marker)],
                Wall = Scalar.All(wall),
                CableColor = Scalar.All(cable),
            }
        ).Film(At("clip.mp4"));
        Matches(Plain.TruePixels, Track(path, "--color", name));
        Refuses(["track", path, "--markers", "6", "--markers-kind", "color"], "white or black");
        Matches(Plain.TruePixels, Track(path), rms: 0.5, worst: 2, seen: 0.97);
    }

    [SkippableFact]
    public void EachColourOfRealTapeIsFoundInAPhotograph()
    {
        using Mat photo = Cv2.ImRead(PublicData("data/taped-cable.jpg"));
        ColorCandidate trail = ColorCandidate.Given(
            [.. "red yellow blue".Split(' ').Select(name => MarkerColor.Parse(name)!.Value)],
            3
        )[0];
        using var pixels = new FramePixels();
        photo.CopyTo(pixels.Replace());
        Blob[] found = trail.Find(pixels, new PixelMarks());

        // Model-labelled places of the three tapes; the yellow one is striped.
        Point[] tapes = [new(1293, 24), new(1517, 69), new(1621, 305)];
        Assert.All(tapes.Index(), tape =>
            Assert.Single(found, blob => blob.Label == tape.Index && blob.Position.DistanceTo(tape.Item) < 12)
        );
    }

    [Fact]
    public void MarkersKeepTheirNumbersBehindAPole()
    {
        Tracks tracked = Track(
            (
                Plain with
                {
                    Foreground = (frame, _) => frame.Rectangle(new Rect(240, 120, 50, 280), Scalar.All(70), -1),
                }
            ).Film(At("clip.mp4"))
        );
        Matches(Plain.TruePixels, tracked, rms: 0.4, worst: 2.2, seen: 0.85);
        Assert.All(
            Plain.TruePixels.Points.Zip(tracked.Points).Where(pair => pair.First is { X: > 243 and < 287, Y: > 125 }),
            pair => Assert.False(pair.Second.IsSeen)
        );
    }

    [Fact]
    public void MarkersThatLeaveTheFrameComeBackAsThemselves()
    {
        Scene close = Plain with { View = Plain.View with { Origin = new Point(95, 22) } };
        Matches(close.TruePixels, Track(close.Film(At("clip.mp4"))), seen: 0.85);
    }

    [Fact]
    public void TheWholeCableMayVanishForAWhile()
    {
        Scene blocked = Plain with
        {
            Foreground = (frame, time) => frame.ConvertTo(frame, -1, time is > 1.2 and < 1.8 ? 0 : 1),
        };
        Matches(Plain.TruePixels, Track(blocked.Film(At("clip.mp4"))), seen: 0.8);
    }

    [Fact]
    public void BlurAndChangingLightLoseNothing()
    {
        Scene dim = Plain with
        {
            Exposure = 1 / 80.0,
            Foreground = (frame, time) =>
                frame.ConvertTo(frame, -1, (1 - 0.15 * time) * (1 + 0.1 * Math.Sin(70 * time))),
        };
        Matches(Plain.TruePixels, Track(dim.Film(At("clip.mp4"))), rms: 0.4, worst: 2.2, seen: 0.98);
        Assert.Empty(TrackWarnings);
    }

    [Fact]
    public void AFoldedCableIsNumberedAlongItself()
    {
        Scene folded = Plain with
        {
            Tip = new Point(0.22, -0.15),
            Model = Plain.Model.With(Parameter.BendingStiffness, 0.0005),
        };
        Matches(folded.TruePixels, Track(folded.Film(At("clip.mp4"))), seen: 0.97);
    }

    [Fact]
    public void AHandOverTheTipIsNotAMarker()
    {
        Point grip = Plain.View.ToRecording(Plain.Tip);
        Scene held = Plain with
        {
            Foreground = (frame, time) =>
                Scene.Disc(
                    frame,
                    grip + new Point(8 + 400 * Math.Max(0, time - 0.41), -4),
                    24,
                    new Scalar(120, 150, 205)
                ),
        };
        FitsRight(held.Film(At("clip.mp4")));
        Matches(Plain.TruePixels, Table("out/clip/pixels.csv"), seen: 0.96);
    }

    [Fact]
    public void StillAndDriftingThingsOfTheSameColourAreIgnored()
    {
        void Clutter(Mat frame, double time)
        {
            foreach (
                Point dot in new Point[]
                {
                    new(60, 60),
                    new(250, 200),
                    new(385, 150),
                    new(500, 360),
                    new(330, 385),
                    new(30 + 190 * time, 250 + 20 * time),
                    new(600 - 100 * time, 40 * time + 30),
                }
            )
                Scene.Disc(frame, dot, 4.4, Scene.Red);
            frame.Rectangle(new Rect(560, 200, 40, 120), Scene.Red, -1);
            frame.Rectangle(new Rect(20, 300, 60, 60), Scene.Blue, -1);
        }
        Matches(
            Plain.TruePixels,
            Track((Plain with { Foreground = Clutter }).Film(At("clip.mp4"))),
            worst: 2.5,
            seen: 0.97
        );
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    public void TooLowACountIsDoubtedWithTheRightOne(int stated)
    {
        Outcome outcome = Succeeds("track", Plain.Film(At("clip.mp4")), "--markers", Invariant($"{stated}"));
        Check.Mentions(outcome.Errors, "doubtful-tracking", "seems to have 6 markers");
    }

    [Fact]
    public void OneMarkerOfManyIsTheTips()
    {
        Succeeds("track", Plain.Film(At("clip.mp4")), "--markers", "1");
        Matches(Plain.TruePixels.OneMarker(5), Table("out/clip/pixels.csv"));
    }

    [Theory]
    [InlineData(7)]
    [InlineData(12)]
    public void TooHighACountIsRefusedWithTheRightOneAndAPicture(int stated)
    {
        Refuses(
            ["track", Plain.Film(At("clip.mp4")), "--markers", Invariant($"{stated}")],
            "6 moving red markers",
            "found.jpg"
        );
        using Mat picture = Cv2.ImRead(At("out/clip/found.jpg"));
        Assert.Equal(Plain.Size, picture.Size());
    }

    [Fact]
    public void NoMarkersOrNoMotionIsRefused()
    {
        Refuses(["track", Plain.Film(At("clip.mp4")), "--markers", "6", "--color", "blue"], "no moving blue markers");
        Refuses(
            ["fit", (Plain with { Instants = new double[40] }).Film(At("still.mp4")), .. Scene.Flags],
            "still.mp4",
            "never moves"
        );
    }

    [Fact]
    public void TheModelsPredictionPutsSwappedAndMissedPatchesRight()
    {
        Tracks truth = Plain.TruePixels.WithNoise(0.1, new Random(1));
        Point[] points = [.. truth.Points];
        Spare[][] spares = Numbers.Generate(truth.Rows, _ => Array.Empty<Spare>());
        for (int row = 40; row < 46; row++)
            (points[6 * row + 4], points[6 * row + 5], points[6 * row + 1], spares[row]) = (
                truth[row, 5],
                truth[row, 4],
                Point.Unseen,
                [new(truth[row, 1], default), new(new Point(5, 5), default)]
            );
        var recording = new Recording(
            new RecordingSource("a", "a"),
            new Tracks(truth.Times, 6, points),
            IsPicture: true
        )
        {
            Footage = new(640, 400, 0, new MarkerColor[6]) { Spares = spares },
        };
        FitResult result = new Experiment("", Plain.Model.Unknown()).FitTo(recording);
        Assert.Equal(truth.Points, result.Recordings[0].Recording.Tracks.Points);
    }

    [Fact]
    public void OnlyAColourThatShowsNoChainMayBeGivenUp()
    {
        Tracks truth = Plain.TruePixels;
        var finder = new ChainFinder(new MarkerLayout(6).Shares(), new byte[6]);
        Showing Of(Func<int, int, Point> place) =>
            Showing.Of(
                Numbers.Generate(truth.Rows, row => Numbers.Generate(6, i => new Blob(place(row, i), 900, 90, 3, 0))),
                finder
            );
        var random = new Random(1);
        Assert.Equal(new Showing(HasChain: true, HasSwingingChain: true), Of((row, i) => truth[row, i]));
        Assert.Equal(new Showing(HasChain: true, HasSwingingChain: false), Of((_, i) => truth[0, i]));
        Assert.False(Of((_, _) => new Point(random.Between(0, 640), random.Between(0, 400))).HasChain);
    }

    [Fact]
    public void AThingInTheRoomIsGivenUpButNotACableThatIsStillHeld()
    {
        const int Release = 130;
        OpenCv.Load();
        var tracker = new ColorTracker(new TrackingRequest(new Clip("unread"), new MarkerLayout(6).Shares(), []));
        using var pixels = new FramePixels();
        Mat picture = pixels.Replace();
        picture.Create(160, 320, MatType.CV_8UC3);
        void Hang(double x, double angle, Scalar color)
        {
            for (int marker = 1; marker <= 6; marker++)
                Scene.Disc(
                    picture,
                    new Point(x, 10) + 20 * marker * new Point(Math.Sin(angle), Math.Cos(angle)),
                    4,
                    color
                );
        }
        double[] times = Rigs.Times(8)[..230];
        int ColorsFollowed(int row)
        {
            picture.SetTo(Scalar.All(170));
            Hang(80, 0.4 * Math.Cos(0.15 * row), Scene.Red);
            Hang(240, 0.4 * Math.Sin(0.22 * Math.Max(0, row - Release)), Scene.Green);
            foreach (int x in new[] { 20, 160, 300 })
                Scene.Disc(picture, new Point(x, 148), 6, Scene.Blue);
            tracker.Prepare(pixels, row);
            return tracker.Look(new Frame(row, times[row], pixels, Similarity.None, Similarity.None)).Count();
        }
        int[] followed = Numbers.Generate(times.Length, ColorsFollowed);
        Assert.Equal((3, 2), (followed[0], followed[Release]));
        Assert.Single(Assert.IsType<TrackerOutcome.Found>(tracker.Finish(times, picture.Size(), lens: null)).Others);
    }

    [Fact]
    public void TheEvidenceIsWritten()
    {
        Track(
            (
                Plain with
                {
                    Foreground = (frame, _) => frame.Rectangle(new Rect(0, 330, 400, 70), Scalar.All(70), -1),
                }
            ).Film(At("clip.mp4")),
            "--overlay"
        );
        var found = Json("out/track.json")["recordings"]![0]!;
        Assert.Equal(1, (double)found["seen"]![0]!);
        Check.Below(0.7, (double)found["seen"]![5]!);
        Assert.InRange((double)found["marker_noise"]![0]!, 0.02, 0.3);
        Assert.Contains("markers-hidden", TrackWarnings);
        using Mat sheet = Cv2.ImRead(At("out/clip/doubtful-frames.jpg"));
        using var overlay = new VideoCapture(At("out/clip/overlay.mp4"));
        Assert.Equal((3 * 640, 91), (sheet.Width, overlay.FrameCount));
    }
}
