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
    private const int Rounds = 3;

    /// <summary>Tracks with the root before their first point, where the line leads to it.</summary>
    public static Tracks WithRoot(Tracks tracks, double[] shares, bool rootMoves)
    {
        Point[] roots = Numbers.Generate(tracks.Rows, row => CableCurve.RootBefore(shares, tracks.Row(row)));
        Point usual = Point.Median(roots);
        Point[] Row(int row) => [rootMoves ? roots[row] : usual, .. tracks.Row(row)];
        return new Tracks(tracks.Times, tracks.Markers + 1, [.. Enumerable.Range(0, tracks.Rows).SelectMany(Row)]);
    }

    /// <summary>The cameras fitted to matched points. Without a bare cable, they stay as they are.</summary>
    public static Bundle Of(Bundle bundle, double[] shares)
    {
        Bundle Again(Bundle last, int _) =>
            last.InFull(Numbers.Generate(last.Cameras.Length, i => Matched(last, i, shares))).Improved();
        return bundle.IsOfLine ? Enumerable.Range(0, Rounds).Aggregate(bundle, Again) : bundle;
    }

    private static Witness Matched(Bundle bundle, int index, double[] shares)
    {
        var (witness, camera) = (bundle.Witnesses[index], bundle.Cameras[index]);
        if (!witness.Clip.Recording.IsLine)
            return witness;
        Tracks tracked = witness.Tracks;

        // A row that the others do not see stays as it is, or each round would take more from the clip's ends.
        Point[] Row(int row)
        {
            Point[] own = tracked.Row(row).ToArray();
            Point[] places = bundle.PlacesAt(tracked.Times[row] + camera.Offset);
            if (!places.Concat(own).All(point => point.IsSeen))
                return own;
            var inSpace = new CableCurve(shares, places);
            var inPicture = new CableCurve(
                shares,
                Array.ConvertAll(shares, share => camera.ToPixel(inSpace.Along(share)))
            );
            var asTracked = new CableCurve(shares, own);
            return Array.ConvertAll(shares, share => asTracked.Along(inPicture.PartAt(share)));
        }
        return new Witness(witness.Clip, tracked.With([.. Enumerable.Range(0, tracked.Rows).SelectMany(Row)]));
    }
}
