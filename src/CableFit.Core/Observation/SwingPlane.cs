namespace CableFit.Core.Observation;

/// <summary>The vertical plane that tracks keep closest to, as unit vectors in their own axes.</summary>
/// <param name="Across">Becomes x.</param>
/// <param name="Upward">Becomes y; it points down for pixels, as a picture's y does.</param>
/// <param name="Normal">Zero for tracks in 2D.</param>
internal sealed record SwingPlane(double[] Across, double[] Upward, double[] Normal)
{
    private bool KeepsDepth { get; init; }

    public static SwingPlane Through(SpatialTracks tracks, Direction up, bool isPicture)
    {
        int[] level = [.. Enumerable.Range(0, tracks.Dimensions).Where(axis => axis != up.Axis)];
        double[] Level(Point direction)
        {
            var vector = new double[tracks.Dimensions];
            foreach (var (i, axis) in level.Index())
                vector[axis] = direction[i];
            return vector;
        }
        var upward = new double[tracks.Dimensions];
        upward[up.Axis] = isPicture ? -up.Sign : up.Sign;
        if (tracks.Dimensions == 2)
            return new SwingPlane(Level(new Point(1, 0)), upward, new double[2]);

        // The principal direction of the markers seen from above.
        Point[] above =
        [
            .. Enumerable
                .Range(0, tracks.Times.Length * tracks.Markers)
                .Select(i => new Point(tracks.At(i)[level[0]], tracks.At(i)[level[1]]))
                .Where(point => point.IsSeen),
        ];
        Point mean = Point.Mean(above);
        double angle =
            Math.Atan2(
                above.Sum(point => 2 * (point - mean).X * (point - mean).Y),
                above.Sum(point => Numbers.Square((point - mean).X) - Numbers.Square((point - mean).Y))
            ) / 2;
        var across = new Point(Math.Cos(angle), Math.Sin(angle));
        return new SwingPlane(Level(across), upward, Level(across.Normal));
    }

    /// <summary>For a model in 3D: the file's own axes, turned only so that y is up.</summary>
    public static SwingPlane Upright(Direction up)
    {
        Point upward = Point.Of(Numbers.Generate(3, axis => axis == up.Axis ? up.Sign : 0.0));
        Point across = up.Axis == 0 ? Point.Up : new Point(1, 0);
        return new SwingPlane(across.Coordinates(3), upward.Coordinates(3), across.Cross(upward).Coordinates(3))
        {
            KeepsDepth = true,
        };
    }

    public Point Project(ReadOnlySpan<double> position) =>
        new(
            Numbers.Dot(Across, position),
            Numbers.Dot(Upward, position),
            KeepsDepth ? Numbers.Dot(Normal, position) : 0
        );

    public Tracks Project(SpatialTracks tracks) =>
        new(
            tracks.Times,
            tracks.Markers,
            Numbers.Generate(tracks.Times.Length * tracks.Markers, i => Project(tracks.At(i))),
            KeepsDepth ? 3 : 2
        );

    /// <summary>Each point's distance from the plane, with a sign for its side.</summary>
    public double[] Departures(SpatialTracks tracks)
    {
        double[] depths = Numbers.Generate(tracks.Times.Length * tracks.Markers, i =>
            Numbers.Dot(Normal, tracks.At(i))
        );
        double middle = depths.Median();
        return Array.ConvertAll(depths, depth => depth - middle);
    }
}
