using System.Runtime.CompilerServices;

namespace CableFit.Core.Numerics;

/// <summary>
/// A position or direction, with z at 0 if it lies in the plane. A marker that was not seen is <see cref="Unseen"/>.
/// </summary>
internal readonly record struct Point(double X, double Y, double Z = 0)
{
    /// <summary>Two directions that are nearer than this to opposite have no shortest turn between them.</summary>
    public const double LeastOnePlusCos = 1e-12;

    public static Point Unseen => new(double.NaN, double.NaN);

    public static Point Up => new(0, 1);

    /// <summary>The axis that planar angles turn about.</summary>
    public static Point Out => new(0, 0, 1);

    public bool IsSeen => !double.IsNaN(X);

    public double LengthSquared => Dot(this);

    public double Length => Math.Sqrt(LengthSquared);

    public Point Unit => this / Length;

    /// <summary>The direction as a planar link's angle: from straight down, positive towards +x.</summary>
    public double Angle => Math.Atan2(X, -Y);

    /// <summary>This planar vector turned a quarter towards larger angles.</summary>
    public Point Normal => new(-Y, X);

    public double this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point operator *(double factor, Point a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point operator /(Point a, double divisor) => new(a.X / divisor, a.Y / divisor, a.Z / divisor);

    /// <summary>From two coordinates or three.</summary>
    public static Point Of(ReadOnlySpan<double> coordinates) =>
        new(coordinates[0], coordinates[1], coordinates.Length > 2 ? coordinates[2] : 0);

    /// <summary>The unit vector along a planar link at this angle.</summary>
    public static Point Along(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new(sin, -cos);
    }

    /// <summary>The median of each coordinate over the points that were seen.</summary>
    public static Point Median(IEnumerable<Point> points)
    {
        var seen = points.Where(point => point.IsSeen).ToArray();
        double depth = Array.Exists(seen, point => point.Z != 0) ? seen.Select(point => point.Z).Median() : 0;
        return new(seen.Select(point => point.X).Median(), seen.Select(point => point.Y).Median(), depth);
    }

    public static Point Sum(IEnumerable<Point> points) => points.Aggregate(default(Point), (sum, point) => sum + point);

    public static Point Mean(Point[] points) => Sum(points) / points.Length;

    /// <summary>The weights of three vectors whose sum is the wanted one.</summary>
    public static Point Mix(Point first, Point second, Point third, Point wanted) =>
        new Point(wanted.Dot(second.Cross(third)), wanted.Dot(third.Cross(first)), wanted.Dot(first.Cross(second)))
        / first.Dot(second.Cross(third));

    /// <summary>The unit direction along which some points spread most; zero if they do not spread.</summary>
    public static Point MainAxis(Point[] points)
    {
        // Power iteration from the farthest point. It is slow only where two directions are nearly as good.
        const int Rounds = 20;
        Point middle = Mean(points);
        Point[] offsets = Array.ConvertAll(points, point => point - middle);
        Point axis = offsets.DefaultIfEmpty().MaxBy(offset => offset.LengthSquared);
        for (int round = 0; round < Rounds && axis.Length > 0; round++)
            axis = Sum(offsets.Select(offset => offset.Dot(axis.Unit) * offset)).Unit;
        return axis;
    }

    // The generated one would print Normal, and its Normal, without end.
    public override string ToString() => Z == 0 ? Invariant($"({X}, {Y})") : Invariant($"({X}, {Y}, {Z})");

    public void Deconstruct(out double x, out double y) => (x, y) = (X, Y);

    /// <summary>Its first two coordinates or all three; NaN for each if it was not seen.</summary>
    public double[] Coordinates(int dimensions) => dimensions == 2 ? [X, Y] : [X, Y, IsSeen ? Z : double.NaN];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Point other) => X * other.X + Y * other.Y + Z * other.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Cross(Point other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    /// <summary>Without its part along a unit vector.</summary>
    public Point Across(Point direction) => this - Dot(direction) * direction;

    /// <summary>A vector across one unit vector, after the shortest turn that takes that one to another.</summary>
    public Point Carried(Point from, Point to) =>
        this - Dot(to) / Math.Max(1 + from.Dot(to), LeastOnePlusCos) * (from + to);

    public double DistanceTo(Point other) => (this - other).Length;
}
