using CableFit.Core.Observation;
using CableFit.Vision.Background;
using CableFit.Vision.Features;
using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision.Trackers;

/// <summary>
/// Follows whatever was clicked. Frames before the clicked one are put aside, and gone through backwards at the end.
/// </summary>
internal sealed class FeatureTracker(TrackingRequest request, Scenery scenery) : ITracker, IDisposable
{
    private readonly Spool spool = new(scenery);
    private readonly Clicks clicks = new(request.Clip.Path, request.Points, scenery);
    private readonly List<Sighting?> rows = [];
    private Shot shot = new(scenery),
        shotBefore = new(scenery);
    private Frame? frameBefore;
    private Pursuit? pursuit;
    private int clickedRow;

    public IEnumerable<Point[]> Look(Frame frame)
    {
        rows.Add(null);

        // The first frame is where a steady camera stands, even if nothing in it can steady one.
        if (frame.Row == 0)
            frame = frame with { Shake = frame.Shake ?? Similarity.None };
        bool isDrawn = scenery.Draw(frame, shot.Picture);
        shot.Renew(frame.Row, frame.Time);
        if (pursuit is null)
        {
            double wanted = request.PointsTime ?? frame.Time;
            if (frame.Time < wanted)
            {
                if (isDrawn)
                    PutAside();
                (shot, shotBefore, frameBefore) = (shotBefore, shot, frame);
                return [];
            }
            if (frameBefore is not null && wanted - frameBefore.Time < frame.Time - wanted)
                Begin(shotBefore, frameBefore);
            else
                Begin(shot, frame);
        }
        if (isDrawn)
            rows[frame.Row] ??= pursuit!.Follow(shot);
        return [scenery.Canvas.ToPicture(rows[frame.Row]?.Places ?? [], frame)];
    }

    public TrackerOutcome Finish(double[] times, Size size, Lens? lens)
    {
        if (pursuit is null)
        {
            // The last frame is on show for as long as the one before it.
            if (request.PointsTime > times[^1] + (times[^1] - times[^2]))
                throw PastTheEnd(times[^1]);
            Begin(shotBefore, frameBefore!);
        }
        Pursuit backwards = pursuit!.Anew();
        foreach (Shot earlier in spool.Backwards().Where(earlier => earlier.Row < clickedRow))
            rows[earlier.Row] = backwards.Follow(earlier);

        Point Ideal(Point place)
        {
            Point steady = scenery.Canvas.ToSteady.Apply(place);
            return place.IsSeen && lens is not null ? lens.ToIdeal(steady) : steady;
        }
        Sighting[] sightings = Numbers.Generate(rows.Count, Confirmed);
        var tracks = new Tracks(
            times,
            request.Points.Length,
            [.. sightings.SelectMany(row => row.Places).Select(Ideal)]
        );
        return new TrackerOutcome.Found(tracks, TrackingMethod.Feature)
        {
            KnowsRootEnd = true,
            Spares = Array.ConvertAll(sightings, row =>
                Array.ConvertAll(row.Spares, place => new Spare(Ideal(place), default))
            ),
        };
    }

    public void Dispose() => spool.Dispose();

    private Sighting Confirmed(int row) =>
        rows[row] is not { } own ? new Sighting(Array.ConvertAll(request.Points, _ => Point.Unseen), [])
        : row == clickedRow ? own
        : own.BorneOutBy(rows.ElementAtOrDefault(row - 1), rows.ElementAtOrDefault(row + 1));

    private void Begin(Shot clicked, Frame frame)
    {
        Feature[] features = clicks.Features(clicked.Picture, frame);
        (pursuit, clickedRow) = (Pursuit.From(scenery, clicked, features), frame.Row);
        rows[clickedRow] = new Sighting(Array.ConvertAll(features, feature => feature.Place), []);
    }

    private void PutAside()
    {
        try
        {
            spool.Add(shot);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw TooMuchBefore($"cannot be kept in {Path.GetTempPath()} ({error.Message.TrimEnd('.')})");
        }
        if (spool.Bytes > Spool.MostBytes)
            throw TooMuchBefore(Invariant($"are past the limit of {Spool.MostBytes / 1e9} GB of temporary space"));
    }

    private InputException TooMuchBefore(string problem) =>
        new(
            $"{request.Clip.Path}: the frames before {Keys.RecordingPointsTime} {problem}. "
                + $"Take the points from an earlier frame, or set {Keys.RecordingFrom} or {Keys.RecordingRegion}.",
            Keys.RecordingPointsTime
        );

    private InputException PastTheEnd(double last) =>
        new(
            Invariant(
                $"{request.Clip.Path}: {Keys.RecordingPointsTime} is {request.PointsTime} s, but the last frame is at "
                    + $"{last:F2} s. Give the time of the frame in which the points were taken."
            ),
            Keys.RecordingPointsTime
        );
}
