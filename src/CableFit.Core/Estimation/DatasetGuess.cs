using CableFit.Core.Observation;

namespace CableFit.Core.Estimation;

/// <summary>A first guess at one recording's own unknowns: how it starts, and how it is seen.</summary>
internal static class DatasetGuess
{
    /// <summary>A recording that is only predicted gives this share of itself to find its start.</summary>
    public const double CheckShare = 0.2;

    // Tracks in metres whose markers are spaced this near to the stated length are taken as they are.
    private const double ScaleTolerance = 0.05;

    // Of the length squared. A span that hangs nearly straight down has no side.
    private const double ClearSideShare = 0.01;

    /// <param name="recording">Whose start and view to guess.</param>
    /// <param name="survey">Its survey.</param>
    /// <param name="model">With every value present.</param>
    /// <param name="asked">
    /// The start that the user asked for; null takes the one that suits the rig and the recording.
    /// </param>
    public static Dataset Of(Recording recording, Survey survey, CableModel model, StartShape? asked)
    {
        Tracks compared = recording.Compared;
        var view = ViewEstimate.From(survey, recording, model);
        if (recording.Source.IsCheck)
            (compared, survey) = Beginning(recording, compared, survey);

        // Scaled by the markers' own spacing, so that a wrong stated length still gives a sensible pose.
        double markedLength = model.ToRig().Markers[^1];
        double scale = survey.MarkedLength / markedLength;
        bool isScaleRight = recording.LacksScale || Math.Abs(scale - 1) < ScaleTolerance;
        View surveyed = isScaleRight ? view.ToView(markedLength) : new View(survey.Origin, scale, 0, IsPicture: false);
        Tracks world = survey.Tracks.Map(surveyed.ToWorld);

        var ends = FollowedEnds.Of(recording, model);
        CableModel driven = ends.Applied(model, surveyed.ToWorld);
        RequireSameSide(recording, driven, world);
        StartEstimate start = StartOf(driven, survey, world, asked ?? UsualShape(model, survey), survey.Noise / scale);
        if (model.IsDriven)
            RequirePossible(recording, start, driven);
        return new Dataset(recording, compared, start, view with { Survey = survey }) { FollowedEnds = ends };
    }

    private static StartShape UsualShape(CableModel model, Survey survey)
    {
        if (survey.Release is null || model.IsDriven)
            return StartShape.Measured;
        if (model.IsForced)
            return StartShape.Hanging;
        return model.Ends.IsHeld ? StartShape.Plucked : StartShape.Settled;
    }

    private static StartEstimate StartOf(CableModel model, Survey survey, Tracks world, StartShape shape, double noise)
    {
        bool beginsAtOnce = model.IsDriven || (model.IsForced && shape == StartShape.Measured);
        double time = survey.Release is { } release && !beginsAtOnce ? release.Time : world.Times[world.FirstSeenRow()];
        var guess = new StartGuess(model, world, time, survey.Period, noise);
        return shape switch
        {
            StartShape.Hanging => guess.Resting(),
            StartShape.Plucked => guess.Plucked(),
            StartShape.Measured when survey.Release is { WasHeld: true } && !model.IsForced => guess.AfterHold(),
            StartShape.Measured => guess.InMotion(),
            _ => guess.HeldByTip(shape),
        };
    }

    private static void RequirePossible(Recording recording, StartEstimate start, CableModel driven)
    {
        try
        {
            start.ToTrial(driven).RequirePossibleUntil(recording.Tracks.Times[^1]);
        }
        catch (RefusalException refusal)
        {
            throw new RefusalException(refusal.Reason, recording.Source.Path);
        }
    }

    // Seen from behind, a span would be fitted upside down.
    private static void RequireSameSide(Recording recording, CableModel model, Tracks world)
    {
        if (model.Ends is not { IsHeld: true, IsDriven: false })
            return;
        Point given = model.ToRig().FarPlace;
        Point seen = Point.Median(world.Path(world.Tip));
        if (given.X * seen.X < -ClearSideShare * Numbers.Square(model.Length))
            throw new RefusalException(new FarEndOnOtherSide(IsSeenLeft: seen.X < 0), recording.Source.Path);
    }

    // The camera's geometry may come from the whole recording; nothing about the start may.
    private static (Tracks Compared, Survey Survey) Beginning(Recording recording, Tracks compared, Survey survey)
    {
        Tracks early = compared.Until(compared.Times[0] + CheckShare * compared.Duration);
        Tracks seen = recording.Filming is null ? early : Surveyor.Thinned(recording.Tracks).Until(early.Times[^1]);
        double noise = TrackNoise.Of(seen);
        Tracks clean = TrackNoise.WithoutSpikes(seen, noise);
        if (seen.Rows < Survey.FewestRows || !Survey.Moves(clean, noise, recording.IsPicture))
            throw new RefusalException(new CheckStartsTooLate(Survey.FewestRows), recording.Source.Path);
        return (
            early,
            survey with
            {
                Tracks = clean,
                Noise = recording.Filming?.Noise ?? noise,
                Release = Release.Find(clean, noise),
            }
        );
    }
}
