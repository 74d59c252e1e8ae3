using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>Rows of bytes in a decoder's memory.</summary>
/// <param name="Start">Of the first row.</param>
/// <param name="Stride">From one row to the next.</param>
internal readonly record struct Plane(nint Start, int Stride)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe byte* Row(int y) => (byte*)Start + (nint)y * Stride;
}

/// <summary>
/// A frame as a decoder has it: a brightness for each pixel, and two colour differences for each square of four.
/// </summary>
/// <remarks>
/// The conversion is our own since it must also serve for a few pixels, and give the same bytes as OpenCV.
/// </remarks>
internal sealed unsafe class Planes(
    Size size,
    Plane brightness,
    Plane blueDifference,
    Plane redDifference,
    ColorMatrix matrix,
    Action release
) : IDisposable
{
    public Size Size => size;

    /// <summary>How many pixels of a row are worked on at once. A row's last block overlaps the one before.</summary>
    public static int Block => 2 * Vector<byte>.Count;

    public static bool Suit(Size size) => size.Width >= Block && size.Width % 2 == 0 && size.Height % 2 == 0;

    /// <summary>The first pixel of a row, in steps of two, that may pass a test; the width if none does.</summary>
    /// <param name="x">Even. None before it is given.</param>
    /// <param name="y">The row.</param>
    /// <param name="test">Of its colour.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FirstPassing<TTest>(int x, int y, in TTest test)
        where TTest : struct, IColorTest
    {
        var (colors, own, width) = (matrix, test, size.Width);
        byte* lights = brightness.Row(y),
            blues = blueDifference.Row(y / 2),
            reds = redDifference.Row(y / 2);
        Vector<ushort> even = new(byte.MaxValue);
        var (palest, paleSpan) = ColorMatrix.DifferencesPalerThan(own.LeastChroma);
        for (; x < width; x += Block)
        {
            // Most of a room is too pale to pass, which shows without its brightness.
            int first = Math.Min(x, width - Block);
            Vector<byte> blue = Vector.Load(blues + (first >> 1)),
                red = Vector.Load(reds + (first >> 1));
            if (Vector.LessThanAll(Vector.Max(blue - palest, red - palest), paleSpan))
                continue;
            Vector.Widen(blue, out Vector<ushort> leftBlue, out Vector<ushort> rightBlue);
            Vector.Widen(red, out Vector<ushort> leftRed, out Vector<ushort> rightRed);
            var pairs = (ushort*)(lights + first);
            Vector<short> left = own.Passes(colors.Apply(Vector.Load(pairs) & even, colors.TintsOf(leftBlue, leftRed)));
            Vector<short> right = own.Passes(
                colors.Apply(Vector.Load(pairs + Vector<ushort>.Count) & even, colors.TintsOf(rightBlue, rightRed))
            );
            if ((left | right) != Vector<short>.Zero)
                return Math.Max(x, first + 2 * Vector.IndexOfWhereAllBitsSet(Vector.Narrow(left, right)));
        }
        return width;
    }

    /// <summary>Writes at least a stretch of one row as bytes of blue, green and red.</summary>
    /// <param name="y">The row.</param>
    /// <param name="from">The stretch's first pixel.</param>
    /// <param name="to">The one after its last.</param>
    /// <param name="picture">Room for the whole frame, row after row.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Convert(int y, int from, int to, byte* picture)
    {
        var (colors, width) = (matrix, size.Width);
        byte* lights = brightness.Row(y),
            blues = blueDifference.Row(y / 2),
            reds = redDifference.Row(y / 2),
            row = picture + (nint)3 * y * width;
        for (int x = from & ~1; x < to; x += Block)
        {
            int left = Math.Min(x, width - Block);
            int right = left + Block / 2;
            Vector.Widen(Vector.Load(blues + left / 2), out Vector<ushort> leftBlue, out Vector<ushort> rightBlue);
            Vector.Widen(Vector.Load(reds + left / 2), out Vector<ushort> leftRed, out Vector<ushort> rightRed);
            ConvertPairs(colors, Vector.Load((ushort*)(lights + left)), leftBlue, leftRed, row + 3 * left);
            ConvertPairs(colors, Vector.Load((ushort*)(lights + right)), rightBlue, rightRed, row + 3 * right);
        }
    }

    /// <summary>A grey picture, from black at 0 to white at 255.</summary>
    /// <param name="shrink">Makes a smaller copy of a picture.</param>
    public Mat Grey(Func<Mat, Mat> shrink)
    {
        using Mat plane = Mat.FromPixelData(
            size.Height,
            size.Width,
            MatType.CV_8UC1,
            brightness.Start,
            brightness.Stride
        );
        Mat grey = shrink(plane);
        grey.ConvertTo(grey, MatType.CV_8UC1, matrix.Scale, matrix.Shift);
        return grey;
    }

    public void Dispose() => release();

    // A lane has the two pixels that share their colour differences.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ConvertPairs(
        in ColorMatrix colors,
        Vector<ushort> pairs,
        Vector<ushort> blue,
        Vector<ushort> red,
        byte* into
    )
    {
        Tints tints = colors.TintsOf(blue, red);
        ColorLanes even = colors.Apply(pairs & new Vector<ushort>(byte.MaxValue), tints);
        ColorLanes odd = colors.Apply(pairs >> 8, tints);
        Vector<short> blues = even.Blue | (odd.Blue << 8),
            greens = even.Green | (odd.Green << 8),
            reds = even.Red | (odd.Red << 8);
        for (int part = 0; part < Vector<byte>.Count / Vector128<byte>.Count; part++)
            Weave(
                ((Vector128<byte>*)&blues)[part],
                ((Vector128<byte>*)&greens)[part],
                ((Vector128<byte>*)&reds)[part],
                into + 3 * Vector128<byte>.Count * part
            );
    }

    // Sixteen pixels fill three vectors. Three has an inverse modulo 16, so one shuffle puts each of a colour's bytes
    // in its lane for all three, and it remains to choose the colour that each lane takes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Weave(Vector128<byte> blue, Vector128<byte> green, Vector128<byte> red, byte* into)
    {
        const byte On = byte.MaxValue;
        blue = Vector128.Shuffle(blue, Vector128.Create((byte)0, 11, 6, 1, 12, 7, 2, 13, 8, 3, 14, 9, 4, 15, 10, 5));
        green = Vector128.Shuffle(green, Vector128.Create((byte)5, 0, 11, 6, 1, 12, 7, 2, 13, 8, 3, 14, 9, 4, 15, 10));
        red = Vector128.Shuffle(red, Vector128.Create((byte)10, 5, 0, 11, 6, 1, 12, 7, 2, 13, 8, 3, 14, 9, 4, 15));
        Choose(blue, green, red).Store(into);
        Choose(green, red, blue).Store(into + Vector128<byte>.Count);
        Choose(red, blue, green).Store(into + 2 * Vector128<byte>.Count);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector128<byte> Choose(Vector128<byte> first, Vector128<byte> second, Vector128<byte> third) =>
            Vector128.ConditionalSelect(
                Vector128.Create(On, 0, 0, On, 0, 0, On, 0, 0, On, 0, 0, On, 0, 0, On),
                first,
                Vector128.ConditionalSelect(
                    Vector128.Create(0, On, 0, 0, On, 0, 0, On, 0, 0, On, 0, 0, On, 0, 0),
                    second,
                    third
                )
            );
    }
}

/// <summary>Something that is asked of many pixels' colours at once.</summary>
internal interface IColorTest
{
    /// <summary>In levels. No colour passes whose chroma is shorter.</summary>
    int LeastChroma { get; }

    /// <summary>All bits are set in the lanes that pass.</summary>
    Vector<short> Passes(ColorLanes colors);
}
