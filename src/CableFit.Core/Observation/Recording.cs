namespace CableFit.Core.Observation;

/// <summary>
/// The markers of one recording: in metres, or in the pixels that a steady camera with a perfect lens would have seen.
/// </summary>
internal sealed record Recording(RecordingSource Source, Tracks Tracks, bool IsPicture)
{
    public Footage? Footage { get; init; }

    /// <summary>
    /// Null unless several cameras saw it. Its tracks are then where their rays meet, which only a first guess uses.
    /// </summary>
    public Filming? Filming { get; init; }

    /// <summary>What each camera saw, if there were several; else itself.</summary>
    public IEnumerable<Recording> Clips => Filming?.Clips.Select(clip => clip.Recording) ?? [this];

    /// <summary>Whether only the cable's own length says how large it is.</summary>
    public bool LacksScale => IsPicture || Filming is not null;

    /// <summary>Whether any of its points were taken along a bare cable.</summary>
    public bool IsLine =>
        Footage?.Method == TrackingMethod.Line || Filming?.Clips.Any(clip => clip.Recording.IsLine) == true;

    /// <summary>As <see cref="Footage.EndDoubt"/>, in the tracks' own units.</summary>
    public double EndDoubt =>
        Filming
            ?.Clips.Zip(Filming.Cameras)
            .Max(one => one.First.Recording.EndDoubt / one.Second.ScaleAt(Filming.Middle))
        ?? Footage?.EndDoubt
        ?? 0;

    /// <summary>The rows that a fit compares its model with.</summary>
    public Tracks Compared => Filming?.Sightings.Rows ?? Surveyor.Thinned(Tracks);

    /// <summary>How many of the file's frames or rows lie before the first that is used.</summary>
    public int FirstFrame { get; init; }

    /// <summary>The points that the user has set, which nothing may change.</summary>
    public IReadOnlySet<(int Row, int Marker)> Corrected { get; init; } = new HashSet<(int, int)>();

    /// <summary>What was undone to get the tracks; null if nothing was.</summary>
    public Lens? Lens { get; init; }

    /// <summary>How far tracks in 3D were from the plane that they are projected on.</summary>
    public ErrorSummary? OutOfPlane { get; init; }

    /// <summary>Each point's signed distance from that plane, for showing a whole recording.</summary>
    public double[]? Depths { get; init; }

    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>The markers' places as shares of the length, if the tracks show that they are not as stated.</summary>
    public double[]? Places { get; init; }

    /// <summary>The recording that it is one free swing of; null if it is whole.</summary>
    public Recording? Whole { get; init; }

    /// <summary>Whether its tracks may be of the wrong thing.</summary>
    public bool IsInDoubt => Findings.Any(finding => finding is DoubtfulTracking);

    /// <summary>The root in the tracks' coordinates, if the user gave it.</summary>
    public Point? Origin => Source.Origin is { } given ? FromFrame(0, given) : null;

    /// <summary>The tracks as they are in the frames.</summary>
    public Tracks Pixels => Tracks.Map(ToFrame);

    /// <summary>A model with its markers where this recording has them.</summary>
    public CableModel Marked(CableModel model) => Places is null ? model : model.WithMarkersAt(Places);

    /// <summary>Its rows between two times, both included.</summary>
    public Recording Part(Interval times)
    {
        var (first, end) = (Tracks.RowsBefore(times.Low), Tracks.Until(times.High).Rows);
        IEnumerable<(int, int)> corrected = Corrected
            .Where(point => point.Row >= first && point.Row < end)
            .Select(point => (point.Row - first, point.Marker));
        return this with
        {
            Source = Source with { Origin = Origin is { } origin ? ToFrame(first, origin) : null },
            Tracks = Tracks.Slice(first, end),
            Footage = Footage is null
                ? null
                : Footage with
                {
                    Shake = Footage.Shake?[first..end],
                    Spares = [.. Footage.Spares.Take(first..end)],
                },
            Filming = Filming?.Part(times with { Low = Tracks.Times[first] }),
            FirstFrame = FirstFrame + first,
            Corrected = corrected.ToHashSet(),
            Depths = null,
            Whole = this,
        };
    }

    /// <summary>With those of the corrections that lie in the part that is used.</summary>
    public Recording With(IEnumerable<Correction> corrections)
    {
        Point[] points = [.. Tracks.Points];
        var corrected = new HashSet<(int, int)>();
        foreach (var (frame, marker, position) in corrections)
        {
            int row = frame - FirstFrame;
            if (row < 0 || row >= Tracks.Rows)
                continue;

            // A correction has no depth, so in 3D it keeps the point's own, and cannot fill a gap.
            Point tracked = Tracks[row, marker];
            if (Tracks.Dimensions == 2 || tracked.IsSeen)
                points[row * Tracks.Markers + marker] = FromFrame(row, position) with { Z = tracked.Z };
            corrected.Add((row, marker));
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

/// <summary>
/// Where the user says that a marker is in one frame of the whole file, or that it is unseen. Both count from 0.
/// </summary>
internal readonly record struct Correction(int Frame, int Marker, Point Position);
