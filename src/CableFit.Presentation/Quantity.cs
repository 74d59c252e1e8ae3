namespace CableFit.Presentation;

/// <summary>Numbers and units as they are shown to people.</summary>
internal static class Quantity
{
    // Between these powers of ten, a number is no longer without an exponent than with one.
    private const int LeastPlainMagnitude = -4,
        MostPlainMagnitude = 5;

    private const double Millimetre = 0.001;

    /// <summary>With this many significant digits, and an exponent only for the very small or large.</summary>
    public static string Number(double value, int digits = 4)
    {
        if (!double.IsFinite(value) || value == 0)
            return value == 0 ? "0" : "–";
        int magnitude = (int)Math.Floor(Math.Log10(Math.Abs(value)));
        if (magnitude >= digits)
            value = Rounded(value, digits);
        string format = magnitude is < LeastPlainMagnitude or > MostPlainMagnitude
            ? $"0.{new string('0', digits - 1)}e0"
            : Invariant($"F{Math.Max(0, digits - 1 - magnitude)}");
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>To this many significant digits.</summary>
    public static double Rounded(double value, int digits) =>
        double.Parse(
            value.ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );

    public static string Unit(string unit) =>
        unit == "1"
            ? ""
            : unit.Replace("^2", "²", StringComparison.Ordinal).Replace("^3", "³", StringComparison.Ordinal);

    public static string Of(double value, Parameter parameter, int digits = 4) =>
        $"{Number(value, digits)} {Unit(parameter.Unit)}".TrimEnd();

    /// <summary>A heading with the unit in brackets.</summary>
    public static string Titled(string label, Parameter parameter) =>
        parameter.Unit == "1" ? label : $"{label} ({Unit(parameter.Unit)})";

    public static string Capital(string words) => char.ToUpperInvariant(words[0]) + words[1..];

    /// <summary>As "a, b and c".</summary>
    public static string Listed(string[] items) =>
        items is [_, .., var last] ? $"{string.Join(", ", items[..^1])} and {last}" : string.Concat(items);

    public static string Small(string words) => char.ToLowerInvariant(words[0]) + words[1..];

    public static string Millimetres(double metres) =>
        double.IsNaN(metres) ? "–" : $"{Number(1000 * metres, metres < Millimetre ? 2 : 3)} mm";

    public static string Degrees(double radians) =>
        Invariant($"{Math.Round(double.RadiansToDegrees(radians)) + 0:F0}°");

    public static string Percent(double share) => Invariant($"{100 * share:F0}%");

    /// <summary>The name that files and flags use for a choice: "nelder-mead" for NelderMead.</summary>
    public static string Name<T>(T choice)
        where T : struct, Enum => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());
}
