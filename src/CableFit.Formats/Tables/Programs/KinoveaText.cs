using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>
/// Kinovea's trajectory text: a block of "time x y" rows under each "# name". It states no units, and its y points up.
/// </summary>
internal static class KinoveaText
{
    // A time, and the x and y of one point.
    private const int NarrowestRow = 3;

    public static RawTracks? Read(TracksFile file)
    {
        var (table, source) = (file.Table, file.Source);
        if (table.Head().Take(Table.MostTitleRows).FirstOrDefault(row => row.Begins("#Kinovea")) is not { } title)
            return null;
        table.SkipThrough(title);
        var series = new Series(source, 2);
        var cells = new RowReader(table, title with { Cells = ["T", "X", "Y"] });
        string name = "1";
        int? width = null;
        double unit = TableUnits.Metres(source.LengthUnit ?? "") ?? 1;
        double timeUnit = TableUnits.Seconds(source.TimeUnit ?? "") ?? 1;
        while (table.Next() is { } row)
        {
            if (row.IsComment)
            {
                // Trajectories often all keep the same default name.
                name = series.Unused(string.Join(' ', row.Cells).Trim('#', ' '));
                width = null;
                continue;
            }
            if (row.Width < NarrowestRow || row.Width % 2 == 0)
                throw table.Refusal(row, "a row must be a time and pairs of x and y. Export the trajectories again.");
            width ??= row.Width;
            if (row.Width != width)
                throw table.Refusal(
                    row,
                    Invariant(
                        $"there are {row.Width} numbers, but the row above has {width}. Correct whichever is wrong."
                    )
                );

            // A drawing with several points has them side by side.
            for (int x = 1; x < row.Width; x += 2)
            {
                string point = row.Width == NarrowestRow ? name : Invariant($"{name}{Series.Joiner}{x / 2}");
                double time = cells.Later(row, cells.Time(row, 0, timeUnit), series.LastTime(point));
                series.Add(point, time, [unit * cells.Number(row, x), unit * cells.Number(row, x + 1)]);
            }
        }
        return series.ToTracks("Kinovea") with
        {
            Up = new Direction(1, 1),
            Unit = TableUnits.Metres(source.LengthUnit ?? ""),
            IsPixels = TableUnits.IsPixels(source.LengthUnit ?? ""),
        };
    }
}
