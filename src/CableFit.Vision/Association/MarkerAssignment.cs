using CableFit.Core.Observation;
using CableFit.Vision.Detection;

namespace CableFit.Vision.Association;

/// <summary>The markers of one colour through a whole video.</summary>
/// <param name="Tracks">Root end first.</param>
/// <param name="Quality">
/// From 0 to 1: the share of the markers' places that were filled, and much less if nothing moves.
/// </param>
/// <param name="Usual">A marker's patch of the usual contrast.</param>
/// <param name="Spares">For each frame, the moving patches of a marker's size that were given to none.</param>
internal sealed record MarkerAssignment(Tracks Tracks, double Quality, Blob Usual, Blob[][] Spares)
{
    // A chain that takes in a stray patch falls apart as the cable moves; then the next clearest frame gets its turn.
    private const int FramesSearched = 16,
        FramesTried = 3;

    // A marker that is seen less than a fifth of the time was a stray patch. With nearly all seen, no frame does
    // better.
    private const double LeastSeen = 0.2,
        GoodEnough = 0.95;

    // The quality that is left to a chain in which nothing moves.
    private const double StillFactor = 0.01;

    // The usual mass and contrast are taken from about this many frames.
    private const int SampledFrames = 300;

    // A chain that is found afresh must cost less than this for each marker, which is a clear one.
    private const double FreshCostPerMarker = 2;

    // The first marker must move clearly more than the last before the order is turned round.
    private const double ClearlyFarther = 1.2;

    // A patch with a mass outside these ratios to that in the frames around it is partly hidden, or has run into
    // another.
    private const double LeastWholeRatio = 0.6,
        MostWholeRatio = 1.5;
    private const int FramesAround = 6;

    // A patch could be a marker if it has this share of its contrast, and its mass to within this factor.
    private const double AlikeContrast = 0.6,
        AlikeMassFactor = 2.5;

    /// <summary>Whether any marker moves by more than noise does.</summary>
    public bool Moves => HasMovement(Tracks);

    /// <summary>How much like a cable's markers they are: clear, not tiny, well seen, and swinging far.</summary>
    public double Merit => Quality * Usual.Contrast * Math.Sqrt(Usual.Radius) * (Swing.Of(Tracks) + StillThings.Jitter);

    /// <summary>Of a single marker that has been followed already.</summary>
    public static MarkerAssignment OfOne(Blob?[][] assigned, double[] times, Blob usual)
    {
        Tracks tracks = ToTracks(assigned, times, mayBeReversed: false);
        return new(tracks, tracks.ShareSeen(0), usual, Array.ConvertAll(assigned, _ => Array.Empty<Blob>()));
    }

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
        IEnumerable<int> searched = Numbers
            .Spaced(0, frames.Length - 1, FramesSearched)
            .Select(frame => (int)frame)
            .Distinct();
        var clearest = searched
            .Select(frame => (Frame: frame, Chain: finder.Find(frames[frame])))
            .Where(found => found.Chain is not null)
            .OrderBy(found => found.Chain!.Cost)
            .Take(FramesTried);
        MarkerAssignment? best = null;
        foreach (var (frame, chain) in clearest)
        {
            Blob?[][] assigned = Follow(frames, times, frame, chain!.Markers, frameSize, finder);
            Tracks tracks = ToTracks(assigned, times, mayBeReversed: labels.SequenceEqual(Enumerable.Reverse(labels)));
            double[] seen = Numbers.Generate(shares.Length, tracks.ShareSeen);
            double quality = seen.Average() * (HasMovement(tracks) ? 1 : StillFactor);
            if (seen.Min() > LeastSeen && quality > (best?.Quality ?? 0))
                best = Described(tracks, quality, frames, assigned, chain);
            if (best?.Quality > GoodEnough)
                break;
        }
        return best;
    }

    private static bool HasMovement(Tracks tracks) =>
        Enumerable.Range(0, tracks.Markers).Any(marker => RootEnd.Travel(tracks, marker) > StillThings.LeastMovement);

    private static MarkerAssignment Described(
        Tracks tracks,
        double quality,
        Blob[][] frames,
        Blob?[][] assigned,
        Chain first
    )
    {
        int stride = 1 + assigned.Length / SampledFrames;
        Blob[] sample =
        [
            .. assigned.Where((_, row) => row % stride == 0).SelectMany(row => row).OfType<Blob>(),
            .. first.Markers,
        ];
        var masses = sample
            .GroupBy(blob => blob.Label)
            .ToDictionary(color => color.Key, color => color.Select(blob => (double)blob.Mass).Median());
        Blob[] SparesIn(int row) =>
            [.. Unassigned(frames[row], assigned[row]).Where(blob => IsWhole(blob.Mass, masses[blob.Label]))];
        return new MarkerAssignment(
            tracks,
            quality,
            sample.OrderBy(blob => blob.Contrast).ElementAt(sample.Length / 2),
            Numbers.Generate(frames.Length, SparesIn)
        );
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
                if (assigned[frame].Contains(null) && FoundAfresh(frames[frame], chain, finder) is { } fresh)
                {
                    assigned[frame] = [.. fresh.Cast<Blob?>()];
                    follower = new ChainFollower(fresh, times[frame], frameSize);
                }
            }
        }
        return assigned;
    }

    // After the cable was hidden or jumped, a whole chain of moving patches is better evidence than the last known
    // places. Two patches are no evidence, since any two make a chain.
    private static Blob[]? FoundAfresh(Blob[] frame, Blob[] known, ChainFinder finder)
    {
        bool IsEligible(Blob blob) => !blob.IsStill && Array.Exists(known, marker => IsAlike(blob, marker));
        Chain? fresh = known.Length > 2 ? finder.Find(Array.FindAll(frame, IsEligible), FreshCostPerMarker) : null;
        if (fresh is null)
            return null;
        Point root = known[0].Position;
        bool isBackwards = fresh.Markers[0].Position.DistanceTo(root) > fresh.Markers[^1].Position.DistanceTo(root);
        Blob[] ordered = isBackwards ? [.. Enumerable.Reverse(fresh.Markers)] : fresh.Markers;
        return ordered.Zip(known).All(pair => IsAlike(pair.First, pair.Second)) ? ordered : null;
    }

    // The root end is the one that moves least, whichever way up the camera was.
    private static Tracks ToTracks(Blob?[][] assigned, double[] times, bool mayBeReversed)
    {
        int count = assigned[0].Length;
        var tracks = new Tracks(
            times,
            count,
            Numbers.Generate(times.Length * count, i => PositionIfWhole(assigned, i / count, i % count))
        );
        bool isBackwards =
            RootEnd.Travel(tracks, 0) > ClearlyFarther * RootEnd.Travel(tracks, tracks.Tip) + StillThings.Jitter;
        return mayBeReversed && isBackwards ? tracks.Reversed() : tracks;
    }

    // The centre of a patch that is not whole is not the marker's.
    private static Point PositionIfWhole(Blob?[][] assigned, int frame, int marker)
    {
        if (assigned[frame][marker] is not { } blob)
            return Point.Unseen;
        Blob?[][] around = assigned[
            Math.Max(0, frame - FramesAround)..Math.Min(assigned.Length, frame + FramesAround + 1)
        ];
        double usual = around.Select(near => (double?)near[marker]?.Mass ?? double.NaN).Median();
        return IsWhole(blob.Mass, usual) ? blob.Position : Point.Unseen;
    }

    private static bool IsWhole(double mass, double usual) => mass / usual is > LeastWholeRatio and < MostWholeRatio;

    private static bool IsAlike(Blob blob, Blob marker) =>
        blob.Label == marker.Label
        && blob.Contrast > AlikeContrast * marker.Contrast
        && Math.Abs(Math.Log(blob.Mass / marker.Mass)) < Math.Log(AlikeMassFactor);

    private static IEnumerable<Blob> Unassigned(Blob[] frame, Blob?[] assigned) =>
        frame.Where(blob => !blob.IsStill && !Array.Exists(assigned, taken => taken?.Position == blob.Position));
}
