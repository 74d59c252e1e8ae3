using CableFit.Core.Views;

namespace CableFit.Formats.Tables;

/// <summary>Reads a tracks file of any known format, which it recognises by the content.</summary>
internal static class TracksReader
{
    /// <param name="source">The file, and what the user said about it.</param>
    /// <param name="markers">How many the experiment has, if it says.</param>
    public static RawTracks ReadRaw(RecordingSource source, int? markers = null)
    {
        RawTracks tracks =
            source.Supplied is { } supplied ? Supplied(supplied, source)
            : InputFiles.IsXml(source.Path) ? new TrackerProject(source).Read()
            : ReadTable(source, markers);
        if (tracks.Times.Length == 0)
            throw new InputException($"{source.Path} has a header but no rows of tracks. Export it again.");
        return tracks.Times[^1] - tracks.Times[0] <= Limits.Seconds
            ? tracks
            : throw new InputException(
                Invariant(
                    $"{source.Path} lasts {tracks.Times[^1] - tracks.Times[0]:G6} s, past the limit of {Limits.Seconds} s. If its times are not in seconds, say so in recording.units."
                )
            );
    }

    /// <summary>The column t of a recording's table of times; null if it has no such table.</summary>
    public static double[]? ReadTimes(RecordingSource source)
    {
        if (source.TimesPath is null)
            return null;
        using var table = new Table(source.TimesPath);
        Row[] head = table.Head();
        Layout? layout = head.Select(row =>
                PlainLayout.WithClock(new Layout("", row, []), Array.ConvertAll(row.Cells, ColumnName.Of))
            )
            .FirstOrDefault(found => found.Time is not null);
        if (layout is not { Time: { } column })
            throw new InputException(
                $"{table.Path} has no header row with a column t. Add one, with the times in seconds."
            );
        double unit =
            column.Unit.Length == 0
                ? 1
                : TableUnits.Seconds(column.Unit)
                    ?? throw table.Refusal(layout.Header, $"\"{column.Unit}\" is not a unit of time. Use s or ms.");
        table.SkipThrough(layout.Header);
        var cells = new RowReader(table, layout.Header);
        var times = new List<double>();
        while (table.Next() is { } row)
        {
            if (row.IsComment)
                continue;
            cells.RequireWidth(row, []);
            times.Add(
                cells.Later(
                    row,
                    cells.Time(row, column.Index, unit),
                    times.Count > 0 ? times[^1] : double.NegativeInfinity
                )
            );
            RawTracks.RequireWithinLimits(table.Path, times.Count, 1);
        }
        return [.. times];
    }

    private static RawTracks Supplied(SpatialTracks tracks, RecordingSource source)
    {
        if (source is not { Columns: [], Rate: null, TimesPath: null, TimeUnit: null })
            throw new InputException(
                $"{source.Path} were given in memory, so recording.columns, rate, times and a unit of time do not apply. Remove them."
            );
        double? unit = TableUnits.Metres(source.LengthUnit ?? "m");
        string[] names = Numbers.Generate(tracks.Markers, marker => Invariant($"{marker + 1}"));
        return new RawTracks(
            "arrays",
            names,
            tracks.Dimensions,
            tracks.Times,
            Array.ConvertAll(tracks.Values, value => (unit ?? 1) * value)
        )
        {
            Unit = unit,
            IsPixels = unit is null,
        };
    }

    private static RawTracks ReadTable(RecordingSource source, int? markers)
    {
        using var table = new Table(source.Path);
        if (KinoveaText.Read(table, source) is { } blocks)
            return blocks;
        Layout layout = ProgramLayouts.Find(table)
            ?? PlainLayout.Find(table, PlainLayout.AreRoles(source.Columns) ? source.Columns : null, markers);
        return new LayoutReader(table, layout, source, ReadTimes(source)).Read();
    }
}
