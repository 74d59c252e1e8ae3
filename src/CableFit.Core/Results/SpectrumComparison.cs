namespace CableFit.Core.Results;

/// <summary>A measured peak, and the model's peak at about the same frequency if it has one.</summary>
internal sealed record MatchedPeak(Peak Measured, Peak? Model);

/// <summary>The measured and the modelled spectrum of one coordinate of one marker.</summary>
internal sealed record SpectrumComparison(
    int Marker,
    char Coordinate,
    Spectrum Measured,
    Spectrum Model,
    MatchedPeak[] Peaks
)
{
    // Higher modes than the third rarely rise above the noise.
    private const int MostPeaks = 3;

    // Of a peak's frequency. A cable's modes lie much farther apart, so a peak within this is the same mode.
    private const double SameModeShare = 0.15;

    /// <summary>Each coordinate of the given markers, where enough was seen.</summary>
    public static SpectrumComparison[] Of(Tracks measured, Tracks model, IEnumerable<int> markers) =>
        [
            .. markers
                .SelectMany(marker => measured.Axes.Select(coordinate => Of(measured, model, marker, coordinate)))
                .OfType<SpectrumComparison>(),
        ];

    private static SpectrumComparison? Of(Tracks measured, Tracks model, int marker, char coordinate)
    {
        double[] Signal(Tracks tracks) =>
            Array.ConvertAll(tracks.Path(marker), point => point.IsSeen ? point[coordinate - 'x'] : double.NaN);

        // The model gets the same gaps, so that filling them changes both spectra alike.
        double[] seen = Signal(measured);
        double[] modelled = [.. Signal(model).Zip(seen, (value, mask) => double.IsNaN(mask) ? mask : value)];
        if (Spectrum.Of(measured.Times, seen) is not { } left || Spectrum.Of(model.Times, modelled) is not { } right)
            return null;
        List<Peak> candidates = right.Peaks();
        MatchedPeak Match(Peak peak)
        {
            double Distance(Peak other) => Math.Abs(other.Frequency - peak.Frequency);
            double farthest = Math.Max(left.Resolution, SameModeShare * peak.Frequency);
            Peak[] near = [.. candidates.Where(other => Distance(other) <= farthest)];
            return new MatchedPeak(peak, near.Length == 0 ? null : near.MinBy(Distance));
        }
        return new SpectrumComparison(
            marker,
            coordinate,
            left,
            right,
            [.. left.Peaks().Take(MostPeaks).OrderBy(peak => peak.Frequency).Select(Match)]
        );
    }
}
