using System.Runtime.CompilerServices;

namespace CableFit.Vision.Lines;

/// <summary>
/// A line through two or more points, with places named by their distance along it. It goes on straight.
/// </summary>
internal sealed class Curve
{
    private readonly double[] distances;

    public Curve(Point[] points)
    {
        Points = points;
        distances = new double[points.Length];
        for (int i = 1; i < points.Length; i++)
            distances[i] = distances[i - 1] + Math.Max(points[i].DistanceTo(points[i - 1]), Numbers.Tiny);
    }

    public Point[] Points { get; }

    public double Length => distances[^1];

    public Point Start => Points[0];

    public Point End => Points[^1];

    public Curve Reversed => new([.. Enumerable.Reverse(Points)]);

    public Point At(double distance)
    {
        int next = Next(distance);
        double share = (distance - distances[next - 1]) / Math.Max(distances[next] - distances[next - 1], Numbers.Tiny);
        return Points[next - 1] + share * (Points[next] - Points[next - 1]);
    }

    public Point TangentAt(double distance)
    {
        int next = Next(distance);
        return (Points[next] - Points[next - 1]).Unit;
    }

    /// <summary>With evenly spaced points, about as many as it has.</summary>
    public Curve Part(double from, double to) => Part(from, to, Points.Length);

    public Curve Part(double from, double to, int points) =>
        new(Array.ConvertAll(Numbers.Spaced(from, to, points), At));

    /// <summary>The distance along it of the place that is nearest to a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double PlaceOf(Point point)
    {
        var (place, nearest) = (0.0, double.PositiveInfinity);
        for (int next = 1; next < Points.Length; next++)
        {
            var (piece, offset) = (Points[next] - Points[next - 1], point - Points[next - 1]);
            double share = offset.Dot(piece) / piece.LengthSquared;
            double apart = (offset - Math.Clamp(share, 0, 1) * piece).LengthSquared;
            if (!(apart < nearest))
                continue;
            share = Math.Clamp(share, next == 1 ? double.MinValue : 0, next == Points.Length - 1 ? double.MaxValue : 1);
            (place, nearest) = (double.Lerp(distances[next - 1], distances[next], share), apart);
        }
        return place;
    }

    /// <summary>From its nearest place between its ends.</summary>
    public double DistanceTo(Point point) => At(Math.Clamp(PlaceOf(point), 0, Length)).DistanceTo(point);

    private int Next(double distance)
    {
        int found = Array.BinarySearch(distances, distance);
        return Math.Clamp(found < 0 ? ~found : found, 1, distances.Length - 1);
    }
}
