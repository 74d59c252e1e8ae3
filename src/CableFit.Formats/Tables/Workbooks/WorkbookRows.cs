namespace CableFit.Formats.Tables;

/// <summary>The rows of the first sheet of a workbook that has numbers in it.</summary>
internal static class WorkbookRows
{
    /// <summary>Of any spreadsheet program.</summary>
    public const int MostColumns = 16_384;

    // Three coordinates and a likelihood.
    private const double CellsPerPoint = 4;

    /// <summary>Null if the file is no workbook.</summary>
    public static IEnumerable<Row>? Of(string path, FileFormat format)
    {
        IEnumerable<IEnumerable<Row>>? sheets = format switch
        {
            FileFormat.ExcelArchive or FileFormat.ExcelBinary => ExcelSheets.Of(path, format),
            FileFormat.ExcelXml => XmlSheets.OfExcel(path),
            FileFormat.OpenDocument => XmlSheets.OfOpenDocument(path),
            _ => null,
        };
        InputException Damaged() =>
            new($"{path} cannot be read as a workbook. Save it again, without a password, or as CSV.");
        return sheets is null ? null : Damage.Guarded(FirstWithData(sheets, path), Damaged);
    }

    private static IEnumerable<Row> FirstWithData(IEnumerable<IEnumerable<Row>> sheets, string path)
    {
        foreach (IEnumerable<Row> sheet in sheets)
        {
            // The rows above the data wait until it is known that this sheet has any.
            var waiting = new List<Row>();
            bool hasData = false;
            foreach (Row row in sheet.TakeWhile(_ => waiting.Count < Row.InHead))
            {
                RequireWithinLimits(row, path);
                waiting.Add(row);
                hasData = hasData || HasData(row);
                if (!hasData)
                    continue;
                foreach (Row ready in waiting)
                    yield return ready;
                waiting.Clear();
            }
            if (hasData)
                yield break;
        }
    }

    private static bool HasData(Row row) =>
        row.Width > 0 && (row.IsData || row.Cells.All(cell => CellText.TryClock(cell, out _)));

    private static void RequireWithinLimits(Row row, string path)
    {
        if (row.Line > Limits.Rows || (double)row.Line * row.Cells.Length > CellsPerPoint * Limits.Points)
            throw new InputException(
                $"{path} has more cells than the limit for tracks. Delete the sheet's unused rows and columns."
            );
    }
}
