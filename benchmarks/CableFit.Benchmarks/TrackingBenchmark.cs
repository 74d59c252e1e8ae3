using CableFit.Core.Observation;
using CableFit.Vision;
using CableFit.Vision.Frames;
using CableFit.Vision.Trackers;
using OpenCvSharp;
using static CableFit.Benchmarks.Scoreboard;

namespace CableFit.Benchmarks;

/// <summary>Tracking the demo videos, against ffmpeg's bare decode, and against a plain threshold in OpenCV.</summary>
internal static class TrackingBenchmark
{
    // In bare decodes. A line and features read the clip twice, and work on every pixel.
    private const double MostForTwoReadings = 6;

    public static void Run(Scoreboard board)
    {
        OpenCv.Load();
        string side = Path.Combine(CommandBenchmark.Scratch, "side.mp4"),
            rotated = Path.Combine(CommandBenchmark.Scratch, "rotated.mp4");
        Checkout.Ffmpeg(["-i", Checkout.DemoVideo, "-vf", "transpose=clock", "-crf", "18", side]);
        Checkout.TagRotation(side, rotated, 90);
        string bare = Path.Combine(Path.GetDirectoryName(Checkout.DemoVideo)!, "bare-cable.mp4");
        Tracks markers = VideoTracker.Track(ByColor(Checkout.DemoVideo)).Tracks;
        var clicks = new TrackingRequest(new Clip(Checkout.DemoVideo), null, [])
        {
            Points = markers.Row(markers.Rows / 2).ToArray(),
            PointsTime = markers.Times[markers.Rows / 2],
        };
        Race(board, "by colour, upright", ByColor(Checkout.DemoVideo), 1.3);
        Race(board, "by colour, rotated", ByColor(rotated), 1.3);
        Race(board, "the demo's rope as a line", AsLine(Checkout.DemoVideo), MostForTwoReadings);
        Race(board, "the bare demo's cable as a line", AsLine(bare), MostForTwoReadings);
        Race(board, "12 features, clicked half way through", clicks, MostForTwoReadings);

        // Decoding runs ahead on other threads and hides work done between frames, so this compares processor time.
        double[][] rounds = Numbers.Generate(7, _ =>
            new[]
            {
                Processor(() => Decode(Checkout.DemoVideo, _ => { })),
                Processor(() => VideoTracker.Track(ByColor(Checkout.DemoVideo))),
                Processor(() => Decode(Checkout.DemoVideo, Threshold)),
            }
        );
        double ours = rounds.Select(round => round[1] - round[0]).Median(),
            plain = rounds.Select(round => round[2] - round[0]).Median();
        board.AtLeast(
            "processor time beyond decoding, by colour",
            Time(ours),
            $"{Time(plain)}, HSV threshold and components",
            plain / ours,
            3
        );

        string longer = Path.Combine(CommandBenchmark.Scratch, "longer.mp4");
        Checkout.Ffmpeg(["-stream_loop", "9", "-i", Checkout.DemoVideo, "-c", "copy", longer]);
        string points = string.Join(';', clicks.Points.Select(point => Invariant($"{point.X:F0},{point.Y:F0}")));
        ComparePeaks(board, "by colour", longer, "--markers", "12");
        ComparePeaks(board, "as a line", longer, "--markers-kind", "none");
        ComparePeaks(
            board,
            "of features",
            longer,
            "--points",
            points,
            "--points-time",
            Invariant($"{clicks.PointsTime}")
        );
    }

    private static void Race(Scoreboard board, string name, TrackingRequest request, double most)
    {
        double[] times = Scoreboard.Race(
            9,
            () => VideoTracker.Track(request),
            () => Checkout.Ffmpeg(["-noautorotate", "-i", request.Clip.Path, "-f", "null", "-"])
        );
        string peer = $"{Time(times[1])}, ffmpeg's decode";
        board.AtMost($"tracking {name}", Time(times[0]), peer, times[0] / times[1], most);
    }

    private static void ComparePeaks(Scoreboard board, string name, string longer, params string[] flags)
    {
        double once = CommandBenchmark.Launch(["track", Checkout.DemoVideo, .. flags]);
        double peak = CommandBenchmark.Launch(["track", longer, .. flags]);
        board.AtMost(
            $"peak memory of `track` {name}, ten times as long",
            $"{peak:F0} MB",
            $"{once:F0} MB, once",
            peak / once,
            1.1
        );
    }

    private static double Processor(Action work)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    private static TrackingRequest ByColor(string path) => new(new Clip(path), new MarkerLayout(12).Shares(), []);

    private static TrackingRequest AsLine(string path) => new(new Clip(path), null, []) { Kind = MarkerKind.None };

    private static void Decode(string path, Action<FramePixels> use)
    {
        using FrameReader source = FrameReader.Open(new Clip(path));
        foreach (var (_, frame) in source.Read(_ => true, _ => false))
            use(frame);
    }

    private static void Threshold(FramePixels frame)
    {
        Cv2.CvtColor(frame.Whole(), Buffers[0], ColorConversionCodes.BGR2HSV);
        Cv2.InRange(Buffers[0], new Scalar(170, 100, 60), new Scalar(180, 255, 255), Buffers[1]);
        Cv2.ConnectedComponentsWithStats(Buffers[1], Buffers[2], Buffers[3], Buffers[4]);
    }

    private static Mat[] Buffers => field ??= Numbers.Generate(5, _ => new Mat());
}
