using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace CableFit.Formats.Experiments;

/// <summary>Turns TOML text into settings that remember their lines.</summary>
internal static partial class Toml
{
    public static void Read(string text, Settings settings)
    {
        string[] lines = Lines(text);
        DocumentSyntax document = Parse(string.Join('\n', lines), settings.Source);
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            int line = Math.Clamp(error.Span.Start.Line, 0, lines.Length - 1);
            throw new InputException(
                Invariant($"{settings.Source}, line {line + 1}: {Explain(lines[line], error.Message)}")
            );
        }

        foreach (KeyValueSyntax pair in document.KeyValues)
            Add(settings, "", pair, 0);
        foreach (TableSyntaxBase table in document.Tables)
        {
            string name = Name(table.Name!);
            if (table is TableArraySyntax && !Keys.IsRepeated(name))
                throw new InputException(
                    $"{Place(settings, table)}: only [[recording]] and [[link]] take double brackets, not [[{name}]]. Check the name and the brackets."
                );
            int entry = Keys.IsRepeated(name)
                ? settings.BeginEntry(name)
                : Math.Max(0, settings.Entries(OuterOf(table) ?? name) - 1);
            foreach (KeyValueSyntax pair in table.Items)
                Add(settings, name + ".", pair, entry);
            InputException.Within(Place(settings, table), () => Keys.RequireKnownTable(name));
        }
    }

    /// <summary>The text's lines, tidied.</summary>
    public static string[] Lines(string text) => Array.ConvertAll(text.ReplaceLineEndings("\n").Split('\n'), Tidy);

    /// <summary>A value from the command line: a TOML list or quoted text if it looks like one, else the text itself.</summary>
    public static object ValueOf(string text)
    {
        if (text.TrimStart() is not ['[' or '"' or '\'', ..])
            return text;
        DocumentSyntax document = Parse("value = " + text, text);
        return !document.HasErrors && document.KeyValues.SingleOrDefault()?.Value is { } value
            ? Value(value)
            : text.Trim().TrimStart('[').TrimEnd(']');
    }

    // Mends what people write that TOML forbids but that can mean only one thing.
    private static string Tidy(string line)
    {
        line =
            line.Contains('"') || line.Contains('\'')
                ? NoBreakSpaceBeforeText().Replace(line, " ")
                : line.Replace('\u00a0', ' ');

        // A number with a decimal comma or a unit becomes text, which is read as a quantity.
        line = BareQuantity().Replace(line, "$1\"$2\"$3");

        // In a Windows path, \t and \n are not escapes.
        return PathValue()
            .Replace(line, path =>
                path.Groups[1].Value
                + LoneBackslash().Replace(path.Groups[2].Value, escape => escape.Length > 1 ? escape.Value : @"\\")
            );
    }

    public static DocumentSyntax Parse(string text, string source)
    {
        try
        {
            DocumentSyntax validated = SyntaxParser.Parse(text, source, validate: true);
            if (!validated.HasErrors)
                return validated;

            // Tomlyn's check for keys given twice miscounts the entries after a [recording.cable]. Settings has that check too.
            DocumentSyntax document = SyntaxParser.Parse(text, source, validate: false);
            return document.HasErrors || document.Tables.Any(table => OuterOf(table) is not null)
                ? document
                : validated;
        }
        catch (TomlException error)
        {
            throw new InputException($"{source} is not valid TOML: {error.Message.Split('.')[0]}. Check its brackets.");
        }
    }

    /// <summary>For a table such as [recording.cable], the repeated table whose last entry it belongs to; else null.</summary>
    public static string? OuterOf(TableSyntaxBase table) =>
        Name(table.Name!).Split('.') is [var outer, _, ..] && Keys.IsRepeated(outer) ? outer : null;

    private static string Explain(string line, string parserMessage)
    {
        string shown = new([.. line.Trim().Take(80).Select(letter => char.IsControl(letter) ? '?' : letter)]);
        string remedy =
            line.Contains('\\') ? "Write a path with forward slashes, or in 'single quotes'."
            : line.AsSpan().ContainsAny("“”‘’„") ? "Use plain straight quotes."
            : $"{parserMessage.Split('\n')[0].TrimEnd('.')}. Write key = value, once each, with text in quotes.";
        return $"cannot read `{shown}`. {remedy}";
    }

    private static void Add(Settings settings, string prefix, KeyValueSyntax pair, int entry)
    {
        string key = prefix + Name(pair.Key!),
            table = key.Split('.')[0];
        if (
            prefix.Length == 0
            && Keys.IsRepeated(key)
            && pair.Value is ArraySyntax array
            && array.Items.All(item => item.Value is InlineTableSyntax)
        )
        {
            foreach (ArrayItemSyntax item in array.Items)
                AddAll(settings, key, (InlineTableSyntax)item.Value!, settings.BeginEntry(key));
            return;
        }
        if (Keys.IsRepeated(table) && settings.Entries(table) == 0)
            settings.BeginEntry(table);
        if (pair.Value is InlineTableSyntax inline)
            AddAll(settings, key, inline, entry);
        else
            settings.Add(new Setting(key, Value(pair.Value!), Place(settings, pair)), entry);
    }

    private static void AddAll(Settings settings, string key, InlineTableSyntax table, int entry)
    {
        foreach (InlineTableItemSyntax item in table.Items)
            Add(settings, key + ".", item.KeyValue!, entry);
    }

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

    public static string Name(KeySyntax key) =>
        string.Join(
            '.',
            key.DotKeys.Select(part => part.Key)
                .Prepend(key.Key)
                .Select(part => part is StringValueSyntax quoted ? quoted.Value : ((BareKeySyntax)part!).Key!.Text)
        );

    [GeneratedRegex("(?<=^[^\"']{0,200})\u00a0")]
    private static partial Regex NoBreakSpaceBeforeText();

    [GeneratedRegex(
        @"^(\s*[\w.]+\s*=\s*)(-?[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?|-?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)? ?(?![eEx])[A-Za-zµ°][A-Za-z0-9µ°²^/ ]{0,20}?)(\s*(?:#.*)?)$"
    )]
    private static partial Regex BareQuantity();

    // A backslash before the line's last quote ends a folder's name, and before another it is an escape.
    [GeneratedRegex(
        """^(\s*(?:\w+\.)?(?:file|times|calibration|corrections|path)\s*=\s*")((?:\\\\|\\"(?=.*")|[^"])*)"""
    )]
    private static partial Regex PathValue();

    // A doubled backslash, a quote and a Unicode escape are matched whole, so that they stay as they are.
    [GeneratedRegex(@"\\[\\""]|\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8}|\\")]
    private static partial Regex LoneBackslash();
}
