namespace CableFit.Core.Observation;

/// <summary>What a video was like.</summary>
/// <param name="Width">Of the upright picture.</param>
/// <param name="Height">Of the upright picture.</param>
/// <param name="Rotation">How far the stored frames are turned clockwise to be upright, in degrees.</param>
/// <param name="Colors">Each marker's.</param>
internal sealed record Footage(int Width, int Height, int Rotation, MarkerColor[] Colors)
{
    public TrackingMethod Method { get; init; }

    /// <summary>
    /// For a line: how far along it each end may have been misjudged, in pixels and in every row alike.
    /// </summary>
    public double EndDoubt { get; init; }

    /// <summary>What the tracker itself was not sure of.</summary>
    public Doubt[] Doubts { get; init; } = [];

    /// <summary>How each row's frame has moved against the first; null if the camera stood still.</summary>
    public Similarity[]? Shake { get; init; }

    /// <summary>For each row, the patches that look like markers but were given to none.</summary>
    public Spare[][] Spares { get; init; } = [];

    /// <summary>How many times the file was slowed down.</summary>
    public double SlowedBy { get; init; } = 1;

    /// <summary>
    /// A place in a picture that is scaled. Pixel (0, 0) is the centre of the first pixel, not the picture's corner.
    /// </summary>
    public static Point Rescaled(Point pixel, double scale)
    {
        var half = new Point(0.5, 0.5);
        return scale * (pixel + half) - half;
    }

    /// <summary>When the sensor reads a pixel's row: from −½ for its first to ½ for its last.</summary>
    public double ReadoutPhase(Point pixel) =>
        Rotation switch
        {
            90 => 0.5 - pixel.X / Width,
            180 => 0.5 - pixel.Y / Height,
            270 => pixel.X / Width - 0.5,
            _ => pixel.Y / Height - 0.5,
        };
}

internal enum TrackingMethod
{
    Color,
    Motion,
    Feature,
    Line,
    Hand,
}

internal readonly record struct Spare(Point Position, MarkerColor Color);
