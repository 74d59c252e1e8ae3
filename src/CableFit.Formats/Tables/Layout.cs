namespace CableFit.Formats.Tables;

/// <summary>A column, and the unit that the file states for it; empty if it states none.</summary>
internal readonly record struct Column(int Index, string Unit = "");

/// <summary>One marker's x, y and perhaps z.</summary>
internal sealed record MarkerColumns(string Name, Column[] Axes)
{
    /// <summary>A column that says how sure the tracker was.</summary>
    public int? Likelihood { get; init; }

    /// <summary>Whether it is read only when recording.columns names it.</summary>
    public bool IsOptional { get; init; }
}

/// <summary>Where things are in the rows of a table. Each format is a way of finding this.</summary>
/// <param name="Format">Its name, for people.</param>
/// <param name="Header">The row that names the columns, or the first row if none does.</param>
/// <param name="Markers">In the file's order.</param>
internal sealed record Layout(string Format, Row Header, MarkerColumns[] Markers)
{
    public Column? Time { get; init; }

    public int? Frame { get; init; }

    /// <summary>Frames a second, if the file says.</summary>
    public double? Rate { get; init; }

    /// <summary>The frame at time 0.</summary>
    public int FirstFrame { get; init; }

    /// <summary>In a long table, the column that names each row's marker.</summary>
    public int? Label { get; init; }

    /// <summary>Null if the format leaves it open.</summary>
    public Direction? Up { get; init; }

    /// <summary>Whether a line of one word begins another section, and so ends the tracks.</summary>
    public bool HasSections { get; init; }

    /// <summary>
    /// Groups the coordinate columns of a header into markers. Columns with no name of their own, as in x,y,x,y,
    /// take the nearest name at or before them in a row of names, if there is one.
    /// </summary>
    public static MarkerColumns[] MarkersOf(
        Table table,
        Row header,
        ColumnName[] names,
        Func<int, string>? nameAbove = null
    )
    {
        string axes = names.Any(name => name.Axis is 'x' or 'y') ? "xyz" : "uv";
        bool hasVelocities = names.Any(name => name.Marker is "v" or "V");
        bool IsRate(ColumnName name) =>
            name.Unit.Contains("/s", StringComparison.Ordinal)
            || name.Marker.ToLowerInvariant() is "v" or "vel" or "velocity" or "acc" or "acceleration"
            || (hasVelocities && name.Marker is "a");
        var markers = new List<(string Name, Column?[] Axes)>();
        var latest = new Dictionary<string, Column?[]>(StringComparer.OrdinalIgnoreCase);
        foreach (
            var (index, name) in names
                .Index()
                .Where(item => item.Item.Role == Role.Coordinate && axes.Contains(item.Item.Axis) && !IsRate(item.Item))
        )
        {
            int axis = axes.IndexOf(name.Axis);
            if (
                !latest.TryGetValue(name.Marker, out Column?[]? columns)
                || (name.Marker.Length == 0 && columns[axis] is not null)
            )
            {
                string above = nameAbove is null
                    ? ""
                    : Enumerable.Range(0, index + 1).Reverse().Select(nameAbove).FirstOrDefault(text => text.Length > 0)
                        ?? "";
                markers.Add(
                    (
                        above.Length > 0 ? above
                        : name.Marker.Length > 0 ? name.Marker
                        : Invariant($"{markers.Count + 1}"),
                        columns = latest[name.Marker] = new Column?[3]
                    )
                );
                if (markers.Count > Limits.Markers)
                    throw table.Refusal(
                        header,
                        Invariant($"there are more than the limit of {Limits.Markers} markers. Export fewer.")
                    );
            }
            columns[axis] = columns[axis] is null
                ? new Column(index, name.Unit.Length == 0 && axes == "uv" ? "px" : name.Unit)
                : throw table.Refusal(header, $"the column {header[index]} is there twice. Keep one.");
        }

        int dimensions = markers.Any(marker => marker.Axes[2] is not null) ? 3 : 2;
        return
        [
            .. markers.Select(marker =>
                Array.IndexOf(marker.Axes, null, 0, dimensions) is >= 0 and var lacking
                    ? throw table.Refusal(
                        header,
                        $"marker {marker.Name} has no column {axes[lacking]}. Export both coordinates, or say what the columns are in recording.columns."
                    )
                    : new MarkerColumns(marker.Name, [.. marker.Axes.OfType<Column>()])
            ),
        ];
    }
}
