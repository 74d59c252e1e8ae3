using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>The first video stream of a file, decoded by OpenCV.</summary>
internal sealed class OpenCvDecoder : IDecoder
{
    // The decoder's tag for sixteen bits of grey, of which a camera may use only ten.
    private const int DeepGrey = 'Y' | ('1' << 8) | (16 << 24);

    private readonly VideoCapture capture;
    private readonly Depth? depth;

    // The first two frames are read at once, to tell a video from a thumbnail. The first is kept here meanwhile.
    private readonly Mat first = new();
    private readonly double firstTime;
    private int framesWaiting;

    public OpenCvDecoder(string path)
    {
        capture = new VideoCapture(OpenCv.PathFor(path), VideoCaptureAPIs.FFMPEG);
        if (!capture.IsOpened())
        {
            Dispose();
            throw new InputException(
                $"{path} cannot be read as a video. It may be empty, damaged or only partly copied: "
                    + $"check that it plays, or save it again as H.264 MP4."
            );
        }
        capture.Set(VideoCaptureProperties.OrientationAuto, 0);
        bool isDeep =
            (int)capture.Get(VideoCaptureProperties.CodecPixelFormat) == DeepGrey
            && capture.Set(VideoCaptureProperties.ConvertRgb, 0);

        // Some codecs, AV1 among them, open and then yield nothing.
        if (!Grab() || !capture.Retrieve(first) || first.Empty())
            return;
        depth = isDeep ? Depth.Of([first.Clone()]) : null;
        firstTime = OwnTime;
        HasFrames = true;
        IsMoving = Grab();
        framesWaiting = IsMoving ? 2 : 1;
    }

    public bool HasFrames { get; }

    /// <summary>Whether it has more than one frame.</summary>
    public bool IsMoving { get; }

    public double Time => IsAtFirst ? firstTime : OwnTime;

    public int LostFrames { get; private set; }

    public double StatedRate => capture.Fps;

    public double StatedDuration => StatedRate > 0 ? capture.FrameCount / StatedRate : 0;

    public int Rotation => ((int)capture.Get(VideoCaptureProperties.OrientationMeta) % 360 + 360) % 360 / 90 * 90;

    public double PixelAspect =>
        capture.Get(VideoCaptureProperties.SARNum) / capture.Get(VideoCaptureProperties.SARDen);

    public string Codec =>
        capture.FourCC.StartsWith("AV0", StringComparison.OrdinalIgnoreCase)
            ? "AV1"
            : string.Concat(capture.FourCC.Where(char.IsLetterOrDigit));

    private bool IsAtFirst { get; set; }

    private double OwnTime => capture.Get(VideoCaptureProperties.PosMsec) / 1000;

    public bool Advance()
    {
        IsAtFirst = framesWaiting == (IsMoving ? 2 : 1);
        if (framesWaiting == 0)
            return Grab();
        framesWaiting--;
        return true;
    }

    public bool Decode(FramePixels into)
    {
        Mat frame = into.Replace();
        if (IsAtFirst)
            first.CopyTo(frame);
        else if (!capture.Retrieve(frame) || frame.Empty())
            return false;
        depth?.Reduce(frame, frame);
        return frame.Type() == MatType.CV_8UC3;
    }

    public bool Seek(double time)
    {
        if (!capture.Set(VideoCaptureProperties.PosMsec, 1000 * time))
            return false;
        framesWaiting = 0;
        return true;
    }

    public void Dispose()
    {
        capture.Dispose();
        first.Dispose();
    }

    // OpenCV answers the same to a damaged frame as to the file's end.
    private bool Grab()
    {
        for (int lost = 0; lost < IDecoder.MostLostInARow; lost++)
        {
            if (!capture.Grab())
                continue;
            LostFrames += lost;
            return true;
        }
        return false;
    }
}
