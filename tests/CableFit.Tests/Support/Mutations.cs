namespace CableFit.Tests.Support;

internal static class Mutations
{
    private static readonly string[] Pieces =
    [
        "",
        "",
        ",",
        ";",
        "\n",
        "\"",
        "-",
        "0",
        "9e99",
        "1e-99",
        "nan",
        "inf",
        "[",
        "]",
        "{",
        "=",
        ".",
        " ",
        "\0",
        "x",
        "#",
        "\\",
        "99999999999",
    ];

    /// <summary>The text with a few stretches replaced by pieces that often upset a parser.</summary>
    public static string Of(string text, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(text.Length);
            text = text[..at] + Pieces[random.Next(Pieces.Length)] + text[Math.Min(text.Length, at + random.Next(4))..];
        }
        return text;
    }
}
