using OpenCvSharp;

namespace CableFit.Vision.Frames;

/// <summary>
/// Photos of one camera, all turned alike. A phone tags each with how it was held, which over a board on a table is
/// chance, and a lens does not turn with the tag.
/// </summary>
internal static class Photos
{
    private static readonly int[] Rotations = [0, 90, 180, 270];

    /// <summary>So many at most, spread over the folder, each with the share of it that came before.</summary>
    public static IEnumerable<(Mat Picture, double Share)> Of(string folder, int most)
    {
        string[] all = FrameFolder.Pictures(folder);
        string[] files =
        [
            .. Numbers.Spaced(0, all.Length - 1, most).Select(place => all[(int)Math.Round(place)]).Distinct(),
        ];
        int usual = files
            .Select(TaggedRotation)
            .CountBy(rotation => rotation)
            .MaxBy(count => (count.Value, -count.Key))
            .Key;
        foreach (var (index, file) in files.Index())
        {
            using Mat stored = Read(file, ImreadModes.Color | ImreadModes.AnyDepth | ImreadModes.IgnoreOrientation);
            var picture = new Mat();
            Depth.Of([stored.Clone()]).Reduce(stored, picture);
            yield return (FrameReader.Turned(picture, usual), (double)index / files.Length);
        }
    }

    private static Mat Read(string file, ImreadModes modes) =>
        FrameFolder.ReadPicture(file, modes)
        ?? throw new InputException($"{file} cannot be read as a picture. Replace it, or take it out of the folder.");

    // OpenCV applies the tag but does not tell it. So this finds the turn between small copies with it and without.
    private static int TaggedRotation(string file)
    {
        using Mat shown = Read(file, ImreadModes.ReducedGrayscale8);
        using Mat stored = Read(file, ImreadModes.ReducedGrayscale8 | ImreadModes.IgnoreOrientation);
        return Rotations.MinBy(rotation =>
        {
            using Mat turned = FrameReader.Turned(stored.Clone(), rotation);
            return turned.Size() == shown.Size() ? Cv2.Norm(turned, shown) : double.PositiveInfinity;
        });
    }
}
