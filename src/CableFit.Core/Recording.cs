using CableFit.Core.Views;

namespace CableFit.Core;

/// <summary>The markers of one recording: in metres, or in the pixels that a steady camera with a perfect lens would have seen.</summary>
internal sealed record Recording(RecordingSource Source, Tracks Tracks, bool IsPicture)
{
    public Footage? Footage { get; init; }

    /// <summary>How many of the file's frames or rows lie before the first that is used.</summary>
    public int FirstFrame { get; init; }

    /// <summary>The points that the user has set, which nothing may change.</summary>
    public IReadOnlySet<(int Row, int Marker)> Corrected { get; init; } = new HashSet<(int, int)>();

    /// <summary>What was undone to get the tracks; null if nothing was.</summary>
    public Lens? Lens { get; init; }

    /// <summary>How far tracks in 3D were from the plane that they are projected on.</summary>
    public Results.ErrorSummary? OutOfPlane { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The root in the tracks' coordinates, if the user gave it.</summary>
    public Point? Origin => Source.Origin is { } given ? FromFrame(0, given) : null;

    /// <summary>The tracks as they are in the frames.</summary>
    public Tracks Pixels => Tracks.Map(ToFrame);

    /// <summary>With those of the corrections that lie in the part that is used.</summary>
    public Recording With(IEnumerable<Correction> corrections)
    {
        Point[] points = [.. Tracks.Points];
        var corrected = new HashSet<(int, int)>();
        foreach (
            var (frame, marker, position) in corrections.Where(one =>
                one.Frame >= FirstFrame && one.Frame < FirstFrame + Tracks.Rows
            )
        )
        {
            // A correction has no depth, so in 3D it keeps the point's own, and cannot fill a gap.
            ref Point point = ref points[(frame - FirstFrame) * Tracks.Markers + marker];
            point =
                Tracks.Dimensions == 3 && !point.IsSeen
                    ? point
                    : FromFrame(frame - FirstFrame, position) with
                    {
                        Z = point.Z,
                    };
            corrected.Add((frame - FirstFrame, marker));
        }
        return this with { Tracks = Tracks.With(points), Corrected = corrected };
    }

    /// <summary>From a pixel of an upright frame to the tracks' coordinates.</summary>
    public Point FromFrame(int row, Point pixel)
    {
        Point steady = Footage?.Shake?[row].Undo(pixel) ?? pixel;
        return Lens?.ToIdeal(steady) ?? steady;
    }

    public Point ToFrame(int row, Point point)
    {
        Point steady = Lens?.ToPixel(point) ?? point;
        return Footage?.Shake?[row].Apply(steady) ?? steady;
    }
}

/// <summary>Where the user says that a marker is in one frame of the whole file, or that it is unseen. Both count from 0.</summary>
internal readonly record struct Correction(int Frame, int Marker, Point Position);

/// <summary>How a frame has moved against the first: turned and scaled as by a complex factor, then shifted.</summary>
internal readonly record struct Shake(Point Factor, Point Shift)
{
    public static Shake None => new(new Point(1, 0), default);

    public Point Apply(Point pixel) => pixel.X * Factor + pixel.Y * Factor.Normal + Shift;

    public Point Undo(Point pixel) =>
        new Point((pixel - Shift).Dot(Factor), (pixel - Shift).Dot(Factor.Normal)) / Factor.LengthSquared;
}

/// <summary>What a video was like.</summary>
/// <param name="Width">Of the upright picture.</param>
/// <param name="Height">Likewise.</param>
/// <param name="Rotation">How far the stored frames are turned clockwise to be upright, in degrees.</param>
/// <param name="Colors">Each marker's.</param>
internal sealed record Footage(int Width, int Height, int Rotation, MarkerColor[] Colors)
{
    /// <summary>A few frames to show.</summary>
    public IReadOnlyList<Still> Stills { get; init; } = [];

    /// <summary>For each row; null if the camera stood still.</summary>
    public Shake[]? Shake { get; init; }

    /// <summary>For each row, the patches that look like markers but were given to none.</summary>
    public Spare[][] Spares { get; init; } = [];

    /// <summary>How many times the file was slowed down.</summary>
    public double SlowedBy { get; init; } = 1;

    /// <summary>The most doubtful frames as one JPEG; null until it is drawn.</summary>
    public byte[]? ContactSheet { get; init; }

    public string ColorNames => MarkerColor.Listed(Colors);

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

/// <summary>One upright frame as a JPEG, perhaps scaled down.</summary>
internal sealed record Still(int Row, byte[] Jpeg);

internal readonly record struct Spare(Point Position, MarkerColor Color);
