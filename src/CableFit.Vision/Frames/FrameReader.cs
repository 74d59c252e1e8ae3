using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>
/// Frames one at a time, as they are stored: turning every picture upright would cost more than decoding it.
/// </summary>
internal abstract class FrameReader : IDisposable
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

    /// <summary>Whether the file's own build shows that it is whole, whatever its stated duration.</summary>
    public bool IsKnownToBeWhole { get; protected init; }

    /// <summary>The times of the damaged frames for which a neighbour was given.</summary>
    public HashSet<double> StandIns { get; } = [];

    /// <summary>How many damaged frames were passed over so far.</summary>
    public int LostFrames { get; protected set; }

    public bool IsOnItsSide => Rotation % 180 != 0;

    public bool IsAtEnd { get; private set; }

    public static FrameReader Open(Clip clip)
    {
        OpenCv.Load();
        if (Directory.Exists(clip.Path))
            return new FrameFolder(clip, FrameFolder.Pictures(clip.Path));
        return FootageFormats.Of(clip.Path) switch
        {
            FootageFormat.TiffStack => TiffStack.Open(clip),
            FootageFormat.Heic => throw FootageFormats.HeicRefusal(clip.Path),
            _ => new VideoFile(clip),
        };
    }

    /// <summary>
    /// The wanted frames with their times, each valid until the next is asked for.
    /// The next is decoded on another thread meanwhile. A frame that cannot be decoded is left out.
    /// </summary>
    /// <param name="isWanted">Asked for each frame in turn, with its time. An unwanted frame is not converted.</param>
    /// <param name="isPast">Ends the reading at a time.</param>
    public IEnumerable<(double Time, FramePixels Frame)> Read(Func<double, bool> isWanted, Func<double, bool> isPast)
    {
        (double, FramePixels)? Next(FramePixels into)
        {
            while (Advance())
            {
                if (isPast(Time))
                    return null;
                if (isWanted(Time) && Decode(into))
                    return (Time, into);
            }
            IsAtEnd = true;
            return null;
        }

        using FramePixels even = new();
        using FramePixels odd = new();
        Task<(double Time, FramePixels Frame)?> coming = Task.Run(() => Next(even));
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

    public Size Upright(Size stored) => IsOnItsSide ? new Size(stored.Height, stored.Width) : stored;

    public Point Upright(Point pixel, Size stored) =>
        Rotation switch
        {
            90 => new Point(stored.Height - 1 - pixel.Y, pixel.X),
            180 => new Point(stored.Width - 1 - pixel.X, stored.Height - 1 - pixel.Y),
            270 => new Point(pixel.Y, stored.Width - 1 - pixel.X),
            _ => pixel,
        };

    /// <summary>
    /// An upright copy of a frame whose longer side is at most this long. A quick one skips pixels instead of averaging
    /// them.
    /// </summary>
    public Mat Upright(Mat frame, int longestSide, bool isQuick = false)
    {
        double scale = Math.Min(1, (double)longestSide / Math.Max(frame.Width, frame.Height));

        // Down to half, a linear blend still takes in every pixel.
        bool skipsPixels = scale <= 0.5;
        Mat small = frame.Resize(
            default,
            scale,
            scale,
            skipsPixels && !isQuick ? InterpolationFlags.Area : InterpolationFlags.Linear
        );
        return Turned(small, Rotation);
    }

    /// <summary>Uses up a picture, and gives it turned clockwise by 0, 90, 180 or 270 degrees.</summary>
    public static Mat Turned(Mat picture, int rotation)
    {
        if (rotation == 0)
            return picture;
        using (picture)
        {
            var turned = new Mat();
            Cv2.Rotate(
                picture,
                turned,
                rotation switch
                {
                    90 => RotateFlags.Rotate90Clockwise,
                    180 => RotateFlags.Rotate180,
                    _ => RotateFlags.Rotate90Counterclockwise,
                }
            );
            return turned;
        }
    }

    /// <summary>Moves to the next frame, without the cost of converting it.</summary>
    public abstract bool Advance();

    public abstract bool Decode(FramePixels into);

    /// <summary>Makes the next frame one at about this time, if that is quicker than reading up to it.</summary>
    public abstract bool Seek(double time);
}
