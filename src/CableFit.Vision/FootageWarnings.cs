using CableFit.Vision.Association;
using CableFit.Vision.Frames;

namespace CableFit.Vision;

/// <summary>What the user should know about a clip that was tracked.</summary>
internal static class FootageWarnings
{
    // Some containers round times to the millisecond.
    private const double Rounding = 0.0011;

    private const double SeenEnough = 0.8;

    public static IEnumerable<Warning> OfClock(string name, DetectionPass pass, FrameReader source)
    {
        double[] intervals = pass.Times.Differences();
        double usual = intervals.Median();
        int uneven = intervals.Count(interval => Math.Abs(interval - usual) > 0.2 * usual + Rounding / source.SlowedBy);
        if (source.UntimedFrames > 2)
        {
            yield return new(
                "untimed-frames",
                Invariant(
                    $"{source.UntimedFrames} frames of {name} have no time of their own, and were spaced at the rate that the file states."
                ),
                "If the camera's rate varied, the result is wrong: use the camera's original file."
            );
        }
        if (uneven > 0)
        {
            yield return new(
                "uneven-frames",
                Invariant(
                    $"The frames of {name} are unevenly spaced: {uneven} of {intervals.Length} intervals differ from the usual {1000 * usual:F1} ms."
                ),
                "Each frame's own time was used, so the result holds. More light usually steadies a phone's frame rate."
            );
        }
        if (source.IsAtEnd && source.Time + usual < 0.97 * source.StatedDuration - 3 * usual)
        {
            yield return new(
                "truncated-video",
                Invariant(
                    $"{name} ends after {source.Time + usual:F1} s, but its header says {source.StatedDuration:F1} s."
                ),
                "What is there was used. Copy the file again for the rest."
            );
        }
    }

    public static IEnumerable<Warning> OfPicture(
        string name,
        DetectionPass pass,
        Remedies remedies,
        RepeatedFrames? repeated,
        Tracks tracks
    )
    {
        if (repeated is not null)
        {
            yield return new(
                "repeated-frames",
                Invariant(
                    $"Frames of {name} that repeat the one before were left out: {repeated.Repeats.Count(isRepeat => isRepeat)} of {tracks.Rows}. {repeated.Cause}."
                ),
                "Use the camera's original file if you have it."
            );
        }
        if (remedies.OneField)
            yield return new(
                "interlaced",
                $"{name} is interlaced, so one field of each frame was used, which is less exact up and down.",
                "Film in a progressive mode, such as 1080p."
            );
        if (remedies.Steadying)
        {
            var center = new Point(pass.Size.Width / 2.0, pass.Size.Height / 2.0);
            double farthest = pass.Shakes.Max(shake => shake?.Apply(center).DistanceTo(center)) ?? 0;
            int lost = pass.Shakes.Count(shake => shake is null);
            yield return new(
                "camera-moved",
                Invariant(
                    $"The camera of {name} moved by up to {farthest:F1} pixels. The tracks were steadied against the background"
                ) + (lost > 0 ? Invariant($", and {lost} frames in which that failed were left out.") : "."),
                "That is exact only if the camera turned without travelling. Use a tripod, and turn stabilisation off."
            );
        }
        double usable = 1 - (repeated?.Repeats.Count(isRepeat => isRepeat) ?? 0) / (double)tracks.Rows;
        string[] hidden =
        [
            .. Enumerable
                .Range(0, tracks.Markers)
                .Where(marker => tracks.ShareSeen(marker) < SeenEnough * usable)
                .Select(marker => Invariant($"{marker + 1} ({100 * tracks.ShareSeen(marker):F0}%)")),
        ];
        if (hidden.Length > 0)
            yield return new(
                "markers-hidden",
                $"Some markers of {name} were seldom seen: {string.Join(", ", hidden)}.",
                "See doubtful-frames.jpg. Keep the whole swing in view, with enough light for a short exposure."
            );
    }
}
