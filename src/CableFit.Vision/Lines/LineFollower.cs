using CableFit.Vision.Background;

namespace CableFit.Vision.Lines;

/// <summary>Finds a known cable in one frame after another.</summary>
/// <param name="cable">As its glimpses show it.</param>
/// <param name="noise">Of the pictures.</param>
/// <param name="isInSpace">Whether it may swing towards the camera.</param>
internal sealed class LineFollower(BareCable cable, double noise, bool isInSpace)
{
    // The length is known, so even a faint blur is worth a step.
    private const double Level = 0.1;

    // Of the length: how far perspective and a swing out of the plane change it.
    private const double LengthTolerance = 0.2;

    // The same for a cable that swings in space, and how much it may grow from one frame to the next.
    private const double ToleranceInSpace = 0.6,
        GrowthInSpace = 1.15;

    // How much of each frame's length is taken over for the next.
    private const double LengthGain = 0.5;

    // Of the length: how far a cable moves from one frame to the next, near enough to its root.
    private const double FarthestMoveShare = 0.1;

    // The places of the last frame's line from which a cable with a moving root is looked for, as shares of it.
    private static readonly double[] SeedShares = [0.25, 0.5, 0.1];

    // Seeds of the whole picture that are tried when those fail.
    private const int FreshSeeds = 3;

    private readonly Marcher marcher = new(),
        loopMarcher = new(expectsLoop: true);
    private double expected = cable.Length;
    private Curve? last;

    /// <summary>Null if it is not in the picture.</summary>
    public Sighting? In(Raster picture)
    {
        var coverage = new Coverage(picture, cable.Background, cable.Look, noise);
        Sighting? sighting = cable.RootMoves ? Anywhere(coverage) : From(coverage, cable.Root, heading: null);
        if (sighting is { HasTip: true })
            expected = double.Lerp(expected, sighting.Curve.Length, LengthGain);
        last = sighting?.Curve ?? last;
        return sighting;
    }

    // A path that has cut across a loop ends too soon.
    private Sighting? From(Coverage coverage, Point root, Point? heading)
    {
        double length = (isInSpace ? GrowthInSpace : 1) * Math.Max(expected, (expected + cable.Length) / 2);
        Sighting? With(Marcher one) => Along(coverage, one.March(coverage, root, heading, length, Level));
        Sighting? plain = With(marcher);
        return plain is { HasTip: false } && With(loopMarcher) is { HasTip: true } round ? round : plain;
    }

    private Sighting? Along(Coverage coverage, Point[] path)
    {
        if (Trace.Along(coverage, path, hasKnownRoot: !cable.RootMoves, cable.Load) is not { } trace)
            return null;
        Curve curve = trace.Curve;
        double start = curve.Part(0, LengthTolerance * curve.Length).PlaceOf(path[0]);
        double? tip = TipOn(coverage, curve);
        bool isPlausible =
            Math.Abs((tip - start) / cable.Length - 1 ?? 1) < (isInSpace ? ToleranceInSpace : LengthTolerance);
        return Sighting.Of(trace, start, isPlausible ? tip : null);
    }

    private double? TipOn(Coverage coverage, Curve curve)
    {
        double margin = LengthTolerance * cable.Length;
        if (cable.IsTipHeld)
            return LineEnds.ThinEnd(
                coverage.Picture,
                cable.Look,
                curve,
                curve.Length - margin / 2,
                curve.Length + margin
            );
        return LineEnds.OuterEdge(coverage, curve, curve.Length - margin, curve.Length + margin / 2 + cable.Load.Depth)
            - cable.Load.Depth;
    }

    private Sighting? Anywhere(Coverage coverage)
    {
        Sighting? best = null;
        foreach (Seed seed in SeedsNearLast(coverage).Concat(SeedsAnywhere(coverage)))
        {
            Sighting? found = Through(coverage, seed);
            if (found is { HasTip: true })
                return found;
            best = found?.Curve.Length > (best?.Curve.Length ?? cable.Length / 2) ? found : best;
        }
        return best;
    }

    private IEnumerable<Seed> SeedsNearLast(Coverage coverage)
    {
        double farthest = FarthestMoveShare * cable.Length;
        foreach (double distance in last is null ? [] : SeedShares.Select(share => share * last.Length))
        {
            Point heading = last!.TangentAt(distance);
            Section section = Section.Of(coverage, last.At(distance), heading.Normal, (int)farthest, farthest);
            if (section.Suits(cable.Look.Width, cable.Look.Width))
                yield return new Seed(section.Center, heading, section.Peak);
        }
    }

    private IEnumerable<Seed> SeedsAnywhere(Coverage coverage)
    {
        bool IsOnCable(Seed seed) =>
            Trace
                .Across(coverage, seed.Place, seed.Heading, cable.Look.Width)
                .Suits(cable.Look.Width, cable.Look.Width);
        foreach (Seed seed in Seeds.In(coverage.Picture, cable.Background, noise).Where(IsOnCable).Take(FreshSeeds))
            yield return seed;
    }

    // Finds the root from a place on the cable, and then the whole cable from its root.
    private Sighting? Through(Coverage coverage, Seed seed)
    {
        Point[] path = Strand.PathThrough(marcher, coverage, seed, cable.Length, 2 * Level);
        if (Trace.Along(coverage, path) is not { } trace)
            return null;
        var (from, to) = Strand.ThinPart(trace);
        if (to <= from)
            return null;
        Curve toRoot = trace.Curve.Part(from, to);
        Point lastRoot = last?.Start ?? cable.Root;
        if (toRoot.Start.DistanceTo(lastRoot) < toRoot.End.DistanceTo(lastRoot))
            toRoot = toRoot.Reversed;
        double margin = FarthestMoveShare * cable.Length;
        double runUp = Math.Max(0, toRoot.Length - margin);
        if (LineEnds.ThinEnd(coverage.Picture, cable.Look, toRoot, runUp, toRoot.Length + margin) is not { } end)
            return null;
        bool isInView = coverage.Picture.Contains(toRoot.At(end + cable.Look.Width));
        return isInView ? From(coverage, toRoot.At(end), -1 * toRoot.TangentAt(end)) : null;
    }
}
