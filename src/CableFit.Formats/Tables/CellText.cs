using System.Text.RegularExpressions;

namespace CableFit.Formats.Tables;

/// <summary>What the text of one cell means.</summary>
internal static partial class CellText
{
    // From "1,000" to longer than any number. The pattern is too slow to try on every other cell.
    private const int ShortestGrouped = 5;
    private const int LongestGrouped = 40;

    // Hours, minutes, seconds, and a fraction of a second.
    private const int PartsWithFraction = 4;

    private static readonly HashSet<string> Blanks = new(
        ["", "nan", "-nan", "na", "n/a", "#n/a", "#nv", "#n/d", "null", "none", "-", "--", "–", "—"],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>Whether it says that there is no value, as a spreadsheet's error does too.</summary>
    public static bool IsBlank(string cell) => Blanks.Contains(cell) || cell is ['#', .., '!' or '?'];

    /// <summary>
    /// A finite number with either decimal mark. Thousands may be grouped wherever that cannot be mistaken for
    /// decimals.
    /// </summary>
    public static bool TryNumber(string cell, out double value, bool mayBeGrouped = true)
    {
        if (Units.TryNumber(cell, out value))
            return double.IsFinite(value) && cell[^1] != ',';
        if (!mayBeGrouped || cell.Length is < ShortestGrouped or > LongestGrouped)
            return false;
        Match grouped = GroupedPattern().Match(cell);
        return grouped.Success
            && Units.TryNumber(cell.Replace(grouped.Groups["group"].Value, "", StringComparison.Ordinal), out value);
    }

    /// <summary>A number as a cell that reads back the same.</summary>
    public static string Of(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>A length of time as a cell that cannot be taken for a position, or be given another unit.</summary>
    public static string Of(TimeSpan time) =>
        Invariant($"{(time.Ticks < 0 ? "-" : "")}0:{Math.Abs(time.TotalSeconds):0.#######}");

    /// <summary>
    /// A time written as m:s or h:m:s, or with hundredths or thousandths after a third colon as Kinovea does.
    /// </summary>
    public static bool TryClock(string cell, out double seconds)
    {
        string[] parts = cell.Split(':');
        if (parts.Length == PartsWithFraction)
            parts = [parts[0], parts[1], $"{parts[2]}.{parts[3]}"];

        double size = 0;
        foreach (string part in parts)
            size = TryNumber(part, out double value) ? 60 * size + Math.Abs(value) : double.NaN;
        seconds = cell.StartsWith('-') ? -size : size;
        return parts.Length is 2 or 3 && double.IsFinite(seconds);
    }

    [GeneratedRegex(
        @"^[-+−]?[0-9]{1,3}(?<group>[.,' \u00a0\u202f’])[0-9]{3}(?:\k<group>[0-9]{3})*(?:(?!\k<group>)[.,][0-9]+)?$"
    )]
    private static partial Regex GroupedPattern();
}
