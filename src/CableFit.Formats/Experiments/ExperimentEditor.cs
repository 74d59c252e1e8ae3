using Tomlyn.Syntax;

namespace CableFit.Formats.Experiments;

/// <summary>Changes one key in an experiment file's text, and keeps the rest with its comments.</summary>
internal sealed class ExperimentEditor
{
    private readonly string text;
    private readonly string source;
    private readonly List<Place> places = [];

    private ExperimentEditor(string given, string source)
    {
        var (repaired, document) = TomlText.Parse(given.ReplaceLineEndings("\n").TrimEnd('\n') + "\n", source);
        (text, this.source) = (repaired, source);
        foreach (KeyValueSyntax pair in document.KeyValues)
            Note("", pair, 0, isInline: false);

        var entries = new Dictionary<string, int>();
        foreach (TableSyntaxBase table in document.Tables)
        {
            string name = TomlText.Name(table.Name!);
            string? outer = TomlText.OuterOf(table);
            if (outer is null)
                entries[name] = entries.GetValueOrDefault(name, -1) + 1;
            int entry = entries.GetValueOrDefault(outer ?? name);
            Range header = Extent(table.Name!);
            places.Add(new Place(name + ".", entry, name + ".", header, header, IsInline: false));
            foreach (KeyValueSyntax pair in table.Items)
                Note(name + ".", pair, entry, isInline: false);
        }
    }

    /// <summary>
    /// The text with a key set, or removed if the value is null. The key's alternative is removed too.
    /// </summary>
    /// <param name="text">Of a file that can be read.</param>
    /// <param name="source">The file's name, for messages.</param>
    /// <param name="key">A known key.</param>
    /// <param name="entry">Which of a repeated table's entries.</param>
    /// <param name="value">A number, a text or a list.</param>
    public static string With(string text, string source, string key, int entry, object? value)
    {
        Keys.RequireKnown(key);
        entry = Keys.IsRepeated(key.Split('.')[0]) ? entry : 0;
        string edited = text;
        if (value is not null && Keys.AlternativeTo(key) is { } other)
            edited = new ExperimentEditor(text, source).Without(other, entry);
        var editor = new ExperimentEditor(edited, source);
        edited = value is null ? editor.Without(key, entry) : editor.With(key, entry, TomlWriter.Format(value));
        return WithLineEndingsOf(text, edited);
    }

    /// <summary>The text with one more entry of a repeated table, which has no keys yet.</summary>
    public static string WithEntry(string text, string source, string table)
    {
        var editor = new ExperimentEditor(text, source);
        editor.RequireHeaders(table);

        // A lone entry may have been written with single brackets, which cannot be repeated.
        string repeatable = editor.text;
        if (editor.Find(table + ".", 0) is { Name: var name } first && !editor.IsDoubled(first))
            repeatable = $"{repeatable[..name.Start]}[{table}]{repeatable[name.End..]}";
        return WithLineEndingsOf(text, $"{repeatable}\n{Keys.HeaderOf(table)}\n");
    }

    /// <summary>The text without one entry of a repeated table. Comments stay, as they may be about the next.</summary>
    public static string WithoutEntry(string text, string source, string table, int entry)
    {
        var editor = new ExperimentEditor(text, source);
        editor.RequireHeaders(table);
        string edited = editor.text;
        foreach (Place place in Enumerable.Reverse(editor.places))
        {
            if (
                !place.IsInline
                && place.Entry == entry
                && place.Prefix.StartsWith(table + ".", StringComparison.Ordinal)
            )
                edited = edited[..editor.LineStart(place)] + edited[editor.LineEnd(place)..];
        }
        return WithLineEndingsOf(text, edited.TrimEnd('\n') + "\n");
    }

    private static string WithLineEndingsOf(string original, string edited) =>
        original.Contains("\r\n", StringComparison.Ordinal) ? edited.ReplaceLineEndings("\r\n") : edited;

    private static Range Extent(SyntaxNode node) => node.Span.Start.Offset..(node.Span.End.Offset + 1);

    private void Note(string prefix, KeyValueSyntax pair, int entry, bool isInline)
    {
        string key = prefix + TomlText.Name(pair.Key!);
        places.Add(new Place(key, entry, prefix, Extent(pair.Key!), Extent(pair.Value!), isInline));
        IEnumerable<ValueSyntax?> values = pair.Value is ArraySyntax array
            ? array.Items.Select(item => item.Value)
            : [pair.Value];
        foreach (var (number, table) in values.OfType<InlineTableSyntax>().Index())
        {
            foreach (InlineTableItemSyntax item in table.Items)
                Note(key + ".", item.KeyValue!, entry + number, isInline: true);
        }
    }

    private string With(string key, int entry, string value)
    {
        if (Find(key, entry) is { } own)
            return text[..own.Value.Start] + value + text[own.Value.End..];
        string table = key[..(key.IndexOf('.') + 1)];
        if (table.Length == 0)
        {
            Place? top = places.FindLast(place => !place.Key.Contains('.'));
            return text.Insert(top is { IsInline: false } ? LineEnd(top) : 0, $"{key} = {value}\n");
        }

        // After the last of its own table, and spelled as that one is.
        bool IsNeighbour(Place place) =>
            place.Entry == entry
            && place.Key.StartsWith(table, StringComparison.Ordinal)
            && place.Prefix.Length <= table.Length;
        if (places.FindLast(IsNeighbour) is not { } last)
            return $"{text}\n{Keys.HeaderOf(table[..^1])}\n{key[table.Length..]} = {value}\n";
        string pair = $"{key[last.Prefix.Length..]} = {value}";
        return last.IsInline ? text.Insert(last.Value.End.Value, ", " + pair) : text.Insert(LineEnd(last), pair + "\n");
    }

    private string Without(string key, int entry)
    {
        if (Find(key, entry) is not { } own)
            return text;
        if (own.IsInline)
            throw new InputException($"{source}: {key} stands within braces. Remove it in a text editor.");
        return text[..LineStart(own)] + text[LineEnd(own)..];
    }

    private void RequireHeaders(string table)
    {
        if (places.Exists(place => place.Prefix.Length == 0 && place.Key.Split('.')[0] == table))
            throw new InputException(
                $"{source}: {table} is not written as {Keys.HeaderOf(table)}. Change that in a text editor."
            );
    }

    private Place? Find(string key, int entry) => places.Find(place => place.Key == key && place.Entry == entry);

    private bool IsDoubled(Place header) => text.AsSpan(LineStart(header)).TrimStart().StartsWith("[[");

    private int LineStart(Place place) => text.LastIndexOf('\n', place.Name.Start.Value) + 1;

    private int LineEnd(Place place) => text.IndexOf('\n', place.Value.End.Value) + 1;

    /// <summary>
    /// A key, or a table's header with a key that ends in a dot. The prefix is the part of the key that its line leaves
    /// out.
    /// </summary>
    private sealed record Place(string Key, int Entry, string Prefix, Range Name, Range Value, bool IsInline);
}
