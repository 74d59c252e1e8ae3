using System.Runtime.CompilerServices;

namespace CableFit.Core.Observation;

/// <summary>
/// What a camera that is not square to the swing does to it, beyond a shift, a turn and a scale. With those it is any
/// homography.
/// </summary>
/// <param name="Stretch">The share by which x is lengthened and y shortened.</param>
/// <param name="Shear">The same along the diagonals.</param>
/// <param name="Depth">
/// By how much of the root's distance from the camera a point recedes, for each metre of x and of y.
/// </param>
internal readonly record struct Tilt(double Stretch, double Shear, Point Depth)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Apply(Point world) => 1 / (1 + Depth.Dot(world)) * Linear(world, 1);

    public Point Undo(Point seen)
    {
        Point flat = Linear(seen, -1) / (1 - Stretch * Stretch - Shear * Shear);
        return flat / (1 - Depth.Dot(flat));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point Linear(Point point, int sign) =>
        point + sign * new Point(Stretch * point.X + Shear * point.Y, Shear * point.X - Stretch * point.Y);
}

/// <summary>How the plane of the swing appears in a recording's coordinates.</summary>
/// <param name="Origin">Where the root is.</param>
/// <param name="Scale">The recording's units in one metre, at the root.</param>
/// <param name="Roll">How far the scene is turned in the picture, anticlockwise, in radians.</param>
/// <param name="IsPicture">Whether the coordinates are pixels, whose y points down.</param>
/// <param name="Tilt">None for tracks in metres.</param>
internal sealed record View(Point Origin, double Scale, double Roll, bool IsPicture, Tilt Tilt = default)
{
    // In metres. The rays are linear in the plane, so any step gives the same angle.
    private const double ProbeStep = 0.01;

    private readonly Point right = Point.Along(Roll).Normal;

    /// <summary>Of tracks that are in metres from the root already.</summary>
    public static View Identity { get; } = new(default, 1, 0, IsPicture: false);

    // Not settable, or a copy could keep the old direction.
    public double Roll { get; } = Roll;

    /// <summary>Whether the recording's coordinates are the world's.</summary>
    public bool IsIdentity => !IsPicture && Origin == default && Scale == 1 && Roll == 0 && Tilt == default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point ToRecording(Point world)
    {
        Point flat = Tilt.Apply(world);
        return Origin
            + Scale
                * Upright(new Point(flat.X * right.X - flat.Y * right.Y, flat.X * right.Y + flat.Y * right.X, world.Z));
    }

    public Point ToWorld(Point recorded)
    {
        Point turned = Upright(recorded - Origin) / Scale;
        return Tilt.Undo(new Point(turned.Dot(right), turned.Dot(right.Normal), turned.Z));
    }

    /// <summary>
    /// The angle between the camera's axis and the normal of the swing's plane, which needs the lens's focal length.
    /// </summary>
    public double AngleToPlane(Lens lens)
    {
        // Depth is 1 + Depth·p in units of the root's, and the ray to p is that times (pixel − centre)/f. Two steps in
        // the plane span it.
        (Point Across, double Along) Ray(Point world) =>
            (
                (1 + Tilt.Depth.Dot(world)) / lens.Focal.Y * (ToRecording(world) - lens.Center),
                1 + Tilt.Depth.Dot(world)
            );
        (Point Across, double Along) Step(Point world) =>
            (Ray(world).Across - Ray(default).Across, Ray(world).Along - Ray(default).Along);
        var (aside, up) = (Step(new Point(ProbeStep, 0)), Step(new Point(0, ProbeStep)));
        double normalAcross = (aside.Along * up.Across - up.Along * aside.Across).Length;
        double normalAlong = Math.Abs(aside.Across.Normal.Dot(up.Across));
        return Math.Atan2(normalAcross, normalAlong);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point Upright(Point point) => IsPicture ? point with { Y = -point.Y } : point;
}
