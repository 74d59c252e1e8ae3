using CableFit.Core.Observation;

namespace CableFit.Core.Stereo;

/// <summary>Makes the points that several cameras take along a bare cable the same points of it.</summary>
/// <remarks>
/// Rays through points that do not quite match still meet on the cable. So the cable in space is cut evenly, and that
/// says how far along its line in each picture those cuts lie.
/// </remarks>
internal static class LineMatching
{
    // Each round takes about two thirds off the mismatch.
    private const int Rounds = 4;

    /// <summary>The cameras fitted to matched points. Without a bare cable, they stay as they are.</summary>
    public static Bundle Of(Bundle bundle, double[] shares)
    {
        for (int round = 0; round < Rounds && bundle.Witnesses.Any(one => one.Clip.Recording.IsLine); round++)
            bundle = bundle.InFull(Numbers.Generate(bundle.Cameras.Length, i => Matched(bundle, i, shares))).Improved();
        return bundle;
    }

    private static Witness Matched(Bundle bundle, int index, double[] shares)
    {
        var (witness, camera) = (bundle.Witnesses[index], bundle.Cameras[index]);
        if (!witness.Clip.Recording.IsLine)
            return witness;
        Tracks tracked = witness.Clip.Clean;
        Point[] Row(int row)
        {
            Point[] places = bundle.PlacesAt(tracked.Times[row] + camera.Offset);
            if (!places.Concat(tracked.Row(row).ToArray()).All(point => point.IsSeen))
                return Array.ConvertAll(shares, _ => Point.Unseen);
            var inSpace = new CableCurve(shares, places);
            var inPicture = new CableCurve(shares, Array.ConvertAll(shares, share => camera.ToPixel(inSpace.Along(share))), camera.ToPixel(inSpace.At(0)));
            var asTracked = new CableCurve(shares, tracked.Row(row));
            return Array.ConvertAll(shares, share => asTracked.At(inPicture.PartAt(share)));
        }
        return witness with { Paths = new MarkerPaths(tracked.With([.. Enumerable.Range(0, tracked.Rows).SelectMany(Row)])) };
    }
}
