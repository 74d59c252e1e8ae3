using System.IO.Compression;
using System.Text;
using CsvHelper;
using ExcelDataReader;

namespace CableFit.Formats.Tables;

/// <summary>A row's cells, trimmed, and its line in the file.</summary>
internal sealed record Row(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>Without the empty cells at its end, which spreadsheets add and drop at will.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>A spreadsheet's error, such as #VALUE!, is not one.</summary>
    public bool IsComment =>
        (Cells[0].StartsWith('#') && !CellText.IsBlank(Cells[0]))
        || Cells[0].StartsWith("```", StringComparison.Ordinal);

    /// <summary>Whether it holds numbers rather than names.</summary>
    public bool IsData =>
        !IsComment
        && Cells.Count(cell => CellText.TryNumber(cell, out _)) is var numbers
        && numbers > 0
        && numbers >= Cells.Count(cell => !CellText.IsBlank(cell)) - numbers;

    public bool Begins(string word) => Cells[0].StartsWith(word, StringComparison.OrdinalIgnoreCase);
}

/// <summary>The rows of a text table or a workbook, streamed, with blank ones and rules of dashes left out. All the work on dialects is done here.</summary>
internal sealed class Table : IDisposable
{
    public const int MostTitleRows = 12;

    private const int HeadRows = 120,
        SniffedLetters = 1 << 18;

    private static readonly char[] Separators = ['\t', ';', '|', ',', ' '];

    private readonly IEnumerator<Row> rest;
    private readonly Queue<Row> head = new();

    public Table(string path)
    {
        Path = path;
        rest = (InputFiles.IsWorkbook(path) ? WorkbookRows() : TextRows())
            .Where(row => row.Cells.Any(cell => cell.AsSpan().ContainsAnyExcept('-', '=')))
            .GetEnumerator();
    }

    public string Path { get; }

    /// <summary>Whether cells are parted by runs of spaces, so that none can be empty.</summary>
    public bool IsSpaced { get; private set; }

    /// <summary>The next rows, without taking them.</summary>
    public Row[] Head()
    {
        while (head.Count < HeadRows && head.Sum(row => row.Cells.Length) < 200_000 && rest.MoveNext())
            head.Enqueue(rest.Current);
        return [.. head];
    }

    public Row? Next() =>
        head.TryDequeue(out Row? row) ? row
        : rest.MoveNext() ? rest.Current
        : null;

    /// <summary>Drops the rows up to and including this one of the head.</summary>
    public void SkipThrough(Row last)
    {
        while (head.TryPeek(out Row? row) && row.Line <= last.Line)
            head.Dequeue();
    }

    /// <summary>About how many rows of numbers follow this one, from a quick look that keeps nothing; 0 for a workbook.</summary>
    public long RowsAfter(Row row)
    {
        if (InputFiles.IsWorkbook(Path))
            return 0;
        using StreamReader text = InputFiles.OpenText(Path, Limits.TracksBytes);
        var buffer = new char[1 << 16];
        long lines = 0;
        bool hasDigit = false;
        for (int read; (read = text.Read(buffer)) > 0; )
        {
            ReadOnlySpan<char> left = buffer.AsSpan(0, read);
            for (
                int at;
                (at = hasDigit ? left.IndexOfAny('\r', '\n') : left.IndexOfAnyInRange('0', '9')) >= 0;
                left = left[(at + 1)..]
            )
                lines += (hasDigit = !hasDigit) ? 1 : 0;
        }
        return Math.Max(0, lines - row.Line);
    }

    public InputException Refusal(Row row, string problem) => new(Invariant($"{Path}, line {row.Line}: {problem}"));

    public void Dispose() => rest.Dispose();

    // The separator that yields the most numbers. A decimal comma cuts a number in two, but spoils the cells either side.
    private static char Separator(string[] lines)
    {
        bool isOneColumn =
            lines.Length > 1
            && !lines[0].Contains(',')
            && lines.Skip(1).All(line => CellText.TryNumber(line.Trim('"', ' '), out _));
        int NumbersBy(char separator) =>
            lines.Sum(line =>
                Split(line, separator)
                    .Count(cell => CellText.TryNumber(cell.Trim(' ', '"', '\t'), out _, mayBeGrouped: false))
            );
        char best = Separators.MaxBy(NumbersBy);
        return isOneColumn ? ';'
            : NumbersBy(best) > 1 ? best
            : Separators.SkipLast(1).MaxBy(separator => lines.Sum(line => line.Count(separator.Equals)));
    }

    private static IEnumerable<string> Split(string line, char separator)
    {
        bool isQuoted = false;
        for (int i = 0, start = 0; i <= line.Length; i++)
        {
            isQuoted ^= i < line.Length && line[i] == '"';
            if (i == line.Length || (line[i] == separator && !isQuoted))
            {
                yield return line[start..i];
                start = i + 1;
            }
        }
    }

    // "x1 (cm)" is one name.
    private static string[] Unspaced(string[] cells)
    {
        var joined = new List<string>();
        foreach (string cell in cells.Where(cell => cell.Length > 0))
        {
            if (cell[0] is '(' or '[' && joined.Count > 0 && char.IsLetter(cell.ElementAtOrDefault(1)))
                joined[^1] += " " + cell;
            else
                joined.Add(cell);
        }
        return [.. joined];
    }

    private IEnumerable<Row> TextRows()
    {
        char separator;
        using (StreamReader start = InputFiles.OpenText(Path, Limits.TracksBytes))
        {
            var letters = new char[SniffedLetters];
            separator = Separator([
                .. new string(letters, 0, start.ReadBlock(letters))
                    .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                    .Take(HeadRows),
            ]);
        }
        IsSpaced = separator == ' ';
        var options = new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            AllowLineBreaksInQuotes = false,
            TrackLineNumbers = true,
            MaxRecordSize = Limits.LineLength,
        };
        using var csv = CsvReader.Create(InputFiles.OpenText(Path, Limits.TracksBytes), options, leaveOpen: false);
        while (Guarded(csv.Read))
        {
            string[] cells = Array.ConvertAll(csv.Current.ToArray(), cell =>
                cell.Trim().Trim('\ufeff', '\u200b', '\u001a')
            );
            yield return new Row((int)csv.LineNumber, IsSpaced ? Unspaced(cells) : cells);
        }
    }

    // The first sheet that has numbers in it.
    private IEnumerable<Row> WorkbookRows()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using FileStream stream = File.OpenRead(Path);
        using (ZipArchive archive = Guarded(() => new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true)))
        {
            // Text is held whole, while a sheet is streamed.
            if (
                Guarded(() =>
                    archive.Entries.Sum(entry =>
                        (double)entry.Length
                        * (entry.FullName.Contains("worksheets/", StringComparison.Ordinal) ? 1 : 20)
                    )
                ) > Limits.TracksBytes
            )
                throw new InputException(
                    Invariant(
                        $"{Path} unpacks to more than the limit of {Limits.TracksBytes >> 20} MB. Save only the tracks, as CSV."
                    )
                );
        }
        stream.Position = 0;
        using IExcelDataReader sheet = Guarded(() => ExcelReaderFactory.CreateOpenXmlReader(stream));
        do
        {
            var waiting = new List<Row>();
            bool hasData = false;
            for (int line = 1; (hasData || waiting.Count < HeadRows) && Guarded(sheet.Read); line++)
            {
                if (line > Limits.Rows || (double)line * sheet.FieldCount > 4.0 * Limits.Points)
                    throw new InputException(
                        $"{Path} has more cells than the limit for tracks. Delete the sheet's unused rows and columns."
                    );
                waiting.Add(new Row(line, Numbers.Generate(sheet.FieldCount, column => Text(sheet.GetValue(column)))));
                if (!(hasData |= waiting[^1].Width > 0 && waiting[^1].IsData))
                    continue;
                foreach (Row row in waiting)
                    yield return row;
                waiting.Clear();
            }
            if (hasData)
                yield break;
        } while (Guarded(sheet.NextResult));

        static string Text(object? value) =>
            (
                value is TimeSpan span
                    ? span.TotalSeconds.ToString(CultureInfo.InvariantCulture)
                    : Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""
            ).Trim();
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (CsvFormatException error)
        {
            throw new InputException(
                Invariant(
                    $"{Path}, line {error.LineNumber}: the line is longer than any row of tracks can be. Check that this is the right file."
                )
            );
        }
        catch (Exception error)
            when (error is not (InputException or OutOfMemoryException) && InputFiles.IsWorkbook(Path))
        {
            // A damaged workbook fails in the zip, the XML or the reader itself, each in its own way.
            throw new InputException(
                $"{Path} cannot be read as an .xlsx workbook. Save it again, without a password, or as CSV."
            );
        }
    }
}
