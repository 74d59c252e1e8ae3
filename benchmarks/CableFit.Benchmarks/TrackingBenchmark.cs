using CableFit.Vision;
using CableFit.Vision.Frames;
using CableFit.Vision.Trackers;
using OpenCvSharp;
using static CableFit.Benchmarks.Scoreboard;

namespace CableFit.Benchmarks;

/// <summary>
/// Tracking the demo video, its colour not given, against OpenCV's own decoding and a plain threshold.
/// </summary>
internal static class TrackingBenchmark
{
    public static void Run(Scoreboard board)
    {
        OpenCv.Load();
        string side = Path.Combine(CommandBenchmark.Scratch, "side.mp4"),
            rotated = Path.Combine(CommandBenchmark.Scratch, "rotated.mp4");
        Checkout.Ffmpeg(["-i", Checkout.DemoVideo, "-vf", "transpose=clock", "-crf", "18", side]);
        Checkout.TagRotation(side, rotated, 90);
        foreach (var (name, path) in new[] { ("upright", Checkout.DemoVideo), ("rotated", rotated) })
        {
            double[] times = Race(9, () => Track(path), () => Decode(path, _ => { }));
            board.AtMost(
                $"tracking, {name}",
                Time(times[0]),
                $"{Time(times[1])}, OpenCV's bare decode",
                times[0] / times[1],
                1.3
            );
        }

        // Decoding runs ahead on other threads and hides work done between frames, so this compares processor time.
        double[][] rounds = Numbers.Generate(7, _ =>
            new[]
            {
                Processor(() => Decode(Checkout.DemoVideo, _ => { })),
                Processor(() => Track(Checkout.DemoVideo)),
                Processor(() => Decode(Checkout.DemoVideo, Threshold)),
            }
        );
        double ours = rounds.Select(round => round[1] - round[0]).Median(),
            plain = rounds.Select(round => round[2] - round[0]).Median();
        board.AtLeast(
            "processor time beyond decoding",
            Time(ours),
            $"{Time(plain)}, HSV threshold and components",
            plain / ours,
            3
        );

        string longer = Path.Combine(CommandBenchmark.Scratch, "longer.mp4");
        Checkout.Ffmpeg(["-stream_loop", "9", "-i", Checkout.DemoVideo, "-c", "copy", longer]);
        double[] peaks =
        [
            .. new[] { Checkout.DemoVideo, longer }.Select(path =>
                CommandBenchmark.Launch("track", path, "--markers", "12")
            ),
        ];
        board.AtMost(
            "peak memory of `track`, ten times as long",
            $"{peaks[1]:F0} MB",
            $"{peaks[0]:F0} MB, once",
            peaks[1] / peaks[0],
            1.1
        );
    }

    private static double Processor(Action work)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    private static void Track(string path) =>
        VideoTracker.Track(new TrackingRequest(new Clip(path), new MarkerLayout(12).Shares(), []));

    // With OpenCV's own rotation off, which is the faster way.
    private static void Decode(string path, Action<Mat> use)
    {
        using var capture = new VideoCapture(path, VideoCaptureAPIs.FFMPEG);
        using var frame = new Mat();
        capture.Set(VideoCaptureProperties.OrientationAuto, 0);
        while (capture.Read(frame))
            use(frame);
    }

    private static void Threshold(Mat frame)
    {
        Cv2.CvtColor(frame, Buffers[0], ColorConversionCodes.BGR2HSV);
        Cv2.InRange(Buffers[0], new Scalar(170, 100, 60), new Scalar(180, 255, 255), Buffers[1]);
        Cv2.ConnectedComponentsWithStats(Buffers[1], Buffers[2], Buffers[3], Buffers[4]);
    }

    private static Mat[] Buffers => field ??= Numbers.Generate(5, _ => new Mat());
}
