using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>A video, decoded by OpenCV or, where that cannot, by ffmpeg.</summary>
internal sealed class VideoFile : FrameReader
{
    // No pixel is ten times as wide as it is high. A file that says so has no ratio at all.
    private const double LeastAspect = 0.1,
        MostAspect = 10;

    // Phones tag ordinary clips with their rate too, which then differs from the stored one only by dropped frames.
    private const double LeastSlowMotion = 1.4,
        MostTimeLapse = 0.7;

    // Matroska keeps whole milliseconds, which at 3 m/s is an error of over a millimetre. A time that is such a whole
    // number, and within its rounding of the stated rate's grid, is put on that grid.
    private const double Millisecond = 0.001,
        WholeTolerance = 1e-9,
        RoundingTolerance = 0.00051;

    // About a second of frames shows the usual interval. One that is this share off it has lost a frame.
    private const int ProbedFrames = 25;
    private const double UsualIntervalShare = 0.3;

    private readonly VideoCapture capture;
    private readonly FfmpegPipe? pipe;
    private readonly double statedRate;
    private double storedTime = double.NegativeInfinity;
    private bool hasFirstFrameWaiting = true;

    public VideoFile(Clip clip)
    {
        capture = OpenCapture(clip.Path);
        statedRate = capture.Fps;
        Rotation = ((int)capture.Get(VideoCaptureProperties.OrientationMeta) % 360 + 360) % 360 / 90 * 90;
        double aspect = capture.Get(VideoCaptureProperties.SARNum) / capture.Get(VideoCaptureProperties.SARDen);
        PixelAspect = aspect is > LeastAspect and < MostAspect ? aspect : 1;

        // Some codecs, AV1 among them, open and then yield nothing.
        if (!capture.Grab())
            pipe = new FfmpegPipe(clip.Path, new Size(capture.FrameWidth, capture.FrameHeight), capture.FourCC);

        if ((clip.CaptureRate ?? QuickTimeTags.CaptureRate(clip.Path)) is { } trueRate)
        {
            double factor = trueRate / UsualRate(clip.Path);
            SlowedBy = clip.CaptureRate is not null || factor is > LeastSlowMotion or < MostTimeLapse ? factor : 1;
        }
        StatedDuration = statedRate > 0 ? capture.FrameCount / statedRate / SlowedBy : 0;
    }

    public override bool Advance()
    {
        if (!(pipe?.Advance() ?? (hasFirstFrameWaiting || capture.Grab())))
            return false;
        hasFirstFrameWaiting = false;
        double own = Unrounded(pipe?.Time ?? capture.Get(VideoCaptureProperties.PosMsec) / 1000);
        if (own > storedTime)
            storedTime = own;
        else
            (storedTime, UntimedFrames) = (storedTime + 1 / statedRate, UntimedFrames + 1);
        Time = storedTime / SlowedBy;
        return double.IsFinite(Time);
    }

    public override bool Decode(Mat into)
    {
        pipe?.Frame.CopyTo(into);
        return pipe is not null || (capture.Retrieve(into) && into.Type() == MatType.CV_8UC3 && !into.Empty());
    }

    public override bool Seek(double time)
    {
        if (pipe is not null || !capture.Set(VideoCaptureProperties.PosMsec, 1000 * time * SlowedBy))
            return false;
        (hasFirstFrameWaiting, storedTime) = (false, double.NegativeInfinity);
        return true;
    }

    public override void Dispose()
    {
        pipe?.Dispose();
        capture.Dispose();
        base.Dispose();
    }

    private static VideoCapture OpenCapture(string path)
    {
        // A full path, so that no name is ever taken for an address or a camera.
        var opened = new VideoCapture(Path.GetFullPath(path), VideoCaptureAPIs.FFMPEG);
        if (opened.IsOpened())
        {
            opened.Set(VideoCaptureProperties.OrientationAuto, 0);
            return opened;
        }
        opened.Dispose();
        throw new InputException(
            $"{path} cannot be read as a video. It may be empty, damaged or only partly copied: "
                + $"check that it plays, or save it again as H.264 MP4."
        );
    }

    private double Unrounded(double time)
    {
        double onGrid = Math.Round(time * statedRate) / statedRate;
        bool isRounded = Math.Abs(Math.IEEERemainder(time, Millisecond)) < WholeTolerance;
        return isRounded && Math.Abs(onGrid - time) <= RoundingTolerance ? onGrid : time;
    }

    // The stated rate is an average, which dropped frames pull down.
    private double UsualRate(string path)
    {
        using VideoCapture probe = OpenCapture(path);
        var times = new List<double>();
        while (times.Count < ProbedFrames && probe.Grab())
            times.Add(Unrounded(probe.Get(VideoCaptureProperties.PosMsec) / 1000));
        double[] intervals = times.Differences();
        double usual = intervals.Median();
        return usual > 0
            ? 1
                / intervals
                    .Where(interval => Math.Abs(interval / usual - 1) < UsualIntervalShare)
                    .DefaultIfEmpty(usual)
                    .Average()
            : statedRate;
    }
}
