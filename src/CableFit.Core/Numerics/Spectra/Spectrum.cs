using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Interpolation;

namespace CableFit.Core.Numerics;

internal readonly record struct Peak(double Frequency, double Amplitude);

/// <summary>Amplitudes by frequency in the signal's own unit: a sine of 10 mm reads 10 mm.</summary>
/// <param name="Spacing">Hz from one amplitude to the next.</param>
/// <param name="Resolution">One over the duration. Peaks closer than twice this merge.</param>
/// <param name="Amplitudes">From 0 Hz to half the sample rate.</param>
internal sealed record Spectrum(double Spacing, double Resolution, double[] Amplitudes)
{
    // Longer signals are resampled to this many values, which still resolves far more than a cable's modes.
    private const int MostSamples = 1 << 15;

    // Akima's spline needs five values, and a spectrum a few more.
    private const int FewestSamples = 8;

    // A peak stands five times above the median, which is the noise, and above a five-hundredth of the highest.
    private const double FloorInMedians = 5,
        FloorShare = 0.002;

    // It also stands three times above the side lobes of any higher peak, which begin this many bins from that.
    private const double AboveLeakage = 3,
        MainLobeBins = 1.3;

    // Zero padding draws the peaks smoothly, and keeps their height when they fall between bins.
    private const int Padding = 8;

    public double[] Frequencies => Numbers.Generate(Amplitudes.Length, i => i * Spacing);

    /// <summary>
    /// The Hann-windowed spectrum about the mean. Uneven times and gaps (NaN) are resampled; null if too little is
    /// left.
    /// </summary>
    public static Spectrum? Of(double[] times, double[] values)
    {
        if (Resampled(times, values) is not { Length: var count } samples)
            return null;
        double duration = times[^1] - times[0];
        double[] window = MathNet.Numerics.Window.Hann(count);
        double gain = window.Sum();
        double mean = Numbers.Dot(window, samples) / gain;
        var bins = new Complex[BitOperations.RoundUpToPowerOf2((uint)(count * Padding))];
        for (int i = 0; i < count; i++)
            bins[i] = window[i] * (samples[i] - mean);
        Fourier.Forward(bins, FourierOptions.Matlab);
        return new Spectrum(
            (count - 1) / (duration * bins.Length),
            1 / duration,
            Numbers.Generate(bins.Length / 2 + 1, i => 2 * bins[i].Magnitude / gain)
        );
    }

    /// <summary>
    /// At even times from the first to the last, and with gaps (NaN) filled; null if too few values are there.
    /// </summary>
    public static double[]? Resampled(double[] times, double[] values)
    {
        int[] seen = [.. Enumerable.Range(0, times.Length).Where(i => !double.IsNaN(values[i]))];
        if (seen.Length < FewestSamples)
            return null;

        // Akima's spline follows a sine closely, yet does not swing wide across a gap.
        var curve = CubicSpline.InterpolateAkimaSorted(
            Array.ConvertAll(seen, i => times[i]),
            Array.ConvertAll(seen, i => values[i])
        );
        return Array.ConvertAll(Numbers.Spaced(times[0], times[^1], Math.Min(times.Length, MostSamples)), t =>
            curve.Interpolate(Math.Clamp(t, times[seen[0]], times[seen[^1]]))
        );
    }

    /// <summary>The vertex of the parabola through a highest or lowest value and its two neighbours.</summary>
    public static (double Place, double Height) Vertex(double[] values, int i)
    {
        var (left, middle, right) = (values[i - 1], values[i], values[i + 1]);
        double shift = (left - right) / (2 * (left - 2 * middle + right));
        return (i + shift, middle - (left - right) * shift / 4);
    }

    /// <summary>The spectrum of a movement: its coordinates' amplitudes in quadrature.</summary>
    public static Spectrum? Of(double[] times, Point[] path) =>
        Enumerable
            .Range(0, Array.Exists(path, point => point.IsSeen && point.Z != 0) ? 3 : 2)
            .Select(axis => Of(times, Array.ConvertAll(path, point => point.IsSeen ? point[axis] : double.NaN)))
            .Aggregate(
                (sum, next) =>
                    sum is null || next is null
                        ? null
                        : sum with
                        {
                            Amplitudes = [.. sum.Amplitudes.Zip(next.Amplitudes, double.Hypot)],
                        }
            );

    /// <summary>The peaks, highest first, without noise and without the window's side lobes.</summary>
    public List<Peak> Peaks()
    {
        double floor = Math.Max(FloorInMedians * Amplitudes.Median(), FloorShare * Amplitudes.Max());
        var maxima = Enumerable
            .Range(1, Amplitudes.Length - 2)
            .Where(i =>
                Amplitudes[i] > floor && Amplitudes[i] > Amplitudes[i - 1] && Amplitudes[i] >= Amplitudes[i + 1]
            )
            .Select(Summit)
            .OrderByDescending(peak => peak.Amplitude);
        var peaks = new List<Peak>();
        foreach (Peak peak in maxima)
        {
            if (peaks.TrueForAll(higher => peak.Amplitude > AboveLeakage * Leakage(higher, peak.Frequency)))
                peaks.Add(peak);
        }
        return peaks;
    }

    // The envelope of the Hann window's transform.
    private double Leakage(Peak source, double frequency)
    {
        double bins = Math.Abs(frequency - source.Frequency) / Resolution;
        return bins < MainLobeBins ? source.Amplitude : source.Amplitude / (Math.PI * bins * (bins * bins - 1));
    }

    private Peak Summit(int i)
    {
        var (place, height) = Vertex(Amplitudes, i);
        return new Peak(place * Spacing, height);
    }
}
