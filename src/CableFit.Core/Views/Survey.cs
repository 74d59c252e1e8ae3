using CableFit.Core.Spectra;

namespace CableFit.Core.Views;

/// <summary>What geometry alone says about a recording, in its own units. A fit starts from here.</summary>
/// <param name="Tracks">The tracks without their spikes.</param>
/// <param name="Noise">The standard deviation of a coordinate.</param>
/// <param name="Origin">The root.</param>
/// <param name="Reach">The distance along the cable from the root to the last marker.</param>
/// <param name="Roll">The mean hanging direction; 0 for tracks in metres, which are taken as level.</param>
/// <param name="Release">Null if the cable is moving from the start.</param>
/// <param name="Period">Of the strongest swing.</param>
internal sealed record Survey(
    Tracks Tracks,
    double Noise,
    Point Origin,
    double Reach,
    double Roll,
    Release? Release,
    double Period
)
{
    public const int FewestRows = 10;

    /// <summary>The rows from the release on.</summary>
    public Tracks Moving => Tracks.From(Release?.Time ?? Tracks.Times[0]);

    /// <summary>The markers' RMS distance from their own middle positions. Like the period, it stays the whole recording's in a trimmed copy.</summary>
    public double Travel { get; } = Results.ErrorSummary.OfTravel(Tracks).Rms;

    /// <param name="measured">The tracks.</param>
    /// <param name="isPicture">Whether they are in pixels.</param>
    /// <param name="shares">Each marker's distance from the root as a share of the last one's.</param>
    /// <param name="origin">The root, if it is known.</param>
    public static Survey Of(Tracks measured, bool isPicture, double[] shares, Point? origin)
    {
        double noise = TrackNoise.Of(measured);
        Tracks tracks = TrackNoise.WithoutSpikes(measured, noise);
        RequireMotion(tracks, noise, isPicture);

        double reach = ReachFromSpacing(tracks, shares);
        Point root = origin ?? FindRoot(tracks, shares, reach);
        int first = Enumerable
            .Range(0, shares.Length)
            .First(marker => shares[marker] > 0 && tracks.ShareSeen(marker) > 0);
        if (double.IsNaN(reach))
            reach = tracks.Path(first).Select(point => point.DistanceTo(root)).Quantile(0.75) / shares[first];

        Release? release = Release.Find(tracks, noise);
        Tracks moving = tracks.From(release?.Time ?? tracks.Times[0]);
        if (moving.Rows < FewestRows)
            throw new InputException(
                Invariant(
                    $"the cable moves for only {moving.Rows} rows. Record at least one whole swing after the release."
                )
            );
        double roll = isPicture ? HangingDirection(moving, new View(root, 1, 0, true)) : 0;
        return new Survey(tracks, noise, root, reach, roll, release, MainPeriod(moving));
    }

    /// <summary>Whether any marker travels clearly farther than its noise.</summary>
    public static bool Moves(Tracks tracks, double noise, bool isPicture) =>
        Enumerable
            .Range(0, tracks.Markers)
            .Any(marker => tracks.Excursions(marker).Quantile(0.97) > Math.Max(5 * noise, isPicture ? 1 : 1e-9));

    /// <summary>The period of the largest movement of any marker, or the duration if that is shorter.</summary>
    public static double MainPeriod(Tracks tracks)
    {
        // The marker farthest out, unless that end is held.
        double[] travel = Numbers.Generate(tracks.Markers, m => tracks.Excursions(m).Quantile(0.9));
        double most = travel.Quantile(1);
        int marker = Enumerable
            .Range(0, tracks.Markers)
            .MaxBy(m =>
                travel[^1] < 0.5 * most
                    ? travel[m] * tracks.ShareSeen(m)
                    : (m + 1) * Numbers.Square(tracks.ShareSeen(m))
            );
        Peak? main = Spectrum.Of(tracks.Times, tracks.Path(marker))?.Peaks().Cast<Peak?>().FirstOrDefault();
        return main is { } peak ? Math.Min(1 / peak.Frequency, 1.5 * tracks.Duration) : tracks.Duration;
    }

    /// <summary>The period of a beam's bending, as seen from a hub that turns with its first marker.</summary>
    public double BendingPeriod()
    {
        Tracks moving = Moving;
        int first = Enumerable
            .Range(0, moving.Markers)
            .First(marker =>
                marker == moving.Tip || moving.Path(marker).Select(Origin.DistanceTo).Median() > 0.02 * Reach
            );
        return first == moving.Tip
            ? Period
            : MainPeriod(
                moving.Map(
                    (row, point) =>
                        (point - Origin).Length
                        * Point.Along((point - Origin).Angle - (moving[row, first] - Origin).Angle)
                )
            );
    }

    private static void RequireMotion(Tracks tracks, double noise, bool isPicture)
    {
        int rows = Enumerable.Range(0, tracks.Markers).Max(marker => tracks.Path(marker).Count(point => point.IsSeen));
        if (rows < FewestRows)
            throw new InputException(
                Invariant(
                    $"no marker is seen in more than {rows} rows, and at least {FewestRows} are needed. Record a whole swing, and check recording.from and recording.to."
                )
            );
        if (!Moves(tracks, noise, isPicture))
            throw new InputException(
                "the cable never moves, so nothing can be measured. Pull the tip aside, let go, and record a few swings."
            );
    }

    // A chord is shorter than its piece of cable unless that is straight, hence the upper quartile. NaN with a single marker.
    private static double ReachFromSpacing(Tracks tracks, double[] shares) =>
        Enumerable
            .Range(1, tracks.Markers - 1)
            .Select(marker =>
                tracks.Path(marker).Zip(tracks.Path(marker - 1), (a, b) => a.DistanceTo(b)).Quantile(0.75)
                / (shares[marker] - shares[marker - 1])
            )
            .Median();

    private static Point FindRoot(Tracks tracks, double[] shares, double reach)
    {
        double best = Enumerable.Range(0, tracks.Markers).Max(tracks.ShareSeen);
        int[] seen = [.. Enumerable.Range(0, tracks.Markers).Where(marker => tracks.ShareSeen(marker) > 0.3 * best)];
        seen = [.. seen.Where(marker => shares[marker] >= 0).DefaultIfEmpty(seen[0])];
        Point[] path = tracks.Path(seen[0]);
        Point root =
            shares[seen[0]] == 0 ? Point.Median(path)
            : seen.Length > 1 && reach > 0 ? RootFinder.FromRadius(path, tracks.Path(seen[1]), reach * shares[seen[0]])
            : tracks.Dimensions == 2 ? RootFinder.FromArc(path)
            : Point.Unseen;
        return root.IsSeen
            ? root
            : throw new InputException(
                tracks.Dimensions == 2
                    ? "the marker's path is too straight to show where the root is. Swing it wider, or give recording.origin."
                    : "one marker does not show where the root is in 3D. Give recording.origin."
            );
    }

    /// <summary>The markers' mean direction from the root. A window fades the ends, so that an unfinished swing does not pull it aside.</summary>
    public static double HangingDirection(Tracks tracks, View view)
    {
        Point sum = default;
        for (int row = 0; row < tracks.Rows; row++)
        {
            double weight = Numbers.Square(Math.Sin(Math.PI * (tracks.Times[row] - tracks.Times[0]) / tracks.Duration));
            foreach (Point point in tracks.Row(row))
                sum += point.IsSeen ? weight * view.ToWorld(point) : default;
        }
        return sum.Angle;
    }
}
