using CableFit.Core.Spectra;

namespace CableFit.Reports.Charts;

/// <summary>The figures that compare one recording with the model.</summary>
/// <param name="fit">The recording.</param>
/// <param name="prefix">Keeps its file names apart from other recordings'.</param>
/// <param name="measured">What to call the measured side.</param>
internal sealed class RecordingFigures(RecordingFit fit, string prefix, string measured)
{
    private const int MostDots = 450,
        StrobePoses = 7;

    private readonly Tracks seen = fit.Measured.Thinned(RecordingFit.MostDrawnRows),
        model = fit.Model.Thinned(RecordingFit.MostDrawnRows);

    private string Modelled => fit.IsCheck ? "predicted" : "model";

    // Across the cable: a span moves up and down.
    private char Liveliest => fit.Trial.Rig.Ends.IsHeld ? 'y' : 'x';

    public Figure[] Motion =>
        [
            .. fit.MiddleAndTip.SelectMany(marker =>
                seen.Axes.Select(coordinate => new Figure(
                    $"{prefix}{Place(marker)}-{coordinate}",
                    $"{Title(marker)}: {coordinate} over time.",
                    () => OverTime(marker, coordinate)
                ))
            ),
        ];

    public Figure Overview =>
        new(
            $"{prefix}overview",
            $"{fit.Name} ({(fit.IsCheck ? "predicted" : "fitted")}): {Title(fit.MiddleAndTip[^1])}, {Liveliest}.",
            () => OverTime(fit.MiddleAndTip[^1], Liveliest)
        );

    public Figure Error =>
        new(
            $"{prefix}error",
            "Distance between measured and modelled markers over time"
                + (fit.Wild.Contains(true) ? ", without the wild points." : "."),
            () =>
            {
                int stride = fit.Measured.ThinningStride(RecordingFit.MostDrawnRows);
                ErrorSummary[] rows = Numbers.Generate(seen.Rows, row =>
                    ErrorSummary.Of(
                        Enumerable
                            .Range(row * stride * seen.Markers, seen.Markers)
                            .Where(point => !fit.Wild[point])
                            .Select(point => fit.Distances[point])
                    )
                );
                var chart = new Chart("Time (s)", "Error (mm)");
                if (seen.Markers > 1)
                    chart.Line(seen.Times, rows.Select(row => 1000 * row.Max), Ink.Faint, "worst marker", 1.1f);
                return chart
                    .Line(seen.Times, rows.Select(row => 1000 * row.Mean), Ink.Measured, "mean of the markers")
                    .FromZero();
            }
        );

    public Figure[] Spectra =>
        Array.ConvertAll(fit.Spectra, comparison => new Figure(
            $"{prefix}fft-{Place(comparison.Marker)}-{comparison.Coordinate}",
            $"{Title(comparison.Marker)}: spectrum of {comparison.Coordinate}.",
            () => Spectrum(comparison)
        ));

    public Figure Strobe =>
        new(
            $"{prefix}strobe",
            $"Shapes at even times through the first half swing{(seen.Dimensions == 3 ? ", seen along z" : "")}.",
            () =>
            {
                var chart = new Chart("x (m)", "y (m)").ToScale();
                double start = fit.Trial.StartTime,
                    end = Math.Min(start + fit.Swing.Survey.Period / 2, seen.Times[^1]);
                int[] rows =
                [
                    .. Numbers
                        .Spaced(start, end, StrobePoses)
                        .Select(time => Math.Min(seen.RowsBefore(time), seen.Rows - 1))
                        .Distinct(),
                ];
                foreach (int row in rows)
                    chart.Line(fit.Outline.Row(row).ToArray(), Ink.Model, row == rows[0] ? Modelled : "");
                return chart.Line([.. rows.SelectMany(row => seen.Row(row).ToArray())], Ink.Measured, measured, 0, 5);
            }
        );

    private string Title(int marker) => Invariant($"{Capital(Place(marker))} (marker {marker + 1})");

    public string Place(int marker) =>
        marker == seen.Tip ? "tip"
        : marker == fit.MiddleAndTip[0] ? "middle"
        : "quarter";

    private Chart OverTime(int marker, char coordinate)
    {
        double Of(Point point) => point.IsSeen ? point[coordinate - 'x'] : double.NaN;
        int[] wild =
        [
            .. Enumerable
                .Range(0, fit.Measured.Rows)
                .Where(row => fit.Wild[row * seen.Markers + marker])
                .Take(MostDots),
        ];
        bool asDots = seen.Rows <= MostDots;
        return new Chart("Time (s)", $"{coordinate} (m)")
            .Line(seen.Times, seen.Path(marker).Select(Of), Ink.Measured, measured, asDots ? 0 : 3, asDots ? 4.5f : 0)
            .Line(model.Times, model.Path(marker).Select(Of), Ink.Model, Modelled)
            .Dots(
                wild.Select(row => fit.Measured.Times[row]),
                wild.Select(row => Of(fit.Measured[row, marker])),
                Ink.Wild,
                "wild point",
                7
            );
    }

    // Up to where there is still something to see.
    private Chart Spectrum(SpectrumComparison comparison)
    {
        Spectrum spectrum = comparison.Measured;
        double visible = 0.01 * spectrum.Amplitudes.Max();
        int last = Array.FindLastIndex(spectrum.Amplitudes, amplitude => amplitude > visible);
        int count = Math.Min(
            spectrum.Amplitudes.Length,
            (int)Math.Max(1.5 * last, 4 / (fit.Swing.Survey.Period * spectrum.Spacing)) + 2
        );

        // Where there are more frequencies than pixels, each point takes the highest of its own, so that no peak is lost.
        int stride = count / RecordingFit.MostDrawnRows + 1;
        IEnumerable<double> Drawn(IEnumerable<double> values, double factor) =>
            values.Take(count).Chunk(stride).Select(chunk => factor * chunk.Max());
        return new Chart("Frequency (Hz)", "Amplitude (mm)")
            .Line(Drawn(spectrum.Frequencies, 1), Drawn(spectrum.Amplitudes, 1000), Ink.Measured, measured, 3.2f)
            .Line(Drawn(spectrum.Frequencies, 1), Drawn(comparison.Model.Amplitudes, 1000), Ink.Model, Modelled)
            .FromZero();
    }
}
