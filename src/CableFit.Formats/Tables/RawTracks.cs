using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>
/// A tracks file's content in its own origin, axes and order. Lengths are in metres where their unit is known.
/// </summary>
/// <param name="Format">Its name, for people.</param>
/// <param name="Names">Of the markers.</param>
/// <param name="Dimensions">2 or 3.</param>
/// <param name="Times">In seconds, rising.</param>
/// <param name="Values">By row, then marker, then axis; NaN where a marker was not seen.</param>
internal sealed record RawTracks(string Format, string[] Names, int Dimensions, double[] Times, double[] Values)
{
    /// <summary>Far beyond any real time or position, yet safe to square.</summary>
    public const double Largest = 1e12;

    /// <summary>The metres in one of the file's own units; null for pixels, and if the unit is not stated.</summary>
    public double? Unit { get; init; }

    public bool IsPixels { get; init; }

    /// <summary>How many cameras' points the file holds. These are one's.</summary>
    public int Cameras { get; init; } = 1;

    /// <summary>Null if the format leaves it open.</summary>
    public Direction? Up { get; init; }

    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public SpatialTracks Positions => new(Times, Names.Length, Dimensions, Values);

    /// <summary>
    /// The places in a list of the markers that recording.columns names, by name or by number; all the usual ones if it
    /// names none.
    /// </summary>
    public static int[] Choose(RecordingSource source, IReadOnlyList<string> names, Func<int, bool> isUsual)
    {
        if (source.Columns.Length == 0 || ColumnName.AreRoles(source.Columns))
            return [.. Enumerable.Range(0, names.Count).Where(isUsual)];
        int[] chosen = Array.ConvertAll(source.Columns, wanted => PlaceOf(wanted, source, names, isUsual));
        if (chosen.Distinct().Count() < chosen.Length)
            throw new InputException(
                $"{source.Path}: {Keys.RecordingColumns} names one marker twice. "
                    + $"Name each once, from the root to the tip.",
                Keys.RecordingColumns
            );
        return chosen;
    }

    public static void RequireWithinLimits(string path, long rows, int markers)
    {
        if (rows > Limits.Rows || markers > Limits.Markers || rows * markers > Limits.Points)
            throw new InputException(
                Invariant(
                    $"{path} is past the limits of {Limits.Rows} rows, {Limits.Markers} markers and {Limits.Points} "
                        + $"points. Cut it down."
                )
            );
    }

    private static int PlaceOf(
        string wanted,
        RecordingSource source,
        IReadOnlyList<string> names,
        Func<int, bool> isUsual
    )
    {
        int[] Matches(Func<string, bool> test) =>
            [.. Enumerable.Range(0, names.Count).Where(i => test(names[i])).OrderByDescending(isUsual)];
        if (Matches(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase)) is [var exact, ..])
            return exact;

        // Vicon and Motive put the subject's name and a colon before each marker's.
        if (Matches(name => name.EndsWith(":" + wanted, StringComparison.OrdinalIgnoreCase)) is [var only])
            return only;
        if (int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= names.Count)
            return number - 1;
        throw new InputException(
            $"{source.Path} has no marker \"{wanted}\" for {Keys.RecordingColumns}. It has: {Excerpt.Of(names)}.",
            Keys.RecordingColumns
        );
    }
}
