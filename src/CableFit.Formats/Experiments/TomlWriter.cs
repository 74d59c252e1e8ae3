using System.Collections;
using System.Text;

namespace CableFit.Formats.Experiments;

/// <summary>Writes keys as TOML, and opens their tables as they come.</summary>
internal sealed class TomlWriter
{
    private readonly StringBuilder text = new();
    private string table = "";

    public static string Format(object value) =>
        value switch
        {
            string words => $"\"{string.Concat(words.Select(Escaped))}\"",
            bool flag => flag ? "true" : "false",
            Point point => Format(point.Coordinates(point.Z == 0 ? 2 : 3)),
            IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Format))}]",
            double.PositiveInfinity => "inf",
            double.NegativeInfinity => "-inf",
            _ => Invariant($"{value:G12}"),
        };

    public void Comment(string line) => text.Append("# ").Append(line).Append('\n');

    /// <summary>
    /// The next key opens its table even if that is open already, as each entry of a repeated table must.
    /// </summary>
    public void NextEntry() => table = "";

    /// <summary>A null value is left out.</summary>
    public void Add(string key, object? value)
    {
        if (value is null)
            return;
        int dot = key.IndexOf('.');
        string owner = key[..Math.Max(0, dot)];
        if (owner != table)
            text.Append('\n').Append(Keys.HeaderOf(owner)).Append('\n');
        table = owner;
        text.Append(key[(dot + 1)..]).Append(" = ").Append(Format(value)).Append('\n');
    }

    public override string ToString() => text.ToString();

    private static string Escaped(char letter)
    {
        if (letter is '"' or '\\')
            return $"\\{letter}";
        return char.IsControl(letter) ? Invariant($"\\u{(int)letter:X4}") : letter.ToString();
    }
}
