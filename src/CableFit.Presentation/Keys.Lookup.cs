namespace CableFit.Presentation;

// The keys that follow from the declared ones, and finding a key by its name.
internal static partial class Keys
{
    /// <summary>The declared keys, and then the bounds, uncertainties and own values that they may have.</summary>
    public static IEnumerable<Key> WithDerived => ByName.Values;

    /// <summary>Every physical value that has a key.</summary>
    public static IEnumerable<Parameter> Parameters => All.Select(key => key.Parameter).OfType<Parameter>();

    // Made at its first use, since the order in which a class's files are initialised is not fixed.
    private static OrderedDictionary<string, Key> ByName => field ??= Index();

    extension(Parameter parameter)
    {
        public string Key => Of(parameter).Name;

        public string Label => Of(parameter).Label;
    }

    /// <summary>The key that a recording's own key replaces; null for any other.</summary>
    public static string? SharedKeyOf(string key) =>
        key.StartsWith(OwnPrefix, StringComparison.Ordinal) ? Named(key)?.About?.Name : null;

    public static Key Of(Parameter parameter) => All.First(key => key.Parameter == parameter);

    /// <summary>Null if there is none of that name.</summary>
    public static Key? Named(string name) => ByName.GetValueOrDefault(name);

    /// <summary>The key that this one replaces, if any.</summary>
    public static string? AlternativeTo(string key)
    {
        if (SharedKeyOf(key) is { } shared)
            return AlternativeTo(shared)?.Insert(0, OwnPrefix);
        var (first, second) = Array.Find(Alternatives, pair => pair.First.Name == key || pair.Second.Name == key);
        return (first?.Name == key ? second : first)?.Name;
    }

    /// <summary>The line that opens a table in a file.</summary>
    public static string HeaderOf(string table) => IsRepeated(table) ? $"[[{table}]]" : $"[{table}]";

    public static bool IsRepeated(string table) =>
        table is Recording or Link || MechanismKeys.RepeatedTables.Contains(table);

    public static bool IsFile(string name) => Named(name)?.IsFile == true;

    public static void RequireKnown(string name)
    {
        if (ByName.ContainsKey(name))
            return;
        if (All.FirstOrDefault(key => name == OwnPrefix + key.Name) is { } shared)
            throw new InputException($"{shared} is the same for all recordings. Move it out of [[recording]].");
        throw new InputException($"unknown key {name}. Did you mean {Spelling.Nearest(name, ByName.Keys)}?")
        {
            Fault = KeyFault.Unknown,
        };
    }

    public static void RequireKnownTable(string name)
    {
        string[] tables =
        [
            .. ByName.Keys.Where(known => known.Contains('.')).Select(known => known[..known.LastIndexOf('.')]),
            BoundsPrefix.TrimEnd('.'),
            UncertaintyPrefix.TrimEnd('.'),
        ];
        if (!tables.Contains(name))
            throw new InputException($"unknown table [{name}]. Did you mean [{Spelling.Nearest(name, tables)}]?");
    }

    private static OrderedDictionary<string, Key> Index()
    {
        Key[] physical = [.. All.Where(key => key.Parameter is not null)];
        IEnumerable<Key> every =
        [
            .. All,
            .. physical.Select(BoundsOf),
            .. physical.Select(UncertaintyOf),
            .. physical
                .Where(key => !IsRepeated(key.Table))
                .Concat(All.Where(key => key.Table == MarkersCount.Table))
                .Select(OwnOf),
        ];
        return new(every.DistinctBy(key => key.Name).Select(key => KeyValuePair.Create(key.Name, key)));
    }

    private static Key BoundsOf(Key key) =>
        new(BoundsPrefix + key, $"{key.Label} lies within", KeyKind.Numbers, "The lowest and the highest value")
        {
            Default = "lowest, highest",
            Unit = key.Unit,
            About = key,
        };

    private static Key UncertaintyOf(Key key) =>
        new(
            UncertaintyPrefix + key,
            $"{key.Label} is known to",
            KeyKind.Number,
            $"How well the {Quantity.Small(key.Label)} is known, as ±{key.Parameter!.Unit} or as ±2%; 0 makes it exact"
        )
        {
            Unit = key.Unit,
            About = key,
        };

    private static Key OwnOf(Key key) =>
        key with
        {
            Name = OwnPrefix + key,
            Label = $"Own {Quantity.Small(key.Label)}",
            Parameter = null,
            Default = "as above",
            About = key,
        };
}
