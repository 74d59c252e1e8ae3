namespace CableFit.Printouts;

/// <summary>What a command says when it is done.</summary>
internal sealed class Printout
{
    private readonly List<Warning> warnings = [];
    private readonly List<string> lines = [];

    public IReadOnlyList<Warning> Warnings => warnings;

    public IReadOnlyList<string> Lines => lines;

    public void Warn(IEnumerable<Finding> findings) => warnings.AddRange(Presentation.Warnings.Of(findings));

    public void Line(string text = "") => lines.Add(text);

    /// <summary>A line for each remark that there is.</summary>
    public void Remarks(params string?[] remarks) =>
        lines.AddRange(remarks.OfType<string>().Where(remark => remark.Length > 0));

    /// <summary>Rows in aligned columns, never wrapped, so that they can be searched and pasted.</summary>
    public void Table(IReadOnlyList<string[]> rows)
    {
        int[] widths = Numbers.Generate(rows[0].Length, column => rows.Max(row => row[column].Length));
        foreach (string[] row in rows)
            Line("  " + string.Join("   ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }

    /// <summary>Says where a file is.</summary>
    public void Written(string label, string folder, string name) =>
        Line($"{label}: {Path.GetFullPath(Path.Combine(folder, name))}");
}
