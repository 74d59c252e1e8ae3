using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>A frame's blue, green and red bytes, for as long as its matrix is unchanged.</summary>
internal readonly unsafe ref struct Picture(ReadOnlySpan<byte> bytes, int width, int height)
{
    /// <summary>How many pixels stand for a whole picture.</summary>
    public const int Samples = 251;

    // Like their number it is a prime, so that they lie on no line or grid.
    private const int SampleStride = 97;

    // Two pixels are three 16-bit lanes, so every third lane begins with a blue and a green byte.
    private static readonly Vector<short> PixelStarts = new(
        Numbers.Generate(Vector<short>.Count, lane => (short)(lane % 3 == 0 ? -1 : 0))
    );

    private readonly ReadOnlySpan<byte> bytes = bytes;
    private readonly FramePixels? unconverted;

    /// <param name="frame">Its bytes.</param>
    /// <param name="unconverted">What fills them in as they are read; null if they are all there.</param>
    public Picture(Mat frame, FramePixels? unconverted = null)
        : this(new(frame.DataPointer, 3 * frame.Width * frame.Height), frame.Width, frame.Height) =>
        this.unconverted = unconverted;

    public int Width { get; } = width;

    public int Height { get; } = height;

    /// <summary>The blue, green and red of a pixel, counted row after row.</summary>
    public ReadOnlySpan<byte> this[int pixel]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            unconverted?.Require(pixel);
            return bytes.Slice(3 * pixel, 3);
        }
    }

    /// <summary>The bytes of several pixels that follow each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Stretch(int pixel, int count)
    {
        unconverted?.Require(pixel, count);
        return bytes.Slice(3 * pixel, 3 * count);
    }

    public int Green(int pixel) => this[pixel][1];

    /// <summary>The number of one of those pixels, counted row after row.</summary>
    public int Sample(int i) => i * Height / Samples * Width + i * SampleStride % Samples * Width / Samples;

    /// <summary>Passes over the pixels of a row, in steps of two, that surely fail a test.</summary>
    /// <param name="x">Even. The first to be looked at.</param>
    /// <param name="y">The row.</param>
    /// <param name="test">Of a pixel's colour.</param>
    /// <returns>The first that may pass; at least the width if none does.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Skip<TTest>(int x, int y, in TTest test)
        where TTest : struct, IColorTest =>
        unconverted?.Planes!.FirstPassing(x, y, test) ?? SkipBytes(y * Width + x, (y + 1) * Width, test) - y * Width;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SkipBytes<TTest>(int pixel, int end, TTest test)
        where TTest : struct, IColorTest
    {
        int run = 2 * ((Vector<short>.Count + 2) / 3);
        int last = Math.Min(end, (bytes.Length - Vector<byte>.Count - 2) / 3);
        Vector<short> low = new(byte.MaxValue);
        ref byte first = ref MemoryMarshal.GetReference(bytes);
        for (; pixel < last; pixel += run)
        {
            Vector<short> blueGreen = Vector.AsVectorInt16(Vector.LoadUnsafe(ref first, (nuint)(3 * pixel)));
            Vector<short> red = Vector.AsVectorInt16(Vector.LoadUnsafe(ref first, (nuint)(3 * pixel + 2))) & low;
            if (
                (test.Passes(new ColorLanes(blueGreen & low, blueGreen >>> 8, red)) & PixelStarts) != Vector<short>.Zero
            )
                break;
        }
        return pixel;
    }
}
