using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>ImageJ's Manual Tracking: one track after another, in pixels, with the slices counted from 1.</summary>
internal static class ManualTracking
{
    public static RawTracks? Read(TracksFile file) => file.ReadBelowTitle(LayoutOf);

    private static Layout? LayoutOf(Table table, Row[] head)
    {
        Row header = head[0];
        int Place(string title) =>
            Array.FindIndex(header.Cells, cell => cell.StartsWith(title, StringComparison.OrdinalIgnoreCase));
        var (track, slice, x, y) = (Place("Track n"), Place("Slice n"), header.PlaceOf("X"), header.PlaceOf("Y"));
        if (track < 0 || slice < 0 || x < 0 || y < 0 || Place("Z") >= 0)
            return null;
        table.SkipThrough(header);
        return new Layout("ImageJ Manual Tracking", header, [new MarkerColumns("", [new(x, "px"), new(y, "px")])])
        {
            Frame = slice,
            FirstFrame = 1,
            Labels = [track],
            Up = new Direction(1, -1),
        };
    }
}
