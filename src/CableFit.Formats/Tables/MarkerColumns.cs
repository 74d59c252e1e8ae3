namespace CableFit.Formats.Tables;

/// <summary>A column, and the unit that the file states for it; empty if it states none.</summary>
internal readonly record struct Column(int Index, string Unit = "");

/// <summary>One marker's x, y and perhaps z.</summary>
internal sealed record MarkerColumns(string Name, Column[] Axes)
{
    /// <summary>A column that says how sure the tracker was.</summary>
    public int? Likelihood { get; init; }

    /// <summary>Its own column of times, in a table that has one for each marker.</summary>
    public Column? Time { get; init; }

    /// <summary>Whether it is read only when the user names it.</summary>
    public bool IsOptional { get; init; }

    /// <summary>
    /// Groups the coordinate columns of a header into markers. Columns with no name of their own, as in x,y,x,y,
    /// take the nearest name at or before them in a row of names, if there is one.
    /// </summary>
    public static MarkerColumns[] AllOf(Table table, Row header, ColumnName[] names, Func<int, string>? nameAbove)
    {
        string axes = names.Any(name => name.Axis is 'x' or 'y') ? "xyz" : "uv";
        var markers = new List<(string Name, Column?[] Axes)>();
        var latest = new Dictionary<string, Column?[]>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, name) in Positions(names, axes))
        {
            int axis = axes.IndexOf(name.Axis);
            Column?[]? columns = latest.GetValueOrDefault(name.Marker);
            if (columns is null || (name.Marker.Length == 0 && columns[axis] is not null))
            {
                columns = new Column?[3];
                latest[name.Marker] = columns;
                markers.Add((NameAt(index, name, nameAbove) ?? Invariant($"{markers.Count + 1}"), columns));
            }
            if (markers.Count > Limits.Markers)
                throw table.Refusal(
                    header,
                    Invariant($"there are more than the limit of {Limits.Markers} markers. Export fewer.")
                );
            if (columns[axis] is not null)
                throw table.Refusal(header, $"the column {header[index]} is there twice. Keep one.");
            columns[axis] = new Column(index, name.Unit.Length == 0 && axes == "uv" ? "px" : name.Unit);
        }

        int dimensions = markers.Any(marker => marker.Axes[2] is not null) ? 3 : 2;
        foreach (var (name, columns) in markers)
        {
            int lacking = Array.IndexOf(columns, null, 0, dimensions);
            if (lacking >= 0)
                throw table.Refusal(
                    header,
                    $"marker {name} has no column {axes[lacking]}. "
                        + $"Export both coordinates, or say what the columns are in {Keys.RecordingColumns}.",
                    Keys.RecordingColumns
                );
        }
        return [.. markers.Select(marker => new MarkerColumns(marker.Name, [.. marker.Axes.OfType<Column>()]))];
    }

    public MarkerColumns InUnit(string unit) =>
        this with
        {
            Axes = Array.ConvertAll(Axes, column => column with { Unit = unit }),
        };

    /// <summary>Whether a column holds speeds or accelerations.</summary>
    public static Func<ColumnName, bool> RatesAmong(ColumnName[] names)
    {
        bool hasVelocities = names.Any(name => name is { IsRate: true, Marker: "v" or "V" });
        return name => name.IsRate || (hasVelocities && name.Marker is "a");
    }

    private static IEnumerable<(int Index, ColumnName Name)> Positions(ColumnName[] names, string axes)
    {
        Func<ColumnName, bool> isRate = RatesAmong(names);
        bool IsPosition(ColumnName name) => name.Role == Role.Coordinate && axes.Contains(name.Axis) && !isRate(name);
        return names.Index().Where(column => IsPosition(column.Item));
    }

    private static string? NameAt(int column, ColumnName own, Func<int, string>? nameAbove)
    {
        IEnumerable<string> above = nameAbove is null
            ? []
            : Enumerable.Range(0, column + 1).Reverse().Select(nameAbove);
        return above.Append(own.Marker).FirstOrDefault(name => name.Length > 0);
    }
}
