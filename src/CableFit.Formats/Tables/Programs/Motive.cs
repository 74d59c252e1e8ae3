using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>
/// A row of settings in pairs; rows for Type, Name and ID; one that tells Position from Rotation; then the axes.
/// </summary>
internal static class Motive
{
    private const string UnitSetting = "Length Units";

    // Even the oldest exports have the settings, the types and the names above the axes.
    private const int FewestRowsAbove = 3;

    public static RawTracks? Read(TracksFile file) => file.ReadBelowTitle(LayoutOf);

    private static Layout? LayoutOf(Table table, Row[] head)
    {
        Row settings = head[0];
        if (!settings.Begins("Format Version"))
            return null;
        int found = Array.FindIndex(head, row => row.Begins("Frame") && ColumnName.AreRoles(row.Cells));
        int unitAt = Array.IndexOf(settings.Cells, UnitSetting);
        if (found < FewestRowsAbove && unitAt < 0)
            return null;

        // As a plain table it would lose its unit and its up.
        if (found < FewestRowsAbove)
            throw table.Refusal(
                settings,
                "this is a Motive export, but its header rows or its Frame column were moved. Export it again."
            );

        Row header = head[found];
        Row types = Array.Find(head, row => row[1] == "Type") ?? head[1];
        Row above = Array.Find(head[1..found], row => row[1] == "Name") ?? head[2];
        ColumnName[] names = Positions(header, kinds: head[found - 1], unitAt < 0 ? "" : settings[unitAt + 1]);
        MarkerColumns[] markers = MarkerColumns.AllOf(table, header, names, column => above[column]);
        table.SkipThrough(header);
        return new Layout("Motive", header, BestKindFirst(markers, types)).WithClock(names) with
        {
            Up = new Direction(1, 1),
            IsMotionCapture = true,
        };
    }

    private static ColumnName[] Positions(Row header, Row kinds, string unit)
    {
        ColumnName Described(ColumnName name, int column)
        {
            if (name.Role != Role.Coordinate)
                return name;
            return kinds[column] == "Position" ? name with { Unit = unit } : new ColumnName(Role.Other, "");
        }
        return [.. ColumnName.AllOf(header).Select(Described)];
    }

    // Markers as they were measured, if there are any, and not the rigid bodies solved from them.
    private static MarkerColumns[] BestKindFirst(MarkerColumns[] markers, Row types)
    {
        string TypeOf(MarkerColumns marker) => types[marker.Axes[0].Index];
        string? best = markers
            .Select(TypeOf)
            .OrderByDescending(type => (type == "Marker", type.EndsWith("Marker", StringComparison.Ordinal)))
            .FirstOrDefault();
        return Array.ConvertAll(markers, marker => marker with { IsOptional = TypeOf(marker) != best });
    }
}
