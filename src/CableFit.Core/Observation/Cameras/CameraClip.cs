namespace CableFit.Core.Observation;

/// <summary>What one of several cameras saw of a swing, and what is known beforehand about that camera.</summary>
internal sealed class CameraClip
{
    // Of the picture's longer side: the focal length of a phone's main camera.
    private const double UsualFocalShare = 0.85;

    // Of the tracks' extent: the picture that a table without a size is taken to come from.
    private const double PictureInExtents = 1.5;

    // In pixels. Even the smoothest tracks are about this far off.
    private const double LeastNoise = 0.05;

    // Distances along the cable are foreshortened for most of a swing, so nearly the longest is taken.
    private const double StraightQuantile = 0.9;

    private readonly double height;

    /// <param name="recording">In pixels.</param>
    public CameraClip(Recording recording)
    {
        Recording = recording;
        Survey = RefusalException.About(recording.Source.Path, () =>
            Survey.OfMotion(Surveyor.Thinned(recording.Tracks), isPicture: true)
        );
        Clean = TrackNoise.WithoutSpikes(recording.Tracks, Survey.Noise);
        Point[] seen = Array.FindAll(Survey.Tracks.Points, point => point.IsSeen);
        var low = new Point(seen.Min(point => point.X), seen.Min(point => point.Y));
        var high = new Point(seen.Max(point => point.X), seen.Max(point => point.Y));
        Point size = recording.Footage is { } footage
            ? new Point(footage.Width, footage.Height)
            : PictureInExtents * (high - low);
        height = recording.Footage is null ? Math.Max(size.X, size.Y) : size.Y;
        UsualFocal = Lens?.Focal.Y ?? UsualFocalShare * Math.Max(size.X, size.Y);
        UsualCenter = Lens?.Center
            ?? (recording.Footage is null ? (low + high) / 2 : recording.FromFrame(0, size / 2 - new Point(0.5, 0.5)));
        Extent =
            Enumerable
                .Range(1, Clean.Markers - 1)
                .Select(marker =>
                    Survey
                        .Tracks.Path(marker)
                        .Zip(Survey.Tracks.Path(marker - 1), (one, other) => one.DistanceTo(other))
                        .Quantile(StraightQuantile)
                )
                .Median() * Clean.Tip;
    }

    public Recording Recording { get; }

    public string Name => Recording.Source.Name;

    /// <summary>Of its motion alone.</summary>
    public Survey Survey { get; }

    /// <summary>Its tracks without their spikes.</summary>
    public Tracks Clean { get; }

    /// <summary>Null unless a lens file has measured it.</summary>
    public Lens? Lens => Recording.Lens is { Distortion: not null } lens ? lens : null;

    public double UsualFocal { get; }

    public Point UsualCenter { get; }

    /// <summary>Whether <see cref="UsualCenter"/> is more than the middle of the tracks.</summary>
    public bool KnowsCenter => Lens is not null || Recording.Footage is not null;

    /// <summary>About how many pixels lie between its first marker and its last.</summary>
    public double Extent { get; }

    /// <summary>Of one coordinate, in pixels.</summary>
    public double Noise => Math.Max(Survey.Noise, LeastNoise);

    /// <summary>
    /// As <see cref="Footage.ReadoutPhase"/>, for a point of its tracks. A shake is too small to matter.
    /// </summary>
    public double ReadoutPhase(Point point)
    {
        if (!point.IsSeen)
            return 0;
        return Recording.Footage?.ReadoutPhase(Recording.Lens?.ToPixel(point) ?? point)
            ?? (point.Y - UsualCenter.Y) / height;
    }
}
