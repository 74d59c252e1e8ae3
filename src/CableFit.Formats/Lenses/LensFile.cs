using CableFit.Core.Observation;

namespace CableFit.Formats.Lenses;

/// <summary>Lens files as OpenCV's samples, ROS and our own calibration write them, in YAML, XML or JSON.</summary>
/// <remarks>
/// OpenCV's own reader would refuse a byte-order mark or a missing %YAML line, and would load the native library for a
/// tracks file.
/// </remarks>
internal static class LensFile
{
    // In pixels, and far beyond any real camera. A larger number is something else.
    private const double LongestFocal = 1e7;
    private const double LargestSide = 1e6;

    // In focal lengths from the axis to a corner. Nobody fits the fisheye model to a view under 60° wide.
    private const double WideAngle = 0.58;

    // Real lenses have tangential coefficients of a few thousandths.
    private const double MostTangential = 0.02;

    // What programs call each thing, as LensEntries spells names.
    private static readonly string[] MatrixNames =
    [
        "cameramatrix",
        "intrinsicmatrix",
        "intrinsics",
        "intrinsic",
        "mtx",
        "k",
        "m1",
    ];
    private static readonly string[] DistortionNames =
    [
        "distortioncoefficients",
        "distortioncoeffs",
        "distcoeffs",
        "distcoeff",
        "distortion",
        "dist",
        "d1",
        "d",
    ];

    /// <param name="path">Of the file.</param>
    /// <param name="given">What the user says that its model is.</param>
    public static Lens Read(string path, LensModel? given = null)
    {
        using StreamReader reader = InputFiles.OpenText(path, Limits.LensBytes);
        LensEntries entries = LensSyntax.Parse(reader.ReadToEnd(), path);
        try
        {
            return Refusals.Within(path, () => ToLens(entries, given));
        }
        catch (InputException) when (entries.SyntaxError is { } cause)
        {
            throw cause;
        }
    }

    public static string Write(Lens lens)
    {
        double[] matrix = [lens.Focal.X, 0, lens.Center.X, 0, lens.Focal.Y, lens.Center.Y, 0, 0, 1];
        double[] distortion = lens.Distortion!.Coefficients;
        return Invariant($"%YAML:1.0\n---\nimage_width: {lens.Width}\nimage_height: {lens.Height}\n")
            + Matrix("camera_matrix", 3, matrix)
            + Matrix("distortion_coefficients", distortion.Length, distortion);
    }

    private static string Matrix(string name, int rows, double[] values)
    {
        string data = string.Join(", ", values.Select(value => Invariant($"{value:0.0##########}")));
        return Invariant(
            $"{name}: !!opencv-matrix\n   rows: {rows}\n   cols: {values.Length / rows}\n   dt: d\n   data: "
                + $"[ {data} ]\n"
        );
    }

    private static Lens ToLens(LensEntries entries, LensModel? given)
    {
        double[] matrix = entries.NumbersOf(MatrixNames);

        // As Kalibr lists them.
        if (matrix is [var across, var down, var middleX, var middleY])
            matrix = [across, 0, middleX, 0, down, middleY, 0, 0, 1];
        if (matrix.Length == 0)
            matrix =
            [
                .. entries.NumbersOf("fx"),
                0,
                .. entries.NumbersOf("cx"),
                0,
                .. entries.NumbersOf("fy"),
                .. entries.NumbersOf("cy"),
                0,
                0,
                1,
            ];
        if (
            matrix is not [var fx, _, var cx, 0, var fy, var cy, 0, 0, 1]
            || !IsFocal(fx)
            || !IsFocal(fy)
            || !double.IsFinite(cx + cy)
        )
            throw new InputException(
                "it has no camera_matrix of the form [fx 0 cx; 0 fy cy; 0 0 1]. "
                    + "Make a lens file with cablefit calibrate."
            );

        Distortion distortion = DistortionOf(entries, given, halfDiagonal: new Point(cx / fx, cy / fy).Length);
        var (width, height) = SizeOf(entries);
        return new Lens(new Point(fx, fy), new Point(cx, cy), distortion, width, height);
    }

    private static bool IsFocal(double pixels) => pixels is > 0 and < LongestFocal;

    private static Distortion DistortionOf(LensEntries entries, LensModel? given, double halfDiagonal)
    {
        double[] coefficients = entries.NumbersOf(DistortionNames);
        LensModel? stated = StatedModel(entries);
        if (given is { } asked && stated is { } own && asked != own)
            throw new InputException(
                $"it says that its model is {own.ToString().ToLowerInvariant()}, "
                    + $"and {Keys.CameraLensModel} says otherwise. Remove that key.",
                Keys.CameraLensModel
            );
        bool couldBeEither =
            coefficients is [_, _, var third, var fourth]
            && (halfDiagonal > WideAngle || Math.Max(Math.Abs(third), Math.Abs(fourth)) > MostTangential);
        if ((given ?? stated) is null && couldBeEither)
            throw new InputException(
                $"it has four distortion_coefficients, as OpenCV's standard and fisheye models both may. Set "
                    + $"{Keys.CameraLensModel} ({Keys.CameraLensModel.Flag}) to \"fisheye\" if "
                    + $"cv2.fisheye.calibrate made it, or else to \"standard\".",
                Keys.CameraLensModel
            );

        LensModel model = given ?? stated ?? LensModel.Standard;
        if (coefficients.All(double.IsFinite) && Distortion.Of(model, coefficients) is { } known)
            return known;
        string needed = model == LensModel.Fisheye ? "4" : "4, 5, 8 or 12";
        throw new InputException(
            Invariant(
                $"it has {coefficients.Length} distortion_coefficients, where {needed} are needed. "
                    + $"Make a lens file with cablefit calibrate."
            )
        );
    }

    private static LensModel? StatedModel(LensEntries entries)
    {
        if (entries.NumbersOf("fisheyemodel") is [var flag])
            return flag == 0 ? LensModel.Standard : LensModel.Fisheye;
        if (
            entries.Mentions("equidistant", "equi", "fisheye", "fisheyeparams", "opencvfisheye", "kannalabrandt", "kb4")
        )
            return LensModel.Fisheye;
        return entries.Mentions("plumbbob", "radtan", "radial-tangential", "rationalpolynomial")
            ? LensModel.Standard
            : null;
    }

    // Zeros if it is not stated.
    private static (int Width, int Height) SizeOf(LensEntries entries)
    {
        double[] size = entries.NumbersOf("imagesize", "cameraresolution", "resolution", "dim");
        if (size.Length != 2)
            size = [.. entries.NumbersOf("imagewidth", "width"), .. entries.NumbersOf("imageheight", "height")];
        return size is [>= 1 and < LargestSide, >= 1 and < LargestSide] ? ((int)size[0], (int)size[1]) : (0, 0);
    }
}
