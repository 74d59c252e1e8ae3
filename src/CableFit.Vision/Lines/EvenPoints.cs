namespace CableFit.Vision.Lines;

/// <summary>
/// Takes the same points of a cable in every frame. It cannot stretch, so distance along it names them.
/// </summary>
internal sealed class EvenPoints
{
    // The rows on each side whose lengths say whether a row's own is right, and the share by which it may differ.
    private const int RowsToJudge = 7;
    private const double MostJumpShare = 0.04;

    // A cable that swings in space changes its length so quickly that only the next rows say what it should be.
    private const int RowsToJudgeInSpace = 1;

    // The rows on each side whose lengths are averaged, since a tip is measured less well than the line.
    private const int RowsToSmooth = 2;

    // Lengths whose middle half lies within this share, or within a third of a width, differ only by noise and blur.
    private const double SameLengthShare = 0.003,
        SameLengthInWidths = 0.3;

    // Of the length: how far a line may be carried on beyond its last measured place.
    private const double BeyondShare = 0.02;

    // The rows on each side that say where a row's root should be. It is moved there if that leaves no more than this
    // share of the error in the row's length.
    private const int RowsToPlaceRoot = 2;
    private const double LeftErrorShare = 0.3;

    private readonly Sighting?[] sightings;
    private readonly Func<Point, Point> toIdeal;
    private readonly bool[] isWhole;
    private readonly double[] lengths;

    // The root's distance along each row's line.
    private readonly double[] starts;

    /// <param name="sightings">One for each row.</param>
    /// <param name="toIdeal">From their pixels to those of a perfect lens, in which distances are true.</param>
    /// <param name="width">The cable's, in the latter.</param>
    /// <param name="isInSpace">Whether it may swing towards the camera.</param>
    public EvenPoints(Sighting?[] sightings, Func<Point, Point> toIdeal, double width, bool isInSpace)
    {
        (this.sightings, this.toIdeal) = (sightings, toIdeal);
        var (measured, roots) = (new double[sightings.Length], new Point[sightings.Length]);
        for (int row = 0; row < sightings.Length; row++)
        {
            Curve? curve = CurveOf(row);
            measured[row] = curve is not null && sightings[row]!.HasTip ? curve.Length : double.NaN;
            roots[row] = curve?.Start ?? Point.Unseen;
        }
        starts = Numbers.Generate(sightings.Length, row => StartOf(row, measured, roots));
        double[] own = Numbers.Generate(sightings.Length, row => measured[row] - starts[row]);
        isWhole = Numbers.Generate(own.Length, row =>
            Math.Abs(own[row] / Around(own, row, isInSpace ? RowsToJudgeInSpace : RowsToJudge).Median() - 1)
            < MostJumpShare
        );
        double[] good = Numbers.Generate(own.Length, row => isWhole[row] ? own[row] : double.NaN);
        Length = good.Median();
        double spread = good.Quantile(0.75) - good.Quantile(0.25);
        lengths =
            spread > Math.Max(SameLengthShare * Length, SameLengthInWidths * width)
                ? Smoothed(good, isInSpace ? 0 : RowsToSmooth)
                : Array.ConvertAll(good, _ => Length);
    }

    /// <summary>The usual one; NaN if the whole cable was never seen.</summary>
    public double Length { get; }

    /// <summary>At what share of a row's length the cable passes nearest to a point; null if it was not seen.</summary>
    public (double Share, double Distance)? Locate(int row, Point point)
    {
        if (CurveOf(row) is not { } curve)
            return null;
        double place = curve.PlaceOf(point);
        return ((place - starts[row]) / lengths[row], curve.At(place).DistanceTo(point));
    }

    /// <summary>
    /// A row's points at some shares of the length, each with whether it is sure. Hidden ones are unseen.
    /// </summary>
    public (Point Place, bool IsSure)[] In(int row, double[] shares)
    {
        Curve? curve = CurveOf(row);
        (Point, bool) At(double share)
        {
            double distance = starts[row] + share * lengths[row];
            double beyond = BeyondShare * Length;
            if (curve is null || distance < -beyond || !(distance < curve.Length + beyond || isWhole[row]))
                return (Point.Unseen, false);
            double along = distance / curve.Length;

            // Beyond a gap the line may have gone on along something else, unless it then ends where the cable must.
            bool isSure = isWhole[row] || sightings[row]!.ShowsUpTo(along);
            return sightings[row]!.Shows(along) ? (curve.At(distance), isSure) : (Point.Unseen, false);
        }
        return Array.ConvertAll(shares, At);
    }

    private static T[] Around<T>(T[] values, int row, int side) =>
        values[Math.Max(0, row - side)..Math.Min(values.Length, row + side + 1)];

    // Perspective makes a cable look longer in some poses.
    private static double[] Smoothed(double[] lengths, int side)
    {
        double[] rows =
        [
            .. Enumerable
                .Range(0, lengths.Length)
                .Where(row => double.IsFinite(lengths[row]))
                .Select(row => (double)row),
        ];
        double[] means = Array.ConvertAll(rows, row =>
            Around(lengths, (int)row, side).Where(double.IsFinite).Average()
        );
        return Numbers.Generate(lengths.Length, row =>
            Numbers.Interpolate(rows, means, Math.Clamp(row, rows[0], rows[^1]))
        );
    }

    // A moving root is found anew in each frame. Where it was misjudged, every point would slide along the cable.
    private double StartOf(int row, double[] measured, Point[] roots)
    {
        if (double.IsNaN(measured[row]))
            return 0;
        double start = CurveOf(row)!.PlaceOf(Point.Median(Around(roots, row, RowsToPlaceRoot)));
        double error = measured[row] - Around(measured, row, RowsToJudge).Median();
        return Math.Abs(error - start) < LeftErrorShare * Math.Abs(error) ? start : 0;
    }

    private Curve? CurveOf(int row)
    {
        Point[]? points = sightings[row]?.Curve.Points.Select(toIdeal).ToArray();
        return points?.All(point => point.IsSeen) == true ? new Curve(points) : null;
    }
}
