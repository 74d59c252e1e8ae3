using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace CableFit.Formats.Tables;

/// <summary>The sheets of an .xlsx or .xls workbook.</summary>
internal static class ExcelSheets
{
    // A sheet is streamed, but the other parts are held whole, and so count many times towards the limit.
    private const int HeldPartWeight = 20;

    // Strict Open XML differs in its namespaces, which each part declares at its beginning.
    private static readonly (string Strict, string Usual)[] Namespaces =
    [
        ("http://purl.oclc.org/ooxml/spreadsheetml/main", "http://schemas.openxmlformats.org/spreadsheetml/2006/main"),
        (
            "http://purl.oclc.org/ooxml/officeDocument/relationships",
            "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        ),
    ];

    /// <summary>Each must be left before the next is taken.</summary>
    public static IEnumerable<IEnumerable<Row>> Of(string path, FileFormat format)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using Stream stream = format == FileFormat.ExcelArchive ? Checked(path) : XlsFile.Open(path);
        using IExcelDataReader book = ExcelReaderFactory.CreateReader(stream);
        do
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(
                book.FieldCount,
                format == FileFormat.ExcelBinary ? XlsFile.MostColumns : WorkbookRows.MostColumns
            );
            yield return Rows(book);
        } while (book.NextResult());
    }

    private static IEnumerable<Row> Rows(IExcelDataReader sheet)
    {
        // A cell that is shown as a time of day, or as mm:ss.000, comes as a date.
        DateTime? midnight = null;
        string Text(object? value) =>
            value switch
            {
                TimeSpan time => CellText.Of(time),
                DateTime date => CellText.Of(date - (midnight ??= date.Date)),
                _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
            };
        for (int line = 1; sheet.Read(); line++)
            yield return new Row(line, Numbers.Generate(sheet.FieldCount, column => Text(sheet.GetValue(column))));
    }

    private static Stream Checked(string path)
    {
        static int Weight(ZipArchiveEntry entry) =>
            entry.FullName.Contains("worksheets/", StringComparison.Ordinal) ? 1 : HeldPartWeight;
        using ZipArchive archive = Archives.Open(path);
        if (archive.Entries.Sum(entry => (double)entry.Length * Weight(entry)) > Limits.TracksBytes)
            throw Archives.TooLarge(path, Limits.TracksBytes);
        foreach (ZipArchiveEntry entry in archive.Entries)
            Archives.RequireWhole(path, entry, Limits.TracksBytes);
        return IsStrict(archive) ? WithUsualNamespaces(archive) : InputFiles.Open(path, Limits.TracksBytes);
    }

    private static bool IsStrict(ZipArchive archive)
    {
        using Stream? workbook = archive.GetEntry("xl/workbook.xml")?.Open();
        return workbook is not null && Beginning(workbook).Contains(Namespaces[0].Strict, StringComparison.Ordinal);
    }

    private static MemoryStream WithUsualNamespaces(ZipArchive strict)
    {
        var bytes = new MemoryStream();
        using (var usual = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (ZipArchiveEntry entry in strict.Entries)
            {
                using Stream from = entry.Open();
                using Stream to = usual.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
                string beginning = Namespaces.Aggregate(Beginning(from), (text, name) =>
                    text.Replace(name.Strict, name.Usual, StringComparison.Ordinal)
                );
                to.Write(Encoding.Latin1.GetBytes(beginning));
                from.CopyTo(to);
            }
        }
        bytes.Position = 0;
        return bytes;
    }

    // In Latin-1, which keeps every byte as it is.
    private static string Beginning(Stream part)
    {
        var buffer = new byte[InputFiles.BufferSize];
        return Encoding.Latin1.GetString(buffer, 0, part.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
    }
}
