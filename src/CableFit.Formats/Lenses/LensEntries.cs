namespace CableFit.Formats.Lenses;

/// <summary>The names in a lens file, at any depth, each with the values that stand directly under it.</summary>
/// <remarks>
/// Names are compared in small letters and without underscores, so that cameraMatrix is camera_matrix.
/// </remarks>
internal sealed class LensEntries
{
    private static readonly char[] Separators = [.. " \t\r\n,;[]{}()\"'"];

    private readonly List<(string Name, List<string> Values)> entries = [];
    private readonly Stack<List<string>> open = new([
        [],
    ]);

    /// <summary>Why the file had to be read as plain text; null if its parser took it.</summary>
    public InputException? SyntaxError { get; init; }

    /// <summary>The values that follow are this name's, until it ends.</summary>
    public void Begin(string name) => open.Push(HoldsOuterValues(name) ? open.Peek() : NewEntry(name));

    public void End() => open.Pop();

    /// <summary>One value or several. A word before a colon or an equals sign names those that follow it.</summary>
    public void Add(string text)
    {
        List<string> values = open.Peek();
        List<string> outer = values;
        string[] pieces = text.Split(':', '=');
        foreach (var (index, piece) in pieces.Index())
        {
            // Without YAML's tags, such as !!opencv-matrix.
            string[] words = Array.FindAll(piece.Split(Separators), word => word is [not '!', ..]);
            bool endsInName = index < pieces.Length - 1 && words.Length > 0;
            values.AddRange(endsInName ? words[..^1] : words);
            if (!endsInName)
                continue;
            values = HoldsOuterValues(words[^1]) ? outer : NewEntry(words[^1]);
            if (!DescribesMatrix(words[^1]))
                outer = values;
        }
    }

    /// <summary>Of the first of these names that has any. A word among them is NaN.</summary>
    public double[] NumbersOf(params string[] names)
    {
        static double Number(string text) => Units.TryNumber(text, out double value) ? value : double.NaN;
        IEnumerable<double[]> lists = names
            .SelectMany(name => entries.Where(entry => entry.Name == name))
            .Select(entry => entry.Values.Select(Number).ToArray());
        return lists.FirstOrDefault(numbers => !numbers.All(double.IsNaN)) ?? [];
    }

    /// <summary>Whether one of these words is a name or a value.</summary>
    public bool Mentions(params string[] words) =>
        entries.SelectMany(entry => entry.Values.Select(Plain).Append(entry.Name)).Any(words.Contains);

    private static string Plain(string name) => name.Replace("_", "", StringComparison.Ordinal).ToLowerInvariant();

    // OpenCV keeps a matrix's numbers under "data", and the items of a list in XML under "_".
    private static bool HoldsOuterValues(string name) => name is "data" or "_";

    private static bool DescribesMatrix(string name) => name is "rows" or "cols" or "dt";

    private List<string> NewEntry(string name)
    {
        entries.Add((Plain(name), []));
        return entries[^1].Values;
    }
}
