using System.Runtime.InteropServices;
using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>Footage as the user described it.</summary>
/// <param name="Source">The video or the folder of frames.</param>
/// <param name="CaptureRate">A video's true frame rate, if it is slow motion.</param>
/// <param name="Times">A folder's times, if they are not a plain rate.</param>
internal sealed record Clip(RecordingSource Source, double? CaptureRate = null, double[]? Times = null)
{
    // A time that was printed to six digits still selects its own frame.
    private const double Slack = 1e-6;

    public string Path => Source.Path;

    public bool IsBeforeRange(double time) => time < Source.From - Slack;

    public bool IsPastRange(double time) => time > Source.To + Slack;
}

/// <summary>Frames one at a time, as they are stored: turning every picture upright would cost more than decoding it.</summary>
internal abstract partial class FrameReader : IDisposable
{
    /// <summary>The current frame's, in true seconds.</summary>
    public double Time { get; protected set; } = double.NegativeInfinity;

    /// <summary>What the file's header claims, in true seconds; 0 if it does not say.</summary>
    public double StatedDuration { get; protected init; }

    /// <summary>How far a frame must be turned clockwise to be upright: 0, 90, 180 or 270.</summary>
    public int Rotation { get; protected init; }

    /// <summary>A stored pixel's width over its height.</summary>
    public double PixelAspect { get; protected init; } = 1;

    public double SlowedBy { get; protected init; } = 1;

    /// <summary>How many frames had no usable time of their own, and were given one from the stated rate.</summary>
    public int UntimedFrames { get; protected set; }

    public static FrameReader Open(Clip clip)
    {
        LoadOpenCv();
        return Directory.Exists(clip.Path) ? new FrameFolder(clip) : new VideoFile(clip);
    }

    /// <summary>Moves to the next frame, without the cost of converting it.</summary>
    public abstract bool Advance();

    /// <summary>The current frame as blue, green and red bytes, valid until the next; null if it cannot be decoded.</summary>
    public abstract Mat? Decode();

    public abstract void Dispose();

    public Size Upright(Size stored) => Rotation % 180 == 0 ? stored : new Size(stored.Height, stored.Width);

    public Point Upright(Point pixel, Size stored) => Rotation switch
    {
        90 => new Point(stored.Height - 1 - pixel.Y, pixel.X),
        180 => new Point(stored.Width - 1 - pixel.X, stored.Height - 1 - pixel.Y),
        270 => new Point(pixel.Y, stored.Width - 1 - pixel.X),
        _ => pixel,
    };

    /// <summary>An upright copy of a frame whose longer side is at most so long.</summary>
    public Mat Upright(Mat frame, int longestSide)
    {
        double scale = Math.Min(1, (double)longestSide / Math.Max(frame.Width, frame.Height));
        Mat small = frame.Resize(default, scale, scale, scale <= 0.5 ? InterpolationFlags.Area : InterpolationFlags.Linear);
        if (Rotation == 0)
            return small;
        using (small)
        {
            var turned = new Mat();
            Cv2.Rotate(small, turned, Rotation switch { 90 => RotateFlags.Rotate90Clockwise, 180 => RotateFlags.Rotate180, _ => RotateFlags.Rotate90Counterclockwise });
            return turned;
        }
    }

    public static void LoadOpenCv()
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
