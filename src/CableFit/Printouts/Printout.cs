using CableFit.Formats.Output;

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

    /// <summary>Says where a command's file or folder is, which may be out of another command's way.</summary>
    public void Written(string label, string folder, Command command, string name)
    {
        ManifestEntry? diverted = Manifest
            .Read(folder)
            .Find(entry => entry.Command == command && !entry.IsSetAside && entry.UsualName == name);
        Written(label, folder, diverted?.Name ?? name);
    }

    /// <summary>Adds where the files are that had to make way in a folder that several commands have used.</summary>
    public Printout WithDiverted(string folder)
    {
        foreach (
            var own in Manifest
                .Read(folder)
                .Where(entry => entry is { UsualName: not null, IsSetAside: false })
                .GroupBy(entry => entry.Command)
        )
        {
            string which =
                own.Key == Command.Reduce ? "results" : Excerpt.Of([.. own.Select(entry => entry.UsualName!)]);
            Written(
                $"To keep each command's own, the {which} of {Placement.FolderOf(own.Key)} went into",
                folder,
                own.First().Name.Split('/')[0]
            );
        }
        return this;
    }

    /// <summary>Says where a file is.</summary>
    public void Written(string label, string folder, string name) =>
        Line($"{label}: {Path.GetFullPath(Path.Combine(folder, name))}");
}
