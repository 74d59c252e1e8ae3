namespace CableFit.Core.Model;

/// <summary>
/// A direction as two angles from straight down: it is turned by their root sum of squares, towards the compass point
/// that they make.
/// </summary>
/// <remarks>
/// With no angle towards z this is a planar link's angle. It is regular for a hanging cable, and turns with the problem
/// about the vertical.
/// </remarks>
internal readonly record struct Lean(double X, double Z)
{
    // In radians. Below it, (cos θ − sinc θ)/θ² loses its digits, and is −⅓ to eight of them.
    private const double SmallAngle = 1e-4;

    // Of 1 − cos. So near to straight up, there is no shortest turn from straight down.
    private const double NearlyUp = 1e-9;

    // Of the height. A vector with a smaller level part is vertical but for rounding, and has no azimuth.
    private const double NearlyVertical = 1e-14;

    // Straight up, one way of moving has no angle. This keeps its rate finite.
    private const double Ridge = 1e-24;

    public double Size => double.Hypot(X, Z);

    /// <summary>From +x towards +z.</summary>
    public double Azimuth => Math.Atan2(Z, X);

    public Point Direction => Z == 0 ? Point.Along(X) : new(Sinc * X, -Math.Cos(Size), Sinc * Z);

    /// <summary>How the direction changes with each of the two angles.</summary>
    public (Point ByX, Point ByZ) Slopes
    {
        get
        {
            double size = Size;
            double sinc = Sinc;
            double bend = size < SmallAngle ? -1.0 / 3 : (Math.Cos(size) - sinc) / (size * size);
            return (new(sinc + bend * X * X, sinc * X, bend * X * Z), new(bend * X * Z, sinc * Z, sinc + bend * Z * Z));
        }
    }

    private double Sinc => Size > 0 ? Math.Sin(Size) / Size : 1;

    public static Lean Towards(double angle, double azimuth) =>
        new(angle * Math.Cos(azimuth), angle * Math.Sin(azimuth));

    /// <summary>About which a hanging link turns to lean towards an azimuth.</summary>
    public static Point AxisAt(double azimuth) => new(-Math.Sin(azimuth), 0, Math.Cos(azimuth));

    /// <summary>
    /// About which a link turns towards x (0) or z (1): a hanging link's axis, carried by the shortest turn to where it
    /// points.
    /// </summary>
    public static Point TurningAxis(Point direction, int towards)
    {
        Point axis = towards == 0 ? Point.Out : new Point(-1, 0);
        return direction.Y > 1 - NearlyUp
            ? axis.Z * Point.Out - axis.Across(Point.Out)
            : axis.Carried(-1 * Point.Up, direction);
    }

    /// <summary>
    /// The angles of a vector. Of those that differ by whole turns, these are the nearest to some others.
    /// </summary>
    public static Lean Of(Point vector, Lean near = default)
    {
        double level = double.Hypot(vector.X, vector.Z);
        double size = Math.Atan2(level, -vector.Y);
        var (x, z) =
            level > NearlyVertical * Math.Abs(vector.Y)
                ? (vector.X / level, vector.Z / level)
                : (Math.Cos(near.Azimuth), Math.Sin(near.Azimuth));
        size += Math.Tau * Math.Round((x * near.X + z * near.Z - size) / Math.Tau);
        return new Lean(size * x, z == 0 ? 0 : size * z);
    }

    /// <summary>The rates of the angles at which the direction moves so.</summary>
    public Lean RatesFor(Point movement)
    {
        var (byX, byZ) = Slopes;
        double xx = byX.LengthSquared + Ridge;
        double xz = byX.Dot(byZ);
        double zz = byZ.LengthSquared + Ridge;
        double determinant = Math.Max(xx * zz - xz * xz, Ridge);
        return new(
            (zz * byX.Dot(movement) - xz * byZ.Dot(movement)) / determinant,
            (xx * byZ.Dot(movement) - xz * byX.Dot(movement)) / determinant
        );
    }
}
