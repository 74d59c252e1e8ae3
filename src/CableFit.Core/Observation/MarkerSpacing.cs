namespace CableFit.Core.Observation;

/// <summary>What the tracks say about the places of markers that were only counted, as shares of the length.</summary>
internal static class MarkerSpacing
{
    // Next to a clamp, a marker moves a quarter as far as the one after it. One that moves far less is on the root.
    private const double RootTravelShare = 0.1;

    // In standard errors. The second marker must clearly move, for the first to be still beside it.
    private const double ClearMovement = 30;

    // Of a gap. A fit finds smaller shifts by itself.
    private const double UnevenShare = 0.1;

    /// <summary>Whether a recording's markers are real ones, and the experiment says no more than how many.</summary>
    public static bool AreOnlyCounted(Recording recording, CableModel model) =>
        model is { Markers: { At: null, Count: > 1 }, IsRootDriven: false } && !recording.IsLine;

    /// <summary>Evenly spaced from the root itself, if the first marker is on it; else null.</summary>
    public static double[]? FromRoot(Recording recording) =>
        StartsOnRoot(Surveyor.Thinned(recording.Tracks)) ? Even(recording.Tracks.Markers, firstGaps: 0) : null;

    /// <summary>Whether the first marker takes no part in the swing.</summary>
    public static bool StartsOnRoot(Tracks measured)
    {
        if (measured.Markers < 2)
            return false;
        double noise = TrackNoise.Of(measured);
        Tracks tracks = TrackNoise.WithoutSpikes(measured, noise);

        // Only the part of a marker's movement that is in step with the swing counts, so that noise averages out.
        int liveliest = Enumerable
            .Range(1, tracks.Markers - 1)
            .MaxBy(marker => double.MaxNumber(tracks.Travel(marker), 0));
        var (first, second) = (InStep(tracks, 0, liveliest), InStep(tracks, 1, liveliest));
        double standardError = noise / Math.Sqrt(tracks.Rows);
        return first < RootTravelShare * second && second > ClearMovement * standardError;
    }

    /// <summary>Evenly spaced up to the tip, with the first this many gaps from the root.</summary>
    public static double[] Even(int count, int firstGaps) =>
        Numbers.Generate(count, marker => (firstGaps + marker) / (firstGaps + count - 1.0));

    /// <summary>Of the markers that are left of an even row, when its first is out of view.</summary>
    public static double[] FirstOutOfView(int count) => Even(count, firstGaps: 2);

    /// <summary>
    /// Into how many equal gaps some places cut the cable; null if they are not one of the even rows.
    /// </summary>
    public static int? EvenGaps(double[]? places)
    {
        if (places?.SequenceEqual(Even(places.Length, firstGaps: 0)) == true)
            return places.Length - 1;
        return places?.SequenceEqual(FirstOutOfView(places.Length)) == true ? places.Length + 1 : null;
    }

    /// <summary>
    /// As the markers are spaced, if that is far from even; else null. The gap to the root is taken as a usual one.
    /// </summary>
    public static double[]? Measured(Survey survey, bool startsOnRoot)
    {
        Tracks tracks = survey.Tracks;
        double[] gaps = Numbers.Generate(tracks.Markers - 1, gap =>
            Survey.StraightGap(tracks.Path(gap), tracks.Path(gap + 1))
        );
        double usual = gaps.Median();
        if (!gaps.All(gap => gap > 0) || gaps.All(gap => Math.Abs(gap / usual - 1) < UnevenShare))
            return null;
        double[] distances = Numbers.RunningSums([startsOnRoot ? 0 : usual, .. gaps]);
        return Array.ConvertAll(distances, distance => distance / distances[^1]);
    }

    // The RMS movement of a marker that another's explains; NaN if they are never seen together.
    private static double InStep(Tracks tracks, int marker, int other)
    {
        var pairs = tracks
            .Path(marker)
            .Zip(tracks.Path(other))
            .Where(pair => pair.First.IsSeen && pair.Second.IsSeen)
            .ToArray();
        if (pairs.Length < Survey.FewestRows)
            return double.NaN;
        Point axis = Point.MainAxis([.. pairs.Select(pair => pair.Second)]);
        double mean = pairs.Average(pair => pair.Second.Dot(axis));
        double[] swing = [.. pairs.Select(pair => pair.Second.Dot(axis) - mean)];
        Point together = Point.Sum(pairs.Zip(swing, (pair, aside) => aside * (pair.First - pairs[0].First)));
        return together.Length / Numbers.Norm(swing) / Math.Sqrt(pairs.Length);
    }
}
