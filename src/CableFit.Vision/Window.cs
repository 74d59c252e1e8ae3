using CableFit.Vision.Frames;
using CableFit.Vision.Trackers;
using OpenCvSharp;

namespace CableFit.Vision;

/// <summary>Cuts the user's region out of frames as they are stored.</summary>
internal sealed class Window(TrackingRequest request, FrameReader source) : IDisposable
{
    // In pixels. A smaller region holds no marker with room to swing.
    private const int LeastSide = 16;

    private readonly FramePixels part = new();

    /// <summary>Where the last part began in its frame.</summary>
    public Point Corner { get; private set; }

    /// <summary>From that part's pixels to the whole upright frame's.</summary>
    public Similarity ToUpright { get; private set; }

    /// <param name="picture">A frame, or one field of it.</param>
    /// <param name="stored">The frame's own size.</param>
    /// <returns>Valid until the next call.</returns>
    public FramePixels Cut(FramePixels picture, Size stored)
    {
        ToUpright = Similarity.Of(pixel => source.Upright(pixel, stored));
        if (request.Region is not var (left, top, right, bottom))
            return picture;
        var (one, other) = (ToUpright.Undo(new Point(left, top)), ToUpright.Undo(new Point(right, bottom)));
        static int Within(double place, int side) => (int)Math.Round(Math.Clamp(place, 0, side));
        var box = Rect.FromLTRB(
            Within(Math.Min(one.X, other.X), picture.Size.Width),
            Within(Math.Min(one.Y, other.Y), picture.Size.Height),
            Within(Math.Max(one.X, other.X) + 1, picture.Size.Width),
            Within(Math.Max(one.Y, other.Y) + 1, picture.Size.Height)
        );
        if (Math.Min(box.Width, box.Height) < LeastSide)
            throw TooSmall(source.Upright(stored));
        Corner = new Point(box.Left, box.Top);
        ToUpright = Similarity.Shifting(Corner).Then(ToUpright);
        picture.CopyTo(box, part.Replace());
        return part;
    }

    public void Dispose() => part.Dispose();

    private InputException TooSmall(Size size) =>
        new(
            Invariant(
                $"{request.Clip.Path}: {Keys.RecordingRegion} takes in less than {LeastSide} × {LeastSide} of its "
                    + $"{size.Width} × {size.Height} pixels. Give [left, top, right, bottom] around the whole swing."
            ),
            Keys.RecordingRegion
        );
}
