namespace CableFit.Formats.Tables;

/// <summary>Reads the numbers of a table's rows, and refuses a bad one with its line.</summary>
internal sealed class RowReader(Table table, Row header)
{
    // Far beyond any real time or position, yet safe to square.
    private const double Largest = 1e12;

    private readonly Dictionary<int, char> decimalMarks = [];

    /// <summary>NaN for an empty cell.</summary>
    public double Number(Row row, int column)
    {
        string cell = row[column];
        if (!CellText.TryNumber(cell, out double value) || Math.Abs(value) > Largest)
        {
            return CellText.IsBlank(cell)
                ? double.NaN
                : throw table.Refusal(
                    row,
                    $"\"{cell[..Math.Min(cell.Length, 40)]}\" in the column {header[column]} is not a usable number. Mend it, or leave the cell empty for a marker not seen."
                );
        }

        // With both marks in one column, one of them parts thousands, and 1,234 could be either.
        if (
            cell.AsSpan().LastIndexOfAny('.', ',') is >= 0 and var at
            && !decimalMarks.TryAdd(column, cell[at])
            && decimalMarks[column] != cell[at]
        )
            throw table.Refusal(
                row,
                $"\"{cell}\" has another decimal mark than the cells above it. Use one mark throughout, and no separator for thousands."
            );
        return value;
    }

    /// <summary>A time that is there, in seconds.</summary>
    public double Time(Row row, int column, double unit) =>
        row[column].Contains(':') && CellText.TryClock(row[column], out double seconds) ? seconds
        : Number(row, column) is var value && !double.IsNaN(value) ? unit * value
        : throw table.Refusal(row, $"the column {header[column]} is empty. Give every row its time.");

    public double Later(Row row, double time, double last) =>
        time > last
            ? time
            : throw table.Refusal(
                row,
                Invariant(
                    $"the time {time:G10} s {(time == last ? "repeats the one before" : $"goes back from {last:G10} s")}. Times must rise: sort the rows, remove repeats, or save more decimals."
                )
            );

    /// <summary>Some programs drop the empty cells at the end of a row, but never half of a marker.</summary>
    public void RequireWidth(Row row, IEnumerable<MarkerColumns> markers)
    {
        int count = row.Cells.Length;
        bool isCut =
            count < header.Width
            && (
                table.IsSpaced
                || markers.Any(marker =>
                    marker.Axes.Any(column => column.Index < count && row[column.Index].Length > 0)
                    && marker.Axes.Any(column => column.Index >= count)
                )
            );
        if (isCut || row.Width > header.Cells.Length)
            throw table.Refusal(
                row,
                Invariant(
                    $"there are {count} cells, but the header has {header.Width}. Mend the row; with decimal commas, part the cells with semicolons."
                )
            );
    }
}
