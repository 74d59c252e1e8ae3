using System.Text;
using System.Text.RegularExpressions;

namespace CableFit.Formats.Tables;

/// <summary>What the text of one cell means.</summary>
internal static partial class CellText
{
    private static readonly HashSet<string> Blanks = new(
        ["", "nan", "-nan", "na", "n/a", "#n/a", "#nv", "#n/d", "null", "none", "-", "--", "–", "—"],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>Whether it says that there is no value, as a spreadsheet's error does too.</summary>
    public static bool IsBlank(string cell) => Blanks.Contains(cell) || cell is ['#', .., '!' or '?'];

    /// <summary>A finite number with either decimal mark. Thousands may be grouped wherever that cannot be mistaken for decimals.</summary>
    public static bool TryNumber(string cell, out double value, bool mayBeGrouped = true)
    {
        if (Units.TryNumber(cell, out value))
            return double.IsFinite(value) && cell[^1] != ',';
        if (!mayBeGrouped || cell.Length is < 5 or > 40 || GroupedPattern().Match(cell) is not { Success: true } match)
            return false;
        return Units.TryNumber(new StringBuilder(cell).Replace(match.Groups["group"].Value, "").ToString(), out value);
    }

    /// <summary>A time written as m:s or h:m:s, or with hundredths or thousandths after a third colon as Kinovea does.</summary>
    public static bool TryClock(string cell, out double seconds)
    {
        string[] parts = cell.Split(':');
        parts = parts.Length == 4 ? [parts[0], parts[1], $"{parts[2]}.{parts[3]}"] : parts;
        seconds =
            parts.Aggregate(0.0, (sum, part) =>
                TryNumber(part, out double value) ? 60 * sum + Math.Abs(value) : double.NaN
            ) * (cell.StartsWith('-') ? -1 : 1);
        return parts.Length is 2 or 3 && double.IsFinite(seconds);
    }

    [GeneratedRegex(
        @"^[-+−]?[0-9]{1,3}(?<group>[.,' \u00a0\u202f’])[0-9]{3}(?:\k<group>[0-9]{3})*(?:(?!\k<group>)[.,][0-9]+)?$"
    )]
    private static partial Regex GroupedPattern();
}
