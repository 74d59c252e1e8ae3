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

    public InputException NoFrames() =>
        new(
            $"{Path} has no frames of video that can be decoded, or only one. Check that it plays, and save it again as H.264 MP4."
        );
}

/// <summary>Frames one at a time, as they are stored: turning every picture upright would cost more than decoding it.</summary>
internal abstract partial class FrameReader : IDisposable
{
    /// <summary>Of the last frame reached, in true seconds.</summary>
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

    public bool IsAtEnd { get; private set; }

    public static FrameReader Open(Clip clip)
    {
        LoadOpenCv();
        return Directory.Exists(clip.Path) ? new FrameFolder(clip) : new VideoFile(clip);
    }

    /// <summary>
    /// The wanted frames with their times, as blue, green and red bytes, each valid until the next is asked for.
    /// The next is decoded on another thread meanwhile. A frame that cannot be decoded is left out.
    /// </summary>
    /// <param name="isWanted">Asked for each frame in turn, with its time. An unwanted frame is not converted.</param>
    /// <param name="isPast">Ends the reading at a time.</param>
    public IEnumerable<(double Time, Mat Frame)> Read(Func<double, bool> isWanted, Func<double, bool> isPast)
    {
        (double, Mat)? Next(Mat into)
        {
            while (!(IsAtEnd = !Advance()) && !isPast(Time))
            {
                if (isWanted(Time) && Decode(into))
                    return (Time, into);
            }
            return null;
        }

        using Mat even = new(),
            odd = new();
        Task<(double Time, Mat Frame)?> coming = Task.Run(() => Next(even));
        try
        {
            while (coming.GetAwaiter().GetResult() is { } current)
            {
                coming = Task.Run(() => Next(current.Frame == even ? odd : even));
                yield return current;
            }
        }
        finally
        {
            // The decoder must be idle before anything that it uses is freed.
            Task.WaitAny(coming);
        }
    }

    public virtual void Dispose() => GC.SuppressFinalize(this);

    public Size Upright(Size stored) => Rotation % 180 == 0 ? stored : new Size(stored.Height, stored.Width);

    public Point Upright(Point pixel, Size stored) =>
        Rotation switch
        {
            90 => new Point(stored.Height - 1 - pixel.Y, pixel.X),
            180 => new Point(stored.Width - 1 - pixel.X, stored.Height - 1 - pixel.Y),
            270 => new Point(pixel.Y, stored.Width - 1 - pixel.X),
            _ => pixel,
        };

    /// <summary>An upright copy of a frame whose longer side is at most so long. A quick one skips pixels instead of averaging them.</summary>
    public Mat Upright(Mat frame, int longestSide, bool isQuick = false)
    {
        double scale = Math.Min(1, (double)longestSide / Math.Max(frame.Width, frame.Height));
        Mat small = frame.Resize(
            default,
            scale,
            scale,
            scale <= 0.5 && !isQuick ? InterpolationFlags.Area : InterpolationFlags.Linear
        );
        if (Rotation == 0)
            return small;
        using (small)
        {
            var turned = new Mat();
            Cv2.Rotate(
                small,
                turned,
                Rotation switch
                {
                    90 => RotateFlags.Rotate90Clockwise,
                    180 => RotateFlags.Rotate180,
                    _ => RotateFlags.Rotate90Counterclockwise,
                }
            );
            return turned;
        }
    }

    /// <summary>From now on opens only files that hold their own frames. A playlist, whatever it is called, would read other files.</summary>
    public static void RefusePlaylists() =>
        TellDecoder(
            "OPENCV_FFMPEG_CAPTURE_OPTIONS",
            "format_whitelist;mov,matroska,avi,mpeg,mpegts,asf,flv,ogg,mxf,gif,dv,h264,hevc",
            overwrite: true
        );

    public static void LoadOpenCv()
    {
        // It would write straight to the terminal.
        TellDecoder("OPENCV_FFMPEG_LOGLEVEL", "-8", overwrite: false);
        try
        {
            Cv2.SetLogLevel(LogLevel.SILENT);
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException)
        {
            throw new PlatformNotSupportedException(
                "OpenCV's native library could not be loaded, so no video can be read. On Debian or Ubuntu, run: sudo apt-get install libgtk-3-0 libdrm2 libatomic1",
                error
            );
        }
    }

    /// <summary>Moves to the next frame, without the cost of converting it.</summary>
    public abstract bool Advance();

    public abstract bool Decode(Mat into);

    /// <summary>Makes the next frame one at about this time, if that is quicker than reading up to it.</summary>
    public abstract bool Seek(double time);

    // The decoder reads the process's own environment, of which .NET changes only a copy, except on Windows.
    private static void TellDecoder(string name, string value, bool overwrite)
    {
        if (!OperatingSystem.IsWindows())
            _ = SetEnvironment(name, value, overwrite ? 1 : 0);
        else if (overwrite || Environment.GetEnvironmentVariable(name) is null)
            Environment.SetEnvironmentVariable(name, value);
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);
}
