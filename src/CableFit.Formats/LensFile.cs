using System.Text.RegularExpressions;
using CableFit.Core.Views;

namespace CableFit.Formats;

/// <summary>Lens files as OpenCV's samples, ROS and our own calibration write them, in YAML, XML or JSON.</summary>
/// <remarks>
/// All three are a name followed by numbers, so one reader of names and numbers serves them. OpenCV's own reader would
/// refuse a byte-order mark or a missing %YAML line, and would load the native library for a tracks file.
/// </remarks>
internal sealed partial class LensFile
{
    private readonly (string Name, double Number)[] tokens;

    private LensFile(string text) =>
        tokens = [
            .. TokenPattern()
                .Matches(NoisePattern().Replace(text, " "))
                .Select(match =>
                    match.Groups["name"].Success
                        ? (match.Value.Replace("_", "", StringComparison.Ordinal).ToLowerInvariant(), double.NaN)
                        : ("", double.Parse(match.ValueSpan, CultureInfo.InvariantCulture))
                ),
        ];

    public static Lens Read(string path)
    {
        using StreamReader reader = InputFiles.OpenText(path, Limits.LensBytes);
        string text = reader.ReadToEnd();
        return InputException.Within(path, () => new LensFile(text).ToLens());
    }

    public static string Write(Lens lens)
    {
        static string Matrix(string name, int rows, double[] values) =>
            Invariant(
                $"{name}: !!opencv-matrix\n   rows: {rows}\n   cols: {values.Length / rows}\n   dt: d\n   data: [ {string.Join(", ", values.Select(value => Invariant($"{value:0.0##########}")))} ]\n"
            );
        return Invariant($"%YAML:1.0\n---\nimage_width: {lens.Width}\nimage_height: {lens.Height}\n")
            + Matrix("camera_matrix", 3, [lens.Focal.X, 0, lens.Center.X, 0, lens.Focal.Y, lens.Center.Y, 0, 0, 1])
            + Matrix("distortion_coefficients", lens.Distortion.Length, lens.Distortion);
    }

    private Lens ToLens()
    {
        double[] matrix = Find("cameramatrix", "intrinsicmatrix", "intrinsics", "intrinsic", "mtx", "k", "m1")
            is { Length: > 0 } whole
            ? whole
            : [.. Find("fx"), 0, .. Find("cx"), 0, .. Find("fy"), .. Find("cy"), 0, 0, 1];
        if (matrix is not [> 0 and < 1e7 and var fx, _, var cx, 0, > 0 and < 1e7 and var fy, var cy, 0, 0, 1])
            throw new InputException(
                "it has no camera_matrix of the form [fx 0 cx; 0 fy cy; 0 0 1]. Make a lens file with cablefit calibrate."
            );
        if (Find("fisheyemodel") is [not 0] || tokens.Any(token => token.Name is "equidistant" or "fisheye"))
            throw new InputException(
                "it is for OpenCV's fisheye model, which is not supported. Calibrate with cablefit calibrate."
            );
        double[] distortion = Find(
            "distortioncoefficients",
            "distortioncoeffs",
            "distcoeffs",
            "distcoeff",
            "distortion",
            "dist",
            "d1",
            "d"
        );
        if (
            distortion is not ({ Length: 4 or 5 or 8 or 12 } or [_, _, _, _, _, _, _, _, _, _, _, _, 0, 0])
            || !distortion.Append(cx).Append(cy).All(double.IsFinite)
        )
            throw new InputException(
                Invariant(
                    $"it has {distortion.Length} distortion_coefficients, where 4, 5, 8 or 12 are needed. Make a lens file with cablefit calibrate."
                )
            );
        double[] size = Find("imagesize", "cameraresolution", "resolution") is [_, _] pair
            ? pair
            : [.. Find("imagewidth", "width"), .. Find("imageheight", "height")];
        var (width, height) = size is [>= 1 and < 1e6, >= 1 and < 1e6] ? ((int)size[0], (int)size[1]) : (0, 0);
        return new Lens(new Point(fx, fy), new Point(cx, cy), distortion, width, height);
    }

    // The numbers after the first of these names that has any.
    private double[] Find(params string[] names) =>
        names
            .SelectMany(name => Enumerable.Range(0, tokens.Length).Where(i => tokens[i].Name == name))
            .Select(i =>
                tokens.Skip(i + 1).TakeWhile(token => token.Name.Length == 0).Select(token => token.Number).ToArray()
            )
            .FirstOrDefault(numbers => numbers.Length > 0)
        ?? [];

    // Comments, closing tags, and the words that only describe a matrix.
    [GeneratedRegex(
        """<!--.*?-->|#[^\n]*|</\w+>|type_id|opencv-(?:nd-)?matrix|\b(?:rows|cols|dt)\b["'>:\s]+\w+|\bdata\b""",
        RegexOptions.Singleline | RegexOptions.NonBacktracking
    )]
    private static partial Regex NoisePattern();

    [GeneratedRegex(@"(?<name>[A-Za-z_][A-Za-z0-9_]*)|-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")]
    private static partial Regex TokenPattern();
}
