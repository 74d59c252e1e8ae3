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

/// <summary>What a tracker found in one frame, when it could not follow the cable.</summary>
/// <param name="Frame">In the whole file, from 0.</param>
/// <param name="Pixels">In that frame, the likeliest first.</param>
internal sealed record Candidates(int Frame, Point[] Pixels);

/// <summary>Footage in which the cable could not be followed, with a picture of what was found instead.</summary>
internal sealed class TrackingException(string path, Refusal refusal, Candidates candidates, byte[] jpeg)
    : InputException($"{path}: {RecordingRefusals.Of(refusal)}")
{
    /// <inheritdoc cref="MarkersNotFound.Found"/>
    public int Found => (refusal as MarkersNotFound)?.Found ?? 0;

    public Candidates Candidates => candidates;

    public byte[] Jpeg => jpeg;
}

/// <summary>From a video or a folder of frames to marker tracks, with whichever tracker suits the request.</summary>
internal static class VideoTracker
{
    /// <param name="request">What to track.</param>
    /// <param name="progress">Told the share of the clip that has been read. It may be read several times.</param>
    /// <param name="cancellation">Stops it with an exception.</param>
    public static TrackedFootage Track(
        TrackingRequest request,
        Action<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        request = request.Checked();
        var viewing = new Viewing(request, progress, cancellation);
        Attempt attempt = Follow(request, viewing);
        TrackedFootage tracked = Finish(request, FirstMarkerOutOfView.Retried(attempt, request, viewing) ?? attempt);

        // The background's pictures are most of the memory, and would stay while the clip is decoded again or fitted.
        if (tracked.Footage.Method is not (TrackingMethod.Color or TrackingMethod.Hand))
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return tracked;
    }

    private static Attempt Follow(TrackingRequest request, Viewing viewing) =>
        request.Kind switch
        {
            MarkerKind.Color => viewing.Try(TrackingMethod.Color),
            MarkerKind.Feature => viewing.Try(TrackingMethod.Feature),
            MarkerKind.None => viewing.Try(TrackingMethod.Line),
            MarkerKind.Manual => viewing.Try(TrackingMethod.Hand),
            _ => new AutomaticChoice(viewing).Choose(request.Shares?.Length),
        };

    private static TrackedFootage Finish(TrackingRequest request, Attempt attempt)
    {
        var (outcome, scan, source, lens) = attempt;
        if (outcome is not TrackerOutcome.Found found)
            throw Failure(request.Clip, (TrackerOutcome.Failed)outcome, scan);
        bool IsStandIn(int row) => source.StandIns.Contains(scan.Times[row]);
        Tracks tracks = found.Tracks.Map((row, point) => IsStandIn(row) ? Point.Unseen : point);
        RepeatedFrames? repeated = RepeatedFrames.Find(tracks);
        tracks = repeated?.Tracks ?? tracks;
        if (!found.KnowsRootEnd && IsBackwards(request, tracks, lens))
            tracks = tracks.Reversed();
        var footage = new Footage(scan.Size.Width, scan.Size.Height, source.Rotation, found.Colors)
        {
            Method = found.Method,
            EndDoubt = found.EndDoubt,
            Doubts = scan.ChangesScene ? [new Doubt.SceneChanges(), .. found.Doubts] : found.Doubts,
            SlowedBy = source.SlowedBy,
            Shake = scan.Corrections.Steadying ? [.. scan.Shakes.Select(shake => shake ?? Similarity.None)] : null,
            Spares = Numbers.Generate(tracks.Rows, row =>
                repeated?.Repeats[row] == true || IsStandIn(row) ? [] : found.Spares[row]
            ),
        };
        string name = Path.GetFileName(request.Clip.Path);
        Point InPixels(Point ideal) => lens?.ToPixel(ideal) ?? ideal;
        List<Finding> findings =
        [
            .. FootageChecks.OfClock(name, scan, source),
            .. FootageChecks.OfPicture(name, scan, repeated),
        ];
        if (found.Method != TrackingMethod.Hand)
            findings.AddRange(FootageChecks.OfMarkers(name, repeated, tracks));
        if (found.Others.Length > 0 && request.RootNear is null)
            findings.Add(
                new SeveralSwinging(
                    name,
                    InPixels(Point.Median(tracks.Path(tracks.Tip))),
                    Array.ConvertAll(found.Others, InPixels)
                )
            );
        return new TrackedFootage(tracks, footage, lens, scan.FramesBeforeRange, findings, new Pictures(scan.Stills));
    }

    private static bool IsBackwards(TrackingRequest request, Tracks tracks, Lens? lens)
    {
        if (request.IdealRootNear(lens) is not { } root)
            return request.RootEnd?.IsBackwards(tracks) == true;
        double Nearest(int marker) => tracks.Path(marker).Select(root.DistanceTo).Quantile(0);
        return Nearest(0) > Nearest(tracks.Tip);
    }

    private static TrackingException Failure(Clip clip, TrackerOutcome.Failed failed, FrameScan scan)
    {
        Still still = scan.Stills[scan.Stills.Count / 2];
        Similarity shake = scan.Shakes.ElementAtOrDefault(still.Row) ?? Similarity.None;
        Point[] pixels = [.. failed.CandidatesIn(still.Row).Select(shake.Apply)];
        var candidates = new Candidates(scan.FramesBeforeRange + still.Row, pixels);
        return new TrackingException(
            clip.Path,
            failed.Refusal,
            candidates,
            Evidence.Found(still, scan.Size.Width, pixels)
        );
    }
}
