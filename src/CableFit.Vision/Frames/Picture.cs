using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>A frame's blue, green and red bytes, for as long as its matrix is unchanged.</summary>
internal readonly unsafe ref struct Picture(ReadOnlySpan<byte> bytes, int width, int height)
{
    /// <summary>How many pixels stand for a whole picture.</summary>
    public const int Samples = 251;

    // Like their number it is a prime, so that they lie on no line or grid.
    private const int SampleStride = 97;

    public Picture(Mat frame)
        : this(new(frame.DataPointer, 3 * frame.Width * frame.Height), frame.Width, frame.Height) { }

    public ReadOnlySpan<byte> Bytes { get; } = bytes;

    public int Width { get; } = width;

    public int Height { get; } = height;

    /// <summary>The number of one of those pixels, counted row after row.</summary>
    public int Sample(int i) => i * Height / Samples * Width + i * SampleStride % Samples * Width / Samples;
}
