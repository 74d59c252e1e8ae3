namespace CableFit.Formats.Tables;

/// <summary>
/// What the columns of a table with no header are: a rising first one is the clock, and the rest are pairs or triples.
/// </summary>
/// <param name="table">For its refusals.</param>
/// <param name="rows">Its first rows of numbers.</param>
/// <param name="width">How many columns it has.</param>
internal sealed class HeaderGuess(Table table, Row[] rows, int width)
{
    // Of the steps. A clock with a few bad rows is still a clock, and those rows are refused later, with their lines.
    private const double RisingShare = 0.9;

    // A reading is dropped only if another makes the columns clearly more alike. The upper quartile is compared,
    // since even a wrong reading pairs some columns that are alike.
    private const double ClearlyMoreAlike = 0.6;
    private const double DifferenceQuantile = 0.75;

    /// <param name="markers">How many the experiment has, if it says.</param>
    public string[] For(int? markers)
    {
        double[] steps = Array.ConvertAll(rows, row => At(row, 0)).Differences();
        bool mayHaveClock = steps.Count(step => step > 0) > RisingShare * steps.Length;
        Reading[] readings = [new(1, 2), new(1, 3), new(0, 2), new(0, 3)];
        readings = Array.FindAll(readings, reading => (mayHaveClock || reading.Clocks == 0) && Fills(reading));
        readings = Preferring(readings, reading => (width - reading.Clocks) / reading.Axes == markers);
        readings = Preferring(readings, reading => reading.Clocks == 1);

        bool IsBeaten(Reading reading) =>
            readings.Any(other => Difference(other) < ClearlyMoreAlike * Difference(reading));
        if (Array.FindAll(readings, reading => !IsBeaten(reading)) is not [var (clocks, axes)])
            throw table.Refusal(
                rows[0],
                Invariant(
                    $"there is no header, and what the {width} columns hold is not clear. "
                        + $"Add one such as {ColumnName.Example} or give it in {Keys.RecordingColumns}."
                ),
                Keys.RecordingColumns
            );

        string[] coordinates = Numbers.Generate(width - clocks, i => Invariant($"{"xyz"[i % axes]}{i / axes + 1}"));
        return [.. Enumerable.Repeat(steps.Median() == 1 ? "frame" : "t", clocks), .. coordinates];
    }

    private static double At(Row row, int column) =>
        CellText.TryNumber(row[column], out double value) || CellText.TryClock(row[column], out value)
            ? value
            : double.NaN;

    private static Reading[] Preferring(Reading[] readings, Predicate<Reading> isBetter) =>
        Array.Exists(readings, isBetter) ? Array.FindAll(readings, isBetter) : readings;

    private bool Fills(Reading reading) => width > reading.Clocks && (width - reading.Clocks) % reading.Axes == 0;

    // Neighbouring markers are close, so a column is most like the one a whole marker further on.
    private double Difference(Reading reading)
    {
        IEnumerable<int> columns = Enumerable.Range(reading.Clocks, Math.Max(0, width - reading.Clocks - reading.Axes));
        return rows.SelectMany(row =>
                columns.Select(column => Math.Abs(At(row, column) - At(row, column + reading.Axes)))
            )
            .Quantile(DifferenceQuantile);
    }

    private readonly record struct Reading(int Clocks, int Axes);
}
