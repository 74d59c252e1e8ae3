using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>Reads the rows of any table whose layout is known.</summary>
internal sealed class LayoutReader(
    Table table,
    Layout layout,
    RecordingSource source,
    MarkerColumns[] markers,
    LayoutUnits units
)
{
    // The count of rows takes every line of the header for one with digits, and may be short by that many.
    private const int MostHeaderLines = 100;

    private readonly RowReader cells = new(table, layout.Header);

    private int Dimensions => markers[0].Axes.Length;

    /// <param name="table">At its first row of data.</param>
    /// <param name="layout">Of its rows.</param>
    /// <param name="source">What the user said about it.</param>
    /// <param name="givenTimes">For a table that has none of its own.</param>
    public static RawTracks Read(Table table, Layout layout, RecordingSource source, double[]? givenTimes)
    {
        MarkerColumns[] markers = Chosen(layout, source);
        if (markers.Length == 0)
            throw table.Refusal(layout.Header, "no column holds a position. Export the markers' positions.");
        var units = LayoutUnits.Of(table, layout, markers, source);
        bool hasOwnTimes = layout.Time is not null || layout.Rate is not null;
        if (!hasOwnTimes && source.Rate is null && givenTimes is null)
        {
            string lack = layout.Frame is null ? "there is no column t" : "there are frame numbers but no times";
            throw table.Refusal(
                layout.Header,
                $"{lack}. Give the frames per second as {Keys.RecordingRate} (--rate).",
                Keys.RecordingRate
            );
        }

        var reader = new LayoutReader(table, layout, source, markers, units);
        bool isWide = layout.Labels.Length == 0 && markers[0].Time is null;
        RawTracks tracks = isWide ? reader.ReadWide() : reader.ReadSeries();
        ZerosForGaps.Blank(tracks, layout.IsMotionCapture);
        double[] times = hasOwnTimes ? tracks.Times : givenTimes ?? tracks.Times;
        if (times.Length != tracks.Times.Length)
            throw new InputException(
                Invariant(
                    $"{source.TimesPath} has {times.Length} times, but {source.Path} has {tracks.Times.Length} rows. "
                        + $"Give one time for each."
                )
            );
        return tracks with
        {
            Times = times,
            Unit = units.Unit,
            IsPixels = units.IsPixels,
            Up = layout.Up,
            Cameras = layout.Cameras,
            Findings = [.. reader.Findings(hasOwnTimes)],
        };
    }

    // Markers that are gathered as series are chosen afterwards, when the rows have named them all.
    private static MarkerColumns[] Chosen(Layout layout, RecordingSource source)
    {
        if (layout.Labels.Length > 0 || layout.Markers is [{ Time: not null }, ..])
            return layout.Markers;
        string[] names = Array.ConvertAll(layout.Markers, marker => marker.Name);
        int[] chosen = RawTracks.Choose(source, names, i => !layout.Markers[i].IsOptional);
        return Array.ConvertAll(chosen, i => layout.Markers[i]);
    }

    private IEnumerable<Finding> Findings(bool hasOwnTimes)
    {
        string name = Path.GetFileName(source.Path);
        if (hasOwnTimes && (source.Rate is not null || source.TimesPath is not null))
            yield return new RateIgnored(name);
        if (markers.Length < layout.Markers.Length && source.Columns.Length == 0)
            yield return new MarkersLeftOut(name, layout.Markers.Length - markers.Length);
        if (layout.Ignored.Length > 0)
            yield return new ColumnsIgnored(name, layout.Ignored);
    }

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

    private double TimeOf(Row row, int number)
    {
        if (layout.Time is { } time)
            return cells.Time(row, time.Index, units.Seconds);
        double frame = layout.Frame is { } column ? cells.Time(row, column, 1) - layout.FirstFrame : number;
        return frame / (layout.Rate ?? source.Rate ?? 1);
    }

    private void ReadPosition(Row row, int marker, Span<double> position)
    {
        bool isSeen =
            markers[marker].Likelihood is not { } likelihood || cells.Number(row, likelihood) >= source.LeastLikelihood;
        for (int axis = 0; axis < position.Length; axis++)
        {
            position[axis] = units.Factors[marker][axis] * cells.Number(row, markers[marker].Axes[axis].Index);
            isSeen &= !double.IsNaN(position[axis]);
        }
        if (!isSeen)
            position.Fill(double.NaN);
    }

    private RawTracks ReadWide()
    {
        // Counting first refuses a huge table before it fills the memory, and spares the lists their doubling.
        long expected = layout.HasSections ? 0 : table.RowsAfter(layout.Header);
        RawTracks.RequireWithinLimits(source.Path, expected - 1, markers.Length);
        int room = (int)expected + Math.Min(layout.Header.Line, MostHeaderLines);
        var times = new List<double>(room);
        var values = new List<double>(room * markers.Length * Dimensions);
        var position = new double[Dimensions];
        foreach (Row row in Rows())
        {
            double last = times.Count > 0 ? times[^1] : double.NegativeInfinity;
            times.Add(cells.Later(row, TimeOf(row, times.Count), last));
            RawTracks.RequireWithinLimits(source.Path, times.Count, markers.Length);
            for (int marker = 0; marker < markers.Length; marker++)
            {
                ReadPosition(row, marker, position);
                values.AddRange(position);
            }
        }
        string[] names = Array.ConvertAll(markers, marker => marker.Name);
        return new RawTracks(layout.Format, names, Dimensions, [.. times], [.. values]);
    }

    private RawTracks ReadSeries()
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
            string[] labels = Array.ConvertAll(layout.Labels, column => row[column]);
            if (layout.HasLooseSpots && labels.All(CellText.IsBlank))
                continue;
            for (int marker = 0; marker < markers.Length; marker++)
            {
                ReadPosition(row, marker, position);
                Column? own = markers[marker].Time is { } time && !CellText.IsBlank(row[time.Index]) ? time : null;
                if (markers[marker].Time is not null && own is null && double.IsNaN(position[0]))
                    continue;
                string name = string.Join(
                    Series.Joiner,
                    markers.Length > 1 ? [.. labels, markers[marker].Name] : labels
                );
                double when = own is { } column ? cells.Time(row, column.Index, units.Seconds) : TimeOf(row, 0);

                // Numbered frames can be sorted safely. Times that go back may be those of a second trial.
                series.Add(name, layout.Frame is null ? cells.Later(row, when, series.LastTime(name)) : when, position);
            }
        }
        series.DropSharedLabels();
        return series.ToTracks(
            layout.Format == PlainTable.Format && layout.Labels.Length > 0 ? "long table" : layout.Format
        );
    }
}
