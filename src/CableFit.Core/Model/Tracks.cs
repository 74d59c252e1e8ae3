namespace CableFit.Core.Model;

/// <summary>Marker positions over time, root end first. The arrays are never changed once handed over.</summary>
internal sealed class Tracks(double[] times, int markers, Point[] points, int dimensions = 2)
{
    /// <summary>The quantile that gives nearly the largest of some distances, but not an outlier's.</summary>
    public const double NearlyLargest = 0.9;

    public double[] Times { get; } = times;

    public int Markers { get; } = markers;

    public int Dimensions { get; } = dimensions;

    /// <summary>The names of its coordinates.</summary>
    public string Axes => "xyz"[..Dimensions];

    /// <summary>Row after row.</summary>
    public Point[] Points { get; } = points;

    public int Rows => Times.Length;

    public double Duration => Times[^1] - Times[0];

    /// <summary>The usual time from one row to the next.</summary>
    public double Interval => Times.Differences().Median();

    public int Tip => Markers - 1;

    public double ShareOfPointsSeen => Points.Average(point => point.IsSeen ? 1 : 0);

    public Point this[int row, int marker] => Points[row * Markers + marker];

    public ReadOnlySpan<Point> Row(int row) => Points.AsSpan(row * Markers, Markers);

    public Point[] Path(int marker) => Numbers.Generate(Rows, row => this[row, marker]);

    /// <summary>Row by row, how far a marker is from its own middle position; NaN where it is not seen.</summary>
    public IEnumerable<double> Excursions(int marker)
    {
        Point[] path = Path(marker);
        Point middle = Point.Median(path);
        return path.Select(point => point.DistanceTo(middle));
    }

    /// <summary>How far a marker goes from its own middle position; NaN if it is never seen.</summary>
    public double Travel(int marker) => Excursions(marker).Quantile(NearlyLargest);

    public double ShareSeen(int marker) => Path(marker).Count(point => point.IsSeen) / (double)Rows;

    /// <summary>How many rows lie before this time.</summary>
    public int RowsBefore(double time)
    {
        int found = Array.BinarySearch(Times, time);
        return found < 0 ? ~found : found;
    }

    /// <summary>Other points in the same rows.</summary>
    public Tracks With(Point[] others) => new(Times, Markers, others, Dimensions);

    public Tracks Map(Func<Point, Point> change) => With(Array.ConvertAll(Points, change.Invoke));

    /// <summary>With a change that depends on the row.</summary>
    public Tracks Map(Func<int, Point, Point> change) =>
        With(Numbers.Generate(Points.Length, i => change(i / Markers, Points[i])));

    /// <summary>Whether no marker moves along z by more than some distance.</summary>
    public bool KeepsDepth(double within) =>
        !Points.Where((point, i) => Math.Abs(point.Z - Points[i % Markers].Z) > within).Any();

    /// <summary>As seen along z, or with z as it is.</summary>
    public Tracks In(int dimensions) =>
        new(
            Times,
            Markers,
            dimensions == 2 ? Array.ConvertAll(Points, point => point with { Z = 0 }) : Points,
            dimensions
        );

    public Tracks OneMarker(int marker) => new(Times, 1, Path(marker), Dimensions);

    /// <summary>With the markers counted from the other end.</summary>
    public Tracks Reversed() => With([.. Points.Chunk(Markers).SelectMany(Enumerable.Reverse)]);

    /// <summary>The first in which any marker is seen; 0 if there is none.</summary>
    public int FirstSeenRow() => Math.Max(0, Array.FindIndex(Points, point => point.IsSeen)) / Markers;

    public Tracks Slice(int first, int end) =>
        new(Times[first..end], Markers, Points[(first * Markers)..(end * Markers)], Dimensions);

    public Tracks From(double time) => Slice(RowsBefore(time), Rows);

    public Tracks Until(double time) => Slice(0, RowsBefore(Math.BitIncrement(time)));

    /// <summary>Every n-th row, with n as small as leaves no more than this many.</summary>
    public Tracks Thinned(int mostRows)
    {
        int stride = ThinningStride(mostRows);
        return stride <= 1 ? this : OnlyRows(Numbers.Generate((Rows + stride - 1) / stride, row => row * stride));
    }

    public Tracks OnlyRows(int[] rows) =>
        new(
            Array.ConvertAll(rows, row => Times[row]),
            Markers,
            Numbers.Generate(rows.Length * Markers, i => this[rows[i / Markers], i % Markers]),
            Dimensions
        );

    /// <summary><see cref="Thinned"/> keeps one row in N. This is N.</summary>
    public int ThinningStride(int mostRows) => (Rows + mostRows - 1) / mostRows;

    /// <summary>Point by point; NaN where either was not seen.</summary>
    public double[] DistancesTo(Tracks other) =>
        Numbers.Generate(Points.Length, i => Points[i].DistanceTo(other.Points[i]));
}
