using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>
/// TrackMate's table of spots, in any order. Since version 7 its row of keys is followed by two of names and one of
/// units.
/// </summary>
internal static class TrackMate
{
    public static RawTracks? Read(TracksFile file) => file.ReadBelowTitle(LayoutOf);

    private static Layout? LayoutOf(Table table, Row[] head)
    {
        Row keys = head[0];
        var (x, y, z) = (keys.PlaceOf("POSITION_X"), keys.PlaceOf("POSITION_Y"), keys.PlaceOf("POSITION_Z"));
        var (track, frame, time) = (keys.PlaceOf("TRACK_ID"), keys.PlaceOf("FRAME"), keys.PlaceOf("POSITION_T"));
        if (x < 0 || y < 0 || frame < 0 || time < 0)
            return null;
        if (track < 0)
            throw table.Refusal(
                keys,
                "these TrackMate spots are not linked into tracks. Link them, and export the Spots of the track table."
            );

        Row last = head.TakeWhile(row => !CellText.TryNumber(row[frame], out _)).Last();
        table.SkipThrough(last);
        Column WithUnit(int column) => new(column, last[column] is ['(', .. var unit, ')'] ? unit : "");
        double At(Row row, int column) => CellText.TryNumber(row[column], out double value) ? value : double.NaN;
        bool IsEver(Func<Row, bool> test) => table.Head().Any(test);

        // A stack whose frame time was never set has its frame numbers as times, whatever their unit is called.
        bool hasTimes =
            TableUnits.Seconds(WithUnit(time).Unit) is not null && IsEver(row => At(row, time) != At(row, frame));
        bool hasDepth = z >= 0 && IsEver(row => Math.Abs(At(row, z)) > 0);
        Column[] axes = hasDepth ? [WithUnit(x), WithUnit(y), WithUnit(z)] : [WithUnit(x), WithUnit(y)];
        return new Layout("TrackMate", keys, [new MarkerColumns("", axes)])
        {
            Time = hasTimes ? WithUnit(time) : null,
            Frame = frame,
            Labels = [track],
            HasLooseSpots = true,
            Up = hasDepth ? null : new Direction(1, -1),
        };
    }
}
