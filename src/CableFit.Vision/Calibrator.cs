using CableFit.Core.Observation;
using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision;

/// <summary>Measures a lens from photos or a video of a chessboard.</summary>
/// <param name="path">A folder of photos, or a video.</param>
/// <param name="columns">Inner corners across the board.</param>
/// <param name="rows">Inner corners down it.</param>
internal sealed class Calibrator(string path, int columns, int rows)
{
    // Three views fix a pinhole, eight also fix its distortion, and more than sixty add only time.
    private const int FewestViews = 3,
        AdvisedViews = 8,
        MostViews = 60;

    // The board is found in a copy of this size, where the search is quick and surer.
    private const int SearchSide = 1280;

    // Of the width. A board that has moved less adds nothing, and would make the result look surer than it is.
    private const double LeastMoveShare = 0.01;

    // In seconds, between the frames that are taken from a video of unknown length.
    private const double UsualGap = 0.5;

    // Of a square, and in pixels. A corner is refined in a window that takes in no other corner.
    private const double WindowShare = 0.3;
    private const int LeastWindow = 2;

    // In radians. A board that is never tilted more leaves the focal length open.
    private const double LeastTilt = 0.2;

    // Of the picture's area. With less, the distortion in the corners is a guess.
    private const double LeastCover = 0.35;

    // A sharp, flat board fits to this many pixels, and to one more for each thousand of the width.
    private const double UsualRms = 0.3,
        WidthPerPixelOfRms = 1000;

    // To a thousandth of a pixel, which takes far fewer steps than these.
    private static readonly TermCriteria Refining = TermCriteria.Both(50, 0.001);

    public Calibration Calibrate(Action<double>? progress = null, CancellationToken cancellation = default)
    {
        OpenCv.Load();
        var views = new List<Point2f[]>();
        Size? size = null;
        int looked = 0;
        foreach (var (picture, share) in Pictures())
        {
            using (picture)
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Invoke(share);
                looked++;
                size ??= picture.Size();
                if (picture.Size() != size)
                    throw new InputException(
                        $"{path} has pictures of different sizes. Keep only those of one camera, as it saved them."
                    );

                bool HasMoved(Point2f[] view, Point2f[] corners) =>
                    view.Zip(corners, (a, b) => a.DistanceTo(b)).Max() > LeastMoveShare * picture.Width;
                if (Corners(picture) is { } corners && views.TrueForAll(view => HasMoved(view, corners)))
                    views.Add(corners);
            }
        }
        if (views.Count < FewestViews)
        {
            throw new InputException(
                Invariant(
                    $"{path}: a {columns}x{rows} chessboard was found in {views.Count} different poses among {looked} "
                        + $"pictures, and {FewestViews} are needed. --pattern counts inner corners, one fewer than "
                        + $"the squares each way."
                )
            );
        }
        return Solve(views, size!.Value);
    }

    private IEnumerable<(Mat Picture, double Share)> Pictures()
    {
        if (Directory.Exists(path))
        {
            foreach (var photo in Photos.Of(path, MostViews))
                yield return photo;
            yield break;
        }
        using FrameReader source = FrameReader.Open(new Clip(path));
        double gap = source.StatedDuration > 0 ? source.StatedDuration / MostViews : UsualGap;
        double next = 0;
        bool IsDue(double time)
        {
            if (time < next)
                return false;
            next = time + gap;
            return true;
        }
        foreach (var (time, frame) in source.Read(IsDue, time => time > 2 * MostViews * gap))
            yield return (source.Upright(frame.Whole(), int.MaxValue), time / (MostViews * gap));
    }

    // Found in a small copy, and refined in the picture itself.
    private Point2f[]? Corners(Mat picture)
    {
        double scale = Math.Min(1, (double)SearchSide / Math.Max(picture.Width, picture.Height));
        using Mat gray = picture.CvtColor(ColorConversionCodes.BGR2GRAY);
        using Mat small = gray.Resize(default, scale, scale, InterpolationFlags.Area);
        if (
            !Cv2.FindChessboardCorners(
                small,
                new Size(columns, rows),
                out Point2f[] corners,
                ChessboardFlags.AdaptiveThresh | ChessboardFlags.NormalizeImage | ChessboardFlags.FastCheck
            )
        )
            return null;
        corners = Array.ConvertAll(corners, corner => corner * (1 / scale));
        double square = Enumerable
            .Range(columns, corners.Length - columns)
            .Min(i => Math.Min(corners[i].DistanceTo(corners[i - columns]), corners[i].DistanceTo(corners[i - 1])));
        int window = Math.Max(LeastWindow, (int)(WindowShare * square));
        return Cv2.CornerSubPix(gray, corners, new Size(window, window), new Size(-1, -1), Refining);
    }

    private Calibration Solve(List<Point2f[]> views, Size size)
    {
        Point3f[] board = Numbers.Generate(columns * rows, i => new Point3f(i % columns, i / columns, 0));
        var (matrix, distortion) = (new double[3, 3], new double[5]);
        double rms = Cv2.CalibrateCamera(
            views.Select(_ => board),
            views,
            size,
            matrix,
            distortion,
            out Vec3d[] turns,
            out _,
            views.Count < AdvisedViews ? CalibrationFlags.FixK3 : CalibrationFlags.None
        );
        var lens = new Lens(
            new Point(matrix[0, 0], matrix[1, 1]),
            new Point(matrix[0, 2], matrix[1, 2]),
            new BrownConrady(distortion),
            size.Width,
            size.Height
        );
        if (!double.IsFinite(rms + lens.Focal.Length + lens.Center.Length + distortion.Sum()))
            throw new InputException(
                $"{path}: no lens fits these pictures. Show a flat board tilted in several directions."
            );

        return new Calibration(lens, rms, views.Count, [.. Weaknesses(views, turns, size, rms)]);
    }

    // The angle between the board's normal and the camera's axis, from its rotation vector.
    private static double Tilt(Vec3d turn)
    {
        double angle = new Point(turn.Item0, turn.Item1, turn.Item2).Length;
        return angle > 0
            ? Math.Acos(Math.Abs(Math.Cos(angle) + (1 - Math.Cos(angle)) * Numbers.Square(turn.Item2 / angle)))
            : 0;
    }

    private static IEnumerable<Finding> Weaknesses(List<Point2f[]> views, Vec3d[] turns, Size size, double rms)
    {
        Point2f[] all = [.. views.SelectMany(view => view)];
        double covered =
            (all.Max(corner => corner.X) - all.Min(corner => corner.X))
            * (all.Max(corner => corner.Y) - all.Min(corner => corner.Y))
            / size.Width
            / size.Height;
        if (views.Count < AdvisedViews)
            yield return new WeakCalibration.FewPoses(views.Count, AdvisedViews);
        if (turns.Max(Tilt) < LeastTilt)
            yield return new WeakCalibration.NeverTilted();
        if (covered < LeastCover)
            yield return new WeakCalibration.SmallCover(covered);
        if (rms > size.Width / WidthPerPixelOfRms + UsualRms)
            yield return new WeakCalibration.CornersOff(rms);
    }
}
