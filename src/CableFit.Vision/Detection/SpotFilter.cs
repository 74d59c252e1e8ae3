using CableFit.Core.Observation;
using OpenCvSharp;

namespace CableFit.Vision.Detection;

/// <summary>Paints white or black spots red on black, so that the detector of colours can find them.</summary>
internal static class SpotFilter
{
    /// <summary>
    /// The cable's width is not known, so each of these is tried, in pixels of a frame of the usual size.
    /// </summary>
    public static readonly int[] CableWidths = [3, 5, 9];

    // The widest spot, as a share of the frame's shorter side.
    private const double Widest = 0.1;

    // The shorter side of that frame.
    private const int UsualSide = 720;

    /// <summary>
    /// An opening removes whatever is narrower than its square: a small one the cable, a large one the markers too.
    /// </summary>
    public static Mat Apply(Mat frame, Shade shade, int cableWidth)
    {
        int side = Math.Min(frame.Width, frame.Height);
        using Mat gray = frame.CvtColor(ColorConversionCodes.BGR2GRAY);
        using Mat spots = new();
        using Mat none = new(frame.Size(), MatType.CV_8UC1, Scalar.All(0));
        if (shade == Shade.Black)
            Cv2.BitwiseNot(gray, gray);
        using Mat withMarkers = Opened(gray, Math.Max(cableWidth / 2, cableWidth * side / UsualSide));
        using Mat room = Opened(gray, (int)(Widest * side));
        Cv2.Subtract(withMarkers, room, spots);
        var painted = new Mat();
        Cv2.Merge([none, none, spots], painted);
        return painted;
    }

    private static Mat Opened(Mat gray, int width)
    {
        using Mat square = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(width | 1, width | 1));
        return gray.MorphologyEx(MorphTypes.Open, square);
    }
}
