using System.Numerics;
using System.Runtime.CompilerServices;

namespace CableFit.Vision.Frames;

/// <summary>The blue, green and red of several pixels, each from 0 to 255.</summary>
internal readonly record struct ColorLanes(Vector<short> Blue, Vector<short> Green, Vector<short> Red);

/// <summary>From a video's brightness and two colour differences to blue, green and red.</summary>
/// <remarks>
/// By BT.601, whatever standard the video names. OpenCV does the same, and a marker's hue must not depend on the
/// decoder.
/// </remarks>
internal readonly struct ColorMatrix
{
    // Sums are in 64ths of a level, which keeps them within 16 bits. The brightness's gain has one bit more.
    private const int FractionBits = 6,
        Unit = 1 << FractionBits;

    // Unless a video uses the whole byte, black is 16, white 219 more, and the colour differences span 224.
    private const double Black = 16,
        BrightnessSpan = 219,
        DifferenceSpan = 224;
    private const short NoDifference = 128;

    // Each colour's share in the brightness.
    private const double Red = 0.299,
        Blue = 0.114,
        Green = 1 - Red - Blue;

    // In levels: more chroma than one step of both colour differences can give, and than rounding can add. Clipping only
    // takes chroma away.
    private const double MostChromaPerStep = 3.2,
        MostRoundedChroma = 2;

    private readonly Vector<ushort> gain;
    private readonly Vector<short> offset,
        blueByBlue,
        greenByBlue,
        greenByRed,
        redByRed;

    /// <param name="isFullRange">Whether black is 0 and white 255.</param>
    public ColorMatrix(bool isFullRange)
    {
        Scale = isFullRange ? 1 : byte.MaxValue / BrightnessSpan;
        Shift = isFullRange ? 0 : -Scale * Black;
        Vector<short> Weight(double weight) =>
            new((short)Math.Round(Unit * weight * (isFullRange ? 1 : byte.MaxValue / DifferenceSpan)));
        gain = new((ushort)Math.Round(2 * Unit * Scale));
        offset = new((short)Math.Round(Unit * (0.5 + Shift)));
        (blueByBlue, redByRed) = (Weight(2 * (1 - Blue)), Weight(2 * (1 - Red)));
        (greenByBlue, greenByRed) = (Weight(2 * (1 - Blue) * Blue / Green), Weight(2 * (1 - Red) * Red / Green));
    }

    /// <summary>A grey's level is its brightness times this, plus <see cref="Shift"/>.</summary>
    public double Scale { get; }

    public double Shift { get; }

    /// <summary>The colour differences that give less than some chroma, at any brightness.</summary>
    /// <returns>In each lane, the lowest of them and how many there are.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<byte> Lowest, Vector<byte> Count) DifferencesPalerThan(int chroma)
    {
        int steps = Math.Min((int)((chroma - MostRoundedChroma) / MostChromaPerStep), sbyte.MaxValue);
        return (new((byte)(NoDifference - steps)), new((byte)(chroma > MostRoundedChroma ? 2 * steps + 1 : 0)));
    }

    /// <summary>Each lane holds a byte of its plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ColorLanes Apply(Vector<ushort> brightness, Vector<ushort> blueDifference, Vector<ushort> redDifference)
    {
        Vector<short> grey = Vector.AsVectorInt16((brightness * gain) >> 1) + offset;
        Vector<short> blue = Vector.AsVectorInt16(blueDifference) - new Vector<short>(NoDifference);
        Vector<short> red = Vector.AsVectorInt16(redDifference) - new Vector<short>(NoDifference);

        // Only blue has a weight so large that its sum can overflow.
        return new ColorLanes(
            Level(Vector.AddSaturate(grey, blue * blueByBlue)),
            Level(grey - blue * greenByBlue - red * greenByRed),
            Level(grey + red * redByRed)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Level(Vector<short> sum) =>
        Vector.Min(Vector.Max(sum >> FractionBits, Vector<short>.Zero), new Vector<short>(byte.MaxValue));
}
