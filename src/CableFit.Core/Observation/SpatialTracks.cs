namespace CableFit.Core.Observation;

/// <summary>Tracks with two or three coordinates, whichever way they point.</summary>
/// <param name="Times">Rising.</param>
/// <param name="Markers">How many.</param>
/// <param name="Dimensions">2 or 3.</param>
/// <param name="Values">By row, then marker, then axis; NaN where a marker was not seen.</param>
internal sealed record SpatialTracks(double[] Times, int Markers, int Dimensions, double[] Values)
{
    // The order of more markers than this is taken as given, since checking it compares every pair.
    private const int MostToOrder = 100;

    // Enough to see every phase of a swing.
    private const int SampledRows = 300;

    // Of the usual extent. A shorter mean is that of a pendulum that goes right round, and points nowhere.
    private const double LeastMeanExtent = 0.7;

    // Another order must make the line clearly shorter, and the first marker must move clearly more than the last,
    // before the file's own order is doubted.
    private const double ShorterLine = 0.98,
        LivelierEnd = 1.3;

    public static SpatialTracks Of(Tracks tracks) =>
        new(
            tracks.Times,
            tracks.Markers,
            tracks.Dimensions,
            [.. tracks.Points.SelectMany(point => point.Coordinates(tracks.Dimensions))]
        );

    public Tracks ToTracks() =>
        new(Times, Markers, Numbers.Generate(Times.Length * Markers, i => Point.Of(At(i))), Dimensions);

    public ReadOnlySpan<double> At(int point) => Values.AsSpan(point * Dimensions, Dimensions);

    public ReadOnlySpan<double> At(int row, int marker) => At(row * Markers + marker);

    public SpatialTracks Between(double from, double to)
    {
        var (first, end) = (Times.Count(time => time < from), Times.Count(time => time <= to));
        if (first == 0 && end == Times.Length)
            return this;
        int width = Markers * Dimensions;
        return this with { Times = Times[first..end], Values = Values[(first * width)..(end * width)] };
    }

    public SpatialTracks InOrder(int[] order)
    {
        double Value(int index)
        {
            var (point, axis) = Math.DivRem(index, Dimensions);
            var (row, marker) = Math.DivRem(point, Markers);
            return At(row, order[marker])[axis];
        }
        return this with { Values = Numbers.Generate(Values.Length, Value) };
    }

    /// <summary>
    /// From the root, or else the first marker, to the last one: the mean over the later half, when no hand holds the
    /// cable. Zero or NaN if that says nothing.
    /// </summary>
    public double[] MeanExtent(double[]? root)
    {
        int[] seen =
        [
            .. Enumerable.Range(0, Markers).Where(marker => !double.IsNaN(Middle(marker)[0])).DefaultIfEmpty(),
        ];
        double[] Extent(int row) =>
            Numbers.Generate(Dimensions, axis => At(row, seen[^1])[axis] - (root?[axis] ?? At(row, seen[0])[axis]));
        double[][] extents =
        [
            .. Rows()
                .Where(row => 2 * row >= Times.Length - 1)
                .Select(Extent)
                .Where(extent => !double.IsNaN(extent[0])),
        ];
        double[] mean = Numbers.Generate(Dimensions, axis => extents.Sum(extent => extent[axis]) / extents.Length);
        double usual = extents.Select(extent => Numbers.Norm(extent)).Median();
        return Numbers.Norm(mean) > LeastMeanExtent * usual ? mean : new double[Dimensions];
    }

    /// <summary>The markers from the end that moves least; null if their own order is as good.</summary>
    public int[]? OrderAlongCable()
    {
        if (Markers is < 2 or > MostToOrder)
            return null;

        // Two markers are at their farthest when the cable between them is straight.
        double Apart(int a, int b) =>
            Rows().Select(row => Distance(At(row, a), At(row, b))).Quantile(Tracks.NearlyLargest);
        double[][] apart = Numbers.Generate(Markers, a => Numbers.Generate(Markers, b => Apart(a, b)));
        if (apart.Any(row => row.Any(double.IsNaN)))
            return null;
        int[] given = [.. Enumerable.Range(0, Markers)];
        double[] fromEnd = apart[given.MaxBy(marker => apart[marker].Max())];
        int[] sorted = [.. given.OrderBy(marker => fromEnd[marker])];
        double Length(int[] order) => order.Zip(order.Skip(1), (a, b) => apart[a][b]).Sum();
        if (Length(sorted) < ShorterLine * Length(given))
            return Travel(sorted[0]) > Travel(sorted[^1]) ? [.. Enumerable.Reverse(sorted)] : sorted;
        return Travel(0) > LivelierEnd * Travel(Markers - 1) ? [.. Enumerable.Reverse(given)] : null;
    }

    private static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double squared = 0;
        for (int axis = 0; axis < a.Length; axis++)
            squared += Numbers.Square(a[axis] - b[axis]);
        return Math.Sqrt(squared);
    }

    private IEnumerable<int> Rows() =>
        Numbers.Spaced(0, Times.Length - 1, Math.Min(Times.Length, SampledRows)).Select(row => (int)Math.Round(row));

    private double[] Middle(int marker) =>
        Numbers.Generate(Dimensions, axis => Rows().Select(row => At(row, marker)[axis]).Median());

    private double Travel(int marker)
    {
        double[] middle = Middle(marker);
        return Rows().Select(row => Distance(At(row, marker), middle)).Quantile(Tracks.NearlyLargest);
    }
}
