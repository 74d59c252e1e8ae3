using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>Measures how the camera has moved since a first frame, from corners in the background.</summary>
internal sealed class Steadier : IDisposable
{
    // The picture is made this small, which is quick and still shows a quarter of a pixel.
    private const int WorkingSide = 640;

    // A turn, a scale and a shift need two corners, and outvoting a few wrong ones needs more. A third of them must
    // agree.
    private const int FewestCorners = 8,
        MostCorners = 120,
        CornersPerAgreeing = 3;

    // Faint corners will do, since a wall has no others. They lie far apart, so that a cable full of markers cannot
    // outvote the room.
    private const double LeastCornerQuality = 0.002,
        CornerSpacing = WorkingSide / 24.0;

    // In working pixels: the patch that makes a corner, the one that is followed, and the blur that counts as lighting.
    private const int CornerBlock = 7,
        FlowWindow = 17,
        LightingBlur = 15;

    // Each doubles the jump that can be followed.
    private const int PyramidLevels = 3;

    // In working pixels: how near a corner must be to a movement to agree with it, and a movement that is more than
    // noise.
    private const double Agreement = 0.4,
        Noticeable = 0.25;

    // In every direction, at steps of 15°, three in ten of the corners must lie a tenth of the picture from their
    // middle.
    private const int Directions = 13;
    private const double SpreadQuantile = 0.7,
        LeastSpreadShare = 0.1;

    // Fine detail is doubled about middle grey, to use the byte's range.
    private const double DetailGain = 2,
        MiddleGrey = 128;

    private readonly FrameReader source;
    private readonly Mat reference;
    private readonly Point2f[] corners;
    private readonly double scale;
    private readonly bool isQuick;
    private Similarity last = Similarity.None;

    /// <param name="source">Says which way is up.</param>
    /// <param name="first">The frame that the others are compared with.</param>
    /// <param name="isQuick">Enough to tell whether the camera moves, though less exact about how far.</param>
    public Steadier(FrameReader source, FramePixels first, bool isQuick)
    {
        (this.source, this.isQuick) = (source, isQuick);
        reference = Prepare(first);
        scale = (double)Math.Max(first.Size.Width, first.Size.Height) / Math.Max(reference.Width, reference.Height);

        corners = Cv2.GoodFeaturesToTrack(
            reference,
            MostCorners,
            LeastCornerQuality,
            CornerSpacing,
            null!,
            CornerBlock,
            useHarrisDetector: false,
            0
        );
    }

    /// <summary>Whether the last frame located was clearly not where the first one was.</summary>
    public bool HasMoved { get; private set; }

    /// <summary>The frame's movement in its own upright pixels; null if the background does not show it.</summary>
    public Similarity? Locate(FramePixels frame)
    {
        HasMoved = false;
        if (corners.Length < FewestCorners)
            return null;
        using Mat current = Prepare(frame);
        Point2f[] found = Array.ConvertAll(corners, corner => ToOpenCv(last.Apply(FromOpenCv(corner))));
        Cv2.CalcOpticalFlowPyrLK(
            reference,
            current,
            corners,
            ref found,
            out byte[] status,
            out _,
            new Size(FlowWindow, FlowWindow),
            PyramidLevels,
            flags: OpticalFlowFlags.UseInitialFlow
        );
        (Point From, Point To)[] pairs =
        [
            .. Enumerable
                .Range(0, corners.Length)
                .Where(i => status[i] != 0)
                .Select(i => (FromOpenCv(corners[i]), FromOpenCv(found[i]))),
        ];
        if (pairs.Length < FewestCorners || Consensus(pairs) is not { } shake)
            return null;
        Point[] Agreeing(Similarity motion, double within) =>
            [.. pairs.Where(pair => motion.Apply(pair.From).DistanceTo(pair.To) < within).Select(pair => pair.From)];
        Point[] agreeing = Agreeing(shake, Agreement);
        if (agreeing.Length < pairs.Length / CornersPerAgreeing || !IsWidespread(agreeing))
            return null;

        HasMoved =
            agreeing.Average(corner => shake.Apply(corner).DistanceTo(corner)) > Noticeable
            && 2 * Agreeing(Similarity.None, Noticeable).Length < Agreeing(shake, Noticeable).Length;
        last = shake;

        // A working pixel's centre lies at (p + ½)·scale − ½ in the frame.
        Point offset = (scale - 1) / 2 * new Point(1, 1);
        return shake with { Shift = scale * shake.Shift + offset - (shake with { Shift = default }).Apply(offset) };
    }

    public void Dispose() => reference.Dispose();

    private static Point FromOpenCv(Point2f point) => new(point.X, point.Y);

    private static Point2f ToOpenCv(Point point) => new((float)point.X, (float)point.Y);

    private static Similarity? Consensus((Point From, Point To)[] pairs)
    {
        using var from = InputArray.Create(Array.ConvertAll(pairs, pair => ToOpenCv(pair.From)));
        using var to = InputArray.Create(Array.ConvertAll(pairs, pair => ToOpenCv(pair.To)));
        using Mat? matrix = Cv2.EstimateAffinePartial2D(from, to, ransacReprojThreshold: Agreement);
        return matrix is null || matrix.Empty()
            ? null
            : new Similarity(
                new Point(matrix.At<double>(0, 0), matrix.At<double>(1, 0)),
                new Point(matrix.At<double>(0, 2), matrix.At<double>(1, 2))
            );
    }

    // A swinging rod moves as one piece too, but its corners lie along a line.
    private bool IsWidespread(Point[] points)
    {
        if (points.Length < FewestCorners)
            return false;
        Point middle = Point.Median(points);
        double Spread(double angle) =>
            points.Select(point => Math.Abs((point - middle).Dot(Point.Along(angle)))).Quantile(SpreadQuantile);
        return Numbers.Spaced(0, Math.PI, Directions).Min(Spread)
            > LeastSpreadShare * Math.Min(reference.Width, reference.Height);
    }

    // Only the fine detail, since changing light would otherwise look like movement.
    private Mat Prepare(FramePixels frame)
    {
        using Mat gray = frame.Grey(picture => source.Upright(picture, WorkingSide, isQuick));
        using Mat blurred = gray.Blur(new Size(LightingBlur, LightingBlur));
        var detail = new Mat();
        Cv2.AddWeighted(gray, DetailGain, blurred, -DetailGain, MiddleGrey, detail);
        return detail;
    }
}
