using OpenCvSharp;

namespace CableFit.Vision.Detection;

/// <summary>A frame's blue, green and red bytes, for as long as its matrix is unchanged.</summary>
internal readonly unsafe ref struct Picture(Mat frame)
{
    public ReadOnlySpan<byte> Bytes { get; } = new(frame.DataPointer, 3 * frame.Width * frame.Height);

    public int Width { get; } = frame.Width;

    public int Height { get; } = frame.Height;
}

/// <summary>Which pixels a search has visited. Each search takes higher marks than the last, so the array is seldom cleared.</summary>
internal sealed class PixelMarks
{
    private byte highest;

    public byte[] Marks { get; private set; } = [];

    public (byte First, byte Second) Fresh(Picture picture)
    {
        if (Marks.Length != picture.Width * picture.Height)
            (Marks, highest) = (new byte[picture.Width * picture.Height], 0);
        if (highest > byte.MaxValue - 2)
        {
            Array.Clear(Marks);
            highest = 0;
        }
        return (++highest, ++highest);
    }
}
