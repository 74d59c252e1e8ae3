namespace CableFit.Core.Observation;

/// <summary>Recognises a cable that is held at both ends, whichever of them its markers are counted from.</summary>
internal static class SpanSigns
{
    // Two ends and something between them.
    private const int FewestMarkers = 3;

    // Of the liveliest marker's travel: the most for a marker that is on a support, and for one that is next to it.
    private const double OnSupport = 0.2,
        BesideSupport = 0.6;

    // Of the chord. Markers that are less far below it may be a straight cable's noise.
    private const double LeastSag = 0.02;

    // The sine of 20°. Ends that are more nearly above each other are those of a cable with a heavy load.
    private const double LeastLevelShare = 0.34;

    /// <summary>Whether the tracks are those of a span, although the model leaves its far end free.</summary>
    public static bool AreIn(Recording recording, CableModel model)
    {
        if (model.Ends.IsHeld || model.IsDriven || recording.Tracks.Markers < FewestMarkers)
            return false;
        Tracks tracks = Surveyor.Thinned(recording.Tracks);
        Point[] middles = Numbers.Generate(tracks.Markers, marker => Point.Median(tracks.Path(marker)));
        Point chord = middles[^1] - middles[0];
        if (!(double.Hypot(chord.X, chord.Z) > LeastLevelShare * chord.Length))
            return false;

        double[] travel = Numbers.Generate(tracks.Markers, marker => RootEnd.Travel(tracks, marker));
        double Drop(Point middle) => (recording.IsPicture ? 1 : -1) * (middle - middles[0]).Across(chord.Unit).Y;
        bool sags = middles.Select(Drop).Quantile(1) > LeastSag * chord.Length;
        double liveliest = travel.Quantile(1);
        return Math.Max(travel[0], travel[^1]) < BesideSupport * liveliest
            || (sags && Math.Min(travel[0], travel[^1]) < OnSupport * liveliest && IsLiveliestInside(travel));
    }

    // A cable that curls upwards sags too, but its tip moves most.
    private static bool IsLiveliestInside(double[] travel) =>
        travel[1..^1].Quantile(1) >= Math.Max(travel[0], travel[^1]);
}
