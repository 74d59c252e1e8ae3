using System.Runtime.CompilerServices;

namespace CableFit.Core.Numerics;

/// <summary>A turn in space, as what it makes of the three axes.</summary>
internal readonly record struct Rotation(Point X, Point Y, Point Z)
{
    public static Rotation None => new(new(1, 0), Point.Up, Point.Out);

    public Rotation Inverse => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z));

    /// <summary>Its axis times the sine of its angle.</summary>
    public Point Sine => 0.5 * new Point(Y.Z - Z.Y, Z.X - X.Z, X.Y - Y.X);

    public double Cosine => (X.X + Y.Y + Z.Z - 1) / 2;

    public Point this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point operator *(in Rotation turn, Point point) =>
        point.X * turn.X + point.Y * turn.Y + point.Z * turn.Z;

    /// <summary>The right one, and then the left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Rotation operator *(in Rotation second, in Rotation first) =>
        new(second * first.X, second * first.Y, second * first.Z);

    /// <summary>About a vector, by its length.</summary>
    public static Rotation By(Point turn) => turn == default ? None : About(turn.Unit, turn.Length);

    /// <summary>Anticlockwise about a unit vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Rotation About(Point axis, double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        Point along = (1 - cos) * axis;
        Point across = sin * axis;
        return new(
            axis.X * along + new Point(cos, across.Z, -across.Y),
            axis.Y * along + new Point(-across.Z, cos, across.X),
            axis.Z * along + new Point(across.Y, -across.X, cos)
        );
    }
}
