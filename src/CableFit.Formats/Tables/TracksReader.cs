using CsvHelper;

namespace CableFit.Formats.Tables;

/// <summary>Reads a table of tracks, with any usual separator and with decimal points or commas.</summary>
internal sealed class TracksReader : IDisposable
{
    private const int MostLinesAboveHeader = 100;

    // Far beyond any real time or position, yet safe to square.
    private const double Largest = 1e12;

    private static readonly string[] Blanks = ["", "nan", "na", "n/a", "#n/a", "null", "none", "-"];

    private readonly string path;
    private readonly StreamReader text;
    private TableHeader header = null!;
    private int headerLine;
    private char decimalMark;
    private Func<int, double>? timeOfRow;

    private TracksReader(string path) => (this.path, text) = (path, InputFiles.OpenText(path, Limits.TracksBytes));

    public static int CountMarkers(string path)
    {
        using var reader = new TracksReader(path);
        reader.FindHeader();
        return reader.header.Markers.Length;
    }

    public static Recording Read(RecordingSource source)
    {
        using var reader = new TracksReader(source.Path);
        reader.FindHeader();
        double[]? given = ReadTimes(source);
        if ((reader.header.Time is null) != (source.Rate is not null || given is not null))
        {
            throw new InputException(reader.header.Time is null
                ? $"{reader.Place(reader.headerLine)}: the column t is missing. Add it, or give recording.rate (--rate)."
                : $"{source.Path} has times of its own, so recording.rate and recording.times do not apply. Remove them.");
        }
        reader.timeOfRow = row => given is null ? row / source.Rate!.Value : row < given.Length ? given[row] : given[^1] + row;
        Tracks tracks = reader.ReadRows();
        if (given is not null && given.Length != tracks.Rows)
            throw new InputException(Invariant($"{source.TimesPath} has {given.Length} times, but {source.Path} has {tracks.Rows} rows. Give one time for each."));
        return new Recording(source, tracks.From(source.From).Until(source.To), reader.header.IsPicture);
    }

    /// <summary>The column t of a recording's table of times; null if it has no such table.</summary>
    public static double[]? ReadTimes(RecordingSource source)
    {
        if (source.TimesPath is null)
            return null;
        using var reader = new TracksReader(source.TimesPath);
        reader.FindHeader(isOfTimes: true);
        return reader.ReadRows().Times is [_, ..] times ? times : throw new InputException($"{source.TimesPath} has no times under its header. Give one for each frame.");
    }

    public void Dispose() => text.Dispose();

    private void FindHeader(bool isOfTimes = false)
    {
        while (headerLine++ < MostLinesAboveHeader && ReadLine() is { } line)
        {
            if (InputException.Within(Place(headerLine), () => TableHeader.Read(line, isOfTimes)) is { } found)
            {
                header = found;
                return;
            }
        }
        throw isOfTimes ? new InputException($"{path} has no header row with a column t. Add one, with the times in seconds.") : TableHeader.NotFound(path);
    }

    // As ReadLine, but a file with no line ends cannot fill the memory.
    private string? ReadLine()
    {
        var line = new System.Text.StringBuilder();
        int next;
        while ((next = text.Read()) is not ('\n' or '\r' or -1))
        {
            if (line.Append((char)next).Length > Limits.LineLength)
                throw TableHeader.NotFound(path);
        }
        if (next == '\r' && text.Peek() == '\n')
            text.Read();
        return next < 0 && line.Length == 0 ? null : line.ToString();
    }

    private Tracks ReadRows()
    {
        var options = new CsvReaderOptions
        {
            Separator = header.Separator,
            HasHeader = false,
            CommentPrefix = '#',
            AllowLineBreaksInQuotes = false,
            TrackLineNumbers = true,
            MaxRecordSize = Limits.LineLength,
        };
        using var csv = CsvReader.Create(text, options, leaveOpen: true);
        var times = new List<double>();
        var points = new List<Point>();
        try
        {
            while (csv.Read())
            {
                string[] cells = header.Separator == ' ' ? [.. csv.Current.ToArray().Where(cell => cell.Length > 0)] : csv.Current.ToArray();
                if (!cells.All(string.IsNullOrWhiteSpace))
                    ReadRow(cells, headerLine + (int)csv.LineNumber, times, points);
            }
        }
        catch (CsvFormatException error)
        {
            throw new InputException($"{Place(headerLine + (int)error.LineNumber)}: the line is longer than any row of tracks can be. Check that this is the right file.");
        }
        return new Tracks([.. times], header.Markers.Length, [.. points]);
    }

    private void ReadRow(string[] cells, int line, List<double> times, List<Point> points)
    {
        // Some programs drop the empty cells at the end of a row, but those go in pairs.
        int missing = Array.FindLastIndex(header.Names, name => name.Length > 0) + 1 - cells.Length;
        if ((missing > 0 && (missing % 2 == 1 || header.Separator == ' ')) || cells.Skip(header.Names.Length).Any(cell => !string.IsNullOrWhiteSpace(cell)))
        {
            throw new InputException(Invariant(
                $"{Place(line)}: there are {cells.Length} cells, but the header has {header.Names.Length}. Mend the row; with decimal commas, part the cells with semicolons."));
        }
        double time = header.Time is { } column ? Number(cells, column, line) : timeOfRow!(times.Count);
        if (double.IsNaN(time))
            throw new InputException($"{Place(line)}: the time is missing. Give every row its time in seconds.");
        if (times.Count > 0 && time <= times[^1])
            throw new InputException(Invariant($"{Place(line)}: the time {time:G10} does not come after {times[^1]:G10}. Times must rise: sort the rows, remove repeats, or save more decimals."));
        if (times.Count == Limits.Rows || points.Count + header.Markers.Length > Limits.Points)
            throw new InputException(Invariant($"{Place(line)}: the table is past the limits of {Limits.Rows} rows and {Limits.Points} points. Cut it down."));
        times.Add(time);
        foreach (var (x, y) in header.Markers)
        {
            var point = new Point(Number(cells, x, line), Number(cells, y, line));
            points.Add(double.IsNaN(point.Y) || double.IsNaN(point.X) ? Point.Unseen : point);
        }
    }

    private double Number(string[] cells, Column column, int line)
    {
        string cell = column.Index < cells.Length ? cells[column.Index].Trim() : "";
        if (!Units.TryNumber(cell, out double value) || !(Math.Abs(value) < Largest))
        {
            return double.IsNaN(value) || Blanks.Contains(cell, StringComparer.OrdinalIgnoreCase) ? double.NaN : throw new InputException(
                $"{Place(line)}: \"{cell[..Math.Min(cell.Length, 40)]}\" in the column {header.Names[column.Index]} is not a usable number. Mend it, or leave the cell empty for a marker not seen.");
        }

        // With both marks in one file, one of them parts thousands, and 1,234 could be either.
        if (cell.AsSpan().IndexOfAny('.', ',') is >= 0 and var at && cell[at] != (decimalMark = decimalMark == default ? cell[at] : decimalMark))
            throw new InputException($"{Place(line)}: \"{cell}\" has another decimal mark than the cells before it. Use one mark throughout, and no separator for thousands.");
        return value * column.Factor;
    }

    private string Place(int line) => Invariant($"{path}, line {line}");
}
