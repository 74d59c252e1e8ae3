namespace CableFit.Presentation;

/// <summary>The beginning of something from a user's file, short enough to quote in a message.</summary>
internal static class Excerpt
{
    // Enough to recognise a cell or a list of markers by. A damaged file may have megabytes of either.
    private const int MostLetters = 40;
    private const int MostNames = 30;

    public static string Of(string cell) => cell[..Math.Min(cell.Length, MostLetters)];

    public static string Of(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MostNames).Select(Of)) + (names.Count > MostNames ? ", ..." : "");
}
