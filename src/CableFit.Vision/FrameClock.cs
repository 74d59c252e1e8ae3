namespace CableFit.Vision;

/// <summary>Warnings about a video's times.</summary>
internal static class FrameClock
{
    // Some containers round times to the millisecond.
    private const double Rounding = 0.0011;

    public static IEnumerable<Warning> Check(string name, Tracks tracks, Video video, bool wasReadToEnd)
    {
        double usual = tracks.Interval;
        int uneven = Enumerable.Range(1, tracks.Rows - 1).Count(row => Math.Abs(tracks.Times[row] - tracks.Times[row - 1] - usual) > 0.2 * usual + Rounding);
        if (video.UntimedFrames > 2)
        {
            yield return new Warning(
                "untimed-frames",
                Invariant($"{video.UntimedFrames} frames of {name} have no time of their own, and were spaced at the rate that the file states."),
                "If the camera's rate varied, the result is wrong: use the camera's original file.");
        }
        if (uneven > 0)
        {
            yield return new Warning(
                "uneven-frames",
                Invariant($"The frames of {name} are unevenly spaced: {uneven} of {tracks.Rows - 1} intervals differ from the usual {1000 * usual:F1} ms."),
                "Each frame's own time was used, so the result holds. More light usually steadies a phone's frame rate.");
        }
        if (wasReadToEnd && video.Time + usual < 0.97 * video.StatedDuration - 3 * usual)
        {
            yield return new Warning(
                "truncated-video",
                Invariant($"{name} ends after {video.Time + usual:F1} s, but its header says {video.StatedDuration:F1} s."),
                "What is there was used. Copy the file again for the rest.");
        }
    }
}
