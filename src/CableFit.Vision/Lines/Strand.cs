using CableFit.Vision.Background;

namespace CableFit.Vision.Lines;

/// <summary>A thin thing that is not in the background, from end to end, in one picture.</summary>
/// <param name="Coverage">Of that picture, with the thing's own look.</param>
/// <param name="Curve">Its line, without any thick thing that holds it or hangs on it.</param>
internal sealed record Strand(Coverage Coverage, Curve Curve)
{
    // With no length to go by, a path must stop at anything faint, such as the cable's shadow.
    private const double Level = 0.25;

    // A picture rarely has more than a cable, its shadow and an arm, and each may come in pieces.
    private const int MostTraced = 6;

    // In seeds' half-lengths. Anything shorter is no cable.
    private const double Shortest = 4;

    // A section that is hidden counts this much against the thin part, and one that is too wide counts 1.
    private const double HiddenCost = 0.2;

    // Two parts of a path that run back along each other are at least this nearly opposite.
    private const double Opposite = -0.9;

    // In a marcher's steps, at its sharpest turn.
    private const double ShortestLoop = 12;

    private bool HasCrossing { get; init; }

    public CableLook Look => Coverage.Look;

    /// <summary>A shadow is as long as its cable, but fainter.</summary>
    public double Merit => Curve.Length * Look.Contrast;

    public Strand Reversed => this with { Curve = Curve.Reversed };

    /// <summary>The clearest few of a picture.</summary>
    public static Strand[] In(Raster picture, Raster background, double noise)
    {
        var (strands, marcher, loopMarcher) = (new List<Strand>(), new Marcher(), new Marcher(expectsLoop: true));
        List<Seed> seeds = [.. Seeds.In(picture, background, noise)];
        int half = Seeds.HalfLength(picture);
        for (int traced = 0; traced < MostTraced && seeds.Count > 0; traced++)
        {
            Seed seed = seeds[0];
            var piece = new Curve([seed.Place - half * seed.Heading, seed.Place + half * seed.Heading]);
            var coverage = new Coverage(picture, background, new CableLook(default, 0, half), noise);

            // A seed may lie on a tape or a glint, so the look is taken again from all that it leads to.
            Strand? strand = Through(marcher, WithLookOf(coverage, piece.Part(0, piece.Length, half)), seed);
            if (strand is not null)
            {
                double middle = strand.Curve.Length / 2;
                var centered = new Seed(strand.Curve.At(middle), strand.Curve.TangentAt(middle), seed.Strength);
                strand = Through(marcher, strand.Coverage, centered) ?? strand;
                strand = strand.RoundAnyLoop(loopMarcher);
            }
            Curve covered = strand?.Curve.Part(0, strand.Curve.Length, 2 + (int)(strand.Curve.Length / half)) ?? piece;
            seeds.RemoveAt(0);
            seeds.RemoveAll(other => covered.DistanceTo(other.Place) < Math.Max(half / 2.0, strand?.Look.Width ?? 0));
            if (strand?.Curve.Length > Shortest * half)
                strands.Add(strand);
        }
        return [.. strands];
    }

    /// <summary>The path both ways from a seed, and at most so far each way.</summary>
    public static Point[] PathThrough(Marcher marcher, Coverage coverage, Seed seed, double longest, double level)
    {
        Point[] Half(double sign) =>
            WithoutReturn(marcher.March(coverage, seed.Place, sign * seed.Heading, longest, level), coverage);
        return [.. Enumerable.Reverse(Half(-1)), .. Half(1).Skip(1)];
    }

    /// <summary>From and to where a trace is mostly a thin line.</summary>
    public static (double From, double To) ThinPart(Trace trace)
    {
        var (best, sum, first) = ((Sum: 0.0, First: 0, Last: 0), 0.0, 0);
        foreach (var (i, section) in trace.Sections.Index())
        {
            sum += trace.IsMeasured[i] ? 1 : -(section.IsWiderThan(trace.Width) ? 1 : HiddenCost);
            if (sum <= 0)
                (sum, first) = (0, i + 1);
            else if (sum > best.Sum)
                best = (sum, first, i);
        }
        return (best.First * trace.Spacing, best.Last * trace.Spacing);
    }

    private static Strand? Through(Marcher marcher, Coverage coverage, Seed seed)
    {
        Point[] path = PathThrough(marcher, coverage, seed, 2 * coverage.Picture.Diagonal, Level);
        if (Trace.Along(coverage, path) is not { } trace)
            return null;
        var (from, to) = ThinPart(trace);
        if (to <= from)
            return null;
        Curve thin = trace.Curve.Part(from, to);
        return new Strand(WithLookOf(coverage, thin), thin) { HasCrossing = trace.CrossingAfter(from) < to };
    }

    // This one may have cut across a loop, or ended in it.
    private Strand RoundAnyLoop(Marcher loopMarcher)
    {
        if (!HasCrossing)
            return this;
        double step = Marcher.StepOf(Coverage);
        var seed = new Seed(Curve.At(step), Curve.TangentAt(step), 0);
        Strand? round = Through(loopMarcher, Coverage, seed);
        return round?.Curve.Length > Curve.Length + ShortestLoop * step ? round : this;
    }

    private static Coverage WithLookOf(Coverage coverage, Curve curve)
    {
        // Enough for a median.
        const int Samples = 40;
        double[] distances = Numbers.Spaced(0, curve.Length, Math.Min(Samples, curve.Points.Length));
        Point[] places = Array.ConvertAll(distances, curve.At);
        Point color = Point.Median(places.Select(coverage.Picture.ColorAt));
        double ContrastAt(Point place) => (color - coverage.Background.ColorAt(place)).Coordinates(3).Sum(Math.Abs);
        Coverage colored = coverage.With(
            coverage.Look with
            {
                Color = color,
                Contrast = places.Select(ContrastAt).Median(),
            }
        );
        double WidthAt(double distance) =>
            Trace.Across(colored, curve.At(distance), curve.TangentAt(distance), coverage.Look.Width).Area;
        double width = Math.Clamp(distances.Select(WidthAt).Median(), 1, 2 * Seeds.HalfLength(coverage.Picture));
        return colored.With(colored.Look with { Width = width });
    }

    // A path can turn round inside a large weight, and run back up the cable.
    private static Point[] WithoutReturn(Point[] path, Coverage coverage)
    {
        double near = Marcher.StepOf(coverage);
        for (int later = 2; later < path.Length; later++)
        {
            for (int earlier = 1; earlier < later; earlier++)
            {
                if ((path[later] - path[earlier]).LengthSquared > near * near)
                    continue;
                if ((path[later] - path[later - 1]).Unit.Dot((path[earlier] - path[earlier - 1]).Unit) < Opposite)
                    return path[..((earlier + later) / 2)];
            }
        }
        return path;
    }
}
