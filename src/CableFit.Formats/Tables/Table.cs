namespace CableFit.Formats.Tables;

/// <summary>The rows of a text table, a workbook or some arrays, streamed, with blank ones left out.</summary>
internal sealed class Table : IDisposable
{
    /// <summary>A title and a few notes, which someone may have typed above a program's own first row.</summary>
    public const int MostTitleRows = 12;

    // A very wide table has a shorter head, which bounds the work of recognising it.
    private const int MostHeadCells = 200_000;

    private readonly IEnumerator<Row> rest;
    private readonly Queue<Row> head = new();

    // Null for all but text.
    private readonly char? separator;

    public Table(string path)
    {
        Path = path;
        FileFormat format = FileFormats.Of(path);
        IEnumerable<Row>? rows = WorkbookRows.Of(path, format) ?? ArrayFiles.RowsOf(path, format);
        separator = rows is null ? TextRows.SeparatorOf(path) : null;
        rest = Filled(rows ?? TextRows.Of(path, separator!.Value));
    }

    public Table(string path, IEnumerable<Row> rows) => (Path, rest) = (path, Filled(rows));

    public string Path { get; }

    /// <summary>Whether a wrong separator or a lost one could have moved its cells.</summary>
    public bool IsText => separator is not null;

    /// <summary>Whether cells are separated by runs of spaces, so that none can be empty.</summary>
    public bool IsSpaced => separator == ' ';

    /// <summary>The next rows, without taking them.</summary>
    public Row[] Head()
    {
        while (head.Count < Row.InHead && head.Sum(row => row.Cells.Length) < MostHeadCells && rest.MoveNext())
            head.Enqueue(rest.Current);
        return [.. head];
    }

    public Row? Next()
    {
        if (head.TryDequeue(out Row? row))
            return row;
        return rest.MoveNext() ? rest.Current : null;
    }

    /// <summary>Drops the rows up to and including this one of the head.</summary>
    public void SkipThrough(Row last)
    {
        while (head.TryPeek(out Row? row) && row.Line <= last.Line)
            head.Dequeue();
    }

    /// <summary>
    /// About how many rows of numbers follow this one, from a quick look that keeps nothing; 0 for all but text.
    /// </summary>
    public long RowsAfter(Row row) => separator is null ? 0 : Math.Max(0, TextRows.CountWithDigits(Path) - row.Line);

    /// <param name="row">At fault.</param>
    /// <param name="problem">With its remedy.</param>
    /// <param name="remedies">The keys that would let the file be read as it is.</param>
    public InputException Refusal(Row row, string problem, params string[] remedies) =>
        new(Invariant($"{Path}, line {row.Line}: {problem}"), remedies);

    public void Dispose() => rest.Dispose();

    // A rule of dashes is as good as blank.
    private static IEnumerator<Row> Filled(IEnumerable<Row> rows) =>
        rows.Where(row => row.Cells.Any(cell => cell.AsSpan().ContainsAnyExcept('-', '='))).GetEnumerator();
}
