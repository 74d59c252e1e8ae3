namespace CableFit.Presentation;

/// <summary>A key of the experiment file. It stands for its name wherever text is wanted.</summary>
/// <param name="Name">With its table, as after --set.</param>
/// <param name="Label">What reports and fields call it.</param>
/// <param name="Kind">Of its value.</param>
/// <param name="Meaning">One line.</param>
internal sealed record Key(string Name, string Label, KeyKind Kind, string Meaning)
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

    /// <summary>Of a plain number; empty if it has none.</summary>
    public string Unit { get; init; } = "";

    public KeyChoice[] Choices { get; init; } = [];

    /// <summary>What holds if it is left out, in a few words.</summary>
    public string Default { get; init; } = "";

    public KeyInput Input { get; init; }

    /// <summary>The key that it bounds, doubts or replaces in one recording; null if it stands by itself.</summary>
    public Key? About { get; init; }

    /// <summary>For --help and messages, which have no other place for the unit.</summary>
    public string Help =>
        Meaning
        + (Unit.Length > 0 && About is null ? $", {Unit}" : "")
        + (Parameter is { IsList: true, IsPerEntry: false } ? ", as a list" : "");

    public bool CanBeFitted => Parameter is not null;

    public bool IsFile => Kind == KeyKind.File;

    /// <summary>Whether its value is always a list, so that a field's text is split into items.</summary>
    public bool IsList => Kind is KeyKind.Numbers or KeyKind.Words or KeyKind.Pixels or KeyKind.Keys;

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
            bool hasNamesake =
                this == Keys.RecordingFree || this == Keys.RecordingCalibration || this == Keys.RecordingCaptureRate;
            bool impliesTable = this == Keys.MarkersColor || (ImpliedTables.Contains(Table) && !hasNamesake);
            return impliesTable ? Leaf : Name;
        }
    }

    /// <summary>One that sets a physical value.</summary>
    public static Key Of(Parameter parameter, string name, string label, string meaning, string otherwise = "")
    {
        bool isList = parameter.IsPerEntry ? parameter.Width > 1 : parameter.IsList;
        return new Key(name, label, isList ? KeyKind.Numbers : KeyKind.Number, meaning)
        {
            Parameter = parameter,
            Unit = parameter.Unit == "1" ? "" : parameter.Unit,
            Default = otherwise,
        };
    }

    /// <summary>Its name for one recording alone, as after --set. The entry counts from 0.</summary>
    public string InRecording(int entry) =>
        Invariant($"{Keys.Recording}[{entry + 1}].{(Table == Keys.Recording ? Leaf : Name)}");

    public static implicit operator string(Key key) => key.Name;

    public override string ToString() => Name;
}
