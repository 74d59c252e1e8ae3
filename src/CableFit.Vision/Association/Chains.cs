using CableFit.Core.Observation;
using CableFit.Vision.Detection;

namespace CableFit.Vision.Association;

/// <summary>Every chain of markers that some patches show through a video.</summary>
/// <param name="frames">The patches, with those that stand still marked.</param>
/// <param name="times">Of the frames.</param>
/// <param name="diagonal">Of the picture.</param>
internal sealed class Chains(Blob[][] frames, double[] times, double diagonal)
{
    // More cables than this hardly swing in one picture.
    private const int MostChains = 3;

    // A moving patch counts as a marker if it has half the usual contrast of the best, in the better quarter of the
    // frames.
    private const double MarkerContrastShare = 0.5,
        ClearFramesQuantile = 0.75;

    // Markers that were only counted must each be seen this often, and any two patches make a chain.
    private const double LeastSeenIfCounted = 0.5;
    private const int FewestCounted = 3;

    // Perspective and a tape measure make a gap differ from the next by less than this, while the cable is straight.
    private const double UnevenRatio = 1.5,
        StraightQuantile = 0.75;

    // The counts that are tried, from one above that of the moving patches: a glint may add to those, or a post hide
    // one.
    private const int CountsTried = 5;

    // The marker on a span's far end, and one on or beside its root.
    private const int MostStillOnSpan = 2;

    /// <summary>The usual contrast of the clearest patch that moves; NaN if none does.</summary>
    public double Contrast { get; } =
        frames.Select(blobs => MovingContrasts(blobs).DefaultIfEmpty(double.NaN).Max()).Median();

    /// <summary>How many moving markers there seem to be.</summary>
    public int Moving => CountIn(frames);

    /// <param name="shares">Each marker's distance from the root, as a share of the last one's.</param>
    /// <param name="labels">Each marker's.</param>
    public List<MarkerAssignment> With(double[] shares, byte[] labels)
    {
        List<MarkerAssignment> chains = shares.Length == 1 ? [.. Mover.In(frames, times, diagonal)] : [];
        if (chains.Count > 0)
            return chains;
        Blob[][] left = frames;
        while (MarkerAssignment.Of(left, times, shares, labels, diagonal) is { } chain)
        {
            chains.Add(chain);
            left = chain.Spares;
            if (chains.Count == MostChains || CountIn(left) < shares.Length)
                break;
        }
        return chains;
    }

    /// <summary>The longest that are evenly spaced, or else each thing that moves by itself.</summary>
    /// <param name="label">Of their patches.</param>
    /// <param name="isTipStill">Whether the last marker is on a support.</param>
    public List<MarkerAssignment> Counted(byte label, bool isTipStill)
    {
        int moving = Moving;
        bool mayHaveStillOnes = isTipStill && moving >= FewestCounted && IsClear(moving, label);
        int[] withStillOnes = mayHaveStillOnes ? [moving + MostStillOnSpan, moving + 1] : [];
        foreach (int count in withStillOnes)
        {
            if (Followed(count, label) is [_, ..] chains)
                return chains;
        }

        // Two cables have twice the patches of one.
        int[] counts =
        [
            .. Enumerable.Range(0, CountsTried).Select(fewer => moving + 1 - fewer),
            moving / 2 + 1,
            moving / 2,
        ];
        foreach (int count in counts.Where(count => count >= FewestCounted).Distinct())
        {
            if (Even(count, label) is [_, ..] chains)
                return chains;
        }
        return With([1], [label]);
    }

    /// <summary>
    /// How many markers a chain's cable has, if it has more that are spaced as evenly. A glint is not.
    /// </summary>
    public int? LongerThan(MarkerAssignment chain)
    {
        int count = Moving;
        return count > chain.Tracks.Markers && count >= FewestCounted && Even(count, chain.Usual.Label).Count > 0
            ? count
            : null;
    }

    private static IEnumerable<double> MovingContrasts(Blob[] blobs) =>
        blobs.Where(blob => !blob.IsStill).Select(blob => (double)blob.Contrast);

    private static bool IsEven(Tracks tracks)
    {
        double[] gaps = Numbers.Generate(tracks.Tip, marker =>
            tracks
                .Path(marker)
                .Zip(tracks.Path(marker + 1), (one, next) => one.DistanceTo(next))
                .Quantile(StraightQuantile)
        );
        return !TrackingDoubts.FoldsBack(tracks)
            && gaps.Zip(gaps.Skip(1)).All(pair => Math.Abs(Math.Log(pair.First / pair.Second)) < Math.Log(UnevenRatio));
    }

    private static byte[] Labels(int count, byte label) => [.. Enumerable.Repeat(label, count)];

    private List<MarkerAssignment> Even(int count, byte label) => IsClear(count, label) ? Followed(count, label) : [];

    // Following a chain through clutter is slow, so a few frames must first show its moving markers clearly.
    private bool IsClear(int count, byte label)
    {
        var finder = new ChainFinder(new MarkerLayout(count).Shares(), Labels(count, label));
        return finder.ClearIn(frames, frame => Array.FindAll(frame, IsMovingMarker)).Count()
            >= ChainFinder.FewestClearFrames;
    }

    private List<MarkerAssignment> Followed(int count, byte label)
    {
        bool IsSeen(Tracks tracks) => Enumerable.Range(0, count).Min(tracks.ShareSeen) > LeastSeenIfCounted;
        return With(new MarkerLayout(count).Shares(), Labels(count, label))
            .FindAll(chain => IsSeen(chain.Tracks) && IsEven(chain.Tracks));
    }

    private bool IsMovingMarker(Blob blob) => !blob.IsStill && blob.Contrast > MarkerContrastShare * Contrast;

    private int CountIn(Blob[][] patches) =>
        (int)patches.Select(blobs => (double)blobs.Count(IsMovingMarker)).Quantile(ClearFramesQuantile);
}
