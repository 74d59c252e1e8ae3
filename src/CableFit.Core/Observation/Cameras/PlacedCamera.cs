using System.Runtime.CompilerServices;

namespace CableFit.Core.Observation;

/// <summary>One of several cameras: where it stood, what its lens does, and how its clock runs.</summary>
/// <param name="Axes">Its picture's right and up, and its back. It looks along −z.</param>
/// <param name="Position">Of its lens.</param>
/// <param name="Focal">In pixels.</param>
/// <param name="Center">The pixel on its axis.</param>
internal sealed record PlacedCamera(Rotation Axes, Point Position, double Focal, Point Center)
{
    // A point behind the camera gets a pixel far outside the picture.
    private const double LeastDepth = 1e-6;

    // Each round gains about a digit for a bend that a phone may have.
    private const int UnbendingRounds = 6;

    /// <summary>The radial distortion k1 that no lens file has undone.</summary>
    public double Bend { get; init; }

    /// <summary>What is added to its times to get the first camera's.</summary>
    public double Offset { get; init; }

    /// <inheritdoc cref="Parameter.ReadoutTime"/>
    public double Readout { get; init; }

    /// <summary>Whether its picture is a mirror image, taking the first camera's as true.</summary>
    public bool IsMirrored => Axes.X.Cross(Axes.Y).Dot(Axes.Z) < 0;

    /// <summary>Its direction from what it looks at, about the vertical: from +z towards +x.</summary>
    public double Heading => Math.Atan2(Axes.Z.X, Axes.Z.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point ToPixel(Point place)
    {
        Point offset = place - Position;
        double depth = Math.Max(-offset.Dot(Axes.Z), LeastDepth);
        Point slope = 1 / depth * new Point(offset.Dot(Axes.X), -offset.Dot(Axes.Y));
        return Center + Focal * (1 + Bend * slope.LengthSquared) * slope;
    }

    /// <summary>The unit vector along which it sees a pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point RayThrough(Point pixel)
    {
        Point bent = (pixel - Center) / Focal;
        Point slope = bent;
        for (int round = 0; round < UnbendingRounds && Bend != 0; round++)
            slope = bent / (1 + Bend * slope.LengthSquared);
        return (Axes * new Point(slope.X, -slope.Y, -1)).Unit;
    }

    /// <summary>The pixels in one unit of length, at some place.</summary>
    public double ScaleAt(Point place) => Focal / Position.DistanceTo(place);

    /// <summary>Between its line to a place and another camera's.</summary>
    public double AngleTo(PlacedCamera other, Point place)
    {
        var (own, theirs) = (Position - place, other.Position - place);
        return Math.Atan2(own.Cross(theirs).Length, own.Dot(theirs));
    }

    public PlacedCamera TurnedAbout(Point pivot, Rotation turn) =>
        this with
        {
            Axes = turn * Axes,
            Position = pivot + turn * (Position - pivot),
        };
}
