namespace CableFit.Core.Observation;

/// <summary>Looks in the tracks of footage for signs that they are not a swinging cable's.</summary>
internal static class TrackingDoubts
{
    // A camera may be held on its side, but hardly upside down.
    private const double UpsideDown = 0.75 * Math.PI;

    // Of the picture's diagonal. A reflection or a thing that is nudged moves less, and a swing worth filming more.
    private const double LeastTravelShare = 0.004;

    // In pixels. Even lossless frames give more, from the rounding of their colours.
    private const double LeastNoise = 0.008;

    // Of the points. A stray patch now and then is the fit's to pass over.
    private const double MostJumpShare = 0.03;

    private const double LeastSeen = 0.5;

    // A gap between two points can shrink as the cable bends, but it cannot grow. Perspective gives up to a fifth, and
    // it is the longest twentieth of the rows that is compared with the upper quartile.
    private const double MostGrowth = 0.25,
        LongestQuantile = 0.95,
        StraightQuantile = 0.75;

    // Between this many points, a cable is straight enough that no gap is often a third shorter.
    private const int ManyMarkers = 5;
    private const double MostShrinkage = 0.33,
        ShortestQuantile = 0.1;

    // In radians. A cable may whip round more sharply for a moment, but not for most of a clip.
    private const double SharpestBend = 0.75 * Math.PI;

    // Of its range. Even a cable that is so damped as to swing only once comes this far back.
    private const double LeastReturnShare = 0.05;

    // So many coloured markers in a chain are a cable, even if it only creeps to rest. Fewer may be passing by.
    private const int MarkersOfASureCable = 5;

    /// <summary>The recording, with a finding before its others if there is any doubt.</summary>
    public static Recording AddTo(Recording recording, CableModel model)
    {
        if (recording.Footage is not { } footage)
            return recording;
        if (!model.Markers!.IsCounted)
            model = model with { Markers = new MarkerLayout(recording.Tracks.Markers) };
        Doubt[] doubts = [.. footage.Doubts.Where(doubt => Stands(doubt, model)), .. InTracks(recording, model)];
        if (doubts.Length == 0)
            return recording;
        var finding = new DoubtfulTracking(Path.GetFileName(recording.Source.Path), doubts);
        return recording with { Findings = [finding, .. recording.Findings] };
    }

    /// <summary>
    /// Whether the points usually turn back on themselves, as they do when they are in the wrong order.
    /// </summary>
    public static bool FoldsBack(Tracks tracks)
    {
        double Straightness(int row, int marker) =>
            (tracks[row, marker] - tracks[row, marker - 1]).Unit.Dot(
                (tracks[row, marker + 1] - tracks[row, marker]).Unit
            );
        return Enumerable
            .Range(1, Math.Max(0, tracks.Markers - 2))
            .Any(marker =>
                Numbers.Generate(tracks.Rows, row => Straightness(row, marker)).Median() < Math.Cos(SharpestBend)
            );
    }

    private static bool Stands(Doubt doubt, CableModel model) => doubt is not Doubt.RootMoves || !model.IsRootDriven;

    private static bool MustSwing(Footage footage, CableModel model) =>
        model.SwingsFreely && (footage.Method != TrackingMethod.Color || model.Markers!.Count < MarkersOfASureCable);

    private static IEnumerable<Doubt> InTracks(Recording recording, CableModel model)
    {
        Footage footage = recording.Footage!;
        Tracks tracks = Surveyor.Thinned(recording.Tracks);
        if (footage.Method == TrackingMethod.Hand || SurveyOf(recording, model) is not { } survey)
            yield break;

        if (model.HangsStraight && Math.Abs(survey.Roll) > UpsideDown)
            yield return new Doubt.HangsUpwards(survey.Roll);
        int liveliest = Enumerable.Range(0, tracks.Markers).MaxBy(marker => RootEnd.Travel(tracks, marker));
        double travel = RootEnd.Travel(tracks, liveliest);
        if (travel < LeastTravelShare * double.Hypot(footage.Width, footage.Height))
            yield return new Doubt.HardlyMoves(travel);
        else if (MustSwing(footage, model) && ReturnShare(survey.Tracks.Path(liveliest)) < LeastReturnShare)
            yield return new Doubt.DoesNotSwing();
        double noise = TrackNoise.Of(WhileMoving(survey.Moving.OneMarker(liveliest)));
        if (noise is > 0 and < LeastNoise)
            yield return new Doubt.NoNoise(noise);

        double seen = tracks.Points.Count(point => point.IsSeen);
        double jumps = TrackNoise.Jumps(tracks, isPicture: true).Count(isJump => isJump) / seen;
        if (jumps > MostJumpShare)
            yield return new Doubt.Jumps(jumps);
        // In space, a cable may point at the camera.
        if (model.Dimensions == 2 && SpacingChange(tracks, survey, model) is { } change)
            yield return new Doubt.SpacingChanges(change);
        if (
            footage.Method != TrackingMethod.Line
            && model is { HangsStraight: true, Dimensions: 2 }
            && FoldsBack(tracks)
        )
            yield return new Doubt.FoldsBack();
        double repeats = recording.Findings.OfType<FramesRepeat>().Sum(found => found.Repeats / (double)found.Frames);
        double shareSeen = recording.Tracks.ShareOfPointsSeen;
        if (shareSeen < LeastSeen * (1 - repeats))
            yield return new Doubt.MostlyUnseen(shareSeen);
    }

    // Null for tracks that will be refused anyway.
    private static Survey? SurveyOf(Recording recording, CableModel model)
    {
        try
        {
            return Surveyor.Of(recording, model);
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    // A video repeats the pixels of a cable that has come to rest, and those rows have no noise.
    private static Tracks WhileMoving(Tracks path)
    {
        double usualStep = Steps(path).Quantile(StraightQuantile);
        double[] steps = [.. Steps(path), 0];
        return path.Map((row, point) => steps[row] >= usualStep / 2 ? point : Point.Unseen);
    }

    private static IEnumerable<double> Steps(Tracks path) =>
        path.Points.Zip(path.Points.Skip(1), (one, next) => one.DistanceTo(next));

    // How far a path goes in the direction in which it goes less far, as a share of its range.
    private static double ReturnShare(Point[] path)
    {
        Point[] seen = Array.FindAll(path, point => point.IsSeen);
        Point axis = Point.MainAxis(seen);
        var (lowest, highest, rise, fall) = (double.PositiveInfinity, double.NegativeInfinity, 0.0, 0.0);
        foreach (double place in seen.Select(axis.Dot))
        {
            (lowest, highest) = (Math.Min(lowest, place), Math.Max(highest, place));
            (rise, fall) = (Math.Max(rise, place - lowest), Math.Max(fall, highest - place));
        }
        return Math.Min(rise, fall) / (highest - lowest);
    }

    // Null if no gap changes by more than bending explains. A single marker's gap is that to the root.
    private static double? SpacingChange(Tracks tracks, Survey survey, CableModel model)
    {
        IEnumerable<double> Gaps(int marker) =>
            tracks.Path(marker).Zip(tracks.Path(marker - 1), (one, other) => one.DistanceTo(other));
        IEnumerable<IEnumerable<double>> all =
            tracks.Markers > 1 || model.IsRootDriven
                ? Enumerable.Range(1, tracks.Markers - 1).Select(Gaps)
                : [tracks.Path(0).Select(survey.Origin.DistanceTo)];
        bool staysStraight = tracks.Markers >= ManyMarkers || model.LinkCount <= tracks.Markers;
        double? Change(IEnumerable<double> gaps)
        {
            double usual = gaps.Quantile(StraightQuantile);
            var (growth, shrinkage) = (
                gaps.Quantile(LongestQuantile) / usual - 1,
                1 - gaps.Quantile(ShortestQuantile) / usual
            );
            return growth > MostGrowth || (staysStraight && shrinkage > MostShrinkage) ? growth + shrinkage : null;
        }
        return all.Max(Change);
    }
}
