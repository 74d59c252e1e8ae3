namespace CableFit.Vision.Lines;

/// <summary>A cable in one frame, from its root to its tip or as far as it was followed.</summary>
/// <remarks>A long video keeps many, hence the floats and the bits.</remarks>
internal sealed class Sighting
{
    // One for each bit. The line between them stays within a tenth of a pixel of a swinging cable.
    private const int Nodes = 64;

    // Of the length. The line across a shorter gap, such as another cable, is as good as a measured one.
    private const double LongestGapShare = 0.07;

    private readonly (float X, float Y)[] nodes;
    private readonly ulong shown;

    private Sighting(Curve curve, ulong shown, bool hasTip) =>
        (nodes, this.shown, HasTip) = (
            [.. curve.Points.Select(point => ((float)point.X, (float)point.Y))],
            shown,
            hasTip
        );

    /// <summary>Whether it ends at a tip that was seen.</summary>
    public bool HasTip { get; }

    // As a share of the line.
    private float FirstCrossing { get; init; }

    public Curve Curve => new(Array.ConvertAll(nodes, node => new Point(node.X, node.Y)));

    /// <param name="trace">The line.</param>
    /// <param name="root">The root's distance along it.</param>
    /// <param name="tip">The tip's; null if that was not seen.</param>
    public static Sighting? Of(Trace trace, double root, double? tip)
    {
        double[] measured =
        [
            .. Enumerable
                .Range(0, trace.Sections.Length)
                .Where(i => trace.IsMeasured[i])
                .Select(i => i * trace.Spacing),
        ];
        double end = tip ?? measured[^1];
        if (end < root + Nodes / 4.0)
            return null;
        double[] known = [Math.Min(root, measured[0]), .. measured, Math.Max(end, measured[^1])];
        ulong shown = 0;
        int next = 1;
        foreach (var (node, distance) in Numbers.Spaced(root, end, Nodes).Index())
        {
            while (next < known.Length - 1 && known[next] < distance)
                next++;
            double gap = known[next] - known[next - 1];
            bool isBeside = Math.Min(known[next] - distance, distance - known[next - 1]) < trace.Spacing;
            shown |= gap < Math.Max(LongestGapShare * (end - root), 2 * trace.Spacing) || isBeside ? 1UL << node : 0;
        }
        return new Sighting(trace.Curve.Part(root, end, Nodes), shown, tip is not null)
        {
            FirstCrossing = (float)((trace.CrossingAfter(root + LongestGapShare * (end - root)) - root) / (end - root)),
        };
    }

    /// <summary>Whether the cable itself shows at some share of the line, and the line is no guess there.</summary>
    public bool Shows(double share) => (shown >> NodeAt(share) & 1) == 1;

    /// <summary>The same for all of it from the root up to there, with no crossing at which to go astray.</summary>
    public bool ShowsUpTo(double share) =>
        share < FirstCrossing && System.Numerics.BitOperations.TrailingZeroCount(~shown) > NodeAt(share);

    private static int NodeAt(double share) => Math.Clamp((int)Math.Round(share * (Nodes - 1)), 0, Nodes - 1);
}
