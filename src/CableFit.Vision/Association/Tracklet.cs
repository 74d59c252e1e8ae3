using CableFit.Vision.Detection;

namespace CableFit.Vision.Association;

/// <summary>One patch from frame to frame, for as long as there is no doubt which it is.</summary>
internal sealed class Tracklet
{
    // A patch may be missed in this many frames running.
    private const int MostMissed = 2;

    // A patch is found within this many of its radii of its prediction, and this share of its last step, and this share
    // of the picture's diagonal, which is about what gravity adds in a frame.
    private const double GateInRadii = 1.5,
        GateInSteps = 0.35,
        GateShare = 0.008;

    // With no speed to go by, it may have gone this share of the diagonal.
    private const double FirstGateShare = 0.06;

    private Tracklet(int row, Blob blob) => Sightings.Add((row, blob));

    public List<(int Row, Blob Blob)> Sightings { get; } = [];

    public int First => Sightings[0].Row;

    public int Last => Sightings[^1].Row;

    /// <summary>Those of all the patches that move, by the cheapest links first.</summary>
    public static List<Tracklet> Link(Blob[][] frames, double[] times, double diagonal, int shortest)
    {
        var (all, active) = (new List<Tracklet>(), new List<Tracklet>());
        foreach (var (row, frame) in frames.Index())
        {
            List<Blob> free = [.. frame.Where(blob => !blob.IsStill)];
            var links = active
                .SelectMany(
                    _ => free,
                    (tracklet, blob) => (tracklet, blob, cost: tracklet.CostOf(blob, row, times, diagonal))
                )
                .Where(link => double.IsFinite(link.cost))
                .OrderBy(link => link.cost)
                .ToArray();
            foreach (var (tracklet, blob, _) in links)
            {
                if (tracklet.Last < row && free.Remove(blob))
                    tracklet.Sightings.Add((row, blob));
            }
            active.AddRange(free.Select(blob => new Tracklet(row, blob)));
            bool HasEnded(Tracklet tracklet) => row - tracklet.Last > MostMissed || row == frames.Length - 1;
            all.AddRange(active.Where(tracklet => HasEnded(tracklet) && tracklet.Sightings.Count >= shortest));
            active.RemoveAll(HasEnded);
        }
        return all;
    }

    /// <summary>Where it would be at some time before or after, at the speed that it has at that end.</summary>
    public Point Predicted(double time, double[] times)
    {
        int inwards = Math.Min(1, Sightings.Count - 1);
        var (end, inner) =
            time < times[First] ? (Sightings[0], Sightings[inwards]) : (Sightings[^1], Sightings[^(1 + inwards)]);
        Point velocity =
            inwards == 0 ? default : (end.Blob.Position - inner.Blob.Position) / (times[end.Row] - times[inner.Row]);
        return end.Blob.Position + (time - times[end.Row]) * velocity;
    }

    // Infinite if it cannot be the same patch. A tracklet with a speed has the first choice.
    private double CostOf(Blob blob, int row, double[] times, double diagonal)
    {
        Blob last = Sightings[^1].Blob;
        if (!blob.IsLike(last))
            return double.PositiveInfinity;
        Point predicted = Predicted(times[row], times);
        bool isNew = Sightings.Count == 1;
        double gate =
            GateInRadii * last.Radius
            + GateInSteps * predicted.DistanceTo(last.Position)
            + (isNew ? FirstGateShare : GateShare * (row - Last)) * diagonal;
        double miss = blob.Position.DistanceTo(predicted) / gate;
        return miss < 1
            ? miss + Math.Abs(Math.Log(blob.Mass / last.Mass)) / 2 + (isNew ? 1 : 0)
            : double.PositiveInfinity;
    }
}
