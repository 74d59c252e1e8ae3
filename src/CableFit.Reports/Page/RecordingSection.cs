using CableFit.Core.Fitting;
using CableFit.Core.Views;
using CableFit.Reports.Charts;

namespace CableFit.Reports.Page;

/// <summary>The part of the report about one recording.</summary>
internal sealed class RecordingSection
{
    private readonly RecordingFit fit;
    private readonly bool isAlone;
    private readonly string measured;
    private readonly string prefix;
    private readonly AmplitudeSection amplitudes;

    public RecordingSection(FitResult result, int index)
    {
        (fit, isAlone) = (result.Recordings[index], result.Recordings.Length == 1);
        Anchor = Invariant($"recording-{index + 1}");
        measured = result.Reduction is null ? "measured" : "fine model's";
        prefix = isAlone ? "" : fit.Name + "-";
        string legend = result.Reduction is null ? "measured" : "fine model";
        (Figures, amplitudes) = (new RecordingFigures(fit, prefix, legend), new AmplitudeSection(fit, prefix, legend));
    }

    public string Anchor { get; }

    public RecordingFigures Figures { get; }

    public Html[] SummaryRow =>
        [
            Html.Of($"<a href=\"#{Anchor}\">{fit.Name}</a>"),
            .. new[]
            {
                fit.IsCheck ? "predicted" : "fitted",
                Millimetres(fit.Error.Mean),
                Millimetres(fit.Error.Rms),
                Millimetres(fit.Error.Max),
            }.Select(Html.Text),
        ];

    public Html Write(Gallery gallery)
    {
        int wild = fit.Wild.Count(isWild => isWild);
        return Html.Join(
            Html.Of(
                $"<h2 id=\"{Anchor}\">{(isAlone ? "Measured against model" : $"{fit.Name}: {(fit.IsCheck ? "predicted, not fitted" : "fitted")}")}</h2>"
            ),
            gallery.Show(
                [Figures.Strobe],
                Scenes.Player(
                    fit.Outline,
                    fit.Measured,
                    fit.Trial.Rig.Length,
                    fit.IsCheck ? "prediction" : "model",
                    measured
                )
            ),
            Scenes.Frame(fit),
            Html.Of($"<h3>Motion</h3>"),
            wild == 0
                ? Html.Empty
                : Html.Paragraph(
                    Invariant(
                        $"Wild points, which jump far from both the model and their own track: {wild}. They are marked in red, count little in a robust fit, and are included in the table of errors."
                    )
                ),
            gallery.Show(Figures.Motion),
            Html.Of($"<h3>Error</h3>"),
            gallery.Show([Figures.Error], MarkerErrors()),
            Scenes.ContactSheet(fit.Recording),
            Spectra(gallery),
            amplitudes.Write(gallery),
            new ForceSection(
                fit.Forces.Value,
                prefix,
                fit.Swing.Start is MeasuredStart ? fit.Swing.Survey.Period / 20 : 0
            ).Write(gallery)
        );
    }

    private Html MarkerErrors() =>
        Html.Table(
            ["Marker", "Seen", "Noise (mm)", "Mean (mm)", "RMS (mm)", "Max (mm)"],
            Enumerable
                .Range(0, fit.Measured.Markers)
                .Select(marker =>
                {
                    ErrorSummary error = ErrorSummary.Of(fit.DistancesOf(marker));
                    return new[]
                    {
                        fit.Noise > 0 ? TrackNoise.Of(fit.Measured.OneMarker(marker)) : double.NaN,
                        error.Mean,
                        error.Rms,
                        error.Max,
                    }
                        .Select(metres => double.IsNaN(metres) ? "–" : Invariant($"{1000 * metres:F2}"))
                        .Prepend(Percent(fit.Measured.ShareSeen(marker)))
                        .Prepend(Invariant($"{marker + 1}"));
                }),
            "numbers"
        );

    private Html Spectra(Gallery gallery) =>
        fit.Spectra.Length == 0
            ? Html.Empty
            : Html.Join(
                Html.Of($"<h3>Spectra</h3>"),
                Html.Paragraph(
                    $"Hann-windowed FFT from the start of the swing, scaled so that a steady 10 mm sine reads 10 mm. Peaks closer than {Number(2 * fit.Spectra[0].Measured.Resolution, 2)} Hz merge."
                ),
                gallery.Show(Figures.Spectra),
                Html.Table(
                    ["Peak in", "Measured (Hz)", "Model (Hz)", "Measured amplitude", "Model amplitude"],
                    fit.Spectra.SelectMany(
                        spectrum => spectrum.Peaks,
                        (spectrum, peak) =>
                            new[]
                            {
                                $"{Figures.Place(spectrum.Marker)}\u00a0{spectrum.Coordinate}",
                                Number(peak.Measured.Frequency),
                                peak.Model is { } match ? Number(match.Frequency) : "no match",
                                Millimetres(peak.Measured.Amplitude),
                                Millimetres(peak.Model?.Amplitude ?? double.NaN),
                            }
                    ),
                    "numbers"
                )
            );
}
