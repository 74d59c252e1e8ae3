using System.Numerics;
using System.Runtime.CompilerServices;

namespace CableFit.Core.Numerics;

/// <summary>One complex number in each lane of a vector.</summary>
internal readonly record struct LaneComplex(Vector<double> Real, Vector<double> Imaginary)
{
    public Vector<double> SquaredSize
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Real * Real + Imaginary * Imaginary;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneComplex operator +(in LaneComplex a, in LaneComplex b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneComplex operator -(in LaneComplex a, in LaneComplex b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneComplex Times(double real, double imaginary) =>
        new(real * Real - imaginary * Imaginary, imaginary * Real + real * Imaginary);

    public Complex InLane(int lane) => new(Real[lane], Imaginary[lane]);
}

/// <summary>
/// The unitary Fourier transform of one signal in each lane, of any length, by Bluestein's convolution.
/// </summary>
/// <remarks>
/// MathNet makes its tables anew for each signal. For the thousands that a followed end has, that took a second.
/// </remarks>
internal sealed class LaneFourier
{
    private readonly Complex[] chirp,
        twiddles,
        filter;

    public LaneFourier(int length)
    {
        int padded = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * length - 1));
        chirp = Numbers.Generate(length, k =>
            Complex.FromPolarCoordinates(1, -Math.PI * ((long)k * k % (2 * length)) / length)
        );
        twiddles = Numbers.Generate(padded / 2, k => Complex.FromPolarCoordinates(1, -Math.Tau * k / padded));
        var spread = new LaneComplex[padded];
        var one = new LaneComplex(new Vector<double>(1 / (padded * Math.Sqrt(length))), default);
        for (int k = 0; k < length; k++)
            spread[k] = spread[(padded - k) % padded] = one.Times(chirp[k].Real, -chirp[k].Imaginary);
        Scramble(spread);
        filter = Array.ConvertAll(spread, value => value.InLane(0));
    }

    /// <summary>The size of the array that <see cref="Forward"/> works in.</summary>
    public int WorkLength => filter.Length;

    /// <summary>Replaces the signal at the beginning of an array by its spectrum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(LaneComplex[] work)
    {
        Multiply(work, chirp);
        work.AsSpan(chirp.Length).Clear();
        Scramble(work);
        Multiply(work, filter);
        Unscramble(work);
        Multiply(work, chirp);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(LaneComplex[] values, Complex[] factors)
    {
        for (int k = 0; k < factors.Length; k++)
            values[k] = values[k].Times(factors[k].Real, factors[k].Imaginary);
    }

    // The transform of a power of two, in bit-reversed order. A convolution needs no other.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scramble(LaneComplex[] values)
    {
        for (int half = values.Length / 2, stride = 1; half > 0; half /= 2, stride *= 2)
        {
            for (int first = 0; first < values.Length; first += 2 * half)
            {
                for (int k = 0; k < half; k++)
                {
                    ref LaneComplex low = ref values[first + k];
                    ref LaneComplex high = ref values[first + k + half];
                    LaneComplex difference = low - high;
                    low += high;
                    high = difference.Times(twiddles[k * stride].Real, twiddles[k * stride].Imaginary);
                }
            }
        }
    }

    // Its inverse, times the length.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unscramble(LaneComplex[] values)
    {
        for (int half = 1, stride = values.Length / 2; half < values.Length; half *= 2, stride /= 2)
        {
            for (int first = 0; first < values.Length; first += 2 * half)
            {
                for (int k = 0; k < half; k++)
                {
                    ref LaneComplex low = ref values[first + k];
                    ref LaneComplex high = ref values[first + k + half];
                    LaneComplex turned = high.Times(twiddles[k * stride].Real, -twiddles[k * stride].Imaginary);
                    high = low - turned;
                    low += turned;
                }
            }
        }
    }
}
