namespace CableFit.Core.Model;

/// <summary>
/// Which way a permanent bend points in space: its axis at the root, while the root points in some direction.
/// </summary>
internal readonly record struct RestBendFrame(Point Direction, Point Axis)
{
    /// <summary>That of a hanging root which curls towards an azimuth, swung the shortest way to a direction.</summary>
    public static RestBendFrame Towards(double azimuth, Point direction) =>
        new(direction, Lean.AxisAt(azimuth).Carried(-1 * Point.Up, direction));

    /// <summary>After the root has swung the shortest way to another direction.</summary>
    public Point AxisAt(Point direction) => Axis.Carried(Direction, direction);

    /// <summary>The end, with the spin about itself that keeps it in step with <see cref="AxisAt"/>.</summary>
    public EndState Spinning(EndState end)
    {
        double spin = -Direction.Dot(end.Turning) / Math.Max(1 + Direction.Dot(end.Direction), Point.LeastOnePlusCos);
        return end with { Turning = end.Turning + spin * end.Direction };
    }
}
