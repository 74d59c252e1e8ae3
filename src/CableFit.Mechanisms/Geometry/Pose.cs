using System.Runtime.CompilerServices;

namespace CableFit.Mechanisms.Geometry;

/// <summary>A rigid movement: a turn about the origin, and then a shift.</summary>
internal readonly record struct Pose(Rotation Turn, Point Shift)
{
    public static Pose None => new(Rotation.None, default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point operator *(in Pose pose, Point point) => pose.Turn * point + pose.Shift;

    /// <summary>The right one, and then the left.</summary>
    public static Pose operator *(in Pose second, in Pose first) => new(second.Turn * first.Turn, second * first.Shift);
}
