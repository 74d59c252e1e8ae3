using CableFit.Core.Observation;

namespace CableFit.Presentation;

/// <summary>The words for what is found in a video, or in the pictures of a calibration.</summary>
internal static class FootageWarnings
{
    public static (string Problem, string Remedy)? Of(Finding finding) =>
        finding switch
        {
            UntimedFrames(var file, var frames) => (
                Invariant(
                    $"{frames} frames of {file} have no time of their own, and were spaced at the "
                        + $"rate that the file states."
                ),
                $"If the camera's rate varied, the result is wrong: use the camera's original file. "
                    + $"A bare stream, such as .h264, needs {Keys.RecordingRate} (--rate)."
            ),
            UnevenFrames(var file, var uneven, var all, var usual) => (
                Invariant(
                    $"The frames of {file} are unevenly spaced: {uneven} of {all} intervals differ from the usual "
                        + $"{1000 * usual:F1} ms."
                ),
                "Each frame's own time was used, so the result holds. More light usually steadies a phone's frame rate."
            ),
            TruncatedVideo(var file, var duration, var stated) => (
                Invariant($"{file} ends after {duration:F1} s, but its header says {stated:F1} s."),
                "What is there was used. Copy the file again for the rest."
            ),
            DamagedFrames(var file, var frames) => (
                Invariant($"Frames of {file} that are damaged were left out: {frames}."),
                "The others kept their times. In a video the next few may be smeared: copy the file again if you can."
            ),
            FramesRepeat(var file, var repeats, var frames, var retiming) => (
                Invariant(
                    $"Frames of {file} that repeat the one before were left out: {repeats} of {frames}. {Of(retiming)}."
                ),
                "Use the camera's original file if you have it."
            ),
            Interlaced(var file) => (
                $"{file} is interlaced, so one field of each frame was used, which is less exact up and down.",
                "Film in a progressive mode, such as 1080p."
            ),
            CameraMoved moved => (
                Problem(moved),
                "That is exact only if the camera turned without travelling. Use a tripod, and turn stabilisation off."
            ),
            MarkersHidden(var file, var markers) => (
                $"Some markers of {file} were often not seen: {string.Join(", ", markers.Select(Of))}.",
                "See doubtful-frames.jpg. Keep the whole swing in view, with enough light for a short exposure."
            ),
            WeakCalibration.FewPoses(var poses, var advised) => (
                Invariant($"The board was found in only {poses} poses."),
                Invariant($"Take {advised} or more.")
            ),
            WeakCalibration.NeverTilted => (
                "The board always faces the camera, which leaves the focal length undetermined.",
                "Tilt it by about 30° in several directions."
            ),
            WeakCalibration.SmallCover(var share) => (
                $"The board covers {Percent(share)} of the picture, and the distortion elsewhere is a guess.",
                "Move it into the corners too."
            ),
            WeakCalibration.CornersOff(var pixels) => (
                Invariant($"The corners miss the lens model by {pixels:F2} pixels."),
                "Keep the board flat and sharp, and the zoom and focus fixed."
            ),
            _ => null,
        };

    private static string Of(Retiming retiming) =>
        retiming switch
        {
            Retiming.Restored(var rate) => Invariant(
                $"It was converted from {rate:0.##} frames per second, and the frames were given those times back"
            ),
            Retiming.SpreadEvenly =>
                "The motion resumes where it stopped, so the other frames were spread evenly over the time",
            _ => "The other frames kept their times",
        };

    private static string Of(RarelySeen seen) => Invariant($"{seen.Marker + 1} ({Percent(seen.Share)})");

    private static string Problem(CameraMoved moved)
    {
        string lost =
            moved.FramesLost > 0
                ? Invariant($", and {moved.FramesLost} frames in which that failed were left out")
                : "";
        return Invariant(
            $"The camera of {moved.File} moved by up to {moved.Pixels:F1} pixels. "
                + $"The tracks were steadied against the background{lost}."
        );
    }
}
