using CableFit.Vision.Frames;
using OpenCvSharp;

namespace CableFit.Vision.Background;

/// <summary>Undoes a change of exposure or of white balance, which would otherwise look like movement.</summary>
internal static class Lighting
{
    // Of 255. A darker pixel's ratio is mostly noise, and a brighter one may be clipped.
    private const int Darkest = 24,
        Brightest = 245;

    // A picture with fewer usable samples is of a dark room, whose level does not change.
    private const int FewestSamples = 40;

    // A smaller change is lost in the noise, and a larger one is a fade that no gain undoes.
    private const double Negligible = 0.015,
        MostGain = 2.5;

    /// <summary>Scales each colour of a picture so that most of it is as bright as another of the same scene.</summary>
    public static void Match(Raster picture, Raster reference)
    {
        double[] gains = Numbers.Generate(3, channel => Gain(picture.Picture, reference.Picture, channel));
        if (gains.All(gain => Math.Abs(gain - 1) < Negligible))
            return;
        using Mat pixels = picture.AsMat();
        using Mat matrix = Mat.FromArray(
            new[,]
            {
                { gains[0], 0, 0 },
                { 0, gains[1], 0 },
                { 0, 0, gains[2] },
            }
        );
        Cv2.Transform(pixels, pixels, matrix);
    }

    private static double Gain(Picture picture, Picture reference, int channel)
    {
        Span<double> ratios = stackalloc double[Picture.Samples];
        int count = 0;
        for (int i = 0; i < Picture.Samples; i++)
        {
            int pixel = picture.Sample(i);
            var (own, wanted) = (picture[pixel][channel], reference[pixel][channel]);
            if (Math.Min(own, wanted) >= Darkest && Math.Max(own, wanted) <= Brightest)
                ratios[count++] = (double)wanted / own;
        }
        ratios[..count].Sort();
        return count < FewestSamples ? 1 : Math.Clamp(ratios[count / 2], 1 / MostGain, MostGain);
    }
}
