namespace CableFit.Vision.Frames;

/// <summary>Notices a video that shows another scene than it began with, from a few pixels of each frame.</summary>
internal sealed class CutDetector
{
    // In levels of 255, once the exposure is allowed for. Noise and shadows change a pixel by less.
    private const double ChangedLevels = 35;

    // A cable and the person who holds it cover less of the picture than this.
    private const double ChangedShare = 0.3;

    // Of the frames. Someone may walk past the camera.
    private const double OtherSceneShare = 0.15;

    // Of 255. A frame that is darker all over is a fade, and no scene.
    private const double Black = 4;

    private double[]? first;
    private int frames,
        others;

    public bool ChangesScene => others > OtherSceneShare * frames;

    public void Look(Picture picture)
    {
        var greens = new double[Picture.Samples];
        for (int i = 0; i < greens.Length; i++)
            greens[i] = picture.Green(picture.Sample(i));
        if (greens.Average() < Black)
            return;
        first ??= greens;
        double gain = greens.Sum() / first.Sum();
        int changed = first.Zip(greens).Count(pair => Math.Abs(gain * pair.First - pair.Second) > ChangedLevels);
        frames++;
        others += changed > ChangedShare * greens.Length ? 1 : 0;
    }
}
