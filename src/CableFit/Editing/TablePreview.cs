using CableFit.Core.Observation;
using CableFit.Formats;
using CableFit.Formats.Tables;

namespace CableFit.Editing;

/// <summary>What is in a tracks file, for choosing its columns.</summary>
/// <param name="Rows">Its header and first numbers. None if a program's own layout says what each column is.</param>
/// <param name="Markers">Their names; none if the file does not say which columns are markers.</param>
internal sealed record TablePreview(string[][] Rows, string[] Markers)
{
    // Enough to recognise a column by.
    private const int HeaderRows = 2,
        NumberRows = 4,
        MostLetters = 24;

    // Nobody chooses more one by one.
    private const int MostColumns = 300;

    // In rows a second, for a file that has no times yet: so high that no file lasts too long.
    private const double AnyRate = 1000;

    public static TablePreview Of(RecordingSource source)
    {
        if (InputFiles.KindOf(source) != InputKind.Table)
            throw new InputException("Footage has no columns.");
        RawTracks? tracks = Read(source with { Columns = [], TimesPath = null, Rate = AnyRate });
        return new TablePreview(
            tracks is null or { Format: PlainTable.Format } ? FirstRows(source.Path) : [],
            tracks?.Names ?? []
        );
    }

    private static RawTracks? Read(RecordingSource source)
    {
        try
        {
            return TracksReader.ReadRaw(source);
        }
        catch (InputException refusal) when (refusal.Keys.Count > 0)
        {
            return null;
        }
    }

    private static string[][] FirstRows(string path)
    {
        using var table = new Table(path);
        Row[] head = Array.FindAll(table.Head(), row => !row.IsComment);
        int first = Math.Max(0, Array.FindIndex(head, row => row.IsData));
        Row[] shown = [.. head.Take(first + NumberRows).Skip(first - HeaderRows)];
        static string Short(string cell) => cell.Length > MostLetters ? cell[..MostLetters] + "…" : cell;
        return shown.Any(row => row.Width > MostColumns)
            ? []
            : Array.ConvertAll(shown, row => Array.ConvertAll(row.Cells[..row.Width], Short));
    }
}
