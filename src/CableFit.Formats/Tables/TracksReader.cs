using CableFit.Core.Observation;

namespace CableFit.Formats.Tables;

/// <summary>Reads a tracks file of any known format, which it recognises by the content.</summary>
internal static class TracksReader
{
    // A new format is a file in Programs, and a line here. Each answers null to a file that is not its own.
    private static readonly Func<TracksFile, RawTracks?>[] Formats =
    [
        SuppliedTracks.Read,
        TrackerProject.Read,
        KinoveaAnnotations.Read,
        C3d.Read,
        KinoveaText.Read,
        KinoveaSheet.Read,
        DeepLabCut.Read,
        Sleap.Read,
        TrackMate.Read,
        ManualTracking.Read,
        Qualisys.Read,
        Vicon.Read,
        Motive.Read,
        Trc.Read,
        PlainTable.Read,
    ];

    /// <param name="source">The file, and what the user said about it.</param>
    /// <param name="markers">How many the experiment has, if it says.</param>
    public static RawTracks ReadRaw(RecordingSource source, int? markers = null)
    {
        using var file = new TracksFile(source, markers);
        RawTracks tracks = Formats.Select(read => read(file)).OfType<RawTracks>().First();
        if (tracks.Times.Length == 0)
            throw new InputException($"{source.Path} has a header but no rows of tracks. Export it again.");

        double duration = tracks.Times[^1] - tracks.Times[0];
        if (duration <= Limits.Seconds)
            return tracks;
        throw new InputException(
            Invariant(
                $"{source.Path} lasts {duration:G6} s, past the limit of {Limits.Seconds} s. "
                    + $"If its times are not in seconds, say so in {Keys.RecordingUnits}."
            ),
            Keys.RecordingUnits
        );
    }
}
