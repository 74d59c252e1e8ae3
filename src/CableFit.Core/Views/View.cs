namespace CableFit.Core.Views;

/// <summary>How the plane of the swing appears in a recording's own coordinates.</summary>
/// <param name="Origin">Where the root is.</param>
/// <param name="Scale">The recording's units in one metre.</param>
/// <param name="Roll">How far the scene is turned in the picture, anticlockwise, in radians.</param>
/// <param name="IsPicture">Whether the coordinates are pixels, whose y points down.</param>
internal sealed record View(Point Origin, double Scale, double Roll, bool IsPicture)
{
    private readonly Point right = Point.Along(Roll).Normal;

    public Point ToRecording(Point world)
    {
        Point turned = world.X * right + world.Y * right.Normal;
        return Origin + Scale * Upright(turned);
    }

    public Point ToWorld(Point recorded)
    {
        Point turned = Upright(recorded - Origin) / Scale;
        return new Point(turned.Dot(right), turned.Dot(right.Normal));
    }

    private Point Upright(Point point) => IsPicture ? point with { Y = -point.Y } : point;
}
