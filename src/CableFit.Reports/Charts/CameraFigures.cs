using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Reports.Charts;

/// <summary>The figures about the cameras of one recording.</summary>
internal sealed class CameraFigures(RecordingFit fit, string prefix)
{
    // Of its distance from the swing: how long the line is that shows where a camera looks.
    private const double SightShare = 0.35;

    public Figure Plan =>
        new(
            $"{prefix}cameras",
            "Where the cameras stood and looked, seen from above, with the last marker's path.",
            FromAbove
        );

    public Figure Error =>
        new(
            $"{prefix}camera-errors",
            "Mean distance between tracked and modelled markers in each camera, on the first one's clock.",
            ErrorOverTime
        );

    private Chart FromAbove()
    {
        // z points towards the first camera, which is drawn at the bottom.
        static Point Drawn(Point place) => new(place.X, -place.Z);
        Tracks model = fit.Model.Thinned(Outline.MostRows);
        Chart chart = new Chart("x (m)", "−z (m)")
            .ToScale()
            .Line(Array.ConvertAll(model.Path(model.Tip), Drawn), Ink.Faint);
        foreach (var (i, (clip, camera, _)) in fit.Cameras.Index())
        {
            Point ahead = camera.Position - SightShare * camera.Position.DistanceTo(fit.Middle) * camera.Axes.Z;
            chart.Line([Drawn(camera.Position), Drawn(ahead)], Ink.Numbered(i));
            chart.Line([Drawn(camera.Position)], Ink.Numbered(i), clip.Name, width: 0, dots: 12);
        }

        return chart;
    }

    private Chart ErrorOverTime()
    {
        var chart = new Chart("Time (s)", "Error (pixels)");
        foreach (var (i, own) in fit.Cameras.Index())
        {
            int stride = own.Model.ThinningStride(Outline.MostRows);
            IEnumerable<double> errors = own
                .Distances.Chunk(own.Model.Markers)
                .Where((_, row) => row % stride == 0)
                .Select(row => ErrorSummary.Of(row).Mean);
            chart.Line(
                own.Model.Thinned(Outline.MostRows).Times.Select(time => time + own.Camera.Offset),
                errors,
                Ink.Numbered(i),
                own.Clip.Name
            );
        }

        return chart.FromZero();
    }
}
