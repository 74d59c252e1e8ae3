using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>
/// Qualisys Track Manager's text: a setting in each row, the markers' names, and then millimetres. The row of column
/// names, the frames and times, and each marker's type are there only if the user ticked them.
/// </summary>
internal static class Qualisys
{
    // Of a frame's time. The times are written with five decimals.
    private const double TimeRounding = 0.1;

    public static RawTracks? Read(TracksFile file) => file.ReadBelowTitle(LayoutOf);

    private static Layout? LayoutOf(Table table, Row[] head)
    {
        if (!head[0].Begins("NO_OF_FRAMES") && !head[0].Begins("NO_OF_SAMPLES") && !head[0].Begins("FILE_VERSION"))
            return null;
        Row? Setting(string name) => Array.Find(head, row => row.Begins(name));
        if (Setting("MARKER_NAMES") is not { Width: > 1 } labels || Setting("DATA_INCLUDED")?[1] is not ("3D" or null))
            throw table.Refusal(
                head[0],
                "this is a Qualisys export with no markers in 3D. Export it again with the data type 3D."
            );
        if (!CellText.TryNumber(Setting("FREQUENCY")?[1] ?? "", out double rate) || !(rate > 0))
            throw table.Refusal(head[0], "this Qualisys export has no usable FREQUENCY. Export it again.");

        table.SkipThrough(labels);
        Row? titles = null;
        while (table.Head() is [var next, ..] && IsAboveData(next))
        {
            titles = ColumnName.AreRoles(next.Cells) ? next : titles;
            table.Next();
        }
        Row header = titles ?? HeaderFor(labels, table.Head(), rate);
        ColumnName[] names = ColumnName.OfNamedPoints(header, ' ', "mm");
        return new Layout("Qualisys", header, MarkerColumns.AllOf(table, header, names, null)).WithClock(names) with
        {
            Rate = rate,
            FirstFrame = 1,
            Up = new Direction(2, 1),
            IsMotionCapture = true,
        };
    }

    private static bool IsAboveData(Row row) =>
        ColumnName.AreRoles(row.Cells) || row.Begins("TRAJECTORY_") || row.Begins("EVENT");

    private static Row HeaderFor(Row labels, Row[] data, double rate)
    {
        string[] clock = ClockOf(data, rate);
        static bool IsWord(string cell) => cell.Length > 0 && char.IsLetter(cell[0]) && !CellText.IsBlank(cell);
        string[] parts = data.Any(row => IsWord(row[clock.Length + 3])) ? ["X", "Y", "Z", "Type"] : ["X", "Y", "Z"];

        // Two markers may have one name.
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        string[] names =
        [
            .. labels.Cells[1..labels.Width].Take(Limits.Markers + 1).Select(name => Paths.FreeName(name, taken.Add)),
        ];
        return labels with { Cells = [.. clock, .. names.SelectMany(name => parts.Select(part => $"{name} {part}"))] };
    }

    private static string[] ClockOf(Row[] data, double rate)
    {
        bool IsFrameAndTime(Row row, Row next) =>
            CellText.TryNumber(row[0], out double frame)
            && CellText.TryNumber(next[0], out double nextFrame)
            && CellText.TryNumber(row[1], out double time)
            && CellText.TryNumber(next[1], out double nextTime)
            && nextFrame - frame == 1
            && Math.Abs(rate * (nextTime - time) - 1) < TimeRounding;
        return data is [var first, var second, ..] && IsFrameAndTime(first, second) ? ["Frame", "Time"] : [];
    }
}
