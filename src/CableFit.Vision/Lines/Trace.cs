namespace CableFit.Vision.Lines;

/// <summary>A cable's centre line in one frame, with the sections that were measured along it.</summary>
/// <param name="Curve">The line.</param>
/// <param name="Sections">Evenly spaced, from one end to the other.</param>
/// <param name="IsMeasured">For each, whether it was the cable's and was used.</param>
/// <param name="Width">The cable's, in pixels.</param>
internal sealed record Trace(Curve Curve, Section[] Sections, bool[] IsMeasured, double Width)
{
    // In pixels. Nearer sections would share their pixels.
    private const double LeastSpacing = 3;
    private const int MostSections = 140,
        FewestMeasured = 4;

    // A piece of the spline is a few widths long, since no cable bends more sharply, and a whole cable needs no more
    // pieces than this.
    private const double PieceInWidths = 2.5,
        ShortestPiece = 12;
    private const int MostPieces = 28;

    // In pixels: how far a marched path is off the centre, and a section's centre before its noise is known.
    private const double PathNoise = 1.5,
        SectionNoise = 0.5;

    // The marched path only holds the line where no section does. A known root holds it as a few sections would.
    private const double PathWeight = 1e-3,
        RootWeight = 3;

    // In widths and in pixels: how far blur may put an edge from the centre.
    private const double ReachInWidths = 4,
        ReachMargin = 16;

    public double Spacing => Curve.Length / (Sections.Length - 1);

    /// <summary>The distance at which something next meets the line; infinite if nothing does.</summary>
    public double CrossingAfter(double distance)
    {
        int first = Math.Clamp((int)(distance / Spacing), 0, Sections.Length);
        int wide = Array.FindIndex(Sections, first, section => section.IsWiderThan(Width));
        return wide < 0 ? double.PositiveInfinity : wide * Spacing;
    }

    /// <summary>
    /// Centres a marched path on its cable, to a fraction of a pixel. Null if hardly any of it is on one.
    /// </summary>
    /// <param name="coverage">Of the frame.</param>
    /// <param name="path">From the root's end.</param>
    /// <param name="hasKnownRoot">Whether its first point is known to be on the line.</param>
    /// <param name="load">What is on the tip.</param>
    public static Trace? Along(Coverage coverage, Point[] path, bool hasKnownRoot = false, TipLoad load = default)
    {
        if (path.Length < 3)
            return null;
        var rough = new Curve(path);
        double width = coverage.Look.Width;
        int pieces = Math.Clamp((int)(rough.Length / Math.Max(ShortestPiece, PieceInWidths * width)), 1, MostPieces);
        Station[] marched = [.. path.Select((point, i) => new Station(i * rough.Length / (path.Length - 1), point, 1))];
        double[] freedoms = Spline.FreedomsAlong(rough, pieces);
        Curve guide = Spline.Through(marched, rough.Length, freedoms, PathNoise);

        int count = Math.Clamp((int)(guide.Length / LeastSpacing), FewestMeasured, MostSections) + 1;
        var (sections, isMeasured) = (new Section[count], new bool[count]);
        List<Station> stations = hasKnownRoot ? [new(0, path[0], RootWeight)] : [];
        foreach (var (i, distance) in Numbers.Spaced(0, guide.Length, count).Index())
        {
            double widest = distance > guide.Length - 2 * load.Depth ? Math.Max(width, load.Width) : width;
            Point expected = guide.At(distance);
            sections[i] = Across(coverage, expected, guide.TangentAt(distance), widest);
            isMeasured[i] = sections[i].Suits(width, widest);
            stations.Add(
                isMeasured[i]
                    ? new Station(distance, sections[i].Center, sections[i].Peak)
                    : new Station(distance, expected, PathWeight)
            );
        }
        return isMeasured.Count(measured => measured) < FewestMeasured
            ? null
            : new Trace(Spline.Through(stations, guide.Length, freedoms, SectionNoise), sections, isMeasured, width);
    }

    /// <summary>The section of a line that is expected at some place, and is at most so wide.</summary>
    public static Section Across(Coverage coverage, Point place, Point tangent, double widest) =>
        Section.Of(coverage, place, tangent.Normal, search: 2, ReachInWidths * widest + ReachMargin);
}

/// <summary>What ends a cable: a weight, or only the cable's own end.</summary>
/// <param name="Depth">From its far edge to its centre, in pixels.</param>
/// <param name="Width">Across the cable; 0 if there is no weight.</param>
internal readonly record struct TipLoad(double Depth, double Width);
