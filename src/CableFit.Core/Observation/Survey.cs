namespace CableFit.Core.Observation;

/// <summary>What geometry alone says about a recording, in its own units. A fit starts from here.</summary>
/// <param name="Tracks">The tracks without their spikes.</param>
/// <param name="Noise">The standard deviation of a coordinate.</param>
/// <param name="Origin">The root.</param>
/// <param name="MarkedLength">The distance along the cable from the root to the last marker.</param>
/// <param name="Roll">The mean hanging direction; 0 for tracks in metres, which are taken as level.</param>
/// <param name="Release">Null if the cable is moving from the start.</param>
/// <param name="Period">Of the strongest swing.</param>
internal sealed record Survey(
    Tracks Tracks,
    double Noise,
    Point Origin,
    double MarkedLength,
    double Roll,
    Release? Release,
    double Period
)
{
    /// <summary>Fewer rows cannot show both a swing and its noise.</summary>
    public const int FewestRows = 10;

    // A chord is shorter than its piece of cable unless that is straight, hence the upper quartile.
    private const double StraightQuantile = 0.75;

    // A marker moves if in 3% of the rows it is five times its noise from its middle. Noise alone never does that.
    private const double MovingQuantile = 0.97,
        MovingInNoise = 5;

    // Whatever the noise, less than a pixel is the video's compression, and less than a nanometre is rounding.
    private const double LeastPixels = 1,
        LeastMetres = 1e-9;

    // A last marker that moves less than half as far as another is on an end that is held.
    private const double HeldEndShare = 0.5;

    // In durations. A spectrum cannot tell longer periods apart.
    private const double LongestPeriod = 1.5;

    // Of the marked length. A marker that is nearer to the root does not show which way the hub points.
    private const double LeastHubArm = 0.02;

    // Of how often the best marker is seen. One that is seen less draws too little of its arc.
    private const double WellSeenShare = 0.3;

    /// <summary>How many periods the cable moves for.</summary>
    public double Periods => Moving.Duration / Period;

    /// <summary>The rows from the release on.</summary>
    public Tracks Moving => Tracks.From(Release?.Time ?? Tracks.Times[0]);

    /// <summary>
    /// The markers' RMS distance from their own middle positions. Like the period, it stays the whole recording's in a
    /// trimmed copy.
    /// </summary>
    public double Travel { get; } = ErrorSummary.OfTravel(Tracks).Rms;

    /// <param name="measured">The tracks.</param>
    /// <param name="isPicture">Whether they are in pixels.</param>
    /// <param name="shares">Each marker's distance from the root as a share of the last one's.</param>
    /// <param name="origin">The root, if it is known.</param>
    public static Survey Of(Tracks measured, bool isPicture, double[] shares, Point? origin)
    {
        Survey motion = OfMotion(measured, isPicture);
        Tracks tracks = motion.Tracks;
        double markedLength = LengthFromSpacing(tracks, shares);
        Point root = origin ?? FindRoot(tracks, shares, markedLength);
        if (double.IsNaN(markedLength))
            markedLength = LengthFromRoot(tracks, shares, root);
        double roll = isPicture ? HangingDirection(motion.Moving, new View(root, 1, 0, IsPicture: true)) : 0;
        return motion with { Origin = root, MarkedLength = markedLength, Roll = roll };
    }

    /// <summary>What holds whatever the markers are on. It has no origin, length or roll yet.</summary>
    public static Survey OfMotion(Tracks measured, bool isPicture)
    {
        double noise = TrackNoise.Of(measured);
        Tracks tracks = TrackNoise.WithoutSpikes(measured, noise);
        RequireMotion(tracks, noise, isPicture);
        Release? release = Release.Find(tracks, noise);
        Tracks moving = tracks.From(release?.Time ?? tracks.Times[0]);
        if (moving.Rows < FewestRows)
            throw new RefusalException(new TooFewRowsMoving(moving.Rows));
        return new Survey(tracks, noise, Origin: default, MarkedLength: 1, Roll: 0, release, MainPeriod(moving));
    }

    /// <summary>Whether any marker travels clearly farther than its noise.</summary>
    public static bool Moves(Tracks tracks, double noise, bool isPicture)
    {
        double least = Math.Max(MovingInNoise * noise, isPicture ? LeastPixels : LeastMetres);
        return Enumerable
            .Range(0, tracks.Markers)
            .Any(marker => tracks.Excursions(marker).Quantile(MovingQuantile) > least);
    }

    /// <summary>
    /// The distance between two points of the cable, at the times when it is about straight between them.
    /// </summary>
    public static double StraightGap(Point[] path, IEnumerable<Point> other) =>
        path.Zip(other, (one, two) => one.DistanceTo(two)).Quantile(StraightQuantile);

    /// <summary>The period of the largest movement of any marker, or the duration if that is shorter.</summary>
    public static double MainPeriod(Tracks tracks)
    {
        // The marker farthest out, unless that end is held.
        double[] travel = Numbers.Generate(tracks.Markers, tracks.Travel);
        bool isEndHeld = travel[^1] < HeldEndShare * travel.Quantile(1);
        double Merit(int marker) =>
            isEndHeld
                ? travel[marker] * tracks.ShareSeen(marker)
                : (marker + 1) * Numbers.Square(tracks.ShareSeen(marker));
        int best = Enumerable.Range(0, tracks.Markers).MaxBy(Merit);
        List<Peak> peaks = Spectrum.Of(tracks.Times, tracks.Path(best))?.Peaks() ?? [];
        return peaks.Count == 0 ? tracks.Duration : Math.Min(1 / peaks[0].Frequency, LongestPeriod * tracks.Duration);
    }

    /// <summary>
    /// The markers' mean direction from the root. A window fades the ends, so that an unfinished swing does not pull it
    /// aside.
    /// </summary>
    public static double HangingDirection(Tracks tracks, View view) => MeanExtent(tracks, view).Angle;

    /// <summary>The same as a vector, whose length means nothing.</summary>
    public static Point MeanExtent(Tracks tracks, View view)
    {
        Point sum = default;
        for (int row = 0; row < tracks.Rows; row++)
        {
            double weight = Numbers.Square(Math.Sin(Math.PI * (tracks.Times[row] - tracks.Times[0]) / tracks.Duration));
            foreach (Point point in tracks.Row(row))
                sum += point.IsSeen ? weight * view.ToWorld(point) : default;
        }
        return sum;
    }

    /// <summary>The rows up to a number of periods after a start, and never too few to fit.</summary>
    public Tracks Window(Tracks rows, double start, double periods)
    {
        int wanted = rows.RowsBefore(start + periods * Period);
        return rows.Slice(0, Math.Min(rows.Rows, Math.Max(wanted, rows.RowsBefore(start) + FewestRows)));
    }

    /// <summary>The period of a beam's bending, as seen from a hub that turns with its first marker.</summary>
    public double BendingPeriod()
    {
        Tracks moving = Moving;
        bool ShowsHub(int marker) =>
            moving.Path(marker).Select(Origin.DistanceTo).Median() > LeastHubArm * MarkedLength;
        int first = Enumerable.Range(0, moving.Markers).First(marker => marker == moving.Tip || ShowsHub(marker));
        Point FromHub(int row, Point point)
        {
            double hubAngle = (moving[row, first] - Origin).Angle;
            return (point - Origin).Length * Point.Along((point - Origin).Angle - hubAngle);
        }
        return first == moving.Tip ? Period : MainPeriod(moving.Map(FromHub));
    }

    private static void RequireMotion(Tracks tracks, double noise, bool isPicture)
    {
        int rows = Enumerable.Range(0, tracks.Markers).Max(marker => tracks.Path(marker).Count(point => point.IsSeen));
        if (rows < FewestRows)
            throw new RefusalException(new TooFewRowsSeen(rows, FewestRows));
        if (!Moves(tracks, noise, isPicture))
            throw new RefusalException(new NoMotion());
    }

    // NaN with a single marker.
    private static double LengthFromSpacing(Tracks tracks, double[] shares)
    {
        double FromGap(int marker) =>
            StraightGap(tracks.Path(marker), tracks.Path(marker - 1)) / (shares[marker] - shares[marker - 1]);
        return Enumerable.Range(1, tracks.Markers - 1).Select(FromGap).Median();
    }

    private static double LengthFromRoot(Tracks tracks, double[] shares, Point root)
    {
        int first = Enumerable
            .Range(0, shares.Length)
            .First(marker => shares[marker] > 0 && tracks.ShareSeen(marker) > 0);
        return StraightGap(tracks.Path(first), Enumerable.Repeat(root, tracks.Rows)) / shares[first];
    }

    private static Point FindRoot(Tracks tracks, double[] shares, double markedLength)
    {
        double best = Enumerable.Range(0, tracks.Markers).Max(tracks.ShareSeen);
        int[] wellSeen =
        [
            .. Enumerable.Range(0, tracks.Markers).Where(marker => tracks.ShareSeen(marker) > WellSeenShare * best),
        ];
        int[] onCable = [.. wellSeen.Where(marker => shares[marker] >= 0).DefaultIfEmpty(wellSeen[0])];
        Point[] path = tracks.Path(onCable[0]);
        Point root = Point.Unseen;
        if (shares[onCable[0]] == 0)
            root = Point.Median(path);
        else if (onCable.Length > 1 && markedLength > 0)
            root = RootFinder.FromRadius(path, tracks.Path(onCable[1]), markedLength * shares[onCable[0]]);
        else if (tracks.Dimensions == 2)
            root = RootFinder.FromArc(path);
        return root.IsSeen ? root : throw new RefusalException(new RootNotFound(tracks.Dimensions));
    }
}
