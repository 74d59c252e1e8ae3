using CableFit.Core.Observation;
using CableFit.Vision.Association;
using CableFit.Vision.Background;
using CableFit.Vision.Detection;
using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision.Trackers;

/// <summary>Follows a bob or markers of any colour, as spots that differ from the background and swing.</summary>
internal sealed class MotionTracker(TrackingRequest request, Scenery scenery) : ITracker
{
    // At each scale, beyond twice the markers: enough for a hand's fingers, and few enough to keep for every frame.
    private const int SpareSpots = 6;

    // Interlacing is looked for at this many of the clearest spots.
    private const int ShownSpots = 4;

    private readonly double[] shares = request.Shares ?? [1];
    private readonly Raster picture = scenery.Canvas.Blank();
    private readonly MovingSpots spots = new(scenery, 2 * (request.Shares?.Length ?? 1) + SpareSpots);
    private readonly List<Blob[]> frames = [];

    public IEnumerable<Point[]> Look(Frame frame)
    {
        Blob[] found = scenery.Draw(frame, picture) ? spots.In(picture) : [];
        float scale = (float)scenery.Canvas.ToSteady.Factor.Length;
        frames.Add(
            Array.ConvertAll(Blob.Moved(found, scenery.Canvas.ToSteady.Apply), blob =>
                blob with
                {
                    Radius = scale * blob.Radius,
                }
            )
        );
        return [scenery.Canvas.ToPicture(Clearest(found, ShownSpots), frame)];
    }

    public TrackerOutcome Finish(double[] times, Size size, Lens? lens)
    {
        byte[] scales = [.. frames.SelectMany(frame => frame).Select(blob => blob.Label).Distinct()];
        Chains At(byte scale)
        {
            Blob[] OfScale(Blob[] frame) => Blob.Undistorted(Array.FindAll(frame, blob => blob.Label == scale), lens);
            Blob[][] own = [.. frames.Select(OfScale)];
            StillThings.Mark(own);
            return new Chains(own, times, double.Hypot(size.Width, size.Height));
        }
        (Chains All, MarkerAssignment Chain)[] Try(int i)
        {
            Chains all = At(scales[i]);
            return [.. all.With(shares, [.. shares.Select(_ => scales[i])]).Select(chain => (all, chain))];
        }
        var found = Numbers
            .GenerateInParallel(scales.Length, Try)
            .SelectMany(some => some)
            .Where(one => one.Chain.Moves)
            .ToArray();
        if (found.Length == 0)
            return new TrackerOutcome.Failed(new NothingSwings(), row =>
                Clearest(frames[row], 2 * shares.Length + SpareSpots)
            );
        var ((all, taken), others) = Ranking.Choose(
            found,
            one => one.Chain.Tracks,
            one => one.Chain.Merit,
            request.IdealRootNear(lens)
        );
        return new TrackerOutcome.Found(taken.Tracks, TrackingMethod.Motion)
        {
            Spares = Array.ConvertAll(taken.Spares, blobs =>
                Array.ConvertAll(blobs, blob => new Spare(blob.Position, default))
            ),
            Tint = MarkerColor.Of(taken.Usual.Color.Red, taken.Usual.Color.Green, taken.Usual.Color.Blue)
                is { Shade: Shade.Saturated } tint
                ? tint
                : null,
            Others = others,
            Doubts = all.LongerThan(taken) is { } count ? [new Doubt.MoreMarkers(count, shares.Length)] : [],
        };
    }

    // A thing is found at several scales, and counts once.
    private static List<Point> Clearest(Blob[] blobs, int most)
    {
        var places = new List<Point>();
        foreach (Blob blob in blobs.OrderByDescending(blob => blob.Contrast))
        {
            if (places.Count < most && places.TrueForAll(place => place.DistanceTo(blob.Position) > blob.Radius))
                places.Add(blob.Position);
        }
        return places;
    }
}
