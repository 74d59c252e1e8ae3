namespace CableFit.Formats.Tables;

/// <summary>A .trc file: settings by name and value; Frame#, Time and the names; then X1 Y1 Z1 and so on.</summary>
internal static class Trc
{
    private static readonly string[] ClockColumns = ["Frame", "Time"];

    public static RawTracks? Read(TracksFile file) => file.ReadBelowTitle(LayoutOf);

    private static Layout? LayoutOf(Table table, Row[] head)
    {
        if (head is not [var kind, var keys, var values, var above, var axes, ..] || !kind.Begins("PathFileType"))
            return null;

        string unit = Filled(keys).Zip(Filled(values)).FirstOrDefault(pair => pair.First == "Units").Second ?? "";
        string[] labels = [.. Filled(above).Skip(ClockColumns.Length)];
        string NameAbove(int column) => labels.ElementAtOrDefault((column - ClockColumns.Length) / 3) ?? "";

        Row header = axes with { Cells = [.. ClockColumns, .. Filled(axes)] };
        ColumnName[] names =
        [
            .. ColumnName.AllOf(header).Select(name => name.Role == Role.Coordinate ? name with { Unit = unit } : name),
        ];
        table.SkipThrough(header);
        return new Layout("TRC", header, MarkerColumns.AllOf(table, header, names, NameAbove)).WithClock(names) with
        {
            IsMotionCapture = true,
        };
    }

    private static string[] Filled(Row row) => Array.FindAll(row.Cells, cell => cell.Length > 0);
}
