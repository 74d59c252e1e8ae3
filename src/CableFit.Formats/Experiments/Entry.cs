namespace CableFit.Formats.Experiments;

/// <summary>One of the repeated tables of a mechanism.</summary>
/// <param name="Settings">Of the whole experiment.</param>
/// <param name="Index">From 0.</param>
internal readonly record struct Entry(Settings Settings, int Index)
{
    public Setting? this[Key key] => Settings[key, Index] is { } given ? given with { Entry = Index } : null;

    public static Entry[] AllOf(Settings settings, string table, int fewest = 0) =>
        Numbers.Generate(Math.Max(fewest, settings.Entries(table)), index => new Entry(settings, index));

    public Setting Needed(Key key) =>
        this[key] ?? throw Settings.Missing(key, Invariant($" number {Index + 1}"), Index);

    public Point Place(Key key) => Needed(key).Point(dimensions: 3);

    /// <summary>A physical value that is one number; null if it is not given.</summary>
    public double? Value(Parameter parameter) => this[Keys.Of(parameter)]?.Number(parameter.Unit, parameter.Sign);

    /// <summary>Refuses the first of some keys that is given, since it would have no effect.</summary>
    /// <param name="reason">What follows the key's name.</param>
    /// <param name="keys">That must be absent.</param>
    public void Forbid(string reason, params Key[] keys)
    {
        foreach (Key key in keys)
        {
            if (this[key] is { } given)
                throw given.Refusal($"{reason}. Remove it.");
        }
    }
}
