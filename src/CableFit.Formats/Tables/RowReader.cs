namespace CableFit.Formats.Tables;

/// <summary>Reads the numbers of a table's rows, and refuses a bad one with its line.</summary>
internal sealed class RowReader(Table table, Row header)
{
    private readonly Dictionary<int, char> decimalMarks = [];

    /// <summary>NaN for an empty cell.</summary>
    public double Number(Row row, int column)
    {
        string cell = row[column];
        if (!CellText.TryNumber(cell, out double value) || Math.Abs(value) > RawTracks.Largest)
        {
            if (CellText.IsBlank(cell))
                return double.NaN;
            throw table.Refusal(
                row,
                $"\"{Excerpt.Of(cell)}\" in the column {header[column]} is not a usable number. "
                    + $"Correct it, or leave the cell empty for a marker not seen."
            );
        }

        // With both marks in one column, one of them separates thousands, and 1,234 could be either.
        int mark = cell.AsSpan().LastIndexOfAny('.', ',');
        if (mark >= 0 && !decimalMarks.TryAdd(column, cell[mark]) && decimalMarks[column] != cell[mark])
            throw table.Refusal(
                row,
                $"\"{cell}\" has another decimal mark than the cells above it. "
                    + $"Use one mark throughout, and no separator for thousands."
            );
        return value;
    }

    /// <summary>A time that is there, in seconds.</summary>
    public double Time(Row row, int column, double unit)
    {
        if (row[column].Contains(':') && CellText.TryClock(row[column], out double seconds))
            return seconds;
        double value = Number(row, column);
        if (double.IsNaN(value))
            throw table.Refusal(row, $"the column {header[column]} is empty. Give every row its time.");
        return unit * value;
    }

    public double Later(Row row, double time, double last)
    {
        if (time > last)
            return time;
        string fault = time == last ? "repeats the one before" : Invariant($"goes back from {last:G10} s");
        throw table.Refusal(
            row,
            Invariant(
                $"the time {time:G10} s {fault}. Times must rise: sort the rows, remove repeats, or save more decimals."
            )
        );
    }

    /// <summary>Some programs drop the empty cells at the end of a row, but never half of a marker.</summary>
    public void RequireWidth(Row row, IEnumerable<MarkerColumns> markers)
    {
        int count = row.Cells.Length;
        bool isCut =
            table.IsText && count < header.Width && (table.IsSpaced || markers.Any(marker => IsHalf(marker, row)));
        if (isCut || (table.IsText && row.Width > header.Cells.Length))
            throw table.Refusal(
                row,
                Invariant(
                    $"there are {count} cells, but the header has {header.Width}. Correct the row; "
                        + $"with decimal commas, separate the cells with semicolons."
                )
            );
    }

    private static bool IsHalf(MarkerColumns marker, Row row) =>
        marker.Axes.Any(column => row[column.Index].Length > 0)
        && marker.Axes.Any(column => column.Index >= row.Cells.Length);
}
