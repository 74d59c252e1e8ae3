using CableFit.Core.Observation;
using CableFit.Vision.Association;
using CableFit.Vision.Detection;
using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision.Trackers;

/// <summary>
/// Follows markers by their colour. It keeps each frame's patches, for several colours if none was named.
/// </summary>
internal sealed class ColorTracker : ITracker
{
    // A video may open on a dark or empty scene, or with a hand over the markers. So while no colour is promising, it
    // is looked for again: often in the first seconds, and then about once a second.
    private const int EarlyRows = 60,
        EarlyRowsBetweenSearches = 5,
        LaterRowsBetweenSearches = 30;

    // A chain of things that stand still has a lower quality than this, and is the answer only if nothing else moves.
    private const double LeastQuality = 0.1;

    // A moving patch counts as a marker if it has half the usual contrast of the best, in the better quarter of the
    // frames.
    private const double MarkerContrastShare = 0.5,
        ClearFramesQuantile = 0.75;

    private readonly TrackingRequest request;
    private readonly PixelMarks marks = new();
    private readonly List<ColorCandidate> candidates;
    private readonly bool looksForColors;

    public ColorTracker(TrackingRequest request)
    {
        this.request = request;
        candidates = [.. ColorCandidate.Given(request.Colors, Count)];
        looksForColors = candidates.Count == 0;
    }

    private int Count => request.Shares?.Length ?? 12;

    public void Prepare(Mat picture, int row)
    {
        bool isDue = row % (row < EarlyRows ? EarlyRowsBetweenSearches : LaterRowsBetweenSearches) == 0;
        if (looksForColors && isDue && !candidates.Exists(candidate => candidate.IsPromising))
            candidates.AddRange(
                ColorCandidate.Found(
                    picture,
                    marks,
                    Count,
                    request.Colors is [var named, ..] ? named : null,
                    candidates
                )
            );
    }

    public IEnumerable<Point[]> Look(Frame frame)
    {
        var places = new List<Point[]>();
        foreach (ColorCandidate candidate in candidates)
        {
            Blob[] blobs = candidate.Find(frame.Picture, marks);
            places.Add(Array.ConvertAll(blobs, blob => blob.Position));
            candidate.Add(frame.Row, frame.ToSteady is { } toSteady ? Moved(blobs, toSteady.Apply) : []);
        }
        return places;
    }

    public TrackerOutcome Finish(double[] times, Size size, Lens? lens)
    {
        Attempt[] attempts = Numbers.GenerateInParallel(candidates.Count, i => Try(candidates[i], times, size, lens));
        Attempt? best = attempts
            .Where(attempt => attempt.Assignment is not null)
            .MaxBy(attempt => attempt.Assignment!.Quality * attempt.Assignment.Contrast);
        Attempt? mostMoving = attempts.MaxBy(attempt => attempt.MovingContrast);
        if (best?.Assignment is { Extra: > 0 } tooFew)
            return Failure(best.Candidate, Count + tooFew.Extra);
        if (best?.Assignment is not { } found || (found.Quality <= LeastQuality && mostMoving!.Moving > 0))
            return Failure(mostMoving?.Candidate, mostMoving?.Moving ?? 0);
        MarkerColor[] palette = best.Candidate.Palette;
        Spare[] Spares(Blob[] blobs) => Array.ConvertAll(blobs, blob => new Spare(blob.Position, palette[blob.Label]));
        return new TrackerOutcome.Found(found.Tracks, TrackingMethod.Color)
        {
            Colors = best.Candidate.Colors,
            Spares = Array.ConvertAll(found.Spares, Spares),
            KnowsRootEnd = palette.Length > 1,
        };
    }

    private static Blob[] Moved(Blob[] blobs, Func<Point, Point> move) =>
        [.. blobs.Select(blob => blob with { Position = move(blob.Position) }).Where(blob => blob.Position.IsSeen)];

    private Attempt Try(ColorCandidate candidate, double[] times, Size size, Lens? lens)
    {
        Blob[][] frames = [.. candidate.Frames.Select(blobs => lens is null ? blobs : Moved(blobs, lens.ToIdeal))];
        StillThings.Mark(frames);
        static IEnumerable<double> MovingContrasts(Blob[] blobs) =>
            blobs.Where(blob => !blob.IsStill).Select(blob => (double)blob.Contrast);
        double contrast = frames.Select(blobs => MovingContrasts(blobs).DefaultIfEmpty(double.NaN).Max()).Median();
        double MarkersIn(Blob[] blobs) => MovingContrasts(blobs).Count(own => own > MarkerContrastShare * contrast);
        int moving = (int)frames.Select(MarkersIn).Quantile(ClearFramesQuantile);
        var assignment = MarkerAssignment.Of(
            frames,
            times,
            request.Shares ?? new MarkerLayout(12).Shares(),
            candidate.Labels,
            double.Hypot(size.Width, size.Height)
        );
        return new Attempt(candidate, assignment, moving, moving == 0 ? 0 : moving * contrast);
    }

    private TrackerOutcome.Failed Failure(ColorCandidate? shown, int found) =>
        new(new MarkersNotFound(found, Count, found > 0 ? shown!.Palette : request.Colors), row =>
            shown?.Frames[row].Select(blob => blob.Position) ?? []
        );

    /// <param name="Candidate">The colours that were tried.</param>
    /// <param name="Assignment">Null if they show no chain of that many markers.</param>
    /// <param name="Moving">How many moving markers they seem to show.</param>
    /// <param name="MovingContrast">The sum of those markers' contrasts.</param>
    private sealed record Attempt(
        ColorCandidate Candidate,
        MarkerAssignment? Assignment,
        int Moving,
        double MovingContrast
    );
}
