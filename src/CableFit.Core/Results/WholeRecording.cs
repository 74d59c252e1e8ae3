using CableFit.Core.Observation;

namespace CableFit.Core.Results;

/// <summary>
/// One of the experiment's recordings with all its rows, although only some parts may have been fitted.
/// </summary>
/// <param name="Parts">In the order of time. A recording that was not split is its own only part.</param>
internal sealed record WholeRecording(RecordingFit[] Parts)
{
    public bool IsSplit => Parts[0].Recording.Whole is not null;

    /// <summary>With the points as the fit has settled them.</summary>
    public Recording Recording =>
        field ??= Parts[0].Recording.Whole is { } whole
            ? whole with
            {
                Tracks = Filled(whole.Tracks, part => part.Recording.Tracks),
            }
            : Parts[0].Recording;

    /// <summary>In metres from the root. Outside the parts, it is the first one's view that says so.</summary>
    public Tracks Measured =>
        IsSplit
            ? Filled(Recording.Tracks.Map(Parts[0].Dataset.View.ToWorld(Parts[0].Cable.MarkedLength)), part =>
                part.Measured
            )
            : Parts[0].Measured;

    /// <summary>Unseen outside the parts.</summary>
    public Tracks Model =>
        IsSplit ? Filled(Recording.Tracks.Map(_ => Point.Unseen), part => part.Model) : Parts[0].Model;

    public static WholeRecording[] AllOf(RecordingFit[] fits) =>
        [
            .. fits.GroupBy<RecordingFit, object>(
                    fit => fit.Recording.Whole ?? (object)fit,
                    ReferenceEqualityComparer.Instance
                )
                .Select(parts => new WholeRecording([.. parts])),
        ];

    private Tracks Filled(Tracks whole, Func<RecordingFit, Tracks> rowsOf)
    {
        Point[] points = [.. whole.Points];
        foreach (Tracks part in Parts.Select(rowsOf))
            part.Points.CopyTo(points, whole.RowsBefore(part.Times[0]) * whole.Markers);
        return whole.With(points);
    }
}
