namespace CableFit.Presentation;

/// <summary>A key of the experiment file. It stands for its name wherever text is wanted.</summary>
/// <param name="Name">With its table, as after --set.</param>
/// <param name="Help">One line for --help.</param>
internal sealed record Key(string Name, string Help)
{
    private static readonly string[] ImpliedTables =
    [
        "cable",
        "environment",
        "camera",
        "recording",
        "fit",
        "simulation",
    ];

    /// <summary>The physical value that it sets, if it sets one.</summary>
    public Parameter? Parameter { get; init; }

    /// <summary>What reports call that value.</summary>
    public string Label { get; init; } = "";

    /// <summary>Whether its value names a file.</summary>
    public bool IsFile { get; init; }

    /// <summary>Whether its value is always a list, so that a field's text is split into items.</summary>
    public bool IsList { get; init; }

    /// <summary>Its name within its table.</summary>
    public string Leaf => Name[(Name.IndexOf('.') + 1)..];

    public string Table => Name.Split('.')[0];

    /// <summary>
    /// The command-line flag: the key's own name, with its table only where that is needed to understand it.
    /// </summary>
    public string Flag => "--" + FlagWords.Replace('.', '-').Replace('_', '-');

    private string FlagWords
    {
        get
        {
            if (this == Keys.MarkersCount)
                return Table;
            bool impliesTable =
                this == Keys.MarkersColor || (ImpliedTables.Contains(Table) && this != Keys.RecordingFree);
            return impliesTable ? Leaf : Name;
        }
    }

    public static implicit operator string(Key key) => key.Name;

    public override string ToString() => Name;
}
