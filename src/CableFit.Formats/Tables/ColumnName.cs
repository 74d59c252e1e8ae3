using System.Text.RegularExpressions;

namespace CableFit.Formats.Tables;

internal enum Role
{
    Other,
    Time,
    Frame,

    /// <summary>In a long table, which marker a row is about.</summary>
    Label,
    Coordinate,
}

/// <summary>What a header cell says about its column, as "X 3 (cm)", "tip_y" or "Time [ms]" do.</summary>
/// <param name="Role">What it holds.</param>
/// <param name="Unit">Empty if none is stated.</param>
/// <param name="Axis">x, y, z, u or v.</param>
/// <param name="Marker">Its name or number; empty if the column has only an axis.</param>
internal sealed partial record ColumnName(Role Role, string Unit, char Axis = default, string Marker = "")
{
    private static readonly string[] Times =
    [
        "t",
        "time",
        "times",
        "timestamp",
        "seconds",
        "tempo",
        "tiempo",
        "temps",
        "zeit",
        "tid",
        "tijd",
        "czas",
    ];
    private static readonly string[] Frames =
    [
        "frame",
        "frames",
        "frameno",
        "framenumber",
        "frameindex",
        "quadro",
        "fotograma",
        "bild",
        "slice",
    ];
    private static readonly string[] Labels =
    [
        "marker",
        "markerid",
        "id",
        "name",
        "label",
        "point",
        "bodypart",
        "track",
        "trackid",
        "particle",
        "marcador",
    ];

    public static ColumnName Of(string cell)
    {
        Match parts = UnitPattern()
            .Match(cell.Length > 200 ? "" : cell.TrimStart('#', '%', ' ').Replace('\u00a0', ' '));
        string name = parts.Groups["name"].Value,
            unit = parts.Groups["unit"].Value,
            bare = string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        if (AxisPattern().Match(name) is { Success: true } axis)
            return new ColumnName(
                Role.Coordinate,
                unit,
                char.ToLowerInvariant(axis.Groups["axis"].Value[0]),
                axis.Groups["marker"].Value.Trim('{', '}')
            );
        return new ColumnName(
            Times.Contains(bare) ? Role.Time
                : Frames.Contains(bare) ? Role.Frame
                : Labels.Contains(bare) ? Role.Label
                : Role.Other,
            unit
        );
    }

    [GeneratedRegex(
        @"^(?<name>.*?)\s*(?:[(\[]\s*(?<unit>[^)\]]*?)\s*[)\]]|[_/ ]\s*(?<unit>[mcµ]?m|m?s|px))?$",
        RegexOptions.IgnoreCase | RegexOptions.Singleline
    )]
    private static partial Regex UnitPattern();

    [GeneratedRegex(
        @"^(?:(?<axis>[xyzuv])[ _.:-]?(?<marker>[0-9]*)|(?<marker>.+)[ _./:-](?<axis>[xyz])|(?<marker>.*[0-9])(?<axis>[xyz])|(?<axis>[xyz])[ _.:-](?<marker>.+))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex AxisPattern();
}
