using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using OpenCvSharp;
using Point = CableFit.Core.Numerics.Point;

namespace CableFit.Tests.Footage;

public class DoubtTests : FootageTest
{
    private static readonly Tracks Truth = Plain.TruePixels.WithNoise(0.1, new Random(1));

    private static readonly Dictionary<string, Tracks> Faults = new()
    {
        [nameof(Doubt.HangsUpwards)] = Truth.Map(point => new Point(640, 400) - point),
        [nameof(Doubt.HardlyMoves)] = Changed(
            (row, marker) => Truth[60, marker] + 0.012 * (Truth[row, marker] - Truth[60, marker])
        ),
        [nameof(Doubt.NoNoise)] = Changed(
            (row, marker) => Plain.View.ToRecording(0.2 * (marker + 1) * Point.Along(0.3 * Math.Cos(0.1 * row)))
        ),
        [nameof(Doubt.Jumps)] = Changed(
            (row, marker) => row % 9 == 4 && marker < 3 ? new Point(20, 20) : Truth[row, marker]
        ),
        [nameof(Doubt.SpacingChanges)] = Changed(
            (row, marker) => row > 75 && marker == 5 ? Truth[row, 5] + new Point(0, 50) : Truth[row, marker]
        ),
        [nameof(Doubt.FoldsBack)] = Changed((row, marker) => Truth[row, marker is 2 or 3 ? 5 - marker : marker]),
        [nameof(Doubt.MostlyUnseen)] = Changed((row, marker) => row < 40 ? Truth[row, marker] : Point.Unseen),
        [nameof(Doubt.DoesNotSwing)] = Changed(
            (row, marker) => Plain.View.ToRecording(0.2 * (marker + 1) * Point.Along(0.01 * row - 0.4))
        ),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void EachSignIsNoticed(string sign)
    {
        var finding = Assert.IsType<DoubtfulTracking>(Assert.Single(Doubted(Faults[sign]).Findings));
        Assert.Contains(sign, finding.Doubts.Select(doubt => doubt.GetType().Name));
    }

    [Fact]
    public void RightTracksRaiseNoDoubt()
    {
        var random = new Random(4);
        for (int rope = 0; rope < 20; rope++)
        {
            var (model, start) = Rigs.RandomRope(random, RootType.Joint);
            var view = new View(new Point(320, 20), 350 / model.Length, random.Between(-0.3, 0.3), true);
            Tracks tracks = model.From(start, 0.4).Exact(Rigs.Times(5)).Map(view.ToRecording).WithNoise(0.15, random);
            Assert.Empty(Doubted(tracks, model).Findings);
        }
    }

    [Fact]
    public void AnUpsideDownCableIsNeverGreenAndItsReportShowsThePicture()
    {
        Outcome outcome = Succeeds(["fit", Plain.Film(At("clip.mp4"), "-vf hflip,vflip"), .. Scene.Flags]);
        Check.Mentions(outcome.Errors, "doubtful-tracking", "hang upwards", "doubtful-frames.jpg");
        Assert.Equal("limited", (string?)Json()["verdict"]!["trust"]);
        Check.Mentions(File.ReadAllText(At("out/report.html")), "The tracking is in doubt", "The most doubtful frames");
    }

    [Fact]
    public void APoorFitNamesTheTrackingFirst()
    {
        // Drag that is left out gives a misfit that no places of the markers can remove.
        Succeeds([
            "fit",
            (Plain with { Model = Plain.Model.With(Parameter.Drag, 0.5) }).Film(At("clip.mp4")),
            .. Scene.Flags[..^1],
            "4",
            "--free",
            "cable.bending_stiffness,cable.bending_damping",
        ]);
        Assert.Equal(["doubtful-tracking", "poor-fit"], Warnings()[..2]);
        Check.Mentions((string)Json()["warnings"]![0]!["message"]!, "seems to have 6 markers", "markers.count");
        Check.Mentions((string)Json()["warnings"]![1]!["message"]!, "The tracking is the likeliest cause");
    }

    [Fact]
    public void AnEditedVideoIsSaidToBe()
    {
        void Cut(Mat frame, double time)
        {
            if (time > 2)
                frame.Rectangle(new Rect(0, 0, 400, 400), Scalar.All(40), -1);
        }
        Check.Mentions(
            Succeeds("track", (Plain with { Foreground = Cut }).Film(At("clip.mp4")), "--markers", "6").Errors,
            "the scene changes"
        );
    }

    [Fact]
    public void TheModelSettlesTheDoubtfulPointsOfALine()
    {
        bool IsDoubtful(int row, int marker) => row is >= 40 and < 46 && marker > 3;
        Spare Offered(int row, int marker) => new(Truth[row, marker] + new Point(row == 42 ? 30 : 0, 0), default);
        var recording = new Recording(
            new("a", "a"),
            Changed((row, marker) => IsDoubtful(row, marker) ? Point.Unseen : Truth[row, marker]),
            IsPicture: true
        )
        {
            Footage = new(640, 400, 0, new MarkerColor[6])
            {
                Method = TrackingMethod.Line,
                Spares = Numbers.Generate(Truth.Rows, row =>
                    IsDoubtful(row, 5) ? new[] { Offered(row, 4), Offered(row, 5) } : []
                ),
            },
        };
        FitResult result = new Experiment("", Plain.Model.Unknown()).FitTo(recording);
        Tracks expected = Changed((row, marker) => row == 42 && marker > 3 ? Point.Unseen : Truth[row, marker]);
        Assert.Equal(expected.Points, result.Recordings[0].Recording.Tracks.Points);
    }

    private static Tracks Changed(Func<int, int, Point> point) =>
        Truth.With(Numbers.Generate(Truth.Points.Length, i => point(i / Truth.Markers, i % Truth.Markers)));

    private static Recording Doubted(Tracks tracks, CableModel? model = null) =>
        TrackingDoubts.AddTo(
            new Recording(new("a", "a"), tracks, IsPicture: true)
            {
                Footage = new(640, 400, 0, new MarkerColor[tracks.Markers]) { Method = TrackingMethod.Motion },
            },
            model ?? Plain.Model
        );
}
