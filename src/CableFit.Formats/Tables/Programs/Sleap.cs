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
        var (track, frame) = (header.PlaceOf("track"), header.PlaceOf(FrameTitle));
        if (frame < 0 || header.PlaceOf(ScoreTitle) < 0)
            return null;

        table.SkipThrough(header);
        MarkerColumns[] markers = MarkerColumns.AllOf(table, header, ColumnName.OfNamedPoints(header, '.', "px"), null);
        return new Layout("SLEAP", header, markers)
        {
            Frame = frame,
            Labels = track < 0 ? [] : [track],
            Up = new Direction(1, -1),
        };
    }
}
