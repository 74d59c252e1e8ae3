using CableFit.Core.Observation;

namespace CableFit.Vision.Association;

/// <summary>
/// Chooses among the things that were followed through a clip. No number of them is a reason to refuse.
/// </summary>
internal static class Ranking
{
    // Of the distance from its root to its tip. Things whose roots are nearer to each other than this share one.
    private const double SameRootShare = 0.2;

    // Of its tip's travel. What swings about a place that is nearer to its own is a part of it.
    private const double SamePlaceShare = 0.25;

    /// <summary>The one that is taken, and the middle of each other tip that swings in its own way.</summary>
    /// <param name="things">One or more.</param>
    /// <param name="tracksOf">A thing's.</param>
    /// <param name="meritOf">How much like the cable it is.</param>
    /// <param name="rootNear">Where the user has pointed, if they have.</param>
    public static (T Taken, Point[] Others) Choose<T>(
        IEnumerable<T> things,
        Func<T, Tracks> tracksOf,
        Func<T, double> meritOf,
        Point? rootNear
    )
    {
        (T Thing, Tracks Tracks, double Merit)[] ranked =
        [
            .. things
                .Select(thing => (thing, tracksOf(thing), Merit: meritOf(thing)))
                .OrderByDescending(one => one.Merit),
        ];
        var taken = ranked[0];
        if (rootNear is { } hint)
        {
            var eligible = Array.FindAll(ranked, one => one.Merit >= Swing.EligibleShare * ranked[0].Merit);
            Tracks nearest = eligible.Select(one => one.Tracks).MinBy(tracks => Distance(tracks, hint))!;
            double margin = SameRootShare * nearest.Path(nearest.Tip).Select(hint.DistanceTo).Median();
            taken = eligible.First(one => Distance(one.Tracks, hint) <= Distance(nearest, hint) + margin);
        }
        List<Point[]> tips = [taken.Tracks.Path(taken.Tracks.Tip)];
        foreach (
            Tracks tracks in ranked.Where(one => one.Merit > Swing.RivalShare * taken.Merit).Select(one => one.Tracks)
        )
        {
            if (!tips.Exists(tip => Swing.AreInStep(tip, tracks.Path(tracks.Tip))))
                tips.Add(tracks.Path(tracks.Tip));
        }
        double near = SamePlaceShare * RootEnd.Travel(taken.Tracks, taken.Tracks.Tip);
        Point[] middles = [.. tips.Select(Point.Median)];
        return (taken.Thing, Array.FindAll(middles, middle => middle.DistanceTo(middles[0]) > near));
    }

    // From either end of a chain, or from the centre of a single marker's arc.
    private static double Distance(Tracks tracks, Point hint)
    {
        Point[] center = tracks.Markers == 1 ? [RootFinder.FromArc(tracks.Path(0))] : [];
        return tracks.Path(0).Concat(tracks.Path(tracks.Tip)).Concat(center).Select(hint.DistanceTo).Quantile(0);
    }
}
