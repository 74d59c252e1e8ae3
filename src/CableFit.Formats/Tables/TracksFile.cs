using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>A tracks file, as each format in turn is shown it.</summary>
/// <param name="source">The file, and what the user said about it.</param>
/// <param name="markers">How many the experiment has, if it says.</param>
internal sealed class TracksFile(RecordingSource source, int? markers) : IDisposable
{
    private FileFormat? format;
    private Table? table;

    public RecordingSource Source => source;

    public int? Markers => markers;

    public FileFormat Format => format ??= FileFormats.Of(source.Path);

    /// <summary>Its rows. A format takes none of them until it knows that the file is its own.</summary>
    public Table Table => table ??= new Table(source.Path);

    /// <summary>Reads rows that a format has made itself.</summary>
    public RawTracks Read(Layout layout, IEnumerable<Row> rows)
    {
        table = new Table(source.Path, rows);
        return Read(layout);
    }

    /// <summary>Reads the rows that are left.</summary>
    public RawTracks Read(Layout layout) => LayoutReader.Read(Table, layout, source, TimesFile.Read(source));

    /// <summary>
    /// Reads a program's export, even if someone has typed a title above it. Null if it has no such layout.
    /// </summary>
    /// <param name="layoutOf">
    /// Given the first rows, at least two. If they are its own, it leaves the table at its data.
    /// </param>
    public RawTracks? ReadBelowTitle(Func<Table, Row[], Layout?> layoutOf)
    {
        Row[] top = Table.Head();
        for (int titles = 0; titles < Math.Min(top.Length - 1, Table.MostTitleRows); titles++)
        {
            if (layoutOf(Table, top[titles..]) is { } layout)
                return Read(layout);
        }
        return null;
    }

    public void Dispose() => table?.Dispose();
}
