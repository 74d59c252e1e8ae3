namespace CableFit.Core.Observation;

/// <summary>What a video was like.</summary>
/// <param name="Width">Of the upright picture.</param>
/// <param name="Height">Of the upright picture.</param>
/// <param name="Rotation">How far the stored frames are turned clockwise to be upright, in degrees.</param>
/// <param name="Colors">Each marker's.</param>
internal sealed record Footage(int Width, int Height, int Rotation, MarkerColor[] Colors)
{
    /// <summary>For each row; null if the camera stood still.</summary>
    public Shake[]? Shake { get; init; }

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

/// <summary>How a frame has moved against the first: turned and scaled as by a complex factor, then shifted.</summary>
internal readonly record struct Shake(Point Factor, Point Shift)
{
    public static Shake None => new(new Point(1, 0), default);

    public Point Apply(Point pixel) => pixel.X * Factor + pixel.Y * Factor.Normal + Shift;

    public Point Undo(Point pixel) =>
        new Point((pixel - Shift).Dot(Factor), (pixel - Shift).Dot(Factor.Normal)) / Factor.LengthSquared;
}

internal readonly record struct Spare(Point Position, MarkerColor Color);
