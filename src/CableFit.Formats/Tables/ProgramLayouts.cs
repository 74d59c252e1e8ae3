namespace CableFit.Formats.Tables;

/// <summary>The formats with a header of several rows. Each answers null if the table is not its own, and else leaves it at its data.</summary>
internal static class ProgramLayouts
{
    private static readonly string[] ViconSections =
    [
        "Trajectories",
        "Devices",
        "Joints",
        "Model Outputs",
        "Segments",
        "Events",
        "Gait Cycle Parameters",
        "Objects",
    ];

    // Someone may have typed a title above the program's own first row.
    public static Layout? Find(Table table)
    {
        Row[] top = table.Head();
        return Enumerable
            .Range(0, Math.Clamp(top.Length - 1, 0, Table.MostTitleRows))
            .Select(titles => top[titles..])
            .Select(head => DeepLabCut(table, head) ?? Vicon(table, head) ?? Motive(table, head) ?? Trc(table, head))
            .FirstOrDefault(layout => layout is not null);
    }

    private static ColumnName[] Names(Row row) => Array.ConvertAll(row.Cells, ColumnName.Of);

    private static double? Positive(string cell) =>
        CellText.TryNumber(cell, out double value) && value > 0 ? value : null;

    // The rows scorer, perhaps individuals, bodyparts and coords; then a frame number and pixels.
    private static Layout? DeepLabCut(Table table, Row[] head)
    {
        Row? Named(string first) =>
            head.Take(8).FirstOrDefault(row => row[0].Equals(first, StringComparison.OrdinalIgnoreCase));
        if (Named("bodyparts") is not { } parts || Named("coords") is not { } header)
            return null;
        Row? individuals =
            Named("individuals") is { } row && row.Cells.Skip(1).Where(cell => cell.Length > 0).Distinct().Count() > 1
                ? row
                : null;
        MarkerColumns[] markers = Layout.MarkersOf(table, header, Names(header), column =>
            individuals is null ? parts[column] : $"{individuals[column]}/{parts[column]}"
        );
        table.SkipThrough(header);
        return new Layout(
            "DeepLabCut",
            header,
            Array.ConvertAll(markers, marker =>
                marker with
                {
                    Axes = Array.ConvertAll(marker.Axes, column =>
                        column with
                        {
                            Unit = marker.Axes.Length == 2 ? "px" : "",
                        }
                    ),
                    Likelihood = header[marker.Axes[^1].Index + 1]
                        .Equals("likelihood", StringComparison.OrdinalIgnoreCase)
                        ? marker.Axes[^1].Index + 1
                        : null,
                }
            )
        )
        {
            // A file of training frames has their pictures' paths instead.
            Frame = table.Head() is [var first, ..] && CellText.TryNumber(first[0], out _) ? 0 : null,
            Up = markers is [{ Axes.Length: 2 }, ..] ? new Direction(1, -1) : null,
        };
    }

    // In sections. That of the trajectories has its title, the rate, the names, the axes and the units.
    private static Layout? Vicon(Table table, Row[] head)
    {
        if (
            head[0].Width != 1
            || !ViconSections.Contains(head[0][0], StringComparer.OrdinalIgnoreCase)
            || !(head[1].Width == 1 && head[1].IsData)
        )
            return null;
        Row? title;
        while ((title = table.Next()) is not null && !(title.Width == 1 && title.Begins("Trajectories")))
            continue;
        if (title is null || table.Head() is not [var rate, var above, var header, var units, ..])
            throw new InputException(
                $"{table.Path} is a Vicon export with no Trajectories section. Export it again with the markers' trajectories."
            );
        table.SkipThrough(units);
        ColumnName[] names = [.. Names(header).Select((name, column) => name with { Unit = units[column] })];
        return new Layout("Vicon", header, Layout.MarkersOf(table, header, names, column => above[column]))
        {
            Frame = 0,
            FirstFrame = 1,
            Rate = Positive(rate[0]),
            Up = new Direction(2, 1),
            HasSections = true,
        };
    }

    // A row of settings in pairs; rows for Type, Name and ID; one that tells Position from Rotation; then the axes.
    private static Layout? Motive(Table table, Row[] head)
    {
        int found = Array.FindIndex(head, row => row.Begins("Frame") && PlainLayout.AreRoles(row.Cells));
        if (!head[0].Begins("Format Version") || (found < 3 && !head[0].Cells.Contains("Length Units")))
            return null;

        // As a plain table it would lose its unit and its up.
        if (found < 3)
            throw table.Refusal(
                head[0],
                "this is a Motive export, but its header rows or its Frame column were moved. Export it again."
            );
        Row header = head[found],
            kinds = head[found - 1];
        Row types = Array.Find(head, row => row[1] == "Type") ?? head[1],
            above = Array.Find(head[1..found], row => row[1] == "Name") ?? head[2];
        string unit = Array.IndexOf(head[0].Cells, "Length Units") is >= 0 and var at ? head[0][at + 1] : "";
        ColumnName[] names =
        [
            .. Names(header)
                .Select(
                    (name, column) =>
                        name.Role != Role.Coordinate ? name
                        : kinds[column] == "Position" ? name with { Unit = unit }
                        : new ColumnName(Role.Other, "")
                ),
        ];
        MarkerColumns[] markers = Layout.MarkersOf(table, header, names, column => above[column]);

        // Markers as they were measured, if there are any, and not the rigid bodies solved from them.
        string TypeOf(MarkerColumns marker) => types[marker.Axes[0].Index];
        string? best = markers
            .Select(TypeOf)
            .OrderBy(type =>
                type == "Marker" ? 0
                : type.EndsWith("Marker", StringComparison.Ordinal) ? 1
                : 2
            )
            .FirstOrDefault();
        table.SkipThrough(header);
        return PlainLayout.WithClock(
            new Layout(
                "Motive",
                header,
                Array.ConvertAll(markers, marker => marker with { IsOptional = TypeOf(marker) != best })
            )
            {
                Up = new Direction(1, 1),
            },
            names
        );
    }

    // Settings by name and value; Frame#, Time and the names; then X1 Y1 Z1 and so on.
    private static Layout? Trc(Table table, Row[] head)
    {
        if (head is not [var kind, var keys, var values, var above, var header, ..] || !kind.Begins("PathFileType"))
            return null;
        static string[] Filled(Row row) => [.. row.Cells.Where(cell => cell.Length > 0)];
        string Setting(string key) =>
            Filled(keys).Zip(Filled(values)).FirstOrDefault(pair => pair.First == key).Second ?? "";
        string[] labels = [.. Filled(above).Skip(2)];
        header = header with { Cells = ["Frame", "Time", .. Filled(header)] };
        table.SkipThrough(header);
        ColumnName[] names =
        [
            .. Names(header)
                .Select(name => name.Role == Role.Coordinate ? name with { Unit = Setting("Units") } : name),
        ];
        return PlainLayout.WithClock(
            new Layout(
                "TRC",
                header,
                Layout.MarkersOf(table, header, names, column => labels.ElementAtOrDefault((column - 2) / 3) ?? "")
            ),
            names
        );
    }
}
