using CableFit.Core.Observation;
using CableFit.Vision.Frames;

namespace CableFit.Vision;

/// <summary>Finds what the user should know about a clip that was tracked.</summary>
internal static class FootageChecks
{
    // An interval is uneven if it is a fifth off the usual one, and more than the millisecond that some containers
    // round to.
    private const double UnevenShare = 0.2,
        Rounding = 0.0011;

    // A decoder gives the last frame or two no time.
    private const int UsuallyUntimed = 2;

    // A header's duration is only an estimate, which may be a few percent and a few frames too long.
    private const double WholeShare = 0.97,
        MissingFrames = 3;

    // A marker that is seen less is hidden in a part of every swing.
    private const double SeenEnough = 0.8;

    public static IEnumerable<Finding> OfClock(string name, FrameScan scan, FrameReader source)
    {
        double[] intervals = scan.Times.Differences();
        double usual = intervals.Median();
        int uneven = intervals.Count(interval =>
            Math.Abs(interval - usual) > UnevenShare * usual + Rounding / source.SlowedBy
        );
        int damaged = source.LostFrames + source.StandIns.Count;
        bool isCutOff =
            source is { IsAtEnd: true, IsKnownToBeWhole: false }
            && source.Time + usual < WholeShare * source.StatedDuration - MissingFrames * usual;
        if (source.UntimedFrames > UsuallyUntimed)
            yield return new UntimedFrames(name, source.UntimedFrames);

        // A lost frame leaves a gap that is not the camera's, and a cut goes through one frame.
        if (uneven > source.LostFrames)
            yield return new UnevenFrames(name, uneven, intervals.Length, usual);
        if (damaged > (isCutOff ? 1 : 0))
            yield return new DamagedFrames(name, damaged);
        if (isCutOff)
            yield return new TruncatedVideo(name, source.Time + usual, source.StatedDuration);
    }

    public static IEnumerable<Finding> OfPicture(string name, FrameScan scan, RepeatedFrames? repeated)
    {
        if (repeated is not null)
            yield return new FramesRepeat(name, repeated.Count, repeated.Tracks.Rows, repeated.Retiming);
        if (scan.Corrections.OneField)
            yield return new Interlaced(name);
        if (scan.Corrections.Steadying)
        {
            var center = new Point(scan.Size.Width / 2.0, scan.Size.Height / 2.0);
            double farthest = scan.Shakes.Max(shake => shake?.Apply(center).DistanceTo(center)) ?? 0;
            yield return new CameraMoved(name, farthest, scan.Shakes.Count(shake => shake is null));
        }
    }

    public static IEnumerable<Finding> OfMarkers(string name, RepeatedFrames? repeated, Tracks tracks)
    {
        double usable = 1 - (repeated?.Count ?? 0) / (double)tracks.Rows;
        RarelySeen[] markers = Numbers.Generate(tracks.Markers, marker => new RarelySeen(
            marker,
            tracks.ShareSeen(marker)
        ));
        RarelySeen[] hidden = Array.FindAll(markers, marker => marker.Share < SeenEnough * usable);
        if (hidden.Length > 0)
            yield return new MarkersHidden(name, hidden);
    }
}
