namespace CableFit.Core.Observation;

/// <summary>A smooth line through the points of a cable, in a picture or in space.</summary>
/// <remarks>
/// A bare cable's points are evenly spaced in each picture. Where it points towards a camera, they are other points
/// of the cable than those that another camera takes.
/// </remarks>
internal sealed class CableCurve
{
    // Chords of a third of a gap are short of their arcs by less than a thousandth.
    private const int PiecesPerGap = 3;

    private readonly double[] knots,
        pieces,
        lengths;
    private readonly Point[] points;

    /// <param name="shares">Each point's distance along the cable, as a share of the last one's.</param>
    /// <param name="seen">The points.</param>
    /// <param name="root">Null continues the line to it.</param>
    public CableCurve(double[] shares, ReadOnlySpan<Point> seen, Point? root = null)
    {
        bool lacksRoot = shares[0] > 0;
        Point first = root ?? RootBefore(shares, seen);
        (knots, points) = lacksRoot ? ([0, .. shares], [first, .. seen]) : (shares, seen.ToArray());
        pieces = Numbers.Spaced(0, 1, PiecesPerGap * (knots.Length - 1) + 1);
        lengths = new double[pieces.Length];
        Point previous = At(0);
        for (int i = 1; i < pieces.Length; i++)
        {
            Point next = At(pieces[i]);
            lengths[i] = lengths[i - 1] + next.DistanceTo(previous) + Numbers.Tiny;
            previous = next;
        }
    }

    /// <summary>Where the line through the first two points leads to.</summary>
    public static Point RootBefore(double[] shares, ReadOnlySpan<Point> seen) =>
        seen[0] - shares[0] / (shares[1] - shares[0]) * (seen[1] - seen[0]);

    /// <summary>The point that has some share.</summary>
    public Point At(double share) => Cubic.At(knots, points, share);

    /// <summary>The point that lies some part of this line's own length along it.</summary>
    public Point Along(double part) => At(Numbers.Interpolate(lengths, pieces, part * lengths[^1]));

    /// <summary>The inverse of that: how far along this line the point of some share lies.</summary>
    public double PartAt(double share) => Numbers.Interpolate(pieces, lengths, share) / lengths[^1];
}
