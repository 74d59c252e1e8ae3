using System.Runtime.InteropServices;
using OpenCvSharp;

namespace CableFit.Vision;

/// <summary>One frame's blue, green and red bytes. It is valid until the next frame is read.</summary>
internal readonly ref struct Picture(ReadOnlySpan<byte> bytes, int width, int height)
{
    public ReadOnlySpan<byte> Bytes { get; } = bytes;

    public int Width { get; } = width;

    public int Height { get; } = height;
}

/// <summary>A video, read one upright frame at a time with the frame's own time.</summary>
internal sealed partial class Video : IDisposable
{
    private const int StillWidth = 1280;

    private readonly VideoCapture capture;
    private readonly Mat frame;

    public Video(string path)
    {
        LoadOpenCv();

        // A full path, so that no name is ever taken for an address or a camera.
        capture = new VideoCapture(Path.GetFullPath(path), VideoCaptureAPIs.FFMPEG);
        if (!capture.IsOpened())
        {
            capture.Dispose();
            throw new InputException($"{path} cannot be read as a video. It may be empty, damaged or only partly copied: check that it plays, or save it again as H.264 MP4.");
        }
        capture.Set(VideoCaptureProperties.OrientationAuto, 1);
        frame = new Mat();
        StatedDuration = capture.Fps > 0 ? capture.FrameCount / capture.Fps : 0;
    }

    /// <summary>What the file's header claims, in seconds; 0 if it does not say.</summary>
    public double StatedDuration { get; }

    public double Time { get; private set; } = double.NegativeInfinity;

    /// <summary>How many frames had no usable time of their own, and were given one from the stated rate.</summary>
    public int UntimedFrames { get; private set; }

    /// <summary>Moves to the next frame, without the cost of converting its colours.</summary>
    public bool Advance()
    {
        if (!capture.Grab())
            return false;
        double own = capture.Get(VideoCaptureProperties.PosMsec) / 1000;
        if (own > Time)
            Time = own;
        else
            (Time, UntimedFrames) = (Time + 1 / capture.Fps, UntimedFrames + 1);
        return double.IsFinite(Time);
    }

    /// <summary>The current frame; empty if it cannot be decoded.</summary>
    public unsafe Picture Decode() => capture.Retrieve(frame) && frame.Type() == MatType.CV_8UC3 && frame.IsContinuous()
        ? new Picture(new ReadOnlySpan<byte>(frame.DataPointer, 3 * frame.Width * frame.Height), frame.Width, frame.Height)
        : default;

    /// <summary>The frame last decoded, small enough for a report.</summary>
    public Still ToStill()
    {
        double scale = Math.Min(1, (double)StillWidth / Math.Max(frame.Width, frame.Height));
        using Mat small = frame.Resize(default, scale, scale, scale < 0.5 ? InterpolationFlags.Area : InterpolationFlags.Linear);
        return new Still(Time, small.ImEncode(".jpg", new ImageEncodingParam(ImwriteFlags.JpegQuality, 85)));
    }

    public void Dispose()
    {
        frame.Dispose();
        capture.Dispose();
    }

    private static void LoadOpenCv()
    {
        // The decoder writes straight to the terminal unless the process's own environment, not .NET's copy, says otherwise.
        if (!OperatingSystem.IsWindows())
            _ = SetEnvironment("OPENCV_FFMPEG_LOGLEVEL", "-8", overwrite: 0);
        try
        {
            Cv2.SetLogLevel(LogLevel.SILENT);
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException)
        {
            throw new PlatformNotSupportedException(
                "OpenCV's native library could not be loaded, so no video can be read. On Debian or Ubuntu, run: sudo apt-get install libgtk-3-0 libdrm2 libatomic1", error);
        }
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);
}
