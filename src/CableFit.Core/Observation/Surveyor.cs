namespace CableFit.Core.Observation;

/// <summary>Surveys a recording with the help of what is known about its rig.</summary>
internal static class Surveyor
{
    // More rows or points than this add time but no knowledge; the result still covers every row.
    private const int MostRows = 4000,
        MostPoints = 60_000;

    // However many markers there are, a swing needs its rows.
    private const int RowsAlwaysKept = 300;

    // Of the distance to the tip. A hint that is nearer to the first marker's path was put on that marker.
    private const double OnMarkerShare = 0.02;

    public static Survey Of(Recording recording, CableModel model)
    {
        Point? origin = recording.Origin ?? HintedRoot(recording);
        Survey survey = RefusalException.About(recording.Source.Path, () =>
            Survey.Of(Thinned(recording.Tracks), recording.IsPicture, model.Markers!.Shares(), origin)
        );
        if (model.Ends.RootDrive is { } drive && recording.Origin is null && !model.FollowsRoot && !recording.IsPicture)
        {
            Point meanRoot = Point.Median(survey.Tracks.Times.Select(time => drive.End.At(time).Position));
            survey = survey with { Origin = survey.Origin - meanRoot };
        }
        return survey with
        {
            Noise = recording.Filming?.Noise ?? survey.Noise,
            Roll = model.HangsStraight ? survey.Roll : 0,
            Period = model.Root == RootType.Hub ? survey.BendingPeriod() : survey.Period,
        };
    }

    /// <summary>The rows that a survey and a search work on.</summary>
    public static Tracks Thinned(Tracks tracks) => Filled(tracks).Thinned(MostRowsOf(tracks.Markers));

    public static int MostRowsOf(int markers) => Math.Clamp(MostPoints / markers, RowsAlwaysKept, MostRows);

    // Noise and the release are found from rows that follow each other, so points that were placed in every few frames
    // count as a slower recording.
    private static Tracks Filled(Tracks tracks)
    {
        bool IsFilled(int row) => Enumerable.Range(0, tracks.Markers).Any(marker => tracks[row, marker].IsSeen);
        int[] filled = [.. Enumerable.Range(0, tracks.Rows).Where(IsFilled)];
        bool isSparse =
            filled.Length >= Survey.FewestRows
            && filled.Select(row => (double)row).ToArray().Differences().Median() > 1;
        return isSparse ? tracks.OnlyRows(filled) : tracks;
    }

    // A place on the first marker's own path says only which end the root is at.
    private static Point? HintedRoot(Recording recording)
    {
        if (recording.Source.RootNear is not { } pixel)
            return null;
        Point hint = recording.FromFrame(0, pixel);
        double toFirstMarker = recording.Tracks.Path(0).Select(hint.DistanceTo).Quantile(0);
        double toTip = recording.Tracks.Path(recording.Tracks.Tip).Select(hint.DistanceTo).Quantile(1);
        return toFirstMarker > OnMarkerShare * toTip ? hint : null;
    }
}
