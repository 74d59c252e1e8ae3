using System.Text.RegularExpressions;

namespace CableFit.Formats.Tables;

/// <summary>Tables with one header row or none, wide or long. Tracker's exports, Kinovea's CSV and DLTdv's points are such tables.</summary>
internal static partial class PlainLayout
{
    private const string Example = "t,x1,y1,x2,y2,...";

    /// <summary>Whether recording.columns says what each column is, rather than which markers to take.</summary>
    public static bool AreRoles(IEnumerable<string> columns) =>
        columns.Count(name => ColumnName.Of(name).Role == Role.Coordinate) >= 2
        && columns.Any(name => ColumnName.Of(name).Axis is 'y' or 'v');

    /// <param name="table">It is left at its first row of data.</param>
    /// <param name="roles">The user's own header, if any.</param>
    /// <param name="markers">How many markers the experiment has, if it says.</param>
    public static Layout Find(Table table, string[]? roles, int? markers)
    {
        Row[] head = table.Head();
        int found = Array.FindIndex(head, row => AreRoles(row.Cells));
        if (roles is not null || found < 0)
        {
            int widest = head.Where(row => row.IsData).Select(row => row.Width).DefaultIfEmpty().Max();
            Row first = Array.Find(head, row => row.IsData && 2 * row.Width > widest)
                ?? throw new InputException(
                    $"{table.Path} has no rows of numbers, and no header such as {Example} Check that it is the tracks file."
                );
            if (
                roles is null
                && Array.Find(head, row => row.Line < first.Line && row.Width == widest && !row.IsComment)
                    is { } unknown
            )
                throw table.Refusal(
                    unknown,
                    $"these column names are not understood. Rename them to {Example} or say what each is in recording.columns."
                );
            table.SkipThrough(first with { Line = first.Line - 1 });
            return Of(
                table,
                new Row(
                    first.Line,
                    roles
                        ?? GuessRoles(
                            table,
                            [.. head.Where(row => row.Line >= first.Line && row.IsData)],
                            widest,
                            markers
                        )
                ),
                null,
                null
            );
        }

        // Tracker puts its masses' names above the header, and a spreadsheet may put the units below it.
        Row header = head[found];
        header = header.Cells[0] is "#" or "%" ? header with { Cells = header.Cells[1..] } : header;
        Row? units =
            head.ElementAtOrDefault(found + 1) is { IsComment: false } next
            && !next.Cells.Any(cell => char.IsAsciiDigit(cell.FirstOrDefault()))
            && !next.IsData
            && !next.Cells.All(CellText.IsBlank)
                ? next
                : null;
        Row? names =
            found > 0
            && (head[found - 1].Cells.Count(cell => cell.Length > 0) > 1 || head[found - 1][0].Length == 0)
            && !table.IsSpaced
                ? head[found - 1]
                : null;
        table.SkipThrough(units ?? header);
        return Of(table, header, names, units);
    }

    /// <summary>The time and frame columns of a header, added to a layout.</summary>
    public static Layout WithClock(Layout layout, ColumnName[] names)
    {
        int time = Array.FindIndex(names, name => name.Role == Role.Time),
            frame = Array.FindIndex(names, name => name.Role == Role.Frame);
        time =
            time >= 0
                ? time
                : Array.FindIndex(names, name => name.Role == Role.Other && TableUnits.Seconds(name.Unit) is not null);
        return layout with
        {
            Time = time < 0 ? null : new Column(time, names[time].Unit),
            Frame = frame < 0 ? null : frame,
        };
    }

    private static Layout Of(Table table, Row header, Row? above, Row? units)
    {
        ColumnName[] names =
        [
            .. header.Cells.Select(
                (cell, i) =>
                    ColumnName.Of(cell) is var name && name.Unit.Length > 0
                        ? name
                        : name with
                        {
                            Unit = units?[i].Trim('(', ')', '[', ']', '-') ?? "",
                        }
            ),
        ];
        bool isUnnamed = names.All(name => name.Marker.Length == 0);
        MarkerColumns[] markers = Layout.MarkersOf(
            table,
            header,
            names,
            isUnnamed && above is not null ? column => above[column] : null
        );
        if (markers.Length == 0)
            throw table.Refusal(header, $"no column holds a position. The header should be like {Example}");

        // Names that differ only in a number go in its order, so that x10 follows x9 however the columns were sorted.
        Match[] numbered = Array.ConvertAll(markers, marker => NumberedPattern().Match(marker.Name));
        if (numbered.All(match => match.Success && match.Groups[1].Value == numbered[0].Groups[1].Value))
            markers =
            [
                .. markers
                    .Zip(numbered)
                    .OrderBy(pair => int.Parse(pair.Second.Groups[2].ValueSpan, CultureInfo.InvariantCulture))
                    .Select(pair => pair.First),
            ];

        int label = Array.FindIndex(names, name => name.Role == Role.Label);
        var layout = WithClock(
            new Layout("table", header, markers) { Label = label >= 0 && markers.Length == 1 ? label : null },
            names
        );
        return markers.All(marker => CameraPattern().IsMatch(marker.Name)) ? AsDltdv(layout) : layout;
    }

    // Pixels of one camera. Which way y points has differed between DLTdv's versions, so the cable has to show it.
    private static Layout AsDltdv(Layout layout)
    {
        string CameraOf(MarkerColumns marker) => CameraPattern().Match(marker.Name).Groups[1].Value;
        return layout with
        {
            Format = "DLTdv",
            Markers = Array.ConvertAll(layout.Markers, marker =>
                marker with
                {
                    Axes = Array.ConvertAll(marker.Axes, column => column with { Unit = "px" }),
                    IsOptional = CameraOf(marker) != CameraOf(layout.Markers[0]),
                }
            ),
        };
    }

    // With no header: an evenly rising first column is the clock, and the rest are pairs or triples.
    private static string[] GuessRoles(Table table, Row[] rows, int width, int? markers)
    {
        double At(Row row, int column) => CellText.TryNumber(row[column], out double value) ? value : double.NaN;
        double[] steps = Array.ConvertAll(rows, row => At(row, 0)).Differences();
        int[] clocks = steps.Count(step => step > 0) > 0.9 * steps.Length ? [1, 0] : [0];

        // Neighbouring markers are close, so a column is most like the one a whole marker further on.
        double Unlikeness(int clock, int stride) =>
            rows.SelectMany(row =>
                    Enumerable
                        .Range(clock, Math.Max(0, width - clock - stride))
                        .Select(column => Math.Abs(At(row, column) - At(row, column + stride)))
                )
                .Quantile(0.75);
        (int Clock, int Axes)[] readings =
        [
            .. clocks
                .SelectMany(clock => Enumerable.Range(2, 2).Select(axes => (clock, axes)))
                .Where(reading => width > reading.clock && (width - reading.clock) % reading.axes == 0),
        ];
        readings = readings.Where(reading => (width - reading.Clock) / reading.Axes == markers).ToArray()
            is [_, ..] counted
            ? counted
            : readings;
        readings = readings.Any(reading => reading.Clock == 1)
            ? [.. readings.Where(reading => reading.Clock == 1)]
            : readings;
        readings =
        [
            .. readings.Where(reading =>
                !readings.Any(other =>
                    Unlikeness(other.Clock, other.Axes) < 0.6 * Unlikeness(reading.Clock, reading.Axes)
                )
            ),
        ];
        if (readings is not [var (hasClock, dimensions)])
            throw table.Refusal(
                rows[0],
                Invariant(
                    $"there is no header, and what the {width} columns hold is not clear. Add one such as {Example} or give it in recording.columns."
                )
            );
        string[] clockName =
            hasClock == 0 ? []
            : steps.Median() == 1 ? ["frame"]
            : ["t"];
        return
        [
            .. clockName,
            .. Enumerable
                .Range(0, width - hasClock)
                .Select(i => Invariant($"{"xyz"[i % dimensions]}{i / dimensions + 1}")),
        ];
    }

    [GeneratedRegex("^([^0-9]*)([0-9]{1,6})$")]
    private static partial Regex NumberedPattern();

    [GeneratedRegex("_cam_?([0-9]+)$", RegexOptions.IgnoreCase)]
    private static partial Regex CameraPattern();
}
