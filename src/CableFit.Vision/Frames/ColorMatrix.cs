using System.Numerics;
using System.Runtime.CompilerServices;

namespace CableFit.Vision.Frames;

/// <summary>The blue, green and red of several pixels, each from 0 to 255.</summary>
internal readonly record struct ColorLanes(Vector<short> Blue, Vector<short> Green, Vector<short> Red);

/// <summary>What to add to some pixels' brightness, to get each colour in steps above black.</summary>
internal readonly record struct Tints(Vector<short> Blue, Vector<short> Green, Vector<short> Red);

/// <summary>From a video's brightness and two colour differences to blue, green and red.</summary>
/// <remarks>
/// It gives the very bytes that OpenCV does on Linux x64, so that tracks do not depend on the decoder. So it goes by
/// BT.601 whatever the video names, and rounds each tint down to whole steps of brightness.
/// </remarks>
internal readonly struct ColorMatrix
{
    // Weights are in 65,536ths. These are BT.601's, for colour differences that span 224 steps.
    private const int One = 1 << 16,
        BlueByBlue = 132201,
        GreenByBlue = -25675,
        GreenByRed = -53279,
        RedByRed = 104597;

    // Unless a video uses the whole byte, its brightness spans 219 steps. OpenCV's black is then a little above 17.
    private const int BrightnessSpan = 219,
        DifferenceSpan = 224,
        Black = 17,
        LevelOfBlack = -7645,
        NoDifference = 128;

    // In levels: more chroma than one step of both colour differences can give, and than rounding can add. Clipping
    // only takes chroma away.
    private const double MostChromaPerStep = 3.2,
        MostRoundedChroma = 4;

    private readonly Weight gain,
        blueByBlue,
        greenByBlue,
        greenByRed,
        redByRed;
    private readonly short blueOfBlack,
        greenOfBlack,
        redOfBlack;

    /// <param name="isFullRange">Whether black is 0 and white 255.</param>
    public ColorMatrix(bool isFullRange)
    {
        int scale = isFullRange ? One : One * byte.MaxValue / BrightnessSpan;
        int black = isFullRange ? 0 : Black;
        int InSteps(long weight) =>
            (int)(((isFullRange ? weight * DifferenceSpan / byte.MaxValue : weight) * One + One / 2) / scale);
        int Neutral(int weight) => (NoDifference * InSteps(weight)) >> 16;
        gain = new Weight(scale, isFullRange ? 0 : LevelOfBlack);
        (blueByBlue, redByRed) = (new Weight(InSteps(BlueByBlue)), new Weight(InSteps(RedByRed)));
        (greenByBlue, greenByRed) = (new Weight(InSteps(GreenByBlue)), new Weight(InSteps(GreenByRed)));
        blueOfBlack = (short)(black + Neutral(BlueByBlue));
        greenOfBlack = (short)(black + Neutral(GreenByBlue) + Neutral(GreenByRed));
        redOfBlack = (short)(black + Neutral(RedByRed));
        Scale = (double)scale / One;
        Shift = -Scale * black;
    }

    /// <summary>A grey's level is about its brightness times this, plus <see cref="Shift"/>.</summary>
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
    public Tints TintsOf(Vector<ushort> blueDifference, Vector<ushort> redDifference)
    {
        Vector<short> blue = Vector.AsVectorInt16(blueDifference),
            red = Vector.AsVectorInt16(redDifference);
        return new Tints(
            blueByBlue.Times(blue) - new Vector<short>(blueOfBlack),
            greenByBlue.Times(blue) + greenByRed.Times(red) - new Vector<short>(greenOfBlack),
            redByRed.Times(red) - new Vector<short>(redOfBlack)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ColorLanes Apply(Vector<ushort> brightness, in Tints tints)
    {
        Vector<short> grey = Vector.AsVectorInt16(brightness);
        return new ColorLanes(Level(grey + tints.Blue), Level(grey + tints.Green), Level(grey + tints.Red));
    }

    // The gain's whole number is always 1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<short> Level(Vector<short> steps) =>
        Vector.Min(Vector.Max(steps + gain.Rest(steps), Vector<short>.Zero), new Vector<short>(byte.MaxValue));

    // A factor as its nearest whole number and two signed bytes of fraction, so that no product passes 16 bits.
    private readonly struct Weight
    {
        private readonly Vector<short> whole,
            high,
            low,
            bias;

        public Weight(int factor, int added = 0)
        {
            int fraction = (short)factor;
            whole = new((short)((factor - fraction) >> 16));
            high = new((short)((fraction - (sbyte)fraction) >> 8));
            low = new((sbyte)fraction);
            bias = new((short)added);
        }

        // Rounded down.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<short> Times(Vector<short> value) => value * whole + Rest(value);

        // The same without the whole number.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<short> Rest(Vector<short> value) => (value * high + ((value * low + bias) >> 8)) >> 8;
    }
}
