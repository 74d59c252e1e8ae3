using OpenCvSharp;

namespace CableFit.Vision.Background;

/// <summary>How far each pixel of a picture is from the background.</summary>
internal static class Change
{
    /// <summary>
    /// The result has one byte for each pixel, which counts in this many levels summed over the colours.
    /// </summary>
    public const double Unit = 3;

    public static Mat Of(Raster picture, Raster background)
    {
        using Mat now = picture.AsMat();
        using Mat usual = background.AsMat();
        using var difference = new Mat();
        Cv2.Absdiff(now, usual, difference);

        // Grey is a weighted mean of the colours, and far quicker to get than their sum.
        return difference.CvtColor(ColorConversionCodes.BGR2GRAY);
    }
}
