using System.Runtime.CompilerServices;
using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>
/// Holds one frame after another as bytes of blue, green and red. Of a frame that comes in a decoder's planes, only
/// what is asked for is converted, which for coloured markers is a hundredth of it.
/// </summary>
internal sealed unsafe class FramePixels : IDisposable
{
    // Pixels are converted in runs of 2 to this power, counted row after row.
    private const int RunBits = 6;

    private readonly Mat bytes = new();
    private bool[] isRunConverted = [];
    private byte* first;

    public Size Size => Planes?.Size ?? bytes.Size();

    /// <summary>Null once every pixel is converted.</summary>
    public Planes? Planes { get; private set; }

    /// <summary>For reading some of the pixels.</summary>
    public Picture Picture => new(bytes, Planes is null ? null : this);

    /// <summary>With every pixel converted.</summary>
    public Mat Whole()
    {
        if (Planes is not null)
            Convert(new Rect(default, Size), first);
        return Replace();
    }

    /// <summary>A small grey copy, for which no colour need be converted.</summary>
    /// <param name="shrink">Makes a smaller copy of a picture.</param>
    public Mat Grey(Func<Mat, Mat> shrink)
    {
        if (Planes is not null)
            return Planes.Grey(shrink);
        using Mat small = shrink(bytes);
        return small.CvtColor(ColorConversionCodes.BGR2GRAY);
    }

    /// <summary>The matrix into which to write the next frame.</summary>
    public Mat Replace()
    {
        Planes?.Dispose();
        Planes = null;
        return bytes;
    }

    /// <summary>Makes these the next frame, and disposes of them later.</summary>
    public void Take(Planes planes)
    {
        Replace().Create(planes.Size, MatType.CV_8UC3);
        Planes = planes;
        first = bytes.DataPointer;
        int runs = ((planes.Size.Width * planes.Size.Height) >> RunBits) + 1;
        if (isRunConverted.Length != runs)
            isRunConverted = new bool[runs];
        Array.Clear(isRunConverted);
    }

    /// <param name="box">The part to copy.</param>
    /// <param name="into">With no gaps between its rows.</param>
    public void CopyTo(Rect box, Mat into)
    {
        if (Planes is not null && box.Size == Size)
        {
            into.Create(Size, MatType.CV_8UC3);
            Convert(box, into.DataPointer);
            return;
        }
        if (Planes is not null)
            Convert(box, first);
        using var part = new Mat(bytes, box);
        part.CopyTo(into);
    }

    /// <summary>Converts one pixel of the planes, counted row after row, unless that was done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Require(int pixel)
    {
        if (!isRunConverted[pixel >> RunBits])
            ConvertRun(pixel >> RunBits);
    }

    /// <summary>The same for several that follow each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Require(int pixel, int count)
    {
        for (int run = pixel >> RunBits; run <= (pixel + count - 1) >> RunBits; run++)
            Require(run << RunBits);
    }

    public void Dispose() => Replace().Dispose();

    private void Convert(Rect box, byte* into)
    {
        for (int y = box.Top; y < box.Bottom; y++)
            Planes!.Convert(y, box.Left, box.Right, into);
    }

    private void ConvertRun(int run)
    {
        var (width, height) = Planes!.Size;
        var (y, from) = Math.DivRem(run << RunBits, width);
        for (int to = from + (1 << RunBits); to > 0 && y < height; (y, from, to) = (y + 1, 0, to - width))
            Planes.Convert(y, from, Math.Min(to, width), first);
        isRunConverted[run] = true;
    }
}
