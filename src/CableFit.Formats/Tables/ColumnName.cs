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
    /// <summary>A header to show in messages.</summary>
    public const string Example = "t,x1,y1,x2,y2,...";

    // A longer cell is a sentence, on which the patterns would be slow.
    private const int LongestName = 200;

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
        string text = cell.Length > LongestName ? "" : cell.TrimStart('#', '%', ' ').Replace('\u00a0', ' ');
        Match parts = UnitPattern().Match(text);
        var (name, unit) = (parts.Groups["name"].Value, parts.Groups["unit"].Value);
        Match coordinate = AxisPattern().Match(name);
        if (!coordinate.Success)
            return new ColumnName(RoleOf(name), unit);

        char axis = char.ToLowerInvariant(coordinate.Groups["axis"].Value[0]);
        return new ColumnName(Role.Coordinate, unit, axis, coordinate.Groups["marker"].Value.Trim('{', '}'));
    }

    public static ColumnName[] AllOf(Row header) => Array.ConvertAll(header.Cells, Of);

    /// <summary>
    /// Whether some names say what each column is, as a header does, rather than which markers to take.
    /// </summary>
    public static bool AreRoles(string[] cells)
    {
        ColumnName[] names = Array.ConvertAll(cells, Of);
        return names.Count(name => name.Role == Role.Coordinate) >= 2 && names.Any(name => name.Axis is 'y' or 'v');
    }

    /// <summary>The column that is named as a time, or else the first whose unit is one.</summary>
    public static Column? TimeAmong(ColumnName[] names)
    {
        int time = Array.FindIndex(names, name => name.Role == Role.Time);
        if (time < 0)
            time = Array.FindIndex(names, name => name.Role == Role.Other && TableUnits.Seconds(name.Unit) is not null);
        return time < 0 ? null : new Column(time, names[time].Unit);
    }

    private static Role RoleOf(string name)
    {
        string bare = string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        if (Times.Contains(bare))
            return Role.Time;
        if (Frames.Contains(bare))
            return Role.Frame;
        return Labels.Contains(bare) ? Role.Label : Role.Other;
    }

    [GeneratedRegex(
        @"^(?<name>.*?)\s*(?:[(\[]\s*(?<unit>[^)\]]*?)\s*[)\]]|[_/ ]\s*(?<unit>[mcµ]?m|m?s|px))?$",
        RegexOptions.IgnoreCase | RegexOptions.Singleline
    )]
    private static partial Regex UnitPattern();

    [GeneratedRegex(
        "^(?:(?<axis>[xyzuv])[ _.:-]?(?<marker>[0-9]*)|(?<marker>.+)[ _./:-](?<axis>[xyz])"
            + "|(?<marker>.*[0-9])(?<axis>[xyz])|(?<axis>[xyz])[ _.:-](?<marker>.+))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex AxisPattern();
}
