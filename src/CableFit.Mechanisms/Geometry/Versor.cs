namespace CableFit.Mechanisms.Geometry;

/// <summary>
/// A quaternion that stands for a turn, or a derivative of one. No pose of a ball joint is singular in it.
/// </summary>
internal readonly record struct Versor(double Scalar, Point Vector)
{
    public const int Size = 4;

    public Versor Conjugate => new(Scalar, -1 * Vector);

    public double SizeSquared => Scalar * Scalar + Vector.LengthSquared;

    /// <summary>Its axis times its angle, which is half a turn at most.</summary>
    public Point RotationVector => Vector.Length > 0 ? 2 * Math.Atan(Vector.Length / Scalar) * Vector.Unit : default;

    /// <summary>It need not be of unit size.</summary>
    public Rotation Rotation
    {
        get
        {
            var (scalar, vector, factor) = (Scalar, Vector, 2 / SizeSquared);
            Point Turned(Point axis) => axis + factor * vector.Cross(scalar * axis + vector.Cross(axis));
            return new Rotation(Turned(new Point(1, 0)), Turned(Point.Up), Turned(Point.Out));
        }
    }

    public static Versor operator +(Versor a, Versor b) => new(a.Scalar + b.Scalar, a.Vector + b.Vector);

    public static Versor operator *(double factor, Versor a) => new(factor * a.Scalar, factor * a.Vector);

    public static Versor operator *(Versor a, Versor b) =>
        new(
            a.Scalar * b.Scalar - a.Vector.Dot(b.Vector),
            a.Scalar * b.Vector + b.Scalar * a.Vector + a.Vector.Cross(b.Vector)
        );

    /// <summary>The inverse of <see cref="RotationVector"/>.</summary>
    public static Versor Of(Point rotationVector)
    {
        var (sin, cos) = Math.SinCos(rotationVector.Length / 2);
        return new Versor(cos, rotationVector.Length > 0 ? sin * rotationVector.Unit : default);
    }

    public static Versor Read(ReadOnlySpan<double> numbers) => new(numbers[0], Point.Of(numbers[1..Size]));

    public void Write(Span<double> numbers) =>
        (numbers[0], numbers[1], numbers[2], numbers[3]) = (Scalar, Vector.X, Vector.Y, Vector.Z);

    /// <summary>The angular velocity from its first derivative, or the angular acceleration from its second.</summary>
    public Point Turning(Versor derivative) => 2 / SizeSquared * (derivative * Conjugate).Vector;

    /// <summary>Its first derivative at an angular velocity.</summary>
    public Versor Rate(Point turning) => new Versor(0, 0.5 * turning) * this;
}
