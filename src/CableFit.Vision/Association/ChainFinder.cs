using CableFit.Vision.Detection;

namespace CableFit.Vision.Association;

/// <summary>Some of a frame's patches in order along the cable, and how unlike a cable they look.</summary>
internal sealed record Chain(Blob[] Markers, double Cost);

/// <summary>Picks the markers out of one frame with no earlier frame to go by: they are alike, spaced as stated, and on a smooth line.</summary>
/// <param name="shares">Each marker's distance from the root as a share of the last one's.</param>
/// <param name="labels">Each marker's colour.</param>
internal sealed class ChainFinder(double[] shares, byte[] labels)
{
    private const int BeamWidth = 100;
    private const double MostCostPerMarker = 7,
        StillCost = 5,
        UsualBend = 0.7,
        UsualMassRatio = 0.6;

    // The farther apart the markers, the more the cable can bend between them.
    private readonly double spacingTolerance = 0.04 + 0.4 / shares.Length;

    /// <summary>The best chain by beam search; null if nothing in the frame looks like one.</summary>
    public Chain? Find(Blob[] frame)
    {
        Blob[] blobs = [.. frame.OrderBy(blob => blob.IsStill).Take(2 * shares.Length + 30)];
        if (blobs.Length < shares.Length)
            return null;
        var best = blobs
            .GroupBy(blob => blob.Label)
            .ToDictionary(
                color => color.Key,
                color => (Contrast: color.Max(blob => blob.Contrast), Mass: color.Max(blob => blob.Mass))
            );

        // A few markers show little of a line or a spacing, so their size has to count.
        double Own(int marker, Blob blob) =>
            blob.Label != labels[marker]
                ? double.PositiveInfinity
                : (blob.IsStill && shares[marker] > 0 ? StillCost : 0)
                    + 2 * (1 - blob.Contrast / best[blob.Label].Contrast)
                    + (shares.Length <= 3 ? Math.Log(best[blob.Label].Mass / blob.Mass) : 0);

        Chain[] beam =
        [
            .. blobs.Select(blob => new Chain([blob], Own(0, blob))).Where(chain => double.IsFinite(chain.Cost)),
        ];
        for (int marker = 1; marker < shares.Length; marker++)
        {
            // Any two patches make a chain, so nothing can be pruned before the third.
            beam =
            [
                .. beam.SelectMany(chain =>
                        blobs.Select(blob =>
                            (
                                Chain: chain,
                                Blob: blob,
                                Cost: chain.Cost + Own(marker, blob) + Extension(chain.Markers, blob)
                            )
                        )
                    )
                    .Where(longer => longer.Cost < MostCostPerMarker * (marker + 3))
                    .OrderBy(longer => longer.Cost)
                    .Take(marker == 1 ? int.MaxValue : BeamWidth)
                    .Select(longer => new Chain([.. longer.Chain.Markers, longer.Blob], longer.Cost)),
            ];
        }
        return beam.Select(chain =>
                chain with
                {
                    Cost = chain.Cost + (chain.Markers[0].Position.Y > chain.Markers[^1].Position.Y ? 1 : 0),
                }
            )
            .Where(chain => chain.Cost < MostCostPerMarker * shares.Length)
            .MinBy(chain => chain.Cost);
    }

    private double Extension(Blob[] chain, Blob next)
    {
        int count = chain.Length;
        Point step = next.Position - chain[^1].Position;

        // Capped, because the tip is often marked by something bigger than the tape.
        double cost =
            next.Label != chain[^1].Label
                ? 0
                : Math.Min(Numbers.Square(Math.Log(next.Mass / chain[^1].Mass) / UsualMassRatio), 4);
        if (count > 1)
        {
            Point before = chain[^1].Position - chain[^2].Position;
            double stretch = Math.Log(
                step.Length
                    / (shares[count] - shares[count - 1])
                    / (before.Length / (shares[count - 1] - shares[count - 2]))
            );
            if (!(Math.Abs(stretch) < 3.5 * spacingTolerance))
                return double.PositiveInfinity;
            cost +=
                Numbers.Square(stretch / spacingTolerance)
                + Numbers.Square(Math.Atan2(before.Normal.Dot(step), before.Dot(step)) / UsualBend);
        }
        return Array.Exists(chain, taken => taken.Position == next.Position) ? double.PositiveInfinity : cost;
    }
}
