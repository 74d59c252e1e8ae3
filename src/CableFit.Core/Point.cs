namespace CableFit.Core;

/// <summary>A position or direction in a plane. A marker that was not seen is <see cref="Unseen"/>.</summary>
internal readonly record struct Point(double X, double Y)
{
    public static Point Unseen => new(double.NaN, double.NaN);

    public bool IsSeen => !double.IsNaN(X);

    public double LengthSquared => X * X + Y * Y;

    public double Length => Math.Sqrt(LengthSquared);

    /// <summary>The direction as a link angle: from straight down, positive towards +x.</summary>
    public double Angle => Math.Atan2(X, -Y);

    /// <summary>This vector turned a quarter towards larger angles.</summary>
    public Point Normal => new(-Y, X);

    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    public static Point operator *(double factor, Point a) => new(factor * a.X, factor * a.Y);

    public static Point operator /(Point a, double divisor) => new(a.X / divisor, a.Y / divisor);

    /// <summary>The unit vector along a link at this angle.</summary>
    public static Point Along(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new(sin, -cos);
    }

    /// <summary>The median of each coordinate over the points that were seen.</summary>
    public static Point Median(IEnumerable<Point> points)
    {
        var seen = points.Where(point => point.IsSeen).ToArray();
        return new(seen.Select(point => point.X).Median(), seen.Select(point => point.Y).Median());
    }

    // The generated one would print Normal, and its Normal, without end.
    public override string ToString() => Invariant($"({X}, {Y})");

    public double Dot(Point other) => X * other.X + Y * other.Y;

    public double DistanceTo(Point other) => (this - other).Length;
}
