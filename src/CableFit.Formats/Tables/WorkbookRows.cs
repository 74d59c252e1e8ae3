using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace CableFit.Formats.Tables;

/// <summary>The rows of the first sheet of an .xlsx workbook that has numbers in it.</summary>
internal static class WorkbookRows
{
    // A sheet is streamed, but the other parts are held whole, and so count many times towards the limit.
    private const int HeldPartWeight = 20;

    // Three coordinates and a likelihood.
    private const double CellsPerPoint = 4;

    public static IEnumerable<Row> Of(string path)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using FileStream stream = File.OpenRead(path);
        if (Guarded(path, () => UnpackedSize(stream)) > Limits.TracksBytes)
            throw new InputException(
                Invariant(
                    $"{path} unpacks to more than the limit of {Limits.TracksBytes >> 20} MB. "
                        + $"Save only the tracks, as CSV."
                )
            );

        stream.Position = 0;
        using IExcelDataReader sheet = Guarded(path, () => ExcelReaderFactory.CreateOpenXmlReader(stream));
        bool hasData = false;
        do
        {
            // The rows above the data wait until it is known that this sheet has any.
            var waiting = new List<Row>();
            for (int line = 1; (hasData || waiting.Count < Row.InHead) && Guarded(path, sheet.Read); line++)
            {
                waiting.Add(RowOf(sheet, line, path));
                hasData |= waiting[^1] is { Width: > 0, IsData: true };
                if (!hasData)
                    continue;
                foreach (Row row in waiting)
                    yield return row;
                waiting.Clear();
            }
        } while (!hasData && Guarded(path, sheet.NextResult));
    }

    private static double UnpackedSize(Stream stream)
    {
        static int Weight(ZipArchiveEntry entry) =>
            entry.FullName.Contains("worksheets/", StringComparison.Ordinal) ? 1 : HeldPartWeight;
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        return archive.Entries.Sum(entry => (double)entry.Length * Weight(entry));
    }

    private static Row RowOf(IExcelDataReader sheet, int line, string path)
    {
        if (line > Limits.Rows || (double)line * sheet.FieldCount > CellsPerPoint * Limits.Points)
            throw new InputException(
                $"{path} has more cells than the limit for tracks. Delete the sheet's unused rows and columns."
            );
        return new Row(line, Numbers.Generate(sheet.FieldCount, column => Text(sheet.GetValue(column))));
    }

    private static string Text(object? value) =>
        Convert.ToString(value is TimeSpan span ? span.TotalSeconds : value, CultureInfo.InvariantCulture)?.Trim()
        ?? "";

    // A damaged workbook fails in the zip, the XML or the reader itself, each in its own way.
    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                $"{path} cannot be read as an .xlsx workbook. Save it again, without a password, or as CSV."
            );
        }
    }
}
