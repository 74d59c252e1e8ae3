namespace CableFit.Formats.Output;

/// <summary>A unit quaternion. That of System.Numerics has only single precision.</summary>
internal readonly record struct Quaternion(double Real, Point Vector)
{
    public static Quaternion Identity => new(1, default);

    public static Quaternion About(Point axis, double angle) => new(Math.Cos(angle / 2), Math.Sin(angle / 2) * axis);

    /// <summary>The shortest turn from straight down to a direction.</summary>
    public static Quaternion FromDown(Point direction)
    {
        Lean lean = Lean.Of(direction);
        return About(Lean.AxisAt(lean.Azimuth), lean.Size);
    }

    public Quaternion Then(Quaternion inner) =>
        new(
            Real * inner.Real - Vector.Dot(inner.Vector),
            Real * inner.Vector + inner.Real * Vector + Vector.Cross(inner.Vector)
        );

    public Point Undo(Point vector) => vector + 2 * Vector.Cross(Vector.Cross(vector) - Real * vector);
}
