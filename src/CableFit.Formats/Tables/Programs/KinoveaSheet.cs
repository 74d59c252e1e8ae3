using System.Text.RegularExpressions;
using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>
/// Kinovea's spreadsheets: a block of rows for each trajectory, below those for key images and other drawings.
/// </summary>
internal static partial class KinoveaSheet
{
    private const string Format = "Kinovea spreadsheet";

    public static RawTracks? Read(TracksFile file)
    {
        var (table, source) = (file.Table, file.Source);
        Row[] head = table.Head();
        if (
            !Enumerable
                .Range(2, Math.Max(0, head.Length - 2))
                .Any(i => BlockAt(head[i - 2], head[i - 1], head[i]) is not null)
        )
            return null;

        var series = new Series(source, 2);
        (Layout Layout, LayoutUnits Units, RowReader Cells)? block = null;
        LayoutUnits? units = null;
        Row? above = null;
        Row? twoAbove = null;
        for (Row? row = table.Next(); row is not null; (twoAbove, above, row) = (above, row, table.Next()))
        {
            if (twoAbove is not null && BlockAt(twoAbove, above!, row, series.Unused) is { } layout)
            {
                units = LayoutUnits.Of(table, layout, layout.Markers, source);
                block = (layout, units, new RowReader(table, row));
            }
            else if (
                (row.Begins("Time") || above?.Begins("Coords") == true)
                && ColumnName.AllOf(row).Any(name => name.Axis is 'x' or 'y')
            )
                throw table.Refusal(
                    row,
                    "this is not the header of a trajectory as Kinovea writes it. Export the file again."
                );
            else if (above is not null && IsTitle(above, row) && !IsNumber(row[0]))
                block = null;
            else if (
                block is { } open
                && !row.IsComment
                && !(row.Width == 1 && IsTitle(row, table.Head().FirstOrDefault()))
            )
                Add(row, open.Layout, open.Units, open.Cells, series);
        }
        return series.ToTracks(Format) with { Up = new Direction(1, 1), Unit = units!.Unit, IsPixels = units.IsPixels };
    }

    private static bool IsNumber(string cell) => CellText.TryNumber(cell, out _) || CellText.TryClock(cell, out _);

    // A number by itself is the time of a gap, unless the names of a drawing's points follow it.
    private static bool IsTitle(Row row, Row? next) => row.Width == 1 && (!IsNumber(row[0]) || next?[0] == "");

    private static void Add(Row row, Layout layout, LayoutUnits units, RowReader cells, Series series)
    {
        cells.RequireWidth(row, layout.Markers);
        double time = cells.Time(row, layout.Time!.Value.Index, units.Seconds);
        foreach (var (marker, factors) in layout.Markers.Zip(units.Factors))
        {
            double[] position = [.. marker.Axes.Zip(factors, (axis, factor) => factor * cells.Number(row, axis.Index))];
            if (position.Any(double.IsNaN))
                Array.Fill(position, double.NaN);
            series.Add(marker.Name, cells.Later(row, time, series.LastTime(marker.Name)), position);
        }
    }

    private static Layout? BlockAt(Row first, Row second, Row header, Func<string, string>? unused = null)
    {
        unused ??= name => name;

        // Until version 0.9.4: "Label :" and the name; the units; and x, y, t.
        if (header[0] == "x" && header[1] == "y" && CoordsPattern().Match(second[0]) is { Success: true } coords)
        {
            string unit = coords.Groups["unit"].Value;
            return new Layout(Format, header, [new MarkerColumns(unused(first[1]), [new(0, unit), new(1, unit)])])
            {
                Time = new Column(2),
            };
        }

        // Since then: the name; the name of each of its points; and the time with each point's x and y.
        if (!header.Begins("Time (") || first.Width != 1 || second[0].Length > 0 || header.Width % 2 == 0)
            return null;
        ColumnName[] names = ColumnName.AllOf(header)[..header.Width];
        if (
            names.Length == 1
            || names.Skip(1).Where((name, i) => name.Axis != "xy"[i % 2] || name.Marker.Length > 0).Any()
        )
            return null;
        string drawing = unused(first[0]);
        MarkerColumns Point(int number) =>
            new(
                names.Length == 3 ? drawing : Invariant($"{drawing}{Series.Joiner}{number}"),
                [new(2 * number + 1, names[2 * number + 1].Unit), new(2 * number + 2, names[2 * number + 2].Unit)]
            );
        return new Layout(Format, header, Numbers.Generate(names.Length / 2, Point))
        {
            Time = new Column(0, names[0].Unit),
        };
    }

    [GeneratedRegex(@"^Coords \(x,y:(?<unit>[^;]*);")]
    private static partial Regex CoordsPattern();
}
