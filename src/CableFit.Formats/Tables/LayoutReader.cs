namespace CableFit.Formats.Tables;

/// <summary>Reads the rows of any table whose layout is known.</summary>
internal sealed class LayoutReader
{
    private readonly Table table;
    private readonly Layout layout;
    private readonly RecordingSource source;
    private readonly RowReader cells;
    private readonly MarkerColumns[] markers;
    private readonly double[][] factors;
    private readonly double[]? givenTimes;
    private readonly double timeUnit;

    public LayoutReader(Table table, Layout layout, RecordingSource source, double[]? givenTimes)
    {
        (this.table, this.layout, this.source, cells) = (table, layout, source, new RowReader(table, layout.Header));
        string[] names = Array.ConvertAll(layout.Markers, marker => marker.Name);
        markers = layout.Label is null
            ? Array.ConvertAll(RawTracks.Choose(source, names, i => !layout.Markers[i].IsOptional), i =>
                layout.Markers[i]
            )
            : layout.Markers;
        if (markers.Length == 0)
            throw table.Refusal(layout.Header, "no column holds a position. Export the markers' positions.");

        // A unit stated for one coordinate only is meant for all.
        string usual = markers
            .SelectMany(marker => marker.Axes)
            .Select(column => column.Unit)
            .FirstOrDefault(unit => unit.Length > 0)
            ?? "";
        IsPixels = TableUnits.IsPixels(source.LengthUnit ?? usual);
        factors = Array.ConvertAll(markers, marker =>
            Array.ConvertAll(marker.Axes, column =>
                Factor(column, source.LengthUnit ?? (column.Unit.Length > 0 ? column.Unit : usual))
            )
        );
        Unit = IsPixels || (source.LengthUnit ?? usual).Length == 0 ? null : factors[0][0];
        timeUnit = TableUnits.Seconds(source.TimeUnit ?? "")
            ?? (
                layout.Time is not { Unit.Length: > 0 } time
                    ? 1
                    : TableUnits.Seconds(time.Unit) ?? throw UnknownUnit(time)
            );
        this.givenTimes = HasOwnTimes ? null : givenTimes;
        if (!HasOwnTimes && source.Rate is null && givenTimes is null)
            throw table.Refusal(
                layout.Header,
                $"there {(layout.Frame is null ? "is no column t" : "are frame numbers but no times")}. Give the frames a second as recording.rate (--rate)."
            );
    }

    private bool IsPixels { get; }

    private double? Unit { get; }

    private bool HasOwnTimes => layout.Time is not null || layout.Rate is not null;

    private int Dimensions => markers[0].Axes.Length;

    public RawTracks Read()
    {
        RawTracks tracks = layout.Label is { } label ? ReadLong(label) : ReadWide();
        if (givenTimes is not null && givenTimes.Length != tracks.Times.Length)
            throw new InputException(
                Invariant(
                    $"{source.TimesPath} has {givenTimes.Length} times, but {source.Path} has {tracks.Times.Length} rows. Give one time for each."
                )
            );
        string name = Path.GetFileName(source.Path);
        int unread = layout.Markers.Length - markers.Length;
        Warning[] ignored =
            HasOwnTimes && (source.Rate is not null || source.TimesPath is not null)
                ?
                [
                    new(
                        "rate-ignored",
                        $"{name} has times of its own, which were used.",
                        "Remove recording.rate or recording.times."
                    ),
                ]
                : [];
        Warning[] leftOut =
            unread > 0 && source.Columns.Length == 0
                ?
                [
                    new(
                        "markers-left-out",
                        Invariant(
                            $"{unread} points of {name} belong to another camera or are of another kind, and were left out."
                        ),
                        "Name the ones you want in recording.columns."
                    ),
                ]
                : [];
        return tracks with
        {
            Times = givenTimes ?? tracks.Times,
            Unit = Unit,
            IsPixels = IsPixels,
            Up = layout.Up,
            Warnings = [.. ignored, .. leftOut],
        };
    }

    private double Factor(Column column, string unit) =>
        unit.Length == 0 || (IsPixels && TableUnits.IsPixels(unit))
            ? 1
            : (IsPixels ? null : TableUnits.Metres(unit)) ?? throw UnknownUnit(column);

    private InputException UnknownUnit(Column column) =>
        table.Refusal(
            layout.Header,
            $"the unit of the column {layout.Header[column.Index]} is not known, or is not like the others'. Say what it is in recording.units, such as \"mm\", \"px\" or \"ms\"."
        );

    private IEnumerable<Row> Rows()
    {
        while (table.Next() is { } row && !(layout.HasSections && row.Width == 1 && !row.IsData))
        {
            if (row.IsComment)
                continue;
            cells.RequireWidth(row, markers);
            yield return row;
        }
    }

    private double TimeOf(Row row, int number) =>
        layout.Time is { } time
            ? cells.Time(row, time.Index, timeUnit)
            : (layout.Frame is { } frame ? cells.Time(row, frame, 1) - layout.FirstFrame : number)
                / (layout.Rate ?? source.Rate ?? 1);

    private void ReadPosition(Row row, int marker, Span<double> position)
    {
        bool isSeen =
            markers[marker].Likelihood is not { } likelihood || cells.Number(row, likelihood) >= source.LeastLikelihood;
        for (int axis = 0; axis < position.Length; axis++)
            isSeen &= !double.IsNaN(
                position[axis] = factors[marker][axis] * cells.Number(row, markers[marker].Axes[axis].Index)
            );
        if (!isSeen)
            position.Fill(double.NaN);
    }

    private RawTracks ReadWide()
    {
        // Counting first refuses a huge table before it fills the memory, and spares the lists their doubling.
        long expected = layout.HasSections ? 0 : table.RowsAfter(layout.Header);
        RawTracks.RequireWithinLimits(source.Path, expected - 1, markers.Length);
        int room = (int)expected + Math.Min(layout.Header.Line, 100);
        List<double> times = new(room),
            values = new(room * markers.Length * Dimensions);
        var position = new double[Dimensions];
        foreach (Row row in Rows())
        {
            times.Add(
                cells.Later(row, TimeOf(row, times.Count), times.Count > 0 ? times[^1] : double.NegativeInfinity)
            );
            RawTracks.RequireWithinLimits(source.Path, times.Count, markers.Length);
            for (int marker = 0; marker < markers.Length; marker++)
            {
                ReadPosition(row, marker, position);
                values.AddRange(position);
            }
        }
        return new RawTracks(
            layout.Format,
            Array.ConvertAll(markers, marker => marker.Name),
            Dimensions,
            [.. times],
            [.. values]
        );
    }

    private RawTracks ReadLong(int label)
    {
        if (layout.Time is null && layout.Frame is null)
            throw table.Refusal(
                layout.Header,
                "a table with a row for each marker needs a column t or frame. Add one."
            );
        var series = new Series(source, Dimensions);
        var position = new double[Dimensions];
        foreach (Row row in Rows())
        {
            ReadPosition(row, 0, position);
            series.Add(row[label], cells.Later(row, TimeOf(row, 0), series.LastTime(row[label])), position);
        }
        return series.ToTracks("long table");
    }
}
