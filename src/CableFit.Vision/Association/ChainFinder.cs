using CableFit.Vision.Detection;

namespace CableFit.Vision.Association;

/// <summary>Some of a frame's patches in order along the cable, and how unlike a cable they look.</summary>
internal sealed record Chain(Blob[] Markers, double Cost);

/// <summary>
/// Picks the markers out of one frame with no earlier frame to go by: they are alike, spaced as stated, and on a smooth
/// line.
/// </summary>
/// <remarks>A cost is a sum of squared deviations, each in units of its usual size.</remarks>
/// <param name="shares">Each marker's distance from the root as a share of the last one's.</param>
/// <param name="labels">Each marker's colour.</param>
internal sealed class ChainFinder(double[] shares, byte[] labels)
{
    /// <summary>
    /// How much the logarithm of a patch's mass usually differs from its neighbour's, or from its own in the last
    /// frame.
    /// </summary>
    public const double UsualMassRatio = 0.6;

    /// <summary>How many frames are looked at for a clear chain. A hand or a post may spoil all but a few.</summary>
    public const int ScreenedFrames = 16,
        FewestClearFrames = 3;

    // A chain that costs less is clear.
    private const double ClearCostPerMarker = 3;

    // Enough partial chains to keep the right one among a cluttered frame's, and enough patches beyond twice the
    // markers.
    private const int BeamWidth = 100,
        SparePatches = 30;

    // A chain with more than this for each marker is no cable. A partial one may have the cost of three markers in
    // hand.
    private const double MostCostPerMarker = 7;
    private const int MarkersInHand = 3;

    // The costs of a patch that never moves, of one with no contrast, and of a chain that runs upwards from its root.
    private const double StillCost = 5,
        FaintCost = 2,
        UpwardsCost = 1;

    // The cost of a change of mass is capped, because the tip is often marked by something bigger than the tape.
    private const double MostMassCost = 4;

    // In radians, from one gap to the next, in a slack cable.
    private const double UsualBend = 0.7;

    // Tape is placed to 4%. The farther apart the markers, the more the cable can also bend between them.
    private const double TapeTolerance = 0.04,
        BendToleranceTimesCount = 0.4;

    // In tolerances. A gap that is farther off is another marker's.
    private const double MostStretch = 3.5;

    // So few markers show little of a line or a spacing, and their size has to count.
    private const int FewMarkers = 3;

    private readonly double spacingTolerance = TapeTolerance + BendToleranceTimesCount / shares.Length;

    /// <summary>The best chain by beam search; null if nothing in the frame looks like one.</summary>
    /// <param name="frame">Its patches.</param>
    /// <param name="mostCost">For each marker. The lower it is, the sooner a frame of clutter is given up.</param>
    public Chain? Find(Blob[] frame, double mostCost = MostCostPerMarker)
    {
        Blob[] blobs = [.. frame.OrderBy(blob => blob.IsStill).Take(2 * shares.Length + SparePatches)];
        if (blobs.Length < shares.Length)
            return null;
        var best = blobs
            .GroupBy(blob => blob.Label)
            .ToDictionary(
                color => color.Key,
                color => (Contrast: color.Max(blob => blob.Contrast), Mass: color.Max(blob => blob.Mass))
            );
        double OwnCost(int marker, Blob blob)
        {
            if (blob.Label != labels[marker])
                return double.PositiveInfinity;
            double still = blob.IsStill && shares[marker] > 0 ? StillCost : 0;
            double small = shares.Length <= FewMarkers ? Math.Log(best[blob.Label].Mass / blob.Mass) : 0;
            return still + FaintCost * (1 - blob.Contrast / best[blob.Label].Contrast) + small;
        }
        Chain[] beam =
        [
            .. blobs.Select(blob => new Chain([blob], OwnCost(0, blob))).Where(chain => double.IsFinite(chain.Cost)),
        ];
        for (int marker = 1; marker < shares.Length; marker++)
        {
            double[] ownCosts = Array.ConvertAll(blobs, blob => OwnCost(marker, blob));
            double limit = Math.Min(MostCostPerMarker * (marker + MarkersInHand), mostCost * shares.Length);

            // Any two patches make a chain, so nothing can be pruned before the third.
            beam = Extended(beam, blobs, ownCosts, limit, marker == 1 ? int.MaxValue : BeamWidth);
        }
        return beam.Select(WithDirectionCost)
            .Where(chain => chain.Cost < mostCost * shares.Length)
            .MinBy(chain => chain.Cost);
    }

    /// <summary>The clear chains of a sample of some frames.</summary>
    /// <param name="frames">Their patches.</param>
    /// <param name="eligible">Picks those that may be markers.</param>
    public IEnumerable<Chain> ClearIn(IReadOnlyList<Blob[]> frames, Func<Blob[], Blob[]> eligible) =>
        Numbers
            .Spaced(0, frames.Count - 1, ScreenedFrames)
            .Select(frame => Find(eligible(frames[(int)frame]), ClearCostPerMarker))
            .OfType<Chain>();

    private static Chain WithDirectionCost(Chain chain) =>
        chain.Markers[0].Position.Y > chain.Markers[^1].Position.Y
            ? chain with
            {
                Cost = chain.Cost + UpwardsCost,
            }
            : chain;

    // The cheapest ways to add a patch to a chain, of those that cost less than a limit.
    private Chain[] Extended(Chain[] beam, Blob[] blobs, double[] ownCosts, double limit, int most)
    {
        // The dearest is first in this queue. What it has no room for lowers the limit.
        var kept = new PriorityQueue<Chain, double>();
        double mostRatio = Math.Exp(MostStretch * spacingTolerance);
        foreach (var (markers, cost) in beam)
        {
            double gap = ExpectedGap(markers);
            var (nearest, farthest) = (Numbers.Square(gap / mostRatio), Numbers.Square(gap * mostRatio));
            Point last = markers[^1].Position;
            for (int i = 0; i < blobs.Length; i++)
            {
                double squared = (blobs[i].Position - last).LengthSquared;
                if (squared <= nearest || squared >= farthest || cost + ownCosts[i] >= limit)
                    continue;
                double total = cost + ownCosts[i] + ExtensionCost(markers, blobs[i], gap);
                if (!(total < limit))
                    continue;
                kept.Enqueue(new Chain([.. markers, blobs[i]], total), -total);
                if (kept.Count > most)
                    limit = kept.Dequeue().Cost;
            }
        }
        var longer = new Chain[kept.Count];
        while (kept.Count > 0)
            longer[kept.Count - 1] = kept.Dequeue();
        return longer;
    }

    // To the next marker. NaN after the first, when any will do.
    private double ExpectedGap(Blob[] chain)
    {
        int count = chain.Length;
        if (count == 1)
            return double.NaN;
        double scale = chain[^1].Position.DistanceTo(chain[^2].Position) / (shares[count - 1] - shares[count - 2]);
        return scale * (shares[count] - shares[count - 1]);
    }

    private double ExtensionCost(Blob[] chain, Blob next, double expectedGap)
    {
        foreach (Blob taken in chain)
        {
            if (taken.Position == next.Position)
                return double.PositiveInfinity;
        }
        Blob last = chain[^1];
        double cost =
            next.Label != last.Label
                ? 0
                : Math.Min(Numbers.Square(Math.Log(next.Mass / last.Mass) / UsualMassRatio), MostMassCost);
        if (chain.Length == 1)
            return cost;
        Point step = next.Position - last.Position;
        Point before = last.Position - chain[^2].Position;
        double stretch = Math.Log(step.Length / expectedGap);
        double bend = Math.Atan2(before.Normal.Dot(step), before.Dot(step));
        return cost + (Numbers.Square(stretch / spacingTolerance) + Numbers.Square(bend / UsualBend));
    }
}
