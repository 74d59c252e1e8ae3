using CableFit.Core.Observation;
using CableFit.Core.Results;
using static CableFit.Presentation.Quantity;

namespace CableFit.Printouts;

/// <summary>What tracking says about each recording: its view, and how well each marker was seen.</summary>
internal static class TrackPrintout
{
    public static Printout Of(TrackedRecording[] recordings, string folder)
    {
        var printout = new Printout();
        foreach (TrackedRecording tracked in recordings)
        {
            Recording recording = tracked.Recording;
            printout.Warn(recording.Findings);
            foreach (Recording clip in recording.Clips)
            {
                Tracks tracks = clip.Tracks;
                string markers = clip.Footage?.Counted(tracks.Markers) ?? Invariant($"{tracks.Markers} markers");
                printout.Line(
                    Invariant(
                        $"{clip.Source.Name}: {markers} in {tracks.Rows} frames at "
                            + $"{1 / tracks.Interval:0.##} per second"
                    )
                );
                if (recording.Filming is null)
                    printout.Table(View(tracked));
                printout.Line();
                printout.Table(Markers(tracks, clip.IsPicture));
                printout.Line();
            }

            if (recording.Filming is not null)
                AddCameras(printout, tracked);
            printout.Written("Tracks", folder, recording.Source.Name);
        }
        return printout;
    }

    private static void AddCameras(Printout printout, TrackedRecording tracked)
    {
        var (first, middle) = (tracked.Cameras.First().Placed, tracked.View.ToWorld(tracked.Recording.Filming!.Middle));
        printout.Table([
            CameraWords.Header,
            .. tracked.Cameras.Select(one => CameraWords.Row(one.Clip, one.Placed, first, middle, tracked.HasScale)),
        ]);
        printout.Line(
            tracked.HasScale
                ? "The vertical is only a first guess, often a degree or two off. A fit finds it from the motion."
                : $"Give {Keys.CableLength.Flag} to get tracks in space."
        );
        printout.Line();
    }

    private static string[][] View(TrackedRecording tracked)
    {
        var (recording, survey, view, hasScale) = tracked;
        Point root = recording.ToFrame(0, view.Origin);
        string scale = view.IsPicture ? $"{Number(view.Scale)} pixels per metre" : "in metres already";
        return
        [
            ["root", Invariant($"({root.X:G5}, {root.Y:G5})")],
            ["scale", hasScale ? scale : $"unknown: give {Keys.CableLength.Flag} to get tracks in metres"],
            ["roll", Invariant($"{double.RadiansToDegrees(view.Roll):F1}°, from the mean hanging direction")],
            ["release", survey.Release is { } release ? Invariant($"{release.Time:F3} s") : "already moving"],
        ];
    }

    private static string[][] Markers(Tracks tracks, bool isPicture)
    {
        string[] Row(double noise, int marker) =>
            [Invariant($"{marker + 1}"), Invariant($"{100 * tracks.ShareSeen(marker):F1}%"), Number(noise, 2)];
        return
        [
            ["marker", "seen", isPicture ? "noise (pixels)" : "noise (m)"],
            .. TrackNoise.ByMarker(tracks).Select(Row),
        ];
    }
}
