using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>In sections. That of the trajectories has its title, the rate, the names, the axes and the units.</summary>
internal static class Vicon
{
    private const string Trajectories = "Trajectories";

    private static readonly string[] Sections =
    [
        Trajectories,
        "Devices",
        "Joints",
        "Model Outputs",
        "Segments",
        "Events",
        "Gait Cycle Parameters",
        "Objects",
    ];

    public static RawTracks? Read(TracksFile file) => file.ReadBelowTitle(LayoutOf);

    private static Layout? LayoutOf(Table table, Row[] head)
    {
        bool beginsSection = head[0].Width == 1 && Sections.Contains(head[0][0], StringComparer.OrdinalIgnoreCase);
        if (!beginsSection || head[1] is not { Width: 1, IsData: true })
            return null;
        if (!SkipToTrajectories(table) || table.Head() is not [var rate, var above, var header, var units, ..])
            throw new InputException(
                $"{table.Path} is a Vicon export with no Trajectories section. "
                    + $"Export it again with the markers' trajectories."
            );

        table.SkipThrough(units);
        ColumnName[] names = [.. ColumnName.AllOf(header).Select((name, column) => name with { Unit = units[column] })];
        return new Layout("Vicon", header, MarkerColumns.AllOf(table, header, names, column => above[column]))
        {
            Frame = 0,
            FirstFrame = 1,
            Rate = CellText.TryNumber(rate[0], out double perSecond) && perSecond > 0 ? perSecond : null,
            Up = new Direction(2, 1),
            HasSections = true,
            IsMotionCapture = true,
        };
    }

    private static bool SkipToTrajectories(Table table)
    {
        while (table.Next() is { } row)
        {
            if (row.Width == 1 && row.Begins(Trajectories))
                return true;
        }
        return false;
    }
}
