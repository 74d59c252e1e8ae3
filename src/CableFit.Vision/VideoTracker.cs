using CableFit.Core.Observation;
using CableFit.Vision.Frames;
using CableFit.Vision.Trackers;

namespace CableFit.Vision;

/// <summary>
/// All that tracking gives. The parts are those of a <see cref="Recording"/>, and the pictures to check it by.
/// </summary>
internal sealed record TrackedFootage(
    Tracks Tracks,
    Footage Footage,
    Lens? Lens,
    int FirstFrame,
    IReadOnlyList<Finding> Findings,
    Pictures Pictures
)
{
    public Recording ToRecording(RecordingSource source) =>
        new(source, Tracks, IsPicture: true)
        {
            Footage = Footage,
            Lens = Lens,
            FirstFrame = FirstFrame,
            Findings = Findings,
        };
}

/// <summary>Footage in which the markers could not be followed, with a picture of what was found instead.</summary>
internal sealed class TrackingException(string path, MarkersNotFound refusal, byte[] jpeg)
    : InputException($"{path}: {RecordingRefusals.Of(refusal)}")
{
    /// <inheritdoc cref="MarkersNotFound.Found"/>
    public int Found => refusal.Found;

    public byte[] Jpeg => jpeg;
}

/// <summary>From a video or a folder of frames to marker tracks, with whichever tracker suits the request.</summary>
internal static class VideoTracker
{
    /// <param name="request">What to track.</param>
    /// <param name="progress">Told the share of the clip that has been read.</param>
    /// <param name="cancellation">Stops it with an exception.</param>
    public static TrackedFootage Track(
        TrackingRequest request,
        Action<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        if (request.Shares.Length > Limits.VideoMarkers)
            throw new InputException(
                Invariant(
                    $"{request.Clip.Path}: {request.Shares.Length} markers are past the limit of {Limits.VideoMarkers} "
                        + $"for a video. Check {Keys.MarkersCount}."
                ),
                Keys.MarkersCount
            );
        Corrections corrections = default;
        while (true)
        {
            using FrameReader source = FrameReader.Open(request.Clip);
            ITracker tracker = TrackerList.For(request);
            var scan = new FrameScan(request, tracker, corrections);
            scan.Read(source, progress, cancellation);
            if (scan.Needed == corrections)
                return Finish(request, tracker, scan, source);
            corrections = scan.Needed;
        }
    }

    private static TrackedFootage Finish(TrackingRequest request, ITracker tracker, FrameScan scan, FrameReader source)
    {
        RequireFrames(request.Clip, scan, source);
        Lens? lens = LensOf(request, scan, source);
        TrackerOutcome outcome = tracker.Finish([.. scan.Times], scan.Size, lens);
        if (outcome is not TrackerOutcome.Found found)
            throw Failure(request.Clip, (TrackerOutcome.Failed)outcome, scan);
        RepeatedFrames? repeated = RepeatedFrames.Find(found.Tracks);
        Tracks tracks = repeated?.Tracks ?? found.Tracks;
        if (!found.KnowsRootEnd && IsBackwards(request, tracks, lens))
            tracks = tracks.Reversed();
        var footage = new Footage(scan.Size.Width, scan.Size.Height, source.Rotation, found.Colors)
        {
            SlowedBy = source.SlowedBy,
            Shake = scan.Corrections.Steadying ? [.. scan.Shakes.Select(shake => shake ?? Shake.None)] : null,
            Spares = Numbers.Generate(tracks.Rows, row => repeated?.Repeats[row] == true ? [] : found.Spares[row]),
        };
        string name = Path.GetFileName(request.Clip.Path);
        Finding[] findings =
        [
            .. FootageChecks.OfClock(name, scan, source),
            .. FootageChecks.OfPicture(name, scan, repeated, tracks),
        ];
        return new TrackedFootage(tracks, footage, lens, scan.FramesBeforeRange, findings, new Pictures(scan.Stills));
    }

    private static void RequireFrames(Clip clip, FrameScan scan, FrameReader source)
    {
        if (scan.Times.Count > 1)
            return;
        if (!(double.IsFinite(source.Time) && source.Time > 0))
            throw clip.NoFrames();
        throw new InputException(
            Invariant(
                $"{clip.Path} has too few frames between {Keys.RecordingFrom} and {Keys.RecordingTo}; "
                    + $"the last that was read is at {source.Time:F2} s. Widen the range."
            ),
            Keys.RecordingFrom,
            Keys.RecordingTo
        );
    }

    private static Lens? LensOf(TrackingRequest request, FrameScan scan, FrameReader source)
    {
        if (request.Lens is { } lens)
            return Refusals.Within(request.LensPath ?? request.Clip.Path, () =>
                lens.For(scan.Size.Width, scan.Size.Height)
            );
        if (source.PixelAspect == 1)
            return null;
        return Lens.OfPixelAspect(source.IsOnItsSide ? 1 / source.PixelAspect : source.PixelAspect);
    }

    private static bool IsBackwards(TrackingRequest request, Tracks tracks, Lens? lens)
    {
        if (request.RootNear is not { } pixel)
            return request.RootEnd?.IsBackwards(tracks) == true;
        Point root = lens?.ToIdeal(pixel) ?? pixel;
        double Nearest(int marker) => tracks.Path(marker).Select(root.DistanceTo).Quantile(0);
        return Nearest(0) > Nearest(tracks.Tip);
    }

    private static TrackingException Failure(Clip clip, TrackerOutcome.Failed failed, FrameScan scan)
    {
        Still still = scan.Stills[scan.Stills.Count / 2];
        Shake shake = scan.Shakes.ElementAtOrDefault(still.Row) ?? Shake.None;
        byte[] jpeg = Evidence.Found(still, scan.Size.Width, failed.CandidatesIn(still.Row).Select(shake.Apply));
        return new TrackingException(clip.Path, failed.Refusal, jpeg);
    }
}
