using CableFit.Core.Observation;
using CableFit.Vision.Background;
using CableFit.Vision.Frames;
using CableFit.Vision.Lines;
using OpenCvSharp;

namespace CableFit.Vision.Trackers;

/// <summary>Follows a cable that has no markers by its own line, and takes points at even distances along it.</summary>
internal sealed class LineTracker : ITracker
{
    // Interlacing is looked for at this many places of the half that moves most.
    private const int ShownPlaces = 12;

    // Of the length. A place that is farther from the line is on something else.
    private const double NearShare = 0.05;

    // In pixels. An end is unsure by half its own size, and by this much more for the picture's blur.
    private const double EndBlur = 1;

    // Nearly the root's largest movement, but not that of a frame that went wrong.
    private const double RootTravelQuantile = 0.9;

    private readonly TrackingRequest request;
    private readonly Scenery scenery;
    private readonly CableChoice choice;
    private readonly LineFollower? follower;
    private readonly Raster picture;
    private readonly List<Sighting?> sightings = [];
    private (int Row, double Time, Similarity Shake) clicked = (0, double.NaN, Similarity.None);

    public LineTracker(TrackingRequest request, Scenery scenery)
    {
        (this.request, this.scenery, picture) = (request, scenery, scenery.Canvas.Blank());
        choice = CableChoice.Of(request, scenery);
        follower = choice.Cable is { } cable ? new LineFollower(cable, scenery.Noise, request.IsInSpace) : null;
    }

    private Similarity ToSteady => scenery.Canvas.ToSteady;

    public IEnumerable<Point[]> Look(Frame frame)
    {
        double wanted = request.PointsTime ?? double.NegativeInfinity;
        if (frame.Row == 0 || Math.Abs(frame.Time - wanted) < Math.Abs(clicked.Time - wanted))
            clicked = (frame.Row, frame.Time, frame.Shake ?? Similarity.None);
        Sighting? sighting = follower is not null && scenery.Draw(frame, picture) ? follower.In(picture) : null;
        sightings.Add(sighting);
        Curve? curve = sighting?.Curve;
        return [scenery.Canvas.ToPicture(curve?.Part(curve.Length / 2, curve.Length, ShownPlaces).Points ?? [], frame)];
    }

    public TrackerOutcome Finish(double[] times, Size size, Lens? lens)
    {
        if (choice.Cable is not { } cable)
            return Failure(choice.Trouble);
        Point Ideal(Point steady) => lens?.ToIdeal(steady) ?? steady;
        double scale = ToSteady.Factor.Length;
        var even = new EvenPoints(
            [.. sightings],
            place => Ideal(ToSteady.Apply(place)),
            scale * cable.Look.Width,
            request.IsInSpace
        );
        if (double.IsNaN(even.Length))
            return Failure(LineTrouble.NeverWhole);

        // The tip is where a weight hangs on, if the user has said how far its centre is from there.
        var (root, tip) = (0.0, cable.Load.Width > 0 ? 1 / (1 + request.LoadOffsetShare) : 1);
        if (request.Points.Length > 0)
        {
            var ends = Array.ConvertAll(request.Points, pixel =>
                even.Locate(clicked.Row, Ideal(clicked.Shake.Undo(pixel)))
            );
            if (
                ends is not [{ } first, { } last]
                || Math.Max(first.Distance, last.Distance) > NearShare * even.Length
                || first.Share >= last.Share
            )
                return Failure(LineTrouble.NotAtPoints);
            (root, tip) = (first.Share, last.Share);
        }
        double[] wanted = request.Shares ?? MarkerLayout.OfBareCable.Shares();
        double[] shares = Array.ConvertAll(wanted, share => double.Lerp(root, tip, share * request.MarkedShare));
        var (points, spares) = (new List<Point>(), new Spare[times.Length][]);
        for (int row = 0; row < times.Length; row++)
        {
            (Point Place, bool IsSure)[] found = even.In(row, shares);
            points.AddRange(found.Select(point => point.IsSure ? point.Place : Point.Unseen));
            spares[row] =
            [
                .. found
                    .Where(point => !point.IsSure && point.Place.IsSeen)
                    .Select(point => new Spare(point.Place, default)),
            ];
        }
        return new TrackerOutcome.Found(new Tracks(times, shares.Length, [.. points]), TrackingMethod.Line)
        {
            Spares = spares,
            KnowsRootEnd = true,
            Others =
            [
                .. choice
                    .Others.Where(other => !IsOn(cable, other.Root))
                    .Select(other => Ideal(ToSteady.Apply(other.Tip))),
            ],
            Doubts =
                RootTravel(cable) is var travel && travel > cable.StillWithin
                    ? [new Doubt.RootMoves(scale * travel)]
                    : [],
            EndDoubt = EndBlur + scale * Math.Max(cable.Look.Width, cable.Load.Depth) / 2,
        };
    }

    // A cable that is faint, or hardly leaves its place, differs from the background only in pieces.
    private bool IsOn(BareCable cable, Point place) =>
        sightings.Select(sighting => sighting?.Curve.DistanceTo(place) ?? double.NaN).Median()
        < NearShare * cable.Length;

    private double RootTravel(BareCable cable) =>
        sightings
            .Select(sighting => sighting?.Curve.Start.DistanceTo(cable.Root) ?? double.NaN)
            .Quantile(RootTravelQuantile);

    private TrackerOutcome.Failed Failure(LineTrouble trouble) =>
        new(new LineNotFound(trouble), row =>
            (sightings[row]?.Curve is { } curve ? [curve.Start, curve.End] : choice.Roots).Select(ToSteady.Apply)
        );
}
