using CsvHelper;

namespace CableFit.Formats.Tables;

/// <summary>The rows of a text table, in any dialect.</summary>
internal static class TextRows
{
    // The head of all but the widest tables.
    private const int SniffedLetters = 1 << 18;

    // Of equally good ones the first is taken, so those that also occur inside cells come last.
    private static readonly char[] Separators = ['\t', ';', '|', ',', ' '];

    /// <summary>
    /// The one that yields the most numbers. A decimal comma cuts a number in two, but spoils the cells either side.
    /// </summary>
    public static char SeparatorOf(string path)
    {
        string[] lines = FirstLines(path);
        bool isOneColumn =
            lines.Length > 1
            && !lines[0].Contains(',')
            && lines.Skip(1).All(line => CellText.TryNumber(line.Trim('"', ' '), out _));
        if (isOneColumn)
            return ';';

        static bool IsNumber(string cell) => CellText.TryNumber(cell.Trim(' ', '"', '\t'), out _, mayBeGrouped: false);
        int NumbersBy(char separator) => lines.Sum(line => Split(line, separator).Count(IsNumber));
        char best = Separators.MaxBy(NumbersBy);
        if (NumbersBy(best) > 1)
            return best;
        return Separators.SkipLast(1).MaxBy(separator => lines.Sum(line => line.Count(separator.Equals)));
    }

    public static IEnumerable<Row> Of(string path, char separator)
    {
        var options = new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            AllowLineBreaksInQuotes = false,
            TrackLineNumbers = true,
            MaxRecordSize = Limits.LineLength,
        };
        using var csv = CsvReader.Create(InputFiles.OpenText(path, Limits.TracksBytes), options, leaveOpen: false);
        while (Advance(csv, path))
        {
            string[] cells = Array.ConvertAll(csv.Current.ToArray(), cell =>
                cell.Trim().Trim('\ufeff', '\u200b', '\u001a')
            );
            yield return new Row((int)csv.LineNumber, separator == ' ' ? Unspaced(cells) : cells);
        }
    }

    /// <summary>How many lines have a digit in them.</summary>
    public static long CountWithDigits(string path)
    {
        using StreamReader text = InputFiles.OpenText(path, Limits.TracksBytes);
        var buffer = new char[InputFiles.BufferSize];
        long lines = 0;
        bool isCounted = false;
        ReadOnlySpan<char> left = buffer.AsSpan(0, text.Read(buffer));
        while (!left.IsEmpty)
        {
            // In turn, the first digit of a line and then its end.
            int next = isCounted ? left.IndexOfAny('\r', '\n') : left.IndexOfAnyInRange('0', '9');
            if (next >= 0)
            {
                isCounted = !isCounted;
                lines += isCounted ? 1 : 0;
            }
            left = next >= 0 && next + 1 < left.Length ? left[(next + 1)..] : buffer.AsSpan(0, text.Read(buffer));
        }
        return lines;
    }

    private static string[] FirstLines(string path)
    {
        using StreamReader text = InputFiles.OpenText(path, Limits.TracksBytes);
        var letters = new char[SniffedLetters];
        string start = new(letters, 0, text.ReadBlock(letters));
        string[] lines = start.Split(
            ['\r', '\n'],
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        );
        return [.. lines.Take(Row.InHead)];
    }

    private static bool Advance(CsvReader csv, string path)
    {
        try
        {
            return csv.Read();
        }
        catch (CsvFormatException error)
        {
            throw new InputException(
                Invariant(
                    $"{path}, line {error.LineNumber}: the line is longer than any row of tracks can be. "
                        + $"Check that this is the right file."
                )
            );
        }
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
}
