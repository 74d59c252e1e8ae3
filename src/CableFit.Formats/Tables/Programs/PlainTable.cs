using System.Text.RegularExpressions;

namespace CableFit.Formats.Tables;

/// <summary>
/// Tables with one header row or none, wide or long. Tracker's exports, Kinovea's CSV, Logger Pro's and DLTdv's
/// points are such tables.
/// </summary>
internal static partial class PlainTable
{
    public const string Format = "table";

    /// <summary>It takes any file, so it is the last format to be asked.</summary>
    public static RawTracks Read(TracksFile file)
    {
        Row[] head = file.Table.Head();
        string[]? roles = ColumnName.AreRoles(file.Source.Columns) ? file.Source.Columns : null;
        int header = roles is null ? Array.FindIndex(head, row => ColumnName.AreRoles(row.Cells)) : -1;
        Layout layout =
            header < 0 ? WithoutHeader(file, head, roles) with { Ignored = [] } : WithHeader(file.Table, head, header);
        return file.Read(Dltdv.LayoutOf(layout, file.Source.Camera) ?? layout);
    }

    // Tracker puts its masses' names above the header, and a spreadsheet may put the units below it.
    private static Layout WithHeader(Table table, Row[] head, int index)
    {
        Row header = head[index];
        if (header.Cells[0] is "#" or "%")
            header = header with { Cells = header.Cells[1..] };
        Row? units = head.ElementAtOrDefault(index + 1) is { } below && AreUnits(below) ? below : null;
        Row? names =
            head.ElementAtOrDefault(index - 1) is { } above && !table.IsSpaced && AreNames(above) ? above : null;
        table.SkipThrough(units ?? header);
        return LayoutOf(table, header, names, units);
    }

    private static bool AreUnits(Row row) =>
        !row.IsComment
        && !row.IsData
        && !row.Cells.All(CellText.IsBlank)
        && !row.Cells.Any(cell => char.IsAsciiDigit(cell.FirstOrDefault()));

    // A single cell at the beginning of a row is a title.
    private static bool AreNames(Row row) => row.Cells.Count(cell => cell.Length > 0) > 1 || row[0].Length == 0;

    private static Layout WithoutHeader(TracksFile file, Row[] head, string[]? roles)
    {
        Table table = file.Table;
        int widest = head.Where(row => row.IsData).Select(row => row.Width).DefaultIfEmpty().Max();
        Row? first = Array.Find(head, row => row.IsData && 2 * row.Width > widest);
        if (first is null)
            throw new InputException(
                $"{table.Path} has no rows of numbers, and no header such as {ColumnName.Example} Check "
                    + $"that it is the tracks file."
            );
        Row? unknown = Array.Find(head, row => row.Line < first.Line && row.Width == widest && !row.IsComment);
        if (roles is null && unknown is not null)
            throw table.Refusal(
                unknown,
                $"these column names are not understood. Rename them to {ColumnName.Example} or say what each is in "
                    + $"{Keys.RecordingColumns}.",
                Keys.RecordingColumns
            );

        table.SkipThrough(first with { Line = first.Line - 1 });
        Row[] data = Array.FindAll(head, row => row.Line >= first.Line && row.IsData);
        var header = new Row(first.Line, roles ?? new HeaderGuess(table, data, widest).For(file.Markers));
        return LayoutOf(table, header, above: null, units: null);
    }

    private static Layout LayoutOf(Table table, Row header, Row? above, Row? units)
    {
        ColumnName WithUnit(ColumnName name, int column) =>
            name.Unit.Length > 0 ? name : name with { Unit = units?[column].Trim('(', ')', '[', ']', '-') ?? "" };
        ColumnName[] names = [.. ColumnName.AllOf(header).Select(WithUnit)];
        bool takesNamesAbove = above is not null && names.All(name => name.Marker.Length == 0);
        MarkerColumns[] markers = MarkerColumns.AllOf(
            table,
            header,
            names,
            takesNamesAbove ? column => above![column] : null
        );
        if (markers.Length == 0)
            throw table.Refusal(header, $"no column holds a position. The header should be like {ColumnName.Example}");

        var others = new OtherColumns(names, Array.FindAll(table.Head(), row => !row.IsComment));
        Layout layout = others.AddTo(new Layout(Format, header, markers));
        return layout with { Markers = InOrderOfNumbers(layout.Markers) };
    }

    // Names that differ only in a number go in its order, so that x10 follows x9 however the columns were sorted.
    // The first may have none.
    private static MarkerColumns[] InOrderOfNumbers(MarkerColumns[] markers)
    {
        static Match Parts(MarkerColumns marker) => NumberedPattern().Match(marker.Name);
        string stem = Parts(markers[0]).Groups["stem"].Value;
        if (!markers.Select(Parts).All(parts => parts.Success && parts.Groups["stem"].Value == stem))
            return markers;
        return
        [
            .. markers.OrderBy(marker =>
                int.Parse("0" + Parts(marker).Groups["number"].Value, CultureInfo.InvariantCulture)
            ),
        ];
    }

    [GeneratedRegex("^(?<stem>[^0-9]*?) ?(?<number>[0-9]{0,6})$")]
    private static partial Regex NumberedPattern();
}
