using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>A video, decoded by the quickest that can: ffmpeg's libraries, OpenCV, or the program ffmpeg.</summary>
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

    private readonly Clip clip;
    private readonly IDecoder decoder;
    private readonly double statedRate;
    private readonly bool isMirrored;
    private readonly bool isCounted;
    private double storedTime = double.NegativeInfinity;
    private int framesRead;

    public VideoFile(Clip clip)
    {
        this.clip = clip;
        QuickTimeTrack[] tracks = QuickTimeTrack.AllIn(clip.Path);
        QuickTimeTrack? main = tracks.Where(track => track.Frames != 1).MaxBy(track => track.Pixels);
        var (opened, stated) = Open(clip, tracks, main);
        (decoder, statedRate, double aspect) = (opened, stated.Rate, stated.PixelAspect);
        (isMirrored, Rotation) = main is { IsMirrored: true } ? (true, main.Rotation) : (false, stated.Rotation);
        PixelAspect = aspect is > LeastAspect and < MostAspect ? aspect : 1;
        isCounted = clip.Rate is not null || clip.Times is not null;

        if ((clip.CaptureRate ?? QuickTimeTags.CaptureRate(clip.Path)) is { } trueRate && !isCounted)
        {
            double factor =
                trueRate / (decoder is FfmpegPipe ? statedRate : UsualRate(Open(clip, tracks, main).Decoder));
            SlowedBy = clip.CaptureRate is not null || factor is > LeastSlowMotion or < MostTimeLapse ? factor : 1;
        }
        StatedDuration = isCounted
            ? 0
            : Math.Max(0, main is { Duration: > 0 } ? main.Duration : stated.Duration) / SlowedBy;
        IsKnownToBeWhole = FootageFormats.IsKnownToBeWhole(clip.Path);
    }

    public override bool Advance()
    {
        bool hasMore = decoder.Advance();
        LostFrames = decoder.LostFrames;
        if (isCounted)
            return Count(hasMore);
        if (!hasMore)
            return false;
        double own = Unrounded(decoder.Time);
        if (own > storedTime)
            storedTime = own;
        else
            (storedTime, UntimedFrames) = (storedTime + 1 / statedRate, UntimedFrames + 1);
        Time = storedTime / SlowedBy;
        return double.IsFinite(Time);
    }

    public override bool Decode(FramePixels into)
    {
        if (!decoder.Decode(into))
            return false;
        if (isMirrored)
            Cv2.Flip(into.Whole(), into.Whole(), FlipMode.Y);
        return true;
    }

    public override bool Seek(double time)
    {
        if (isCounted || !decoder.Seek(time * SlowedBy))
            return false;
        storedTime = double.NegativeInfinity;
        return true;
    }

    public override void Dispose()
    {
        decoder.Dispose();
        base.Dispose();
    }

    private static (IDecoder Decoder, Header Stated) Open(Clip clip, QuickTimeTrack[] tracks, QuickTimeTrack? main)
    {
        if (tracks is [{ Duration: > 0 } only] && LibavDecoder.Open(clip.Path) is { } quick)
            return (quick, new Header(quick.StatedRate, only.Rotation, quick.PixelAspect, only.Duration));
        var own = new OpenCvDecoder(clip.Path);
        var stated = new Header(own.StatedRate, own.Rotation, own.PixelAspect, own.StatedDuration);

        // OpenCV decodes only the first video stream, which may be a thumbnail or a small preview.
        if (own.IsMoving && (main is null || ReferenceEquals(main, tracks[0])))
            return (own, stated);
        using (own)
        {
            var ffmpeg = new Ffmpeg(
                clip.Path,
                own.HasFrames
                    ? "has only a still picture or a preview as its first stream"
                    : $"has no frames that can be decoded here; its codec is {own.Codec}"
            );
            VideoStream stream = ffmpeg.MainStream() ?? throw clip.NoFrames();
            return (
                new FfmpegPipe(ffmpeg, stream),
                stream.Number > 0 ? new Header(stream.Rate, main?.Rotation ?? 0, stream.PixelAspect, 0) : stated
            );
        }
    }

    // A bare stream has no times, so the user's go by the count of its frames.
    private bool Count(bool hasMore)
    {
        int frame = framesRead + LostFrames;
        if (clip.Times is { } times && hasMore != frame < times.Length)
            throw clip.TimesDoNotMatch(hasMore ? "more" : Invariant($"{frame}"));
        if (!hasMore)
            return false;
        framesRead++;
        Time = clip.Times?[frame] ?? frame / clip.Rate!.Value;
        return true;
    }

    private double Unrounded(double time)
    {
        double onGrid = Math.Round(time * statedRate) / statedRate;
        bool isRounded = Math.Abs(Math.IEEERemainder(time, Millisecond)) < WholeTolerance;
        return isRounded && Math.Abs(onGrid - time) <= RoundingTolerance ? onGrid : time;
    }

    // The stated rate is an average, which dropped frames pull down.
    private double UsualRate(IDecoder fresh)
    {
        using IDecoder probe = fresh;
        var times = new List<double>();
        while (times.Count < ProbedFrames && probe.Advance())
            times.Add(Unrounded(probe.Time));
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

    private sealed record Header(double Rate, int Rotation, double PixelAspect, double Duration);
}
