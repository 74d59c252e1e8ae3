namespace CableFit.Formats.Tables;

/// <summary>Units as the headers of tables spell them.</summary>
internal static class TableUnits
{
    // Longer than "(millimetres)", and so not worth parsing.
    private const int LongestUnit = 19;

    public static bool IsPixels(string unit) => unit.ToLowerInvariant() is "px" or "pix" or "pixel" or "pixels";

    public static double? Seconds(string unit) => unit.Length == 0 ? null : Units.Factor(Short(unit), "s");

    public static double? Metres(string unit) => unit.Length == 0 ? null : Units.Factor(Short(unit), "m");

    public static bool IsKnown(string cell)
    {
        string unit = cell.Trim('(', ')', '[', ']');
        return unit.Length <= LongestUnit && (IsPixels(unit) || (Seconds(unit) ?? Metres(unit)) is not null);
    }

    private static string Short(string unit) =>
        unit.ToLowerInvariant().Replace("metre", "meter", StringComparison.Ordinal) switch
        {
            "meter" or "meters" => "m",
            "centimeter" or "centimeters" => "cm",
            "millimeter" or "millimeters" => "mm",
            "micron" or "microns" or "micrometer" or "micrometers" => "um",
            "inch" or "inches" => "in",
            "feet" => "ft",
            "sec" or "second" or "seconds" or "seg" => "s",
            "msec" or "milliseconds" => "ms",
            var other => other,
        };
}
