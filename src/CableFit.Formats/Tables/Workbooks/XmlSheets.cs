using System.IO.Compression;
using System.Text;
using System.Xml;

namespace CableFit.Formats.Tables;

/// <summary>
/// The sheets of an OpenDocument spreadsheet or of Excel's "XML Spreadsheet 2003". Both are rows of cells in plain XML,
/// and the libraries that stream workbooks read neither.
/// </summary>
internal static class XmlSheets
{
    private static readonly Dialect OpenDocument = new("table", "table-row", ["table-cell", "covered-table-cell"], "p");
    private static readonly Dialect Excel = new("Worksheet", "Row", ["Cell"], "Data");

    public static IEnumerable<IEnumerable<Row>> OfOpenDocument(string path)
    {
        using ZipArchive archive = Archives.Open(path);
        var text = new StreamReader(Archives.OpenEntry(path, archive.GetEntry("content.xml")!, Limits.TracksBytes));
        foreach (IEnumerable<Row> sheet in Sheets(text, OpenDocument))
            yield return sheet;
    }

    public static IEnumerable<IEnumerable<Row>> OfExcel(string path) =>
        Sheets(InputFiles.OpenText(path, Limits.TracksBytes), Excel);

    private static IEnumerable<IEnumerable<Row>> Sheets(TextReader text, Dialect dialect)
    {
        using XmlReader xml = XmlFile.Reader(text);
        xml.MoveToContent();
        foreach (string _ in Within(xml).Where(name => name == dialect.Sheet))
            yield return Rows(xml, dialect);
    }

    // The names of the elements within the present one, with the reader at each in turn.
    private static IEnumerable<string> Within(XmlReader xml)
    {
        if (xml.IsEmptyElement)
            yield break;
        int depth = xml.Depth;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml.LocalName;
        }
    }

    // By the name alone, whatever its namespace.
    private static string? Attribute(XmlReader xml, string name)
    {
        string? value = null;
        while (value is null && xml.MoveToNextAttribute())
            value = xml.LocalName == name ? xml.Value : null;
        xml.MoveToElement();
        return value;
    }

    private static int? Count(XmlReader xml, string name) =>
        Attribute(xml, name) is { } count ? int.Parse(count, NumberStyles.None, CultureInfo.InvariantCulture) : null;

    private static IEnumerable<Row> Rows(XmlReader xml, Dialect dialect)
    {
        var dates = new Dates();
        long line = 1;
        foreach (string _ in Within(xml).Where(name => name == dialect.Row))
        {
            line = Count(xml, "Index") ?? line;
            int copies = Count(xml, "number-rows-repeated") ?? 1;
            string[] cells = Cells(xml, dialect, dates);
            for (int copy = 0; copy < copies && cells.Length > 0; copy++)
                yield return new Row(checked((int)line + copy), cells);
            line += copies;
        }
    }

    private static string[] Cells(XmlReader xml, Dialect dialect, Dates dates)
    {
        var cells = new List<string>();
        long column = 0;
        foreach (string _ in Within(xml).Where(dialect.Cells.Contains))
        {
            column = Count(xml, "Index") - 1 ?? column;
            int copies = Count(xml, "number-columns-repeated") ?? 1;
            int merged = Count(xml, "MergeAcross") ?? 0;
            if (Value(xml, dialect, dates) is { Length: > 0 } value)
            {
                ArgumentOutOfRangeException.ThrowIfGreaterThan(column + copies, WorkbookRows.MostColumns);
                cells.AddRange(Enumerable.Repeat("", (int)column - cells.Count));
                cells.AddRange(Enumerable.Repeat(value, copies));
            }
            column += (long)copies + merged;
        }

        return [.. cells];
    }

    private static string Value(XmlReader xml, Dialect dialect, Dates dates)
    {
        if (Attribute(xml, "time-value") is { } time)
            return CellText.Of(XmlConvert.ToTimeSpan(time));
        if (Attribute(xml, "date-value") is { } date)
            return dates.Text(date);
        string? stored = Attribute(xml, "value");

        // What is shown may be rounded, and a comment lies deeper.
        var shown = new StringBuilder();
        bool isDate = false;
        int depth = xml.Depth;
        foreach (string _ in Within(xml).Where(name => name == dialect.Text && xml.Depth == depth + 1))
        {
            isDate = Attribute(xml, "Type") == "DateTime";
            bool isOpen = !xml.IsEmptyElement;
            while (isOpen && xml.Read() && xml.Depth > depth + 1)
                shown.Append(xml.LocalName == "s" ? " " : xml.Value);
        }

        // A formula that failed is stored as 0, and shows its error.
        string text = shown.ToString().Trim();
        return isDate ? dates.Text(text) : (text is ['#', ..] && CellText.IsBlank(text) ? null : stored) ?? text;
    }

    /// <summary>The names of its elements.</summary>
    private sealed record Dialect(string Sheet, string Row, string[] Cells, string Text);

    /// <summary>Counts dates from the midnight before the first.</summary>
    private sealed class Dates
    {
        private DateTime? midnight;

        public string Text(string iso)
        {
            DateTime date = XmlConvert.ToDateTime(iso, XmlDateTimeSerializationMode.Unspecified);
            return CellText.Of(date - (midnight ??= date.Date));
        }
    }
}
