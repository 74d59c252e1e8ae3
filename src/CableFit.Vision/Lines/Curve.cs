namespace CableFit.Vision.Lines;

/// <summary>A line through two or more points, with places named by their distance along it. It goes on straight.</summary>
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
    public double PlaceOf(Point point)
    {
        double Foot(int piece)
        {
            double along = distances[piece] + (point - Points[piece]).Dot((Points[piece + 1] - Points[piece]).Unit);
            along = piece == 0 ? along : Math.Max(along, distances[piece]);
            return piece == Points.Length - 2 ? along : Math.Min(along, distances[piece + 1]);
        }
        return Enumerable.Range(0, Points.Length - 1).Select(Foot).MinBy(foot => At(foot).DistanceTo(point));
    }

    /// <summary>From its nearest place between its ends.</summary>
    public double DistanceTo(Point point) => At(Math.Clamp(PlaceOf(point), 0, Length)).DistanceTo(point);

    private int Next(double distance)
    {
        int found = Array.BinarySearch(distances, distance);
        return Math.Clamp(found < 0 ? ~found : found, 1, distances.Length - 1);
    }
}
