namespace CableFit.Presentation;

/// <summary>Guesses which key, flag or command a mistyped one was meant to be.</summary>
internal static class Spelling
{
    // No known name is nearly so long, and the comparison takes time for each letter.
    private const int MostLetters = 100;

    // A name that is short for another in its own table beats any misspelling, and its beginning beats its middle.
    private const int BeginningScore = -200,
        PartScore = -100;

    // In letters to change: what it is worth to be short for a key of another table.
    private const int OtherTableBonus = 20;

    /// <summary>
    /// The most alike. The last part counts most, so that a key in the wrong table finds its own. Of equals, the first
    /// is taken.
    /// </summary>
    public static string Nearest(string typed, IEnumerable<string> known)
    {
        string name = typed[..Math.Min(typed.Length, MostLetters)].ToLowerInvariant();
        return known.MinBy(other => Distance(name, other))!;
    }

    private static int Distance(string name, string other)
    {
        bool isShortForIt = Leaf(other).Contains(Leaf(name), StringComparison.Ordinal);
        bool isInSameTable = other.Split('.')[0] == name.Split('.')[0];
        if (isShortForIt && isInSameTable)
            return other.StartsWith(name, StringComparison.Ordinal) ? BeginningScore + other.Length : PartScore;
        int edits = EditDistance(name, other) + 2 * EditDistance(Leaf(name), Leaf(other));
        return isShortForIt ? edits - OtherTableBonus : edits;
    }

    private static string Leaf(string key) => key[(key.LastIndexOf('.') + 1)..];

    // Levenshtein's, with one row of its table kept.
    private static int EditDistance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int insertOrDelete = Math.Min(row[j], row[j - 1]) + 1;
                int replace = diagonal + (letter == b[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(insertOrDelete, replace);
            }
        }
        return row[^1];
    }
}
