using Tomlyn.Syntax;

namespace CableFit.Formats.Experiments;

/// <summary>Turns TOML text into settings that remember their lines.</summary>
internal static class TomlReader
{
    // Of a line that is quoted in a message.
    private const int MostLettersShown = 80;

    public static void Read(string given, Settings settings)
    {
        var (text, document) = TomlText.Parse(given.ReplaceLineEndings("\n"), settings.Source);
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            string[] lines = text.Split('\n');
            int line = Math.Clamp(error.Span.Start.Line, 0, lines.Length - 1);
            throw new InputException(
                Invariant($"{settings.Source}, line {line + 1}: {Explain(lines[line], error.Message)}")
            );
        }
        foreach (KeyValueSyntax pair in document.KeyValues)
            Add(settings, "", pair, 0);
        foreach (TableSyntaxBase table in document.Tables)
            Add(settings, table);
    }

    /// <summary>
    /// A value from the command line: a TOML list or quoted text if it looks like one, else the text itself.
    /// </summary>
    public static object ValueOf(string text)
    {
        if (text.TrimStart() is not ['[' or '"' or '\'', ..])
            return text;
        return TomlText.ValueOf(text) is { } value ? Value(value) : text.Trim().TrimStart('[').TrimEnd(']');
    }

    private static string Explain(string line, string parserMessage)
    {
        string shown = string.Concat(
            line.Trim().Take(MostLettersShown).Select(letter => char.IsControl(letter) ? '?' : letter)
        );
        return $"cannot read `{shown}`. {Remedy(line, parserMessage)}";
    }

    private static string Remedy(string line, string parserMessage)
    {
        if (line.Contains('\\'))
            return "Write a path with forward slashes, or in 'single quotes'.";
        if (line.AsSpan().ContainsAny("“”‘’„"))
            return "Use plain straight quotes.";
        return $"{parserMessage.Split('\n')[0].TrimEnd('.')}. Write key = value, once each, with text in quotes.";
    }

    private static void Add(Settings settings, TableSyntaxBase table)
    {
        string name = TomlText.Name(table.Name!);
        if (table is TableArraySyntax && !Keys.IsRepeated(name))
            throw new InputException(
                $"{Place(settings, table)}: only [[recording]], [[link]] and the parts of a mechanism take double "
                    + $"brackets, not [[{name}]]. "
                    + $"Check the name and the brackets."
            );
        if (Keys.IsRepeated(name))
            settings.BeginEntry(name);

        int entry = Math.Max(0, settings.Entries(TomlText.OuterOf(table) ?? name) - 1);
        foreach (KeyValueSyntax pair in table.Items)
            Add(settings, name + ".", pair, entry);
        Refusals.Within(Place(settings, table), () => Keys.RequireKnownTable(name));
    }

    private static void Add(Settings settings, string prefix, KeyValueSyntax pair, int entry)
    {
        string key = prefix + TomlText.Name(pair.Key!);
        ValueSyntax value = pair.Value!;
        if (
            Keys.IsRepeated(key)
            && value is ArraySyntax array
            && array.Items.All(item => item.Value is InlineTableSyntax)
        )
        {
            foreach (ArrayItemSyntax item in array.Items)
                AddAll(settings, key, (InlineTableSyntax)item.Value!, settings.BeginEntry(key));
            return;
        }

        string table = key.Split('.')[0];
        if (Keys.IsRepeated(table) && settings.Entries(table) == 0)
            settings.BeginEntry(table);
        if (value is InlineTableSyntax inline)
            AddAll(settings, key, inline, entry);
        else
            settings.Add(
                new Setting(key, Keys.IsFile(key) ? FileNames(value) : Value(value), Place(settings, pair)),
                entry
            );
    }

    private static void AddAll(Settings settings, string key, InlineTableSyntax table, int entry)
    {
        foreach (InlineTableItemSyntax item in table.Items)
            Add(settings, key + ".", item.KeyValue!, entry);
    }

    private static object FileNames(ValueSyntax syntax) =>
        syntax is ArraySyntax list
            ? list.Items.Select(item => FileNames(item.Value!)).ToArray()
            : Value(TomlText.AsPath(syntax));

    private static object Value(ValueSyntax syntax) =>
        syntax switch
        {
            IntegerValueSyntax whole => (double)whole.Value,
            FloatValueSyntax number => number.Value,
            StringValueSyntax text => text.Value ?? "",
            BooleanValueSyntax flag => flag.Value ? "true" : "false",
            ArraySyntax array => array.Items.Select(item => Value(item.Value!)).ToArray(),
            _ => syntax.ToString().Trim(),
        };

    private static string Place(Settings settings, SyntaxNode node) =>
        Invariant($"{settings.Source}, line {node.Span.Start.Line + 1}");
}
