using System.Text.RegularExpressions;

namespace CableFit.Formats.Tables;

internal enum Role
{
    Other,
    Time,
    Frame,

    /// <summary>Which tracked thing a row is about. It may have one marker or several.</summary>
    Track,

    /// <summary>In a long table, which marker a row is about.</summary>
    Marker,

    /// <summary>A name or a number, which may be a marker's or only the row's own.</summary>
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
    private static readonly string[] Frames = ["frame", "frames", "quadro", "fotograma", "bild", "slice"];
    private static readonly string[] Tracks = ["track", "trajectory", "particle", "individual", "object", "counter"];
    private static readonly string[] Markers = ["marker", "point", "bodypart", "keypoint", "node", "marcador"];
    private static readonly string[] Labels = ["id", "name", "label"];

    // Words for what programs work out from the positions.
    private static readonly string[] Rates = ["v", "vel", "velocity", "speed", "acc", "accel", "acceleration"];

    /// <summary>Whether it is a speed or an acceleration, which are named by their axes too.</summary>
    public bool IsRate { get; init; }

    /// <summary>Whether its name ends in a number. By itself, T1 may as well be a temperature as a time.</summary>
    public bool IsNumbered { get; init; }

    public static ColumnName Of(string cell)
    {
        string text = cell.Length > LongestName ? "" : cell.TrimStart('#', '%', ' ').Replace('\u00a0', ' ');
        Match parts = UnitPattern().Match(text);
        var (name, unit) = (parts.Groups["name"].Value, parts.Groups["unit"].Value);
        Match coordinate = AxisPattern().Match(name);
        string marker = string.Join(' ', coordinate.Groups["marker"].Captures).Trim('{', '}');
        bool isRate =
            unit.Contains("/s", StringComparison.Ordinal)
            || Rates.Contains(marker.ToLowerInvariant())
            || WordPattern()
                .Matches(name)
                .Any(word => word.Length > 1 && Rates.Contains(word.Value.ToLowerInvariant()));
        if (!coordinate.Success)
            return new ColumnName(RoleOf(name), unit) { IsRate = isRate, IsNumbered = name is [.., >= '0' and <= '9'] };

        char axis = char.ToLowerInvariant(coordinate.Groups["axis"].Value[0]);
        return new ColumnName(Role.Coordinate, unit, axis, marker) { IsRate = isRate };
    }

    public static ColumnName[] AllOf(Row header) => Array.ConvertAll(header.Cells, Of);

    /// <summary>
    /// For a program that writes a point's name, a mark and the axis. The name may be one that elsewhere means a speed.
    /// </summary>
    public static ColumnName[] OfNamedPoints(Row header, char mark, string unit) =>
        Array.ConvertAll(header.Cells, title => title is [.. var point, var before, var axis]
            && before == mark
            && "xyzXYZ".Contains(axis)
                ? new ColumnName(Role.Coordinate, unit, char.ToLowerInvariant(axis), point)
            : Of(title) is { Role: Role.Time or Role.Frame } clock ? clock
            : new ColumnName(Role.Other, ""));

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
        int time = Array.FindIndex(names, name => name is { Role: Role.Time, IsNumbered: false });
        if (time < 0 && names.Count(name => name.Role == Role.Time) > 1)
            time = Array.FindIndex(names, name => name.Role == Role.Time);
        if (time < 0)
            time = Array.FindIndex(names, name =>
                name.Role is Role.Other or Role.Time && TableUnits.Seconds(name.Unit) is not null
            );
        return time < 0 ? null : new Column(time, names[time].Unit);
    }

    private static Role RoleOf(string name)
    {
        // MTrackJ's track ID. In small letters it is a word for time.
        if (name == "TID")
            return Role.Track;

        // Logger Pro puts the data set's name and a colon before each column's.
        string own = name[(name.LastIndexOf(':') + 1)..];
        string bare = string.Concat(own.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        if (Times.Contains(bare.TrimEnd("0123456789".ToCharArray())))
            return Role.Time;
        string[] readings = [bare, CountedPattern().Match(bare).Groups["thing"].Value];
        if (readings.Any(Frames.Contains))
            return Role.Frame;
        if (readings.Any(Tracks.Contains))
            return Role.Track;
        if (readings.Any(Markers.Contains))
            return Role.Marker;
        return Labels.Contains(bare) ? Role.Label : Role.Other;
    }

    [GeneratedRegex("^(?:video|image)?(?<thing>.+?)(?:n|no|nr|num|number|id|idx|index|name|count)?$")]
    private static partial Regex CountedPattern();

    [GeneratedRegex("[A-Za-z]+")]
    private static partial Regex WordPattern();

    [GeneratedRegex(
        @"^(?<name>.*?)\s*(?:[(\[]\s*(?<unit>[^)\]]*?)\s*[)\]]|[_/ ]\s*(?<unit>[mcµ]?m|m?s|px))?$",
        RegexOptions.IgnoreCase | RegexOptions.Singleline
    )]
    private static partial Regex UnitPattern();

    [GeneratedRegex(
        "^(?:(?<axis>[xyzuv])[ _.:-]?(?<marker>[0-9]*)|(?<marker>.+)[ _./:-](?<axis>[xyz])"
            + "|(?<marker>.*[0-9])(?<axis>[xyz])|(?<axis>[xyz])[ _.:-](?<marker>.+)"
            + "|(?<marker>.+)[ _./:-](?<axis>[xyz])[ _.]?(?<marker>[0-9]+))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex AxisPattern();
}
