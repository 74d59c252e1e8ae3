namespace CableFit.Core.Views;

/// <summary>Tracks with two or three coordinates, whichever way they point.</summary>
/// <param name="Times">Rising.</param>
/// <param name="Markers">How many.</param>
/// <param name="Dimensions">2 or 3.</param>
/// <param name="Values">By row, then marker, then axis; NaN where a marker was not seen.</param>
internal sealed record SpatialTracks(double[] Times, int Markers, int Dimensions, double[] Values)
{
    // The order of more markers than this is taken as given, since checking it compares every pair.
    private const int MostToOrder = 100,
        SampledRows = 300;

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

    public SpatialTracks Between(double from, double to)
    {
        int first = Times.Count(time => time < from),
            end = Times.Count(time => time <= to),
            width = Markers * Dimensions;
        return first == 0 && end == Times.Length
            ? this
            : this with
            {
                Times = Times[first..end],
                Values = Values[(first * width)..(end * width)],
            };
    }

    public SpatialTracks InOrder(int[] order) =>
        this with
        {
            Values = Numbers.Generate(Values.Length, i =>
                Values[i + (order[i / Dimensions % Markers] - i / Dimensions % Markers) * Dimensions]
            ),
        };

    /// <summary>
    /// From the root, or else the first marker, to the last one: the mean over the later half, when no hand holds the cable.
    /// Zero or NaN if that says nothing, as for a pendulum that goes right round.
    /// </summary>
    public double[] MeanExtent(double[]? root)
    {
        int[] seen =
        [
            .. Enumerable.Range(0, Markers).Where(marker => !double.IsNaN(Middle(marker)[0])).DefaultIfEmpty(),
        ];
        double[] Extent(int row) =>
            Numbers.Generate(Dimensions, axis =>
                At(row * Markers + seen[^1])[axis] - (root?[axis] ?? At(row * Markers + seen[0])[axis])
            );
        double[][] extents =
        [
            .. Rows()
                .Where(row => 2 * row >= Times.Length - 1)
                .Select(Extent)
                .Where(extent => !double.IsNaN(extent[0])),
        ];
        double[] mean = Numbers.Generate(Dimensions, axis => extents.Sum(extent => extent[axis]) / extents.Length);
        return Numbers.Norm(mean) > 0.7 * extents.Select(extent => Numbers.Norm(extent)).Median()
            ? mean
            : new double[Dimensions];
    }

    /// <summary>The markers from the end that moves least; null if their own order is as good.</summary>
    public int[]? OrderAlongCable()
    {
        if (Markers is < 2 or > MostToOrder)
            return null;

        // Two markers are at their farthest when the cable between them is straight.
        double[][] apart = Numbers.Generate(Markers, a =>
            Numbers.Generate(Markers, b =>
                Rows().Select(row => Distance(At(row * Markers + a), At(row * Markers + b))).Quantile(0.9)
            )
        );
        if (apart.Any(row => row.Any(double.IsNaN)))
            return null;
        int[] given = [.. Enumerable.Range(0, Markers)];
        double[] fromEnd = apart[given.MaxBy(marker => apart[marker].Max())];
        int[] sorted = [.. given.OrderBy(marker => fromEnd[marker])];
        double Length(int[] order) => order.Zip(order.Skip(1), (a, b) => apart[a][b]).Sum();
        bool isShuffled = Length(sorted) < 0.98 * Length(given);
        int[] line = isShuffled ? sorted : given;
        return Travel(line[0]) > (isShuffled ? 1 : 1.3) * Travel(line[^1]) ? [.. Enumerable.Reverse(line)]
            : isShuffled ? line
            : null;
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
        Numbers.Generate(Dimensions, axis => Rows().Select(row => At(row * Markers + marker)[axis]).Median());

    private double Travel(int marker)
    {
        double[] middle = Middle(marker);
        return Rows().Select(row => Distance(At(row * Markers + marker), middle)).Quantile(0.9);
    }
}
