using CableFit.Vision.Detection;

namespace CableFit.Vision.Association;

/// <summary>What a sample of one colour's frames shows, long before any chain is followed through them.</summary>
/// <param name="HasChain">Whether its patches clearly make the markers' chain at times, moving or not.</param>
/// <param name="HasSwingingChain">Whether they do in most frames, and that chain swings.</param>
internal sealed record Showing(bool HasChain, bool HasSwingingChain)
{
    // Of the frames. Clutter makes a chain by chance, but not so often.
    private const double MostFramesShare = 0.75;

    // Of the chain's own length. A pattern in the room seems to move by less.
    private const double LeastSwingShare = 0.02;

    /// <param name="frames">With no patch marked as still.</param>
    /// <param name="finder">Of the markers' chain.</param>
    public static Showing Of(IReadOnlyList<Blob[]> frames, ChainFinder finder)
    {
        Chain[] clear = [.. finder.ClearIn(frames, frame => frame)];
        bool Swings()
        {
            Point[] middles = Array.ConvertAll(clear, chain =>
                (chain.Markers[0].Position + chain.Markers[^1].Position) / 2
            );
            Point usual = Point.Median(middles);
            double length = clear[0].Markers[0].Position.DistanceTo(clear[0].Markers[^1].Position);
            return middles.Select(usual.DistanceTo).Median() > LeastSwingShare * length;
        }
        return new Showing(
            clear.Length >= ChainFinder.FewestClearFrames,
            clear.Length >= MostFramesShare * ChainFinder.ScreenedFrames && Swings()
        );
    }
}
