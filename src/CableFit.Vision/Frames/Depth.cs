using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>
/// Brings pictures of more than eight bits down to eight. High-speed cameras store 10 to 14 bits in 16, which would be
/// almost black if the top eight were taken.
/// </summary>
/// <param name="Factor">The same for every frame of a clip, so that its brightness does not flicker.</param>
internal readonly record struct Depth(double Factor)
{
    /// <summary>From a few of a clip's frames, which are used up.</summary>
    public static Depth Of(IEnumerable<Mat> samples)
    {
        double brightest = 0;
        bool isWhole = true;
        foreach (Mat sample in samples)
        {
            using (sample)
            {
                if (sample.Depth() == MatType.CV_8U)
                    return new Depth(1);
                using Mat values = sample.Reshape(1);
                values.MinMaxLoc(out double _, out double largest);
                (brightest, isWhole) = (Math.Max(brightest, largest), sample.Depth() < MatType.CV_32F);
            }
        }
        double range = Math.Pow(
            2,
            Math.Ceiling(Math.Log2(isWhole ? Math.Max(brightest, byte.MaxValue) + 1 : brightest))
        );
        return new Depth(range > 0 && double.IsFinite(range) ? (byte.MaxValue + 1) / range : 1);
    }

    /// <summary>From grey, or from blue, green and red, to bytes of blue, green and red.</summary>
    public void Reduce(Mat picture, Mat into)
    {
        if (picture.Channels() == 3)
        {
            picture.ConvertTo(into, MatType.CV_8U, Factor);
            return;
        }
        using var grey = new Mat();
        picture.ConvertTo(grey, MatType.CV_8U, Factor);
        Cv2.CvtColor(grey, into, ColorConversionCodes.GRAY2BGR);
    }
}
