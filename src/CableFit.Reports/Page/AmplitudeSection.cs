using CableFit.Core.Dynamics;
using CableFit.Core.Results;
using CableFit.Reports.Charts;

namespace CableFit.Reports.Page;

/// <summary>The part of the report that shows the signs of friction in one recording.</summary>
/// <param name="fit">The recording.</param>
/// <param name="prefix">Keeps its figures' file names apart from other recordings'.</param>
/// <param name="measured">What to call the measured side.</param>
internal sealed class AmplitudeSection(RecordingFit fit, string prefix, string measured)
{
    // Of the mean, on either side. An axis any narrower would make a trend out of noise.
    private const double LeastFrequencySpan = 0.02;

    public Html Write(Gallery gallery) =>
        Html.Join(
            fit.ByAmplitude is { } study ? Trends(study, gallery) : Html.Empty,
            fit.Loop.Value is { } loop ? Loop(loop, gallery) : Html.Empty
        );

    private Html Trends(AmplitudeStudy study, Gallery gallery)
    {
        string marker = Invariant($"Marker {study.Marker + 1}");
        double frequency = study.Measured.Average(cycle => cycle.Frequency);
        Chart Trend(string label, Func<Cycle, double> value)
        {
            Point[] Points(Cycle[] cycles) =>
                Array.ConvertAll(cycles, cycle => new Point(1000 * cycle.Amplitude, value(cycle)));
            return new Chart("Amplitude (mm)", label)
                .Line(Points(study.Measured), Ink.Measured, measured, width: 0, dots: 8)
                .Line(Points(study.Model), Ink.Model, "model", dots: 4);
        }
        Chart Frequencies() =>
            Trend("Frequency (Hz)", cycle => cycle.Frequency)
                .Including((1 - LeastFrequencySpan) * frequency, (1 + LeastFrequencySpan) * frequency);
        Chart Decay() => Trend("Damping ratio", cycle => cycle.DampingRatio).Including(0, 0);
        return Html.Join(
            Html.Of($"<h3>Frequency and decay against amplitude</h3>"),
            Html.Paragraph(
                "Each point is one swing there and back. With friction, small swings are quicker and die down sooner. "
                    + "With drag, wide swings die down sooner. With plain damping, the damping ratio stays the same."
            ),
            gallery.Show([
                new($"{prefix}frequency-by-amplitude", $"{marker}: the frequency of each swing.", Frequencies),
                new($"{prefix}decay-by-amplitude", $"{marker}: how fast each swing dies down.", Decay),
            ])
        );
    }

    private Html Loop(BendingLoop loop, Gallery gallery)
    {
        Chart Draw() =>
            new Chart("Curvature (1/m)", "Bending moment (N m)")
                .Line(loop.Curvatures, loop.Moments, Ink.Model, "model")
                .Dots(loop.Curvatures[..1], loop.Moments[..1], Ink.Text, "start", size: 8);
        string caption =
            $"The moment-curvature loop {Millimetres(loop.Place)} from the root, where the cable bends most.";
        return Html.Join(
            Html.Of($"<h3>Friction in the model</h3>"),
            Html.Paragraph(
                "Where the curve is steep, the cable's layers stick. Where it is flatter, they slip. "
                    + "The area of each loop is the energy lost in one swing, for each metre of cable."
            ),
            gallery.Show([new($"{prefix}moment-curvature", caption, Draw)])
        );
    }
}
