namespace CableFit.Core.Spectra;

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
    private const int MostPeaks = 3;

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
        double[] seen = Signal(measured),
            modelled = [.. Signal(model).Zip(seen, (value, mask) => double.IsNaN(mask) ? mask : value)];
        if (Spectrum.Of(measured.Times, seen) is not { } left || Spectrum.Of(model.Times, modelled) is not { } right)
            return null;
        List<Peak> candidates = right.Peaks();
        MatchedPeak Match(Peak peak) =>
            new(
                peak,
                candidates
                    .Where(other =>
                        Math.Abs(other.Frequency - peak.Frequency) <= Math.Max(left.Resolution, 0.15 * peak.Frequency)
                    )
                    .OrderBy(other => Math.Abs(other.Frequency - peak.Frequency))
                    .Cast<Peak?>()
                    .FirstOrDefault()
            );
        return new SpectrumComparison(
            marker,
            coordinate,
            left,
            right,
            [.. left.Peaks().Take(MostPeaks).OrderBy(peak => peak.Frequency).Select(Match)]
        );
    }
}
