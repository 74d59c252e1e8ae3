namespace CableFit.Core.Numerics;

/// <summary>A map of the plane that turns and scales it as a complex factor does, and then shifts it.</summary>
internal readonly record struct Similarity(Point Factor, Point Shift)
{
    public static Similarity None => Shifting(default);

    public Similarity Inverse => Of(Undo);

    public static Similarity Shifting(Point shift) => new(new Point(1, 0), shift);

    /// <summary>From a function that is one.</summary>
    public static Similarity Of(Func<Point, Point> map) => new(map(new Point(1, 0)) - map(default), map(default));

    public Point Apply(Point point) => point.X * Factor + point.Y * Factor.Normal + Shift;

    public Point Undo(Point point) =>
        new Point((point - Shift).Dot(Factor), (point - Shift).Dot(Factor.Normal)) / Factor.LengthSquared;

    public Similarity Then(Similarity next) => new((next with { Shift = default }).Apply(Factor), next.Apply(Shift));
}
