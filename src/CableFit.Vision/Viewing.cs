using CableFit.Core.Observation;
using CableFit.Vision.Background;
using CableFit.Vision.Frames;
using CableFit.Vision.Trackers;

namespace CableFit.Vision;

/// <summary>One tracker's outcome, with the reading of the clip that gave it.</summary>
/// <param name="Outcome">The tracker's.</param>
/// <param name="Scan">What was kept of the frames.</param>
/// <param name="Source">Closed by now, but it still says what the file was like.</param>
/// <param name="Lens">What was undone.</param>
internal sealed record Attempt(TrackerOutcome Outcome, FrameScan Scan, FrameReader Source, Lens? Lens)
{
    public TrackerOutcome.Found? Found => Outcome as TrackerOutcome.Found;
}

/// <summary>Shows one clip to trackers, and remembers from one to the next what the clip needs.</summary>
internal sealed class Viewing(TrackingRequest request, Action<double>? progress, CancellationToken cancellation)
{
    private Corrections corrections;
    private (Scenery Scenery, Corrections MadeWith)? known;

    /// <param name="method">Which tracker.</param>
    /// <param name="narrowed">The request with what an earlier attempt has found out.</param>
    public Attempt Try(TrackingMethod method, Func<TrackingRequest, TrackingRequest>? narrowed = null)
    {
        TrackingRequest own = narrowed?.Invoke(request) ?? request;
        while (true)
        {
            ITracker tracker = TrackerList.Begin(method, own, Scenery);
            using var disposable = tracker as IDisposable;
            if (Show(own, tracker, isSparse: false) is not var (scan, source))
                continue;
            Lens? lens = LensOf(scan, source);
            return new Attempt(tracker.Finish([.. scan.Times], scan.Size, lens), scan, source, lens);
        }
    }

    private Scenery Scenery()
    {
        while (known?.MadeWith != corrections)
        {
            var glimpses = new Glimpses();
            if (Show(request, glimpses, isSparse: true) is not null)
                known = (glimpses.ToScenery(), corrections);
        }
        return known.Value.Scenery;
    }

    // Null if the clip turned out to need other corrections, so that it must be shown again.
    private (FrameScan Scan, FrameReader Source)? Show(TrackingRequest own, IViewer viewer, bool isSparse)
    {
        using FrameReader source = FrameReader.Open(request.Clip);
        var scan = new FrameScan(own, viewer, corrections, isSparse);
        scan.Read(source, progress, cancellation);
        if (scan.Needed != corrections)
        {
            corrections = scan.Needed;
            return null;
        }
        if (scan.Times.Count < (isSparse ? 1 : 2))
            throw TooFewFrames(source);
        return (scan, source);
    }

    private InputException TooFewFrames(FrameReader source)
    {
        if (!(double.IsFinite(source.Time) && source.Time > 0))
            return request.Clip.NoFrames();
        return new InputException(
            Invariant(
                $"{request.Clip.Path} has too few frames between {Keys.RecordingFrom} and {Keys.RecordingTo}; "
                    + $"the last that was read is at {source.Time:F2} s. Widen the range."
            ),
            Keys.RecordingFrom,
            Keys.RecordingTo
        );
    }

    private Lens? LensOf(FrameScan scan, FrameReader source)
    {
        if (request.Lens is { } lens)
            return Refusals.Within(request.LensPath ?? request.Clip.Path, () =>
                lens.For(scan.Size.Width, scan.Size.Height)
            );
        if (source.PixelAspect == 1)
            return null;
        return Lens.OfPixelAspect(source.IsOnItsSide ? 1 / source.PixelAspect : source.PixelAspect);
    }
}
