namespace CableFit.Formats.Tables;

/// <summary>A row's cells, trimmed, and its line in the file.</summary>
internal sealed record Row(int Line, string[] Cells)
{
    /// <summary>
    /// This many rows are looked at before a table is read: enough for any header, and for the data to show their kind.
    /// </summary>
    public const int InHead = 120;

    /// <summary>Without the empty cells at its end, which spreadsheets add and drop at will.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>A spreadsheet's error, such as #VALUE!, is not one.</summary>
    public bool IsComment =>
        (Cells[0].StartsWith('#') && !CellText.IsBlank(Cells[0]))
        || Cells[0].StartsWith("```", StringComparison.Ordinal);

    /// <summary>Whether it holds numbers rather than names.</summary>
    public bool IsData
    {
        get
        {
            if (IsComment)
                return false;
            int numbers = Cells.Count(cell => CellText.TryNumber(cell, out _));
            return numbers > 0 && 2 * numbers >= Cells.Count(cell => !CellText.IsBlank(cell));
        }
    }

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>Of the first cell that says this, in any case; −1 if none does.</summary>
    public int PlaceOf(string title) =>
        Array.FindIndex(Cells, cell => cell.Equals(title, StringComparison.OrdinalIgnoreCase));

    public bool Begins(string word) => Cells[0].StartsWith(word, StringComparison.OrdinalIgnoreCase);
}
