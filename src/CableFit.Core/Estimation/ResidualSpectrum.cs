using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace CableFit.Core.Estimation;

/// <summary>
/// The variance that one recording's residuals give a fitted value, however they are correlated in time and between
/// markers.
/// </summary>
/// <remarks>
/// A value's error is a weighted sum a·r of the noise. For stationary noise its variance is Σ a(f)ᴴ S(f) a(f) over
/// frequencies.
/// S(f) is estimated from the residuals at the neighbouring frequencies, each corrected for the share of it that the
/// fit absorbed.
/// </remarks>
internal sealed class ResidualSpectrum
{
    // Frequencies either side. More steadies the estimate; fewer follows a steep spectrum.
    private const int Neighbours = 4;

    // Of the mean power. A frequency with less influence adds nothing that could be seen.
    private const double NegligibleShare = 1e-4;

    // Of a frequency's noise. However much of it the fit absorbed, its estimate must not be divided by zero.
    private const double LeastLeft = 0.01;

    private readonly ResidualBlock block;
    private readonly Matrix inverse;
    private readonly int rows,
        channels;
    private readonly LaneFourier fourier;

    // Each is indexed by frequency, then by channel. The residuals have the first lane, and the columns of what the fit
    // absorbs have one each.
    private readonly LaneComplex[] residuals;
    private readonly LaneComplex[][] absorbed;

    /// <param name="block">The recording's derivatives.</param>
    /// <param name="scores">Its residuals.</param>
    /// <param name="tracks">Its rows, which are taken as evenly spaced.</param>
    /// <param name="inverse">(JᵀJ)⁻¹ of the whole fit.</param>
    public ResidualSpectrum(ResidualBlock block, double[] scores, Tracks tracks, Matrix inverse)
    {
        (this.block, this.inverse, rows, channels) = (block, inverse, tracks.Rows, tracks.Dimensions * tracks.Markers);
        fourier = new LaneFourier(rows);
        residuals = Transform([scores], (_, lane) => lane == 0 ? 1 : 0);

        // The fit removes J(JᵀJ)⁻¹Jᵀ of the noise, which is QQᵀ for the columns Q = JL.
        int[] unknowns = block.Unknowns;
        var factor = new Cholesky(unknowns.Length, (a, b) => inverse.At(unknowns[a], unknowns[b]));
        int[] firstColumns = [.. Enumerable.Range(0, unknowns.Length).Where(a => a % Vector<double>.Count == 0)];
        LaneComplex[] ColumnsFrom(int first) =>
            Transform(block.Derivatives[first..], (a, lane) => factor[first + a, first + lane]);
        absorbed = Numbers.GenerateInParallel(firstColumns.Length, i => ColumnsFrom(firstColumns[i]));
    }

    // The signals are real, so the frequencies above the middle only mirror those below.
    private int OwnFrequencies => rows / 2 + 1;

    /// <returns>The variance, and its square over its degrees of freedom.</returns>
    public (double Variance, double Scatter) Variance(int unknown)
    {
        Complex[] influence = Array.ConvertAll(
            Transform(block.Derivatives, (a, _) => inverse.At(block.Unknowns[a], unknown)),
            value => value.InLane(0)
        );
        double Power(int f)
        {
            var own = MemoryMarshal.Cast<Complex, double>(influence.AsSpan(Math.Min(f, rows - f) * channels, channels));
            return Numbers.Dot(own, own);
        }
        double[] powers = Numbers.Generate(rows, Power);
        double negligible = NegligibleShare * powers.Sum() / rows;
        double variance = 0;
        double[] shares = new double[rows];
        double[] kept = new double[rows];
        int side = Math.Min(Neighbours, (rows - 1) / 2);
        for (int f = 0; f < OwnFrequencies; f++)
        {
            if (!(powers[f] > negligible))
                continue;
            int[] near = Numbers.Generate(2 * side + 1, d => (f + d - side + rows) % rows);
            double Absorbed(int g) => absorbed.Sum(columns => Overlap(influence, f, columns, g)) / powers[f];
            double[] left = Array.ConvertAll(near, g => Math.Max(LeastLeft, 1 - Absorbed(g)));
            double allLeft = left.Sum();
            double part = near.Sum(g => Overlap(influence, f, residuals, g)) / allLeft;
            bool hasMirror = f > 0 && 2 * f < rows;
            variance += hasMirror ? 2 * part : part;
            for (int d = 0; d < near.Length; d++)
            {
                Add(near[d], part * left[d] / allLeft, left[d]);
                if (hasMirror)
                    Add((rows - near[d]) % rows, part * left[d] / allLeft, left[d]);
            }
        }

        // Satterthwaite's rule: each frequency brings what is left of one degree of freedom.
        return (variance, Enumerable.Range(0, rows).Where(g => kept[g] > 0).Sum(g => Math.Pow(shares[g], 3) / kept[g]));

        void Add(int g, double share, double left) =>
            (shares[g], kept[g]) = (shares[g] + share, kept[g] + share * left);
    }

    // |a(f)ᴴ b(g)|², summed over the lanes of b.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Overlap(Complex[] a, int f, LaneComplex[] b, int g)
    {
        bool isMirrored = g >= OwnFrequencies;
        ReadOnlySpan<Complex> left = a.AsSpan(f * channels, channels);
        ReadOnlySpan<LaneComplex> right = b.AsSpan((isMirrored ? rows - g : g) * channels, channels);
        double sign = isMirrored ? 1 : -1;
        LaneComplex sum = default;
        for (int channel = 0; channel < left.Length; channel++)
            sum += right[channel].Times(left[channel].Real, sign * left[channel].Imaginary);
        return Vector.Sum(sum.SquaredSize);
    }

    // In each lane, the spectrum of a weighted sum of some signals. Two channels at a time go through as one complex
    // signal, and are separated by symmetry.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LaneComplex[] Transform(double[][] signals, Func<int, int, double> weightInLane)
    {
        Vector<double>[] mixed = Mix(signals, weightInLane);
        var spectrum = new LaneComplex[OwnFrequencies * channels];
        var both = new LaneComplex[fourier.WorkLength];
        for (int x = 0; x < channels; x += 2)
        {
            for (int row = 0; row < rows; row++)
                both[row] = new(mixed[row * channels + x], x + 1 < channels ? mixed[row * channels + x + 1] : default);
            fourier.Forward(both);
            for (int f = 0; f < OwnFrequencies; f++)
            {
                LaneComplex opposite = both[(rows - f) % rows];
                var mirrored = new LaneComplex(opposite.Real, -opposite.Imaginary);
                spectrum[f * channels + x] = (both[f] + mirrored).Times(0.5, 0);
                if (x + 1 < channels)
                    spectrum[f * channels + x + 1] = (both[f] - mirrored).Times(0, -0.5);
            }
        }
        return spectrum;
    }

    // Two signals in each pass, which halves the traffic to the sums.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector<double>[] Mix(double[][] signals, Func<int, int, double> weightInLane)
    {
        var sums = new Vector<double>[rows * channels];
        for (int a = 0; a < signals.Length; a += 2)
        {
            int b = Math.Min(a + 1, signals.Length - 1);
            Vector<double> ofFirst = Weights(a, weightInLane);
            Vector<double> ofSecond = b > a ? Weights(b, weightInLane) : default;
            ReadOnlySpan<double> first = signals[a].AsSpan(0, sums.Length);
            ReadOnlySpan<double> second = signals[b].AsSpan(0, sums.Length);
            for (int i = 0; i < sums.Length; i++)
                sums[i] += first[i] * ofFirst + second[i] * ofSecond;
        }
        return sums;
    }

    private static Vector<double> Weights(int signal, Func<int, int, double> weightInLane) =>
        new(Numbers.Generate(Vector<double>.Count, lane => weightInLane(signal, lane)));
}
