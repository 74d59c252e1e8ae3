using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Mechanisms.Fitting;
using CableFit.Reports.Charts;

namespace CableFit.Reports.Page;

/// <summary>The part of the report about one recording.</summary>
/// <param name="result">Of the whole fit.</param>
/// <param name="index">Which recording.</param>
/// <param name="pictures">Of the clips that are footage, by name.</param>
internal sealed class RecordingSection(ModelFit result, int index, IReadOnlyDictionary<string, Pictures> pictures)
{
    // The jolt of a measured start has died down after a twentieth of a swing.
    private const double JoltsInPeriod = 20;

    private readonly RecordingMatch fit = result.Matches[index];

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

    private bool IsAlone => result.Matches.Count == 1;

    private bool IsReduction => result is FitResult { Reduction: not null };

    private string Anchor => Invariant($"recording-{index + 1}");

    private string Prefix => IsAlone ? "" : fit.Name + "-";

    private string Legend => IsReduction ? "fine model" : "measured";

    public Html Write(Gallery gallery)
    {
        string use = fit.IsCheck ? "predicted, not fitted" : "fitted";
        string title = IsAlone ? "Measured against model" : $"{fit.Name}: {use}";
        string markers = IsReduction ? "fine model's" : "measured";
        Html player = Player.Of(
            fit.Shape,
            fit.Measured,
            fit.Survey.MarkedLength / fit.View.Scale,
            fit.IsCheck ? "prediction" : "model",
            markers
        );
        Recording? whole = result is FitResult cable
            ? cable.Wholes.ElementAtOrDefault(index)?.Recording
            : fit.Recording;
        Pictures? own = pictures.GetValueOrDefault((fit.Recording.Whole ?? fit.Recording).Source.Name);
        return Html.Join(
            Html.Of($"<h2 id=\"{Anchor}\">{title}</h2>"),
            gallery.Show([Figures.Strobe], player),
            VideoFrames.WithMarkers(fit, own),
            fit is RecordingFit filmed ? CameraSection.Write(filmed, Prefix, pictures, gallery) : Html.Empty,
            Html.Of($"<h3>Motion</h3>"),
            Outliers(),
            gallery.Show(Figures.Motion),
            Html.Of($"<h3>Error</h3>"),
            gallery.Show([Figures.Error], MarkerErrors()),
            whole is { Filming: null } ? VideoFrames.ContactSheet(whole, own) : Html.Empty,
            Spectra(gallery),
            fit is MechanismMatch match
                ? new MechanismSection(match.Motion, Prefix).Write(gallery)
                : OfCable((RecordingFit)fit, gallery)
        );
    }

    private Html OfCable(RecordingFit cable, Gallery gallery)
    {
        double settling = cable.Dataset.Start is MeasuredStart ? cable.Survey.Period / JoltsInPeriod : 0;
        return Html.Join(
            new AmplitudeSection(cable, Prefix, Legend).Write(gallery),
            new ForceSection(cable.Forces.Value, Prefix, settling).Write(gallery)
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
