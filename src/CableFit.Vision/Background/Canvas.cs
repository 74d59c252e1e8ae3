using CableFit.Core.Observation;
using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision.Background;

/// <summary>
/// The pixels in which frames are compared with each other: the region as it is stored, steadied, and made smaller if
/// it is very large. Turning it upright would cost more than decoding it.
/// </summary>
internal sealed class Canvas
{
    // Full HD shows any cable well, and a larger picture only costs time and memory.
    private const int LongestSide = 2048;

    private readonly int reduction;
    private readonly Similarity toPicture;

    /// <param name="first">A frame of the clip.</param>
    public Canvas(Frame first)
    {
        Size size = first.Pixels.Size;
        reduction = (Math.Max(size.Width, size.Height) + LongestSide - 1) / LongestSide;
        (Width, Height) = (size.Width / reduction, size.Height / reduction);
        toPicture = Similarity.Of(pixel => Footage.Rescaled(pixel, reduction));
        ToSteady = toPicture.Then(first.ToUpright);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>To the pixels of an upright camera that stands still.</summary>
    public Similarity ToSteady { get; }

    public Raster Blank() => new(Width, Height);

    /// <summary>From a pixel that the user gave, in a frame that is so shaken.</summary>
    public Point FromUpright(Point pixel, Similarity? shake) => ToSteady.Undo((shake ?? Similarity.None).Undo(pixel));

    /// <summary>The places that are seen, in the pixels of a frame's own picture.</summary>
    public Point[] ToPicture(IEnumerable<Point> places, Frame frame) =>
        frame.ToSteady is { } own
            ? [.. places.Where(place => place.IsSeen).Select(ToSteady.Then(own.Inverse).Apply)]
            : [];

    /// <returns>False if the camera was lost, and nothing was drawn.</returns>
    public bool Draw(Frame frame, Raster into)
    {
        if (frame.ToSteady is not { } own)
            return false;
        using Mat target = into.AsMat();
        var box = new Rect(0, 0, reduction * Width, reduction * Height);
        if (frame.Shake == Similarity.None && reduction == 1)
        {
            frame.Pixels.CopyTo(box, target);
            return true;
        }
        using var whole = new Mat(frame.Pixels.Whole(), box);
        if (frame.Shake == Similarity.None)
        {
            Cv2.Resize(whole, target, target.Size(), interpolation: InterpolationFlags.Area);
            return true;
        }
        using Mat small = whole.Resize(target.Size(), interpolation: InterpolationFlags.Area);
        var (factor, shift) = ToSteady.Then(own.Inverse).Then(toPicture.Inverse);
        using Mat map = Mat.FromArray(
            new[,]
            {
                { factor.X, -factor.Y, shift.X },
                { factor.Y, factor.X, shift.Y },
            }
        );
        const InterpolationFlags FromTarget = InterpolationFlags.Linear | InterpolationFlags.WarpInverseMap;
        Cv2.WarpAffine(small, target, map, target.Size(), FromTarget, BorderTypes.Replicate);
        return true;
    }
}
