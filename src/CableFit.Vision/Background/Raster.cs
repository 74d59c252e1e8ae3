using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision.Background;

/// <summary>A picture of our own, which outlasts its frame: blue, green and red bytes, row after row.</summary>
internal sealed class Raster(int width, int height)
{
    public int Width => width;

    public int Height => height;

    public double Diagonal => double.Hypot(width, height);

    public byte[] Bytes { get; } = GC.AllocateUninitializedArray<byte>(3 * width * height);

    public Picture Picture => new(Bytes, width, height);

    /// <summary>A matrix that shares its bytes.</summary>
    public Mat AsMat() => Mat.FromPixelData(height, width, MatType.CV_8UC3, Bytes);

    /// <summary>Whether a place has the four pixels around it that a blend needs.</summary>
    public bool Contains(Point place) => place.X >= 0 && place.Y >= 0 && place.X < width - 1 && place.Y < height - 1;

    /// <summary>The nearest pixel's blue, green and red, as the coordinates of a point.</summary>
    public Point ColorAt(Point place) => ColorFrom(FirstByteOf(place));

    /// <summary>The same, blended between the pixels around a place.</summary>
    public Point BlendAt(Point place)
    {
        var corner = new Point(Math.Floor(place.X), Math.Floor(place.Y));
        var (right, down) = place - corner;
        Point Row(Point left) => (1 - right) * ColorAt(left) + right * ColorAt(left + new Point(1, 0));
        return (1 - down) * Row(corner) + down * Row(corner + new Point(0, 1));
    }

    /// <summary>Takes the pixel nearest to a place from a picture of the same size.</summary>
    public void CopyPixel(Raster from, Point place) =>
        Array.Copy(from.Bytes, FirstByteOf(place), Bytes, FirstByteOf(place), 3);

    public Raster Copy()
    {
        var copy = new Raster(width, height);
        Bytes.CopyTo(copy.Bytes, 0);
        return copy;
    }

    private Point ColorFrom(int first) => new(Bytes[first], Bytes[first + 1], Bytes[first + 2]);

    private int FirstByteOf(Point place) =>
        3 * (Math.Clamp((int)(place.Y + 0.5), 0, height - 1) * width + Math.Clamp((int)(place.X + 0.5), 0, width - 1));
}
