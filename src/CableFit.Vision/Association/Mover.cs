using CableFit.Vision.Detection;

namespace CableFit.Vision.Association;

/// <summary>
/// One thing that moves, through a whole video. It is unseen wherever it is hidden, and never another.
/// </summary>
internal sealed class Mover
{
    // Any two patches can be linked, so a tracklet means something only from three on.
    private const int ShortestTracklet = 3;

    // The others are noise, and each costs a look at every tracklet.
    private const int MostMovers = 6;

    // Across a gap, a thing is within this many radii of where it was heading, and half of what its top speed allows.
    private const double GapInRadii = 3,
        GapSpeedShare = 0.5,
        TopSpeedQuantile = 0.95;

    private readonly double[] times;
    private readonly double topSpeed;
    private readonly List<Tracklet> parts;

    private Mover(Tracklet seed, double[] times)
    {
        (this.times, parts, Usual) = (times, [seed], UsualOf(seed));
        topSpeed = seed
            .Sightings.Zip(seed.Sightings.Skip(1), (one, next) =>
                one.Blob.Position.DistanceTo(next.Blob.Position) / (times[next.Row] - times[one.Row])
            )
            .Quantile(TopSpeedQuantile);
    }

    public Blob Usual { get; }

    /// <summary>Those that move most and are clearest, each as a chain of one marker.</summary>
    public static IEnumerable<MarkerAssignment> In(Blob[][] frames, double[] times, double diagonal)
    {
        List<Tracklet> free = [.. Tracklet.Link(frames, times, diagonal, ShortestTracklet).OrderByDescending(Promise)];
        for (
            int found = 0;
            found < MostMovers && free is [var seed, ..] && Travel(seed) > StillThings.LeastMovement;
            found++
        )
        {
            var mover = new Mover(seed, times);
            free.RemoveAt(0);
            free.RemoveAll(mover.Takes);
            yield return mover.ToAssignment();
        }
    }

    private static double Travel(Tracklet tracklet) =>
        tracklet.Sightings.Max(sighting => sighting.Blob.Position.DistanceTo(tracklet.Sightings[0].Blob.Position));

    private static double Promise(Tracklet tracklet) =>
        Travel(tracklet) * tracklet.Sightings.Sum(sighting => sighting.Blob.Contrast);

    private static Blob UsualOf(Tracklet tracklet) =>
        tracklet
            .Sightings.Select(sighting => sighting.Blob)
            .OrderBy(blob => blob.Mass)
            .ElementAt(tracklet.Sightings.Count / 2);

    // Adds a tracklet that looks the same, and fits into one of its gaps.
    private bool Takes(Tracklet other)
    {
        if (parts.Exists(part => part.First <= other.Last && other.First <= part.Last) || !UsualOf(other).IsLike(Usual))
            return false;
        Tracklet? before = parts.Where(part => part.Last < other.First).MaxBy(part => part.Last);
        Tracklet? after = parts.Where(part => part.First > other.Last).MinBy(part => part.First);
        bool moves = Travel(other) > Usual.Radius + StillThings.LeastMovement;
        bool[] leads = [before is null || Leads(before, other, moves), after is null || Leads(other, after, moves)];
        if (leads.Contains(false))
            return false;
        parts.Add(other);
        return true;
    }

    // Something that stands still is the same thing only where that was last seen.
    private bool Leads(Tracklet earlier, Tracklet later, bool moves)
    {
        var (end, start) = (earlier.Sightings[^1].Blob.Position, later.Sightings[0].Blob.Position);
        if (!moves)
            return end.DistanceTo(start) < GapInRadii * Usual.Radius;
        double gap = times[later.First] - times[earlier.Last];
        double miss = Math.Min(
            end.DistanceTo(start),
            Math.Min(
                earlier.Predicted(times[later.First], times).DistanceTo(start),
                later.Predicted(times[earlier.Last], times).DistanceTo(end)
            )
        );
        return miss < GapInRadii * Usual.Radius + GapSpeedShare * topSpeed * gap;
    }

    private MarkerAssignment ToAssignment()
    {
        Blob?[][] assigned = Numbers.Generate(times.Length, _ => new Blob?[1]);
        foreach (var (row, blob) in parts.SelectMany(part => part.Sightings))
            assigned[row][0] = blob;
        return MarkerAssignment.OfOne(assigned, times, Usual);
    }
}
