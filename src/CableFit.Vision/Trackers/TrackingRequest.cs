using CableFit.Core.Observation;
using CableFit.Vision.Frames;

namespace CableFit.Vision.Trackers;

/// <summary>
/// All that tracking is told. Nothing else can change its result, so this alone says when to track again.
/// </summary>
/// <param name="Clip">The footage.</param>
/// <param name="Shares">
/// Each marker's distance from the root, as a share of the last one's; null if they are to be counted.
/// </param>
/// <param name="Colors">One for all the markers, one for each, or none if they are to be found.</param>
internal sealed record TrackingRequest(Clip Clip, double[]? Shares, MarkerColor[] Colors)
{
    public MarkerKind Kind { get; init; }

    /// <inheritdoc cref="RecordingSource.Points"/>
    public Point[] Points { get; init; } = [];

    /// <inheritdoc cref="RecordingSource.PointsTime"/>
    public double? PointsTime { get; init; }

    public Region? Region { get; init; }

    /// <summary>The last marker's distance from the root, as a share of the cable's length.</summary>
    public double MarkedShare { get; init; } = 1;

    /// <summary>How far the load's centre lies beyond the tip, as a share of the same.</summary>
    public double LoadOffsetShare { get; init; }

    /// <summary>Whether the rig moves the root, however little.</summary>
    public bool IsRootDriven { get; init; }

    /// <summary>Whether the cable may swing towards the camera, so that its length in the picture changes.</summary>
    public bool IsInSpace { get; init; }

    /// <summary>As its file has it, with that file's name.</summary>
    public Lens? Lens { get; init; }

    public string? LensPath { get; init; }

    /// <summary>A pixel near the root, which says which cable it is and which end.</summary>
    public Point? RootNear { get; init; }

    /// <summary>Says the same from the rig. With neither, the end that moves least is the root's.</summary>
    public RootEnd? RootEnd { get; init; }

    /// <summary>Where <see cref="RootNear"/> is once a lens is undone.</summary>
    public Point? IdealRootNear(Lens? undone) => RootNear is { } pixel ? undone?.ToIdeal(pixel) ?? pixel : null;

    /// <summary>With the kind that its other parts imply. Parts that contradict each other are refused.</summary>
    public TrackingRequest Checked()
    {
        MarkerKind kind = Kind switch
        {
            MarkerKind.Auto when Points.Length > 0 => MarkerKind.Feature,
            MarkerKind.Auto when Colors.Length > 0 => MarkerKind.Color,
            _ => Kind,
        };
        if (Shares?.Length > Limits.VideoMarkers)
            throw Refusal(
                Invariant(
                    $"{Shares.Length} markers are past the limit of {Limits.VideoMarkers} for a video. "
                        + $"Check {Keys.MarkersCount}."
                ),
                Keys.MarkersCount
            );
        if (kind == MarkerKind.Manual && Shares is null)
            throw Refusal(
                $"points that are placed by hand need their number. Give {Keys.MarkersCount}.",
                Keys.MarkersCount
            );
        if (Colors.Length > 0 && kind != MarkerKind.Color)
            throw WithoutEffect(Keys.MarkersColor, kind);
        if (Points.Length > 0 && kind is MarkerKind.Color or MarkerKind.Manual)
            throw WithoutEffect(Keys.RecordingPoints, kind);
        RequirePoints(kind);
        return this with { Kind = kind };
    }

    private void RequirePoints(MarkerKind kind)
    {
        string? problem = (kind, Points.Length) switch
        {
            (MarkerKind.Feature, 0) => "is missing. Give a pixel on each marker, the root's end first.",
            (MarkerKind.Feature, var given) when given != (Shares?.Length ?? given) => Invariant(
                $"has {given} points for {Shares!.Length} markers. Give one for each. "
                    + $"For the root and the tip of a bare cable, set {Keys.MarkersKind} to \"none\"."
            ),
            (MarkerKind.None, not (0 or 2)) => "must be the root and the tip of a bare cable. Give those two.",
            (_, 0) when PointsTime is not null => $"is missing. Give it, or remove {Keys.RecordingPointsTime}.",
            _ => null,
        };
        if (problem is not null)
            throw Refusal($"{Keys.RecordingPoints} {problem}", Keys.RecordingPoints);
        if (PointsTime is { } time && (Clip.IsBeforeRange(time) || Clip.IsPastRange(time)))
            throw Refusal(
                $"{Keys.RecordingPointsTime} is not between {Keys.RecordingFrom} and {Keys.RecordingTo}. "
                    + $"Take the points from a frame that is used.",
                Keys.RecordingPointsTime
            );
    }

    private InputException WithoutEffect(Key key, MarkerKind kind) =>
        Refusal($"{key} would have no effect when {Keys.MarkersKind} is \"{Quantity.Name(kind)}\". Remove it.", key);

    private InputException Refusal(string problem, Key key) => new($"{Clip.Path}: {problem}", key);
}
