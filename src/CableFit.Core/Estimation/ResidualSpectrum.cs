using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;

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

    private readonly int[] unknowns;
    private readonly Matrix<double> inverse;
    private readonly int rows,
        channels;

    // Each is indexed by frequency, then by channel.
    private readonly Complex[] residuals;
    private readonly Complex[][] derivatives,
        absorbed;

    /// <param name="block">The recording's derivatives.</param>
    /// <param name="scores">Its residuals.</param>
    /// <param name="tracks">Its rows, which are taken as evenly spaced.</param>
    /// <param name="inverse">(JᵀJ)⁻¹ of the whole fit.</param>
    public ResidualSpectrum(ResidualBlock block, double[] scores, Tracks tracks, Matrix<double> inverse)
    {
        (unknowns, this.inverse, rows, channels) = (
            block.Unknowns,
            inverse,
            tracks.Rows,
            tracks.Dimensions * tracks.Markers
        );
        residuals = Transform(scores);
        derivatives = Numbers.GenerateInParallel(unknowns.Length, i => Transform(block.Derivatives[i]));

        // The fit removes J(JᵀJ)⁻¹Jᵀ of the noise, which is QQᵀ for these columns Q.
        double[] units = Array.ConvertAll(unknowns, i => Math.Sqrt(inverse[i, i]));
        double Correlation(int a, int b) =>
            inverse[unknowns[Math.Min(a, b)], unknowns[Math.Max(a, b)]] / (units[a] * units[b]);
        var eigen = CreateMatrix.Dense(unknowns.Length, unknowns.Length, Correlation).Evd(Symmetricity.Symmetric);
        Matrix<double> factor = eigen.EigenVectors * eigen.D.Map(value => Math.Sqrt(Math.Max(0, value)));
        absorbed = Numbers.Generate(unknowns.Length, column => Mix(a => units[a] * factor[a, column]));
    }

    /// <returns>The variance, and its square over its degrees of freedom.</returns>
    public (double Variance, double Scatter) Variance(int unknown)
    {
        Complex[] influence = Mix(a => inverse[unknowns[a], unknown]);
        double[] powers = Numbers.Generate(rows, f => Math.Sqrt(Overlap(influence, f, influence, f)));
        double negligible = NegligibleShare * powers.Sum() / rows;
        double variance = 0;
        double[] shares = new double[rows];
        double[] kept = new double[rows];
        int side = Math.Min(Neighbours, (rows - 1) / 2);
        for (int f = 0; f < rows; f++)
        {
            if (!(powers[f] > negligible))
                continue;
            int[] near = Numbers.Generate(2 * side + 1, d => (f + d - side + rows) % rows);
            double Absorbed(int g) => absorbed.Sum(column => Overlap(influence, f, column, g)) / powers[f];
            double[] left = Array.ConvertAll(near, g => Math.Max(LeastLeft, 1 - Absorbed(g)));
            double part = near.Sum(g => Overlap(influence, f, residuals, g)) / left.Sum();
            variance += part;
            for (int d = 0; d < near.Length; d++)
            {
                shares[near[d]] += part * left[d] / left.Sum();
                kept[near[d]] += part * left[d] * left[d] / left.Sum();
            }
        }

        // Satterthwaite's rule: each frequency brings what is left of one degree of freedom.
        return (variance, Enumerable.Range(0, rows).Where(g => kept[g] > 0).Sum(g => Math.Pow(shares[g], 3) / kept[g]));
    }

    // |a(f)ᴴ b(g)|²
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Overlap(Complex[] a, int f, Complex[] b, int g)
    {
        Complex sum = 0;
        for (int channel = 0; channel < channels; channel++)
            sum += Complex.Conjugate(a[f * channels + channel]) * b[g * channels + channel];
        return sum.Real * sum.Real + sum.Imaginary * sum.Imaginary;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex[] Mix(Func<int, double> weightOf)
    {
        var sum = new Complex[rows * channels];
        for (int a = 0; a < derivatives.Length; a++)
        {
            double weight = weightOf(a);
            for (int i = 0; i < sum.Length; i++)
                sum[i] += weight * derivatives[a][i];
        }
        return sum;
    }

    // The unitary transform of each channel. Two at a time go through as one complex signal, and are separated by
    // symmetry.
    private Complex[] Transform(double[] values)
    {
        var spectrum = new Complex[rows * channels];
        for (int x = 0; x < channels; x += 2)
        {
            Complex[] both = Numbers.Generate(rows, row => new Complex(
                values[row * channels + x],
                x + 1 < channels ? values[row * channels + x + 1] : 0
            ));
            Fourier.Forward(both, FourierOptions.Default);
            for (int f = 0; f < rows; f++)
            {
                Complex mirrored = Complex.Conjugate(both[(rows - f) % rows]);
                spectrum[f * channels + x] = (both[f] + mirrored) / 2;
                if (x + 1 < channels)
                    spectrum[f * channels + x + 1] = (both[f] - mirrored) * new Complex(0, -0.5);
            }
        }
        return spectrum;
    }
}
