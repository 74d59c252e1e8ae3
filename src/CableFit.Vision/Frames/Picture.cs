using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>A frame's blue, green and red bytes, for as long as its matrix is unchanged.</summary>
internal readonly unsafe ref struct Picture(Mat frame)
{
    public ReadOnlySpan<byte> Bytes { get; } = new(frame.DataPointer, 3 * frame.Width * frame.Height);

    public int Width { get; } = frame.Width;

    public int Height { get; } = frame.Height;
}
