using OpenCvSharp;
using Point = CableFit.Core.Numerics.Point;

namespace CableFit.Tests.Footage;

/// <summary>Whatever is clicked is followed, before that frame and after it.</summary>
public class FeatureTests : FootageTest
{
    private const int MidSwing = 45;

    private static readonly Scene Stickers = Plain with
    {
        Colors = [Scalar.All(70)],
        CableColor = Scalar.All(120),
        CableWidth = 3,
        Noise = 2,
        Behind = room => Scene.Stroke(room, [new(250, 0), new(400, 399)], 1.5, Scalar.All(90)),
    };

    private static readonly Dictionary<string, (Scene Scene, double Rms, double Worst, double Seen)> Faults = new()
    {
        ["plain"] = (Stickers, 0.4, 1.5, 0.99),
        ["blur"] = (Stickers with { Exposure = 1 / 60.0 }, 0.6, 2.5, 0.95),
        ["shadow"] = (Stickers with { Shadow = new Point(9, 5) }, 0.5, 2, 0.97),
        ["post"] = (
            Stickers with
            {
                Foreground = (frame, _) => frame.Rectangle(new Rect(330, 130, 35, 270), new Scalar(90, 120, 150), -1),
            },
            0.6,
            3,
            0.8
        ),
        ["changing light"] = (
            Stickers with
            {
                Foreground = (frame, time) => frame.ConvertTo(frame, -1, 1.1 - 0.15 * time),
            },
            0.5,
            2,
            0.97
        ),
        ["leaves the picture"] = (
            Stickers with
            {
                View = Plain.View with { Origin = new Point(550, 22) },
            },
            0.5,
            2.5,
            0.75
        ),
        ["long rest"] = (
            Stickers with
            {
                Model = Plain.Model.With(Parameter.RootDamping, 1.2),
                Instants = Rigs.Times(9),
            },
            0.5,
            2,
            0.97
        ),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void StickersAreFollowedBothWaysInTime(string fault)
    {
        var (scene, rms, worst, seen) = Faults[fault];
        Tracks truth = scene.TruePixels;
        Matches(truth, Clicked(scene.Film(At("clip.mp4")), truth, MidSwing), rms, worst, seen);
        Assert.DoesNotContain("doubtful-tracking", TrackWarnings);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    public void TheFirstFrameAndTheLastServeAsWell(int row) =>
        Matches(Stickers.TruePixels, Clicked(Stickers.Film(At("clip.mp4")), Stickers.TruePixels, row), 0.4, 1.5, 0.99);

    [Fact]
    public void OneStickerOfManyIsNotMistakenForAnotherWhileItIsHidden()
    {
        Scene hidden = Stickers with
        {
            Foreground = (frame, _) => frame.Rectangle(new Rect(325, 225, 60, 45), new Scalar(90, 120, 150), -1),
        };
        Tracks truth = hidden.TruePixels.OneMarker(3);
        Tracks tracked = Clicked(hidden.Film(At("clip.mp4")), truth, MidSwing);
        Matches(truth, tracked, 0.8, 3, 0.6);
        Assert.Contains(tracked.Points, point => !point.IsSeen);
    }

    [Fact]
    public void AThingOfAnyShapeIsFollowedWhileItTurnsRightRound()
    {
        Scene empty = Plain with { Colors = [], CableWidth = 1 };
        Tracks truth = empty.TruePixels.OneMarker(5);
        void Tag(Mat frame, double time)
        {
            var (middle, arm) = (truth[(int)Math.Round(30 * time), 0], 11 * Point.Along(3 * time));
            Scene.Stroke(frame, [middle + arm, middle, middle + 0.7 * arm.Normal], 3, Scalar.All(50));
            Scene.Disc(frame, middle + arm, 3, Scene.Blue);
        }
        Matches(
            truth,
            Clicked((empty with { Foreground = Tag }).Film(At("clip.mp4")), truth, MidSwing),
            1.2,
            2.5,
            0.97
        );
    }

    [Fact]
    public void APhonesTurnedClipIsClickedAsItIsSeenAndFitsRight()
    {
        Checkout.TagRotation(Stickers.Film(At("side.mp4"), "-vf transpose=clock"), At("clip.mp4"), 90);
        FitsRight(At("clip.mp4"), Clicks(Stickers.TruePixels, MidSwing));
        Assert.Equal("feature", TrackedBy(Json()));
    }

    [Fact]
    public void PointsThatNameNoFeatureAreRefused()
    {
        string[] track = ["track", (Stickers with { Instants = Rigs.Times(1) }).Film(At("clip.mp4")), "--points"];
        var (x, y) = Stickers.TruePixels[0, 2];
        Refuses([.. track, "700,100"], "point 1", "outside what is tracked");
        Refuses([.. track, Invariant($"{x:F0},{y:F0};{x + 1:F0},{y:F0}")], "point 2", "the same thing as point 1");
        Refuses([.. track, Invariant($"{x:F0},{y:F0}"), "--points-time", "5"], "the last frame is at 1.00 s");
        track[1] = (Stickers with { Instants = Rigs.Times(1), Behind = room => room.SetTo(Plain.Wall) }).Film(
            At("wall.mp4")
        );
        Refuses([.. track, "60,300"], "nothing that stands out");
    }

    // To the nearest pixel, as a user's are.
    private static string[] Clicks(Tracks truth, int row) =>
        [
            "--points",
            string.Join(';', truth.Row(row).ToArray().Select(point => Invariant($"{point.X:F0},{point.Y:F0}"))),
            "--points-time",
            Invariant($"{truth.Times[row]}"),
        ];

    private Tracks Clicked(string path, Tracks truth, int row)
    {
        Succeeds(["track", path, .. Clicks(truth, row)]);
        return Table("out/clip/pixels.csv");
    }
}
