using System.Text.RegularExpressions;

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

    // Those that do not end a cell or a line in any format.
    private static readonly string[] WithinCell =
    [
        "",
        "-",
        "0",
        "7",
        "e",
        "9e99",
        "1e-9",
        "nan",
        "inf",
        "[",
        "=",
        "x",
        "O",
        "l",
        "%",
    ];

    /// <summary>The text with a few stretches replaced by pieces that often upset a parser.</summary>
    public static string Of(string text, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0; edits--)
            text = Edited(text, Pieces, random);
        return text;
    }

    /// <summary>The same for one number, which stays one cell.</summary>
    public static string OfCell(string cell, Random random) => Edited(cell, WithinCell, random);

    /// <summary>
    /// What a cell says, by a rule that shares no code with the readers; null if it is no number of a real size.
    /// </summary>
    public static double? NumberIn(string cell)
    {
        if (!Regex.IsMatch(cell, @"^-?([0-9]+(\.[0-9]*|,[0-9]+|,(?=e))?|[.,][0-9]+)(e-?[0-9]+)?$"))
            return null;
        double number = double.Parse(cell.Replace(',', '.'), CultureInfo.InvariantCulture);
        return Math.Abs(number) <= 1e12 ? number : null;
    }

    private static string Edited(string text, string[] pieces, Random random)
    {
        int at = random.Next(text.Length);
        return text[..at] + pieces[random.Next(pieces.Length)] + text[Math.Min(text.Length, at + random.Next(4))..];
    }
}
