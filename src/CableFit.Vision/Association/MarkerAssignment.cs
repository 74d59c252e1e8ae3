using CableFit.Vision.Detection;

namespace CableFit.Vision.Association;

/// <summary>The markers of one colour through a whole video.</summary>
/// <param name="Tracks">Root end first.</param>
/// <param name="Quality">From 0 to 1: the share of the markers' places that were filled, and much less if nothing moves.</param>
/// <param name="Extra">How many more patches travel with the cable as markers do.</param>
/// <param name="Contrast">The markers' usual one.</param>
/// <param name="Spares">For each frame, the moving patches of a marker's size that were given to none.</param>
internal sealed record MarkerAssignment(Tracks Tracks, double Quality, int Extra, double Contrast, Blob[][] Spares)
{
    private const int FramesSearched = 16;

    /// <summary>Null if no frame shows a chain of that many markers that lasts.</summary>
    public static MarkerAssignment? Of(
        Blob[][] frames,
        double[] times,
        double[] shares,
        byte[] labels,
        double frameSize
    )
    {
        var finder = new ChainFinder(shares, labels);
        var clearest = Numbers
            .Spaced(0, frames.Length - 1, FramesSearched)
            .Select(frame => (int)frame)
            .Distinct()
            .Select(frame => (Frame: frame, Chain: finder.Find(frames[frame])))
            .Where(found => found.Chain is not null)
            .OrderBy(found => found.Chain!.Cost)
            .Take(3);

        // A chain that takes in a stray patch falls apart as the cable moves; then the next clearest frame gets its turn.
        MarkerAssignment? best = null;
        foreach (var (frame, chain) in clearest)
        {
            Blob?[][] assigned = Follow(frames, times, frame, chain!.Markers, frameSize, finder);
            Tracks tracks = ToTracks(assigned, times, mayBeReversed: labels.SequenceEqual(Enumerable.Reverse(labels)));
            double[] seen = Numbers.Generate(shares.Length, tracks.ShareSeen);
            double quality =
                seen.Average()
                * (
                    Enumerable.Range(0, shares.Length).Any(marker => Travel(tracks, marker) > 2 * StillThings.Jitter)
                        ? 1
                        : 0.01
                );
            if (seen.Min() > 0.2 && quality > (best?.Quality ?? 0))
            {
                Blob[] all =
                [
                    .. assigned
                        .Where((_, row) => row % (1 + assigned.Length / 300) == 0)
                        .SelectMany(row => row)
                        .OfType<Blob>()
                        .Concat(chain.Markers),
                ];
                var masses = all.GroupBy(blob => blob.Label)
                    .ToDictionary(color => color.Key, color => color.Select(blob => (double)blob.Mass).Median());
                Blob[][] spares = Numbers.Generate(frames.Length, row =>
                    Unassigned(frames[row], assigned[row])
                        .Where(blob => IsWhole(blob.Mass, masses[blob.Label]))
                        .ToArray()
                );
                best = new MarkerAssignment(
                    tracks,
                    quality,
                    CountExtra(frames, assigned),
                    all.Select(blob => (double)blob.Contrast).Median(),
                    spares
                );
            }
            if (best?.Quality > 0.95)
                break;
        }
        return best;
    }

    private static Blob?[][] Follow(
        Blob[][] frames,
        double[] times,
        int first,
        Blob[] chain,
        double frameSize,
        ChainFinder finder
    )
    {
        var assigned = new Blob?[frames.Length][];
        assigned[first] = [.. chain.Cast<Blob?>()];
        foreach (int direction in new[] { 1, -1 })
        {
            var follower = new ChainFollower(chain, times[first], frameSize);
            for (int frame = first + direction; frame >= 0 && frame < frames.Length; frame += direction)
            {
                assigned[frame] = follower.Follow(frames[frame], times[frame]);

                // After the cable was hidden or jumped, a whole chain of moving patches is better evidence than the last known places.
                if (
                    chain.Length > 2
                    && assigned[frame].Contains(null)
                    && frames[frame].Count(blob => !blob.IsStill) >= chain.Length
                    && finder.Find([.. frames[frame].Where(blob => !blob.IsStill)]) is { } fresh
                    && fresh.Cost < 2 * chain.Length
                )
                {
                    bool isBackwards =
                        fresh.Markers[0].Position.DistanceTo(chain[0].Position)
                        > fresh.Markers[^1].Position.DistanceTo(chain[0].Position);
                    Blob[] ordered = isBackwards ? [.. Enumerable.Reverse(fresh.Markers)] : fresh.Markers;
                    if (!ordered.Zip(chain).All(pair => IsAlike(pair.First, pair.Second)))
                        continue;
                    assigned[frame] = [.. ordered.Cast<Blob?>()];
                    follower = new ChainFollower(ordered, times[frame], frameSize);
                }
            }
        }
        return assigned;
    }

    // The root end is the one that moves least, whichever way up the camera was.
    private static Tracks ToTracks(Blob?[][] assigned, double[] times, bool mayBeReversed)
    {
        int count = assigned[0].Length;
        Point[] points = Numbers.Generate(times.Length * count, i =>
            IsWhole(assigned, i / count, i % count) ? assigned[i / count][i % count]!.Value.Position : Point.Unseen
        );
        var tracks = new Tracks(times, count, points);
        return mayBeReversed && Travel(tracks, 0) > 1.2 * Travel(tracks, tracks.Tip) + StillThings.Jitter
            ? tracks.Reversed()
            : tracks;
    }

    // A patch much smaller or larger than in the frames around it is partly hidden or has run into another, and its centre is not the marker's.
    private static bool IsWhole(Blob?[][] assigned, int frame, int marker)
    {
        const int Around = 6;
        if (assigned[frame][marker] is not { } blob)
            return false;
        double usual = assigned[Math.Max(0, frame - Around)..Math.Min(assigned.Length, frame + Around + 1)]
            .Select(near => (double?)near[marker]?.Mass ?? double.NaN)
            .Median();
        return IsWhole(blob.Mass, usual);
    }

    private static bool IsWhole(double mass, double usual) => mass / usual is > 0.6 and < 1.5;

    private static bool IsAlike(Blob blob, Blob marker) =>
        blob.Label == marker.Label
        && blob.Contrast > 0.6 * marker.Contrast
        && Math.Abs(Math.Log(blob.Mass / marker.Mass)) < Math.Log(2.5);

    private static IEnumerable<Blob> Unassigned(Blob[] frame, Blob?[] assigned) =>
        frame.Where(blob => !blob.IsStill && !Array.Exists(assigned, taken => taken?.Position == blob.Position));

    private static double Travel(Tracks tracks, int marker) => tracks.Excursions(marker).Quantile(0.95);

    // Patches like the markers that were left over, if in most frames the nearest keeps its distance from the chain.
    private static int CountExtra(Blob[][] frames, Blob?[][] assigned)
    {
        var distances = new List<double>();
        var counts = new List<double>();
        int usable = 0;
        for (int frame = 0; frame < frames.Length; frame++)
        {
            Blob[] markers = [.. assigned[frame].OfType<Blob>()];
            if (markers.Length < assigned[frame].Length)
                continue;
            usable++;
            double[] apart =
            [
                .. Unassigned(frames[frame], assigned[frame])
                    .Where(blob => markers.Any(marker => IsAlike(blob, marker)))
                    .Select(blob => markers.Min(marker => marker.Position.DistanceTo(blob.Position))),
            ];
            if (apart.Length > 0)
            {
                distances.Add(apart.Min());
                counts.Add(apart.Length);
            }
        }
        double usual = distances.Median();
        return distances.Count(distance => Math.Abs(distance / usual - 1) < 0.08) > 0.6 * usable
            ? (int)counts.Median()
            : 0;
    }
}
