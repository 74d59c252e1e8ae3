using CableFit.Vision.Background;

namespace CableFit.Vision.Lines;

/// <summary>What the glimpses of a clip say about a cable with no markers, in the pixels of their canvas.</summary>
/// <param name="Look">Where it is sharp.</param>
/// <param name="Background">With the cable taken out of it, even where that never leaves its place.</param>
/// <param name="Root">Its usual place.</param>
/// <param name="Length">From there to the tip, or to the centre of a weight on it.</param>
internal sealed record BareCable(CableLook Look, Raster Background, Point Root, double Length)
{
    // Of the length. A larger thing at the tip is a hand.
    private const double LargestLoadShare = 0.3;

    // The walk to an end begins this many steps before the place where the cable stopped showing.
    private const double RunUpSteps = 4;
    private const double Level = 0.3;

    // A root stands still if in most glimpses it is within a width of its usual place, or within this share of the
    // length.
    private const double StillQuantile = 0.7,
        StillShare = 0.015;

    // A far end that moves less than this share of what the middle does is held.
    private const double HeldShare = 0.5;

    // A tip that ends freely in only one strand of this many has merely been misread there.
    private const int RareInStrands = 5;

    // Blur makes a cable fainter and wider, so its look is that of the sharper glimpses.
    private const double SharpQuantile = 0.75;

    // In pixels: the blur beside a cable's edge, and how near to the picture's edge a cable is cut by it.
    private const double Fringe = 2,
        EdgeMargin = 4;

    public TipLoad Load { get; init; }

    /// <summary>Whether the tip goes into a clamp or a gripper, or rests, and so shows no outer edge.</summary>
    public bool IsTipHeld { get; init; }

    public bool RootMoves { get; init; }

    /// <summary>How far a root that stands still may seem to move.</summary>
    public double StillWithin => Math.Max(Look.Width, StillShare * Length);

    /// <summary>Whether the picture's edge cuts the cable, so that what was taken for that end is not.</summary>
    public bool IsRootOutOfView { get; init; }

    /// <inheritdoc cref="IsRootOutOfView"/>
    public bool IsTipOutOfView { get; init; }

    /// <param name="group">Starting at the root's end.</param>
    /// <param name="scenery">That it was found in.</param>
    public static BareCable Of(StrandGroup group, Scenery scenery)
    {
        double sharp = group.Strands.Select(strand => strand.Look.Contrast).Quantile(SharpQuantile);
        CableLook[] looks = [.. group.Strands.Select(strand => strand.Look).Where(own => own.Contrast >= sharp)];
        var look = new CableLook(
            Point.Median(looks.Select(own => own.Color)),
            sharp,
            looks.Select(own => own.Width).Median()
        );
        Raster background = scenery.Background.Copy();
        Strand ToRoot(Strand strand) =>
            ToHeldEnd(strand.Reversed with { Coverage = strand.Coverage.With(look) }, scenery, background).Reversed;
        Strand[] strands = Array.ConvertAll(group.Strands, ToRoot);

        Point root = Point.Median(strands.Select(strand => strand.Curve.Start));
        double spread = strands.Select(strand => strand.Curve.Start.DistanceTo(root)).Quantile(StillQuantile);
        var cable = new BareCable(look, background, root, group.Length)
        {
            IsRootOutOfView = IsMostlyAtEdge(strands, strand => strand.Curve.Start),
        };
        cable = cable with { RootMoves = spread > cable.StillWithin };
        BareCable held = cable.WithHeldTip(strands, scenery);
        BareCable? free = group.SpreadAt(1) > HeldShare * group.SpreadAt(0.5) ? cable.WithFreeTip(strands) : null;

        // Where a cable only stops moving, the picture shows it going on.
        return held.Length < free?.Length + free?.Load.Depth + look.Width + 2 * Fringe ? free! : held;
    }

    private static bool IsMostlyAtEdge(Strand[] strands, Func<Strand, Point> end)
    {
        Point margin = new(EdgeMargin, EdgeMargin);
        bool IsInside(Strand strand) =>
            strand.Coverage.Picture.Contains(end(strand) - margin)
            && strand.Coverage.Picture.Contains(end(strand) + margin);
        return 2 * strands.Count(IsInside) < strands.Length;
    }

    // Next to a clamp the cable is a part of the background, so it is followed there against its surroundings instead,
    // and is then painted out.
    private static Strand ToHeldEnd(Strand strand, Scenery scenery, Raster background)
    {
        var (curve, coverage) = (strand.Curve, strand.Coverage.Before(scenery.Surroundings));
        double step = Marcher.StepOf(coverage);
        double from = Math.Max(curve.Length / 2, curve.Length - RunUpSteps * step);
        double longest = coverage.Picture.Diagonal;
        Point[] path = new Marcher().March(coverage, curve.At(from), curve.TangentAt(from), longest, Level);
        if (Trace.Along(coverage, path)?.Curve is not { } onward)
            return strand;
        if (
            LineEnds.ThinEnd(coverage.Picture, strand.Look, onward, 0, onward.Length + RunUpSteps * step)
            is not { } rough
        )
            return strand;

        // What the path did beyond the end has bent it, so it is measured again without that.
        Point[] toEnd = onward.Part(0, rough, 3 + (int)(rough / step)).Points;
        onward = Trace.Along(coverage, toEnd)?.Curve ?? onward;
        double end = LineEnds.ThinEnd(coverage.Picture, strand.Look, onward, 0, rough + RunUpSteps * step) ?? rough;
        if (end < 1)
            return strand;
        onward = onward.Part(0, end);
        PaintOut(onward, strand.Look.Width / 2 + Fringe, background, scenery.Surroundings);
        return strand with { Curve = new Curve([.. curve.Part(0, from).Points, .. onward.Points.Skip(1)]) };
    }

    private static void PaintOut(Curve curve, double radius, Raster background, Raster surroundings)
    {
        const double HalfPixel = 0.5;
        for (double distance = 0; distance < curve.Length; distance += HalfPixel)
        {
            var (center, across) = (curve.At(distance), curve.TangentAt(distance).Normal);
            for (double offset = -radius; offset <= radius; offset += HalfPixel)
                background.CopyPixel(surroundings, center + offset * across);
        }
    }

    private BareCable WithHeldTip(Strand[] strands, Scenery scenery)
    {
        Raster background = Background.Copy();
        Strand[] whole = Array.ConvertAll(strands, strand => ToHeldEnd(strand, scenery, background));
        return this with
        {
            Background = background,
            Length = whole.Select(strand => strand.Curve.Length).Median(),
            IsTipHeld = true,
            IsTipOutOfView = IsMostlyAtEdge(whole, strand => strand.Curve.End),
        };
    }

    // Null if the tip is rarely seen to end.
    private BareCable? WithFreeTip(Strand[] strands)
    {
        double largest = LargestLoadShare * Length;
        (double Length, TipLoad Load)? TipOf(Strand strand)
        {
            var (coverage, curve) = (strand.Coverage, strand.Curve);

            // The last sections may have touched the weight.
            curve = curve.Part(0, Math.Max(curve.Length / 2, curve.Length - Look.Width));
            return
                LineEnds.OuterEdge(coverage, curve, curve.Length - largest, curve.Length + largest) is { } edge
                && LineEnds.LoadBefore(coverage, curve, edge, largest) is { } load
                ? (edge, load)
                : null;
        }
        (double Length, TipLoad Load)[] tips = [.. strands.Select(TipOf).OfType<(double, TipLoad)>()];
        if (tips.Length <= strands.Length / RareInStrands)
            return null;

        // The whole cable is no shorter than a part of it.
        double longest = tips.Select(tip => tip.Length).Quantile(SharpQuantile);
        tips = Array.FindAll(tips, tip => tip.Length > (1 - LargestLoadShare / 2) * longest);
        var usual = new TipLoad(
            tips.Select(tip => tip.Load.Depth).Median(),
            tips.Select(tip => tip.Load.Width).Median()
        );
        return this with { Length = tips.Select(tip => tip.Length).Median() - usual.Depth, Load = usual };
    }
}
