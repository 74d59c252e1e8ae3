namespace CableFit.Formats.Lenses;

/// <summary>The names in a lens file, at any depth, each with the values that stand directly under it.</summary>
/// <remarks>
/// Names are compared in small letters and without underscores, so that cameraMatrix is camera_matrix.
/// </remarks>
internal sealed class LensEntries
{
    private readonly List<(string Name, List<string> Values)> entries = [];
    private readonly Stack<List<string>> open = new([
        [],
    ]);

    /// <summary>The values that follow are this name's, until it ends.</summary>
    public void Begin(string name)
    {
        // OpenCV keeps a matrix's numbers under "data", and the items of a list in XML under "_".
        if (name is "data" or "_")
        {
            open.Push(open.Peek());
            return;
        }
        open.Push([]);
        entries.Add((Plain(name), open.Peek()));
    }

    public void End() => open.Pop();

    /// <summary>One value or, as XML has them, several with spaces between.</summary>
    public void Add(string text) =>
        open.Peek().AddRange(text.Split([' ', '\t', '\r', '\n', ',', ';'], StringSplitOptions.RemoveEmptyEntries));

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
}
