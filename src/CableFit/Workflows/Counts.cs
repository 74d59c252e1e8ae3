using CableFit.Formats.Experiments;

namespace CableFit.Workflows;

/// <summary>Reads the flags that are not keys of an experiment, by the same rules and with the same refusals.</summary>
internal static class Counts
{
    // With fewer corners a board cannot be found, and with more they are too small to see.
    private const int FewestCorners = 3;
    private const int MostCorners = 100;

    public static (int Columns, int Rows) OfCorners(string pattern)
    {
        static int Count(string side) => int.TryParse(side, CultureInfo.InvariantCulture, out int count) ? count : 0;
        int[] corners = Array.ConvertAll(pattern.Split('x', 'X', '×'), Count);
        if (corners.Length != 2 || corners.Any(count => count is < FewestCorners or > MostCorners))
            throw new InputException(
                Invariant(
                    $"--pattern must be the board's inner corners across and down, from {FewestCorners} to "
                        + $"{MostCorners} each, as in 9x6."
                )
            );
        return (corners[0], corners[1]);
    }

    public static int[] OfLinks(string text, string flag) =>
        new Setting("the link count", text, flag).Wholes(Limits.DenseLinks);

    public static int OfRuns(string text, string flag) => new Setting("the number", text, flag).Whole(Limits.BatchRuns);
}
