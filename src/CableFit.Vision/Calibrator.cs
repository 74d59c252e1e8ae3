using CableFit.Core.Views;
using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision;

/// <summary>Measures a lens from photos or a video of a chessboard.</summary>
/// <param name="path">A folder of photos, or a video.</param>
/// <param name="columns">Inner corners across the board.</param>
/// <param name="rows">Inner corners down it.</param>
internal sealed class Calibrator(string path, int columns, int rows)
{
    private const int FewestViews = 3,
        AdvisedViews = 8,
        MostViews = 60,
        SearchSide = 1280;

    public Calibration Calibrate(Action<double>? progress = null, CancellationToken cancellation = default)
    {
        FrameReader.LoadOpenCv();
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
                if (picture.Size() != (size ??= picture.Size()))
                    throw new InputException(
                        $"{path} has pictures of different sizes. Keep only those of one camera, held one way."
                    );

                // A board that has not moved adds nothing, and would make the result look surer than it is.
                if (
                    Corners(picture) is { } corners
                    && views.TrueForAll(view =>
                        view.Zip(corners, (a, b) => a.DistanceTo(b)).Max() > 0.01 * picture.Width
                    )
                )
                    views.Add(corners);
            }
        }
        if (views.Count < FewestViews)
        {
            throw new InputException(
                Invariant(
                    $"{path}: a {columns}x{rows} chessboard was found in {views.Count} different poses among {looked} pictures, and {FewestViews} are needed. --pattern counts inner corners, one fewer than the squares each way."
                )
            );
        }
        return Solve(views, size!.Value);
    }

    private IEnumerable<(Mat Picture, double Share)> Pictures()
    {
        if (Directory.Exists(path))
        {
            string[] files = FrameFolder.Pictures(path);
            foreach (
                int index in Numbers
                    .Spaced(0, files.Length - 1, MostViews)
                    .Select(place => (int)Math.Round(place))
                    .Distinct()
            )
                yield return (FrameFolder.ReadPicture(files[index]), (double)index / files.Length);
            yield break;
        }
        using FrameReader source = FrameReader.Open(new Clip(new RecordingSource("", path)));
        double gap = source.StatedDuration > 0 ? source.StatedDuration / MostViews : 0.5;
        double next = 0;
        bool IsDue(double time) => time >= next && (next = time + gap) > time;
        foreach (var (time, frame) in source.Read(IsDue, time => time > 2 * MostViews * gap))
            yield return (source.Upright(frame, int.MaxValue), time / (MostViews * gap));
    }

    // Found in a small copy, where the search is quick and surer, and refined in the picture itself.
    private Point2f[]? Corners(Mat picture)
    {
        double scale = Math.Min(1, (double)SearchSide / Math.Max(picture.Width, picture.Height));
        using Mat gray = picture.CvtColor(ColorConversionCodes.BGR2GRAY),
            small = gray.Resize(default, scale, scale, InterpolationFlags.Area);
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
        int window = Math.Max(2, (int)(0.3 * square));
        return Cv2.CornerSubPix(
            gray,
            corners,
            new Size(window, window),
            new Size(-1, -1),
            TermCriteria.Both(50, 0.001)
        );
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
            distortion,
            size.Width,
            size.Height
        );
        if (!double.IsFinite(rms + lens.Focal.Length + lens.Center.Length + distortion.Sum()))
            throw new InputException(
                $"{path}: no lens fits these pictures. Show a flat board tilted in several directions."
            );

        // The angle between the board's normal and the camera's axis, from its rotation vector.
        static double Tilt(Vec3d turn) =>
            Math.Sqrt(turn.Item0 * turn.Item0 + turn.Item1 * turn.Item1 + turn.Item2 * turn.Item2) is > 0 and var angle
                ? Math.Acos(Math.Abs(Math.Cos(angle) + (1 - Math.Cos(angle)) * Numbers.Square(turn.Item2 / angle)))
                : 0;
        Point2f[] all = [.. views.SelectMany(view => view)];
        double covered =
            (all.Max(corner => corner.X) - all.Min(corner => corner.X))
            * (all.Max(corner => corner.Y) - all.Min(corner => corner.Y))
            / size.Width
            / size.Height;
        (bool Holds, string Problem, string Remedy)[] checks =
        [
            (
                views.Count < AdvisedViews,
                Invariant($"The board was found in only {views.Count} poses."),
                Invariant($"Take {AdvisedViews} or more.")
            ),
            (
                turns.Max(Tilt) < 0.2,
                "The board always faces the camera, which leaves the focal length undetermined.",
                "Tilt it by about 30° in several directions."
            ),
            (
                covered < 0.35,
                Invariant(
                    $"The board covers {100 * covered:F0}% of the picture, and the distortion elsewhere is a guess."
                ),
                "Move it into the corners too."
            ),
            (
                rms > size.Width / 1000.0 + 0.3,
                Invariant($"The corners miss the lens model by {rms:F2} pixels."),
                "Keep the board flat and sharp, and the zoom and focus fixed."
            ),
        ];
        return new Calibration(
            lens,
            rms,
            views.Count,
            [
                .. checks
                    .Where(check => check.Holds)
                    .Select(check => new Warning("weak-calibration", check.Problem, check.Remedy)),
            ]
        );
    }
}
