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
        (text, this.source) = (string.Join('\n', Toml.Lines(given)).TrimEnd('\n') + "\n", source);
        DocumentSyntax document = Toml.Parse(text, source);
        foreach (KeyValueSyntax pair in document.KeyValues)
            Note("", pair, 0, isInline: false);
        var entries = new Dictionary<string, int>();
        foreach (TableSyntaxBase table in document.Tables)
        {
            string name = Toml.Name(table.Name!);
            int entry = Toml.OuterOf(table) is { } outer
                ? entries.GetValueOrDefault(outer)
                : entries[name] = entries.GetValueOrDefault(name, -1) + 1;
            places.Add(
                new Place(name + ".", entry, name + ".", Extent(table.Name!), Extent(table.Name!), IsInline: false)
            );
            foreach (KeyValueSyntax pair in table.Items)
                Note(name + ".", pair, entry, isInline: false);
        }
    }

    /// <summary>The text with a key set, or removed if the value is null. The key's alternative is removed too.</summary>
    /// <param name="text">Of a file that can be read.</param>
    /// <param name="source">The file's name, for messages.</param>
    /// <param name="key">A known key.</param>
    /// <param name="entry">Which of a repeated table's entries.</param>
    /// <param name="value">A number, a text or a list.</param>
    public static string With(string text, string source, string key, int entry, object? value)
    {
        Keys.RequireKnown(key);
        entry = Keys.IsRepeated(key.Split('.')[0]) ? entry : 0;
        string edited =
            value is not null && Settings.AlternativeTo(key) is { } other
                ? new ExperimentEditor(text, source).Without(other, entry)
                : text;
        var editor = new ExperimentEditor(edited, source);
        edited = value is null ? editor.Without(key, entry) : editor.With(key, entry, ExperimentWriter.Format(value));
        return text.Contains("\r\n", StringComparison.Ordinal) ? edited.ReplaceLineEndings("\r\n") : edited;
    }

    private static Range Extent(SyntaxNode node) => node.Span.Start.Offset..(node.Span.End.Offset + 1);

    private void Note(string prefix, KeyValueSyntax pair, int entry, bool isInline)
    {
        string key = prefix + Toml.Name(pair.Key!);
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
            return text.Insert(
                places.FindLast(place => !place.Key.Contains('.')) is { IsInline: false } top ? LineEnd(top) : 0,
                $"{key} = {value}\n"
            );

        // After the last of its own table, and spelled as that one is.
        Place? last = places.FindLast(place =>
            place.Entry == entry
            && place.Key.StartsWith(table, StringComparison.Ordinal)
            && place.Prefix.Length <= table.Length
        );
        return last is null
                ? $"{text}\n{(Keys.IsRepeated(table[..^1]) ? $"[[{table[..^1]}]]" : $"[{table[..^1]}]")}\n{key[table.Length..]} = {value}\n"
            : last.IsInline ? text.Insert(last.Value.End.Value, $", {key[last.Prefix.Length..]} = {value}")
            : text.Insert(LineEnd(last), $"{key[last.Prefix.Length..]} = {value}\n");
    }

    private string Without(string key, int entry) =>
        Find(key, entry) is not { } own ? text
        : own.IsInline ? throw new InputException($"{source}: {key} stands within braces. Remove it in a text editor.")
        : text[..(text.LastIndexOf('\n', own.Name.Start.Value) + 1)] + text[LineEnd(own)..];

    private Place? Find(string key, int entry) => places.Find(place => place.Key == key && place.Entry == entry);

    private int LineEnd(Place place) => text.IndexOf('\n', place.Value.End.Value) + 1;

    /// <summary>A key, or a table's header with a key that ends in a dot. The prefix is the part of the key that its line leaves out.</summary>
    private sealed record Place(string Key, int Entry, string Prefix, Range Name, Range Value, bool IsInline);
}
