using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>
/// A table of corrected points, frame,marker,x,y, in which frames and markers count from 1 and an empty place is a
/// marker not seen.
/// </summary>
internal static class CorrectionsFile
{
    private static readonly string[] Columns = ["frame", "marker", "x", "y"];

    /// <summary>A recording's; none if it names no such file.</summary>
    public static Correction[] Of(RecordingSource source, int markers) =>
        source.CorrectionsPath is { } path ? Read(path, markers) : [];

    /// <param name="path">The file.</param>
    /// <param name="markers">How many the experiment has.</param>
    public static Correction[] Read(string path, int markers)
    {
        using var table = new Table(path);
        Row? header = Array.Find(table.Head(), row => !PlacesIn(row).Contains(-1));
        if (header is null)
            throw new InputException(
                $"{path} has no header row {string.Join(',', Columns)}. Add one, or remove {Keys.RecordingCorrections}."
            );
        table.SkipThrough(header);
        var (places, cells) = (PlacesIn(header), new RowReader(table, header));
        var corrections = new Dictionary<(int, int), Correction>();
        while (table.Next() is { } row)
        {
            if (row.IsComment)
                continue;
            cells.RequireWidth(row, []);
            double[] values = Array.ConvertAll(places, place => cells.Number(row, place));
            int Count(int column, int most)
            {
                if (values[column] >= 1 && values[column] <= most && double.IsInteger(values[column]))
                    return (int)values[column] - 1;
                throw table.Refusal(
                    row,
                    Invariant(
                        $"the {Columns[column]} must be a whole number from 1 to {most}. Correct the row, or remove it."
                    )
                );
            }
            var correction = new Correction(Count(0, Limits.Rows), Count(1, markers), new Point(values[2], values[3]));
            if (double.IsNaN(values[2]) != double.IsNaN(values[3]))
                throw table.Refusal(
                    row,
                    "only one of x and y is given. Give both, or leave both empty for a marker not seen."
                );
            if (!corrections.TryAdd((correction.Frame, correction.Marker), correction))
                throw table.Refusal(row, "this frame and marker are corrected twice. Keep one row.");
            RawTracks.RequireWithinLimits(path, corrections.Count, 1);
        }
        return [.. corrections.Values];
    }

    public static void Write(TextWriter writer, IEnumerable<Correction> corrections)
    {
        static double[] Cells(Correction one) => [one.Frame + 1, one.Marker + 1, one.Position.X, one.Position.Y];
        TableWriter.Write(writer, Columns, corrections.OrderBy(one => (one.Frame, one.Marker)).Select(Cells));
    }

    private static int[] PlacesIn(Row row)
    {
        int PlaceOf(string name) =>
            Array.FindIndex(row.Cells, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));
        return Array.ConvertAll(Columns, PlaceOf);
    }
}
