namespace CableFit.Tests.Fitting;

public class SpectrumTests
{
    [Theory]
    [InlineData(0.0, 0.0)]
    [InlineData(0.4, 0.0)]
    [InlineData(0.0, 0.1)]
    public void SinesReadTheirOwnAmplitudeAndFrequency(double jitter, double gaps)
    {
        var random = new Random(2);
        double[] times = Array.ConvertAll(Rigs.Times(12, 60), time => time + random.Between(-jitter, jitter) / 60);
        double[] values = Array.ConvertAll(times, t =>
            random.NextDouble() < gaps
                ? double.NaN
                : -2 + 0.010 * Math.Sin(Math.Tau * 0.77 * t + 1) + 0.002 * Math.Sin(Math.Tau * 3.1 * t)
        );
        List<Peak> peaks = Spectrum.Of(times, values)!.Peaks();
        Check.Same([0.77, 3.1], peaks.Take(2).Select(peak => peak.Frequency), 0.002);
        Check.Same([0.010, 0.002], peaks.Take(2).Select(peak => peak.Amplitude), 3e-5);
    }

    [Fact]
    public void TheWindowsSideLobesAreNotPeaks() =>
        Assert.Single(Spectrum.Of(Rigs.Times(6), Array.ConvertAll(Rigs.Times(6), t => Math.Sin(9 * t)))!.Peaks());
}
