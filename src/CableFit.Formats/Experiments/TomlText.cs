using System.Text;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace CableFit.Formats.Experiments;

/// <summary>Parses TOML, and forgives the slips that TOML forbids but that can mean only one thing.</summary>
/// <remarks>
/// Text that the parser takes is never changed. The slips are looked for only in text that it refuses.
/// </remarks>
internal static class TomlText
{
    private const char NoBreakSpace = '\u00a0';

    // Longer than "N m^2 s" and all other units. Anything longer is a remark with no # before it.
    private const int LongestUnit = 21;

    /// <param name="text">With \n between its lines.</param>
    /// <param name="source">Its file, for messages.</param>
    /// <returns>
    /// The text that was parsed, line for line as it was given, and its syntax, which may still have errors.
    /// </returns>
    public static (string Text, DocumentSyntax Document) Parse(string text, string source)
    {
        DocumentSyntax document = ParseAsItIs(text, source);
        if (!document.HasErrors)
            return (text, document);
        string repaired = string.Join('\n', text.Split('\n').Select(Repaired));
        return (repaired, ParseAsItIs(repaired, source));
    }

    /// <summary>Null if the text is not one TOML value.</summary>
    public static ValueSyntax? ValueOf(string text)
    {
        DocumentSyntax document = ParseAsItIs("value = " + text, text);
        return document.HasErrors ? null : document.KeyValues.SingleOrDefault()?.Value;
    }

    /// <summary>A quoted file name as it was meant: in a Windows path, \t and \n are not escapes.</summary>
    public static ValueSyntax AsPath(ValueSyntax value)
    {
        if (value is not StringValueSyntax { Token: { TokenKind: TokenKind.String, Text: { } quoted } })
            return value;
        return ValueOf(WithLiteralBackslashes(quoted)) ?? value;
    }

    public static string Name(KeySyntax key)
    {
        static string? Text(BareKeyOrStringValueSyntax? part) =>
            part is StringValueSyntax quoted ? quoted.Value : ((BareKeySyntax)part!).Key!.Text;
        return string.Join('.', key.DotKeys.Select(part => part.Key).Prepend(key.Key).Select(Text));
    }

    /// <summary>
    /// For a table such as [recording.cable], the repeated table whose last entry it belongs to; else null.
    /// </summary>
    public static string? OuterOf(TableSyntaxBase table) =>
        Name(table.Name!).Split('.') is [var outer, _, ..] && Keys.IsRepeated(outer) ? outer : null;

    private static DocumentSyntax ParseAsItIs(string text, string source)
    {
        try
        {
            DocumentSyntax validated = SyntaxParser.Parse(text, source, validate: true);
            if (!validated.HasErrors)
                return validated;

            // Tomlyn's check for keys given twice miscounts the entries after a [recording.cable]. Settings has that
            // check too.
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

    private static string Repaired(string line)
    {
        // A word processor's spaces, outside quoted text.
        int quote = line.AsSpan().IndexOfAny('"', '\'');
        int plain = quote < 0 ? line.Length : quote;
        line = line[..plain].Replace(NoBreakSpace, ' ') + line[plain..];

        int equals = line.IndexOf('=', 0, plain);
        if (equals < 0 || line[..equals].Contains('#'))
            return line;
        string rest = line[(equals + 1)..].TrimStart();
        string before = line[..^rest.Length];
        if (rest.StartsWith('"') && NamesFile(line[..equals]))
            return before + WithLiteralBackslashes(rest);

        // As text, it is read as a quantity.
        string value = rest.Split('#')[0].TrimEnd();
        return IsBareQuantity(value) ? $"{before}\"{value}\"{rest[value.Length..]}" : line;
    }

    private static bool NamesFile(string key)
    {
        string leaf = key.Trim().Split('.')[^1];
        return Keys.All.Any(known => known.IsFile && known.Leaf == leaf);
    }

    // A number with a decimal comma or with a unit, or a time such as 0:01.
    private static bool IsBareQuantity(string value)
    {
        if (!char.IsAsciiDigit(value.TrimStart('-').FirstOrDefault()))
            return false;
        if (Units.TryNumber(value, out _))
            return value.Contains(',') && char.IsAsciiDigit(value[^1]);
        return Units.IsClock(value) || (Units.UnitIn(value) is { } unit && CouldBeUnit(unit) && ValueOf(value) is null);
    }

    private static bool CouldBeUnit(string unit) =>
        unit.Length <= LongestUnit
        && (char.IsLetter(unit[0]) || unit[0] == '°')
        && unit.All(letter => char.IsLetterOrDigit(letter) || "°²^/ ".Contains(letter));

    // Doubles each backslash of a quoted text, except in the escapes that no path has by chance.
    private static string WithLiteralBackslashes(string quoted)
    {
        var literal = new StringBuilder("\"");
        ReadOnlySpan<char> left = quoted.AsSpan(1);
        while (left is [not '"', ..])
        {
            int escape = EscapeLength(left);
            literal.Append(escape == 0 && left[0] == '\\' ? @"\\" : left[..Math.Max(1, escape)]);
            left = left[Math.Max(1, escape)..];
        }
        return literal.Append(left).ToString();
    }

    private static int EscapeLength(ReadOnlySpan<char> text) =>
        text switch
        {
            ['\\', '\\', ..] => 2,

            // A backslash before the line's last quote ends a folder's name.
            ['\\', '"', .. var rest] when rest.Contains('"') => 2,
            ['\\', 'u', ..] => UnicodeEscapeLength(text, digits: 4),
            ['\\', 'U', ..] => UnicodeEscapeLength(text, digits: 8),
            _ => 0,
        };

    private static int UnicodeEscapeLength(ReadOnlySpan<char> text, int digits) =>
        text.Length >= 2 + digits && uint.TryParse(text.Slice(2, digits), NumberStyles.AllowHexSpecifier, null, out _)
            ? 2 + digits
            : 0;
}
