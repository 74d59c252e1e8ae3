using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Reports.Charts;

namespace CableFit.Reports.Page;

/// <summary>The part of the report about one recording.</summary>
/// <param name="result">Of the whole fit.</param>
/// <param name="index">Which recording.</param>
/// <param name="pictures">Null unless it is footage.</param>
internal sealed class RecordingSection(FitResult result, int index, Pictures? pictures)
{
    // The jolt of a measured start has died down after a twentieth of a swing.
    private const double JoltsInPeriod = 20;

    private readonly RecordingFit fit = result.Recordings[index];

    public RecordingFigures Figures => field ??= new RecordingFigures(fit, Prefix, Legend);

    public Html[] SummaryRow
    {
        get
        {
            var (mean, rms, max) = fit.Error;
            string[] cells =
            [
                fit.IsCheck ? "predicted" : "fitted",
                Millimetres(mean),
                Millimetres(rms),
                Millimetres(max),
            ];
            return [Html.Of($"<a href=\"#{Anchor}\">{fit.Name}</a>"), .. cells.Select(Html.Text)];
        }
    }

    private bool IsAlone => result.Recordings.Length == 1;

    private string Anchor => Invariant($"recording-{index + 1}");

    private string Prefix => IsAlone ? "" : fit.Name + "-";

    private string Legend => result.Reduction is null ? "measured" : "fine model";

    public Html Write(Gallery gallery)
    {
        string use = fit.IsCheck ? "predicted, not fitted" : "fitted";
        string title = IsAlone ? "Measured against model" : $"{fit.Name}: {use}";
        string markers = result.Reduction is null ? "measured" : "fine model's";
        Html player = Player.Of(
            fit.Shape,
            fit.Measured,
            fit.Trial.Rig.Length,
            fit.IsCheck ? "prediction" : "model",
            markers
        );
        double settling = fit.Dataset.Start is MeasuredStart ? fit.Dataset.Survey.Period / JoltsInPeriod : 0;
        return Html.Join(
            Html.Of($"<h2 id=\"{Anchor}\">{title}</h2>"),
            gallery.Show([Figures.Strobe], player),
            VideoFrames.WithMarkers(fit, pictures),
            Html.Of($"<h3>Motion</h3>"),
            Outliers(),
            gallery.Show(Figures.Motion),
            Html.Of($"<h3>Error</h3>"),
            gallery.Show([Figures.Error], MarkerErrors()),
            index < result.Wholes.Length
                ? VideoFrames.ContactSheet(result.Wholes[index].Recording, pictures)
                : Html.Empty,
            Spectra(gallery),
            new AmplitudeSection(fit, Prefix, Legend).Write(gallery),
            new ForceSection(fit.Forces.Value, Prefix, settling).Write(gallery)
        );
    }

    private Html Outliers()
    {
        int count = fit.IsOutlier.Count(isOutlier => isOutlier);
        if (count == 0)
            return Html.Empty;
        return Html.Paragraph(
            Invariant(
                $"Outliers, which jump far from both the model and their own track: {count}. "
                    + $"They are marked in red, count little in a robust fit, and are "
                    + $"included in the table of errors."
            )
        );
    }

    private Html MarkerErrors()
    {
        static string Cell(double metres) => double.IsNaN(metres) ? "–" : Invariant($"{1000 * metres:F2}");
        string[] Row(int marker)
        {
            var (mean, rms, max) = ErrorSummary.Of(fit.DistancesOf(marker));
            double noise = fit.Noise > 0 ? TrackNoise.Of(fit.Measured.OneMarker(marker)) : double.NaN;
            return
            [
                Invariant($"{marker + 1}"),
                Percent(fit.Measured.ShareSeen(marker)),
                Cell(noise),
                Cell(mean),
                Cell(rms),
                Cell(max),
            ];
        }
        string[] header = ["Marker", "Seen", "Noise (mm)", "Mean (mm)", "RMS (mm)", "Max (mm)"];
        return Html.Table(header, Numbers.Generate(fit.Measured.Markers, Row), "numbers");
    }

    private Html Spectra(Gallery gallery)
    {
        if (fit.Spectra.Length == 0)
            return Html.Empty;
        string[] Row(SpectrumComparison spectrum, MatchedPeak peak) =>
            [
                $"{Figures.Place(spectrum.Marker)}\u00a0{spectrum.Coordinate}",
                Number(peak.Measured.Frequency),
                peak.Model is { } match ? Number(match.Frequency) : "no match",
                Millimetres(peak.Measured.Amplitude),
                Millimetres(peak.Model?.Amplitude ?? double.NaN),
            ];
        string[] header = ["Peak in", "Measured (Hz)", "Model (Hz)", "Measured amplitude", "Model amplitude"];
        string merging = Number(2 * fit.Spectra[0].Measured.Resolution, 2);
        return Html.Join(
            Html.Of($"<h3>Spectra</h3>"),
            Html.Paragraph(
                $"Hann-windowed FFT from the start of the swing, scaled so that a steady 10 mm sine reads 10 mm. "
                    + $"Peaks closer than {merging} Hz merge."
            ),
            gallery.Show(Figures.Spectra),
            Html.Table(header, fit.Spectra.SelectMany(spectrum => spectrum.Peaks, Row), "numbers")
        );
    }
}
