namespace CableFit.Tests.Architecture;

/// <summary>The arrows of a flowchart in docs/architecture.md. Each points from a user to what it uses.</summary>
internal sealed record Diagram((string From, string To)[] Arrows)
{
    private const string Arrow = "-->";

    public static Diagram OfProjects => Read(0);

    public static Diagram OfLayers => Read(1);

    public bool Has(string from, string to) => Arrows.Contains((from, to));

    /// <summary>Everything that the arrows lead to from there.</summary>
    public HashSet<string> Below(string start)
    {
        HashSet<string> reached = [];
        var open = new Stack<string>([start]);
        while (open.TryPop(out string? next))
        {
            foreach (var (_, to) in Arrows.Where(arrow => arrow.From == next && reached.Add(arrow.To)))
                open.Push(to);
        }
        return reached;
    }

    private static Diagram Read(int index)
    {
        string code = ManualPage.Named("docs/architecture.md").Snippets("mermaid").ElementAt(index);
        return new Diagram([.. code.Split('\n').SelectMany(ArrowsIn)]);
    }

    // Such as: A --> B & C --> D
    private static IEnumerable<(string, string)> ArrowsIn(string line)
    {
        string[][] steps = [.. line.Split(Arrow).Select(step => step.Split('&', StringSplitOptions.TrimEntries))];
        return steps
            .Zip(steps.Skip(1))
            .SelectMany(pair => pair.First.SelectMany(user => pair.Second.Select(used => (user, used))));
    }
}
