using CableFit.Core.Observation;
using CableFit.Core.Results;

namespace CableFit.Reports.Charts;

/// <summary>The figures that compare one recording with the model.</summary>
/// <param name="fit">The recording.</param>
/// <param name="prefix">Keeps its file names apart from other recordings'.</param>
/// <param name="measured">What to call the measured side.</param>
internal sealed class RecordingFigures(RecordingMatch fit, string prefix, string measured)
{
    // More dots than this run together, and more poses overlap.
    private const int MostDots = 450;
    private const int StrobePoses = 7;

    // A spectrum is drawn to half as far again as its last amplitude that can be seen, and to four times the swing's
    // frequency at least.
    private const double VisibleShare = 0.01;
    private const double BeyondVisible = 1.5;
    private const double LeastHarmonics = 4;

    private readonly Tracks seen = fit.Measured.Thinned(Outline.MostRows);
    private readonly Tracks model = fit.Model.Thinned(Outline.MostRows);

    public IEnumerable<Figure> Motion => fit.Shown.SelectMany(_ => seen.Axes, MotionOf);

    public Figure Overview
    {
        get
        {
            // Across the cable: a span moves up and down.
            var (marker, coordinate) = (fit.Shown[^1], fit is RecordingFit { Trial.Rig.Ends.IsHeld: true } ? 'y' : 'x');
            string caption = $"{fit.Name} ({(fit.IsCheck ? "predicted" : "fitted")}): {Title(marker)}, {coordinate}.";
            return new($"{prefix}overview", caption, () => OverTime(marker, coordinate));
        }
    }

    public Figure Error =>
        new(
            $"{prefix}error",
            "Distance between measured and modelled markers over time"
                + (fit.IsOutlier.Contains(true) ? ", without the outliers." : "."),
            ErrorOverTime
        );

    public IEnumerable<Figure> Spectra => fit.Spectra.Select(SpectrumOf);

    public Figure Strobe =>
        new(
            $"{prefix}strobe",
            $"Shapes at even times through the first half swing{(seen.Dimensions == 3 ? ", seen along z" : "")}.",
            Poses
        );

    private string Modelled => fit.IsCheck ? "predicted" : "model";

    public string Place(int marker)
    {
        if (fit is not RecordingFit)
            return Invariant($"point{marker + 1}");
        if (marker == seen.Tip)
            return "tip";
        return marker == fit.Shown[0] ? "middle" : "quarter";
    }

    private string Title(int marker) =>
        fit is RecordingFit
            ? Invariant($"{Capital(Place(marker))} (marker {marker + 1})")
            : Invariant($"Point {marker + 1}");

    private Figure MotionOf(int marker, char coordinate) =>
        new($"{prefix}{Place(marker)}-{coordinate}", $"{Title(marker)}: {coordinate} over time.", () =>
            OverTime(marker, coordinate)
        );

    private Figure SpectrumOf(SpectrumComparison comparison) =>
        new(
            $"{prefix}fft-{Place(comparison.Marker)}-{comparison.Coordinate}",
            $"{Title(comparison.Marker)}: spectrum of {comparison.Coordinate}.",
            () => Spectrum(comparison)
        );

    private Chart OverTime(int marker, char coordinate)
    {
        double Of(Point point) => point.IsSeen ? point[coordinate - 'x'] : double.NaN;
        Tracks all = fit.Measured;
        IEnumerable<int> rows = Enumerable.Range(0, all.Rows).Where(row => fit.IsOutlier[row * all.Markers + marker]);
        Point[] outliers = [.. rows.Take(MostDots).Select(row => new Point(all.Times[row], Of(all[row, marker])))];
        var (width, dots) = seen.Rows <= MostDots ? (0, 4.5f) : (3, 0f);
        return new Chart("Time (s)", $"{coordinate} (m)")
            .Line(seen.Times, seen.Path(marker).Select(Of), Ink.Measured, measured, width, dots)
            .Line(model.Times, model.Path(marker).Select(Of), Ink.Model, Modelled)
            .Line(outliers, Ink.Outlier, "outlier", width: 0, dots: 7);
    }

    private Chart ErrorOverTime()
    {
        int stride = fit.Measured.ThinningStride(Outline.MostRows);
        ErrorSummary ErrorIn(int row)
        {
            IEnumerable<int> points = Enumerable.Range(row * stride * seen.Markers, seen.Markers);
            return ErrorSummary.Of(points.Where(point => !fit.IsOutlier[point]).Select(point => fit.Distances[point]));
        }
        ErrorSummary[] rows = Numbers.Generate(seen.Rows, ErrorIn);
        var chart = new Chart("Time (s)", "Error (mm)");
        if (seen.Markers > 1)
            chart.Line(seen.Times, rows.Select(row => 1000 * row.Max), Ink.Faint, "worst marker", width: 1.1f);
        return chart
            .Line(seen.Times, rows.Select(row => 1000 * row.Mean), Ink.Measured, "mean of the markers")
            .FromZero();
    }

    private Chart Poses()
    {
        int RowAt(double time) => Math.Min(seen.RowsBefore(time), seen.Rows - 1);
        double start = fit.StartTime;
        double end = Math.Min(start + fit.Survey.Period / 2, seen.Times[^1]);
        int[] rows = [.. Numbers.Spaced(start, end, StrobePoses).Select(RowAt).Distinct()];

        Chart chart = new Chart("x (m)", "y (m)").ToScale();
        foreach (int row in rows)
            chart.Line(fit.Shape.Row(row).ToArray(), Ink.Model, row == rows[0] ? Modelled : "");
        return chart.Line(
            [.. rows.SelectMany(row => seen.Row(row).ToArray())],
            Ink.Measured,
            measured,
            width: 0,
            dots: 5
        );
    }

    private Chart Spectrum(SpectrumComparison comparison)
    {
        Spectrum spectrum = comparison.Measured;
        double visible = VisibleShare * spectrum.Amplitudes.Max();
        int lastVisible = Array.FindLastIndex(spectrum.Amplitudes, amplitude => amplitude > visible);
        double last = Math.Max(BeyondVisible * lastVisible, LeastHarmonics / (fit.Survey.Period * spectrum.Spacing));
        int count = Math.Min(spectrum.Amplitudes.Length, (int)last + 2);

        // Where there are more frequencies than pixels, each point takes the highest of its own, so that no peak is
        // lost.
        int stride = count / Outline.MostRows + 1;
        IEnumerable<double> Drawn(IEnumerable<double> values, double factor) =>
            values.Take(count).Chunk(stride).Select(chunk => factor * chunk.Max());
        return new Chart("Frequency (Hz)", "Amplitude (mm)")
            .Line(Drawn(spectrum.Frequencies, 1), Drawn(spectrum.Amplitudes, 1000), Ink.Measured, measured, width: 3.2f)
            .Line(Drawn(spectrum.Frequencies, 1), Drawn(comparison.Model.Amplitudes, 1000), Ink.Model, Modelled)
            .FromZero();
    }
}
