namespace CableFit.Formats.Tables;

/// <summary>Shows a file of arrays as a table, which is then read like any other.</summary>
internal static class ArrayFiles
{
    /// <summary>Null if the file is of another kind.</summary>
    public static IEnumerable<Row>? RowsOf(string path, FileFormat format)
    {
        ArrayTable? Read(string name, Func<ArrayTable> read) =>
            Damage.Guarded(read, () =>
                new InputException(
                    $"{path} cannot be read as {name} file. It is damaged, or stored in an unusual way: "
                        + $"copy it again, or save the tracks as CSV."
                )
            );
        ArrayTable? table = format switch
        {
            FileFormat.Hdf5 => Read("an HDF5", () => Hdf5Tables.Read(path)),
            FileFormat.Matlab => Read("a MATLAB", () => ArrayTracks.Among(MatFile.Read(path), path)),
            FileFormat.NumPy or FileFormat.NumPyArchive => Read("a NumPy", () =>
                ArrayTracks.Among(NumPyFile.Read(path, format), path)
            ),
            _ => null,
        };
        return table?.Rows(path);
    }
}

/// <summary>A column of numbers, with its name in each row of the header.</summary>
internal sealed record ArrayColumn(string[] Titles, Func<int, double> At);

/// <summary>Columns of one length.</summary>
internal sealed record ArrayTable(int Length, ArrayColumn[] Columns)
{
    // Three coordinates and a likelihood for each marker, and a few columns more.
    private const int MostColumns = 5 * Limits.Markers;

    public IEnumerable<Row> Rows(string path)
    {
        RawTracks.RequireWithinLimits(path, Length, Columns.Length > MostColumns ? Columns.Length : 0);
        int titles = Columns.Select(column => column.Titles.Length).DefaultIfEmpty().Min();
        IEnumerable<string[]> header = Enumerable
            .Range(0, titles)
            .Select(row => Array.ConvertAll(Columns, column => column.Titles[row]));
        IEnumerable<string[]> data = Enumerable
            .Range(0, Length)
            .Select(row => Array.ConvertAll(Columns, column => CellText.Of(column.At(row))));
        return header.Concat(data).Select((cells, index) => new Row(index + 1, cells));
    }
}
