using CableFit.Vision.Frames;

namespace CableFit.Vision.Detection;

/// <summary>
/// Which pixels a search has visited. Each search takes higher marks than the last, so the array is rarely cleared.
/// </summary>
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
        highest += 2;
        return ((byte)(highest - 1), highest);
    }
}
