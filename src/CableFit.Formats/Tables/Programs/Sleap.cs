using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>SLEAP's analysis table: a row of pixels for each track in each frame in which it was found.</summary>
internal static class Sleap
{
    public const string FrameTitle = "frame_idx";
    public const string ScoreTitle = "instance.score";

    public static RawTracks? Read(TracksFile file) => file.ReadBelowTitle(LayoutOf);

    private static Layout? LayoutOf(Table table, Row[] head)
    {
        Row header = head[0];
        var (track, frame) = (Array.IndexOf(header.Cells, "track"), Array.IndexOf(header.Cells, FrameTitle));
        if (frame < 0 || !header.Cells.Contains(ScoreTitle))
            return null;

        // A node may have any name, also one that elsewhere would mean a speed.
        static ColumnName Described(string title) =>
            title is [.. var node, '.', ('x' or 'y') and var axis]
                ? new ColumnName(Role.Coordinate, "px", axis, node)
                : new ColumnName(Role.Other, "");
        table.SkipThrough(header);
        MarkerColumns[] markers = MarkerColumns.AllOf(table, header, Array.ConvertAll(header.Cells, Described), null);
        return new Layout("SLEAP", header, markers)
        {
            Frame = frame,
            Labels = track < 0 ? [] : [track],
            Up = new Direction(1, -1),
        };
    }
}
