using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>A table with a column t, for frames or rows that have no times of their own.</summary>
internal static class TimesFile
{
    /// <summary>In seconds; null if the recording has no such table.</summary>
    public static double[]? Read(RecordingSource source)
    {
        if (source.TimesPath is null)
            return null;
        using var table = new Table(source.TimesPath);
        var (header, column) = FindColumn(table);
        double? unit = column.Unit.Length == 0 ? 1 : TableUnits.Seconds(column.Unit);
        if (unit is null)
            throw table.Refusal(header, $"\"{column.Unit}\" is not a unit of time. Use s or ms.");

        table.SkipThrough(header);
        var cells = new RowReader(table, header);
        var times = new List<double>();
        while (table.Next() is { } row)
        {
            if (row.IsComment)
                continue;
            cells.RequireWidth(row, []);
            double time = cells.Time(row, column.Index, unit.Value);
            times.Add(cells.Later(row, time, times.Count > 0 ? times[^1] : double.NegativeInfinity));
            RawTracks.RequireWithinLimits(table.Path, times.Count, 1);
        }
        return [.. times];
    }

    private static (Row Header, Column Column) FindColumn(Table table)
    {
        foreach (Row row in table.Head())
        {
            if (ColumnName.TimeAmong(ColumnName.AllOf(row)) is { } column)
                return (row, column);
        }
        throw new InputException(
            $"{table.Path} has no header row with a column t. Add one, with the times in seconds."
        );
    }
}
