using CableFit.Core.Vibration;
using CableFit.Core.Views;

namespace CableFit.Core.Fitting;

/// <summary>Turns an experiment and its recordings into the estimate that a search starts from, by geometry alone.</summary>
internal static class FirstGuess
{
    /// <summary>A recording that is only predicted gives this share of itself to find its start.</summary>
    public const double CheckShare = 0.2;

    // More rows than this add time but no knowledge; the result still covers every row.
    private const int MostRows = 4000,
        MostPoints = 60_000;

    public static Survey SurveyOf(Recording recording, CableModel model) =>
        InputException.Within(recording.Source.Path, () =>
        {
            Survey survey = Survey.Of(
                Thinned(recording.Tracks),
                recording.IsPicture,
                model.Markers!.Shares(),
                recording.Origin ?? RootNear(recording)
            );
            if (
                model.Ends.RootDrive is { } drive
                && recording.Origin is null
                && !model.FollowsRoot
                && !recording.IsPicture
            )
                survey = survey with
                {
                    Origin =
                        survey.Origin - Point.Median(survey.Tracks.Times.Select(time => drive.End.At(time).Position)),
                };
            return survey with
            {
                Roll = model.HangsStraight ? survey.Roll : 0,
                Period = model.Root == RootType.Hub ? survey.BendingPeriod() : survey.Period,
            };
        });

    /// <summary>The model with a value for every free key: the user's guess if there is one, else one of a likely size.</summary>
    public static (CableModel Model, SwingScales Scales) Complete(
        CableModel model,
        FitSettings settings,
        Survey survey,
        bool isPicture
    )
    {
        double rate = Math.Tau / survey.Period;
        if (settings.Free.Contains(Parameter.Length))
            model = model.With(Parameter.Length, LengthOf(model, survey, isPicture, rate));
        if (settings.Free.Contains(Parameter.FarPlace) && !model.Has(Parameter.FarPlace))
            model = model.With(Parameter.FarPlace, FarPlaceOf(model, survey, isPicture).Coordinates(model.Dimensions));
        var scales = new SwingScales(model.Length, model.TotalMass > 0 ? model.TotalMass : 1, rate, model.LinkCount);
        CableModel given = model;
        foreach (FreeValue value in FreeValue.All(given, settings, scales))
        {
            bool isGuessed =
                given.Has(value.Parameter)
                && (given.Values[value.Parameter][value.Index] > 0 || !value.Parameter.IsLogarithmic);
            double usual = value.Parameter.IsLogarithmic
                ? (value.Likely.Low + value.Likely.High) / 2
                : value.Axis.Clamp(0);
            model = value.Write(model, isGuessed ? value.Read(given) : usual);
        }
        return (model, scales);
    }

    /// <param name="recording">Whose start and view to guess.</param>
    /// <param name="survey">Its survey.</param>
    /// <param name="model">With every value present.</param>
    /// <param name="shape">The start that the user asked for; null takes the one that suits the rig if the cable begins at rest, else "measured".</param>
    public static Swing SwingOf(Recording recording, Survey survey, CableModel model, StartShape? shape)
    {
        Tracks compared = Thinned(recording.Tracks);
        var view = ViewEstimate.From(survey, recording, model);
        if (recording.Source.IsCheck)
            (compared, survey) = FirstFifth(recording, compared, survey);
        Rig rig = model.ToRig();

        // Scaled by the markers' own spacing, so that a wrong stated length still gives a sensible pose.
        double scale = survey.Reach / rig.Markers[^1];
        View surveyed =
            recording.IsPicture || Math.Abs(scale - 1) < 0.05
                ? view.ToView(rig.Markers[^1])
                : new View(survey.Origin, scale, 0, false);
        Tracks world = survey.Tracks.Map(surveyed.ToWorld);
        double time = survey.Release?.Time ?? FirstSeen(world),
            noise = survey.Noise / scale;
        Following following = Following.Of(recording, model);
        CableModel driven = following.Applied(model, surveyed);
        bool isTimed = model.IsDriven || model.Ends.Onset is not null;
        shape ??=
            survey.Release is null || model.IsDriven ? StartShape.Measured
            : isTimed ? StartShape.Hanging
            : model.Ends.IsHeld ? StartShape.Plucked
            : StartShape.Settled;
        time = model.IsDriven || (isTimed && shape == StartShape.Measured) ? FirstSeen(world) : time;
        RequireSameSide(recording, driven, world);
        StartEstimate start = shape switch
        {
            StartShape.Hanging => PoseEstimator.Resting(driven, world, time, survey.Period),
            StartShape.Plucked => PoseEstimator.Plucked(driven, world, time, survey.Period),
            StartShape.Measured when survey.Release is { WasHeld: true } && !isTimed => PoseEstimator.AfterHold(
                driven,
                world,
                time,
                survey.Period,
                noise
            ),
            StartShape.Measured => PoseEstimator.InMotion(driven, world, time, survey.Period, noise),
            _ => HeldStart.At(rig, PoseEstimator.HeldTip(driven, world, time, noise), shape.Value, time, survey.Period),
        };
        if (model.IsDriven)
            InputException.Within(recording.Source.Path, () =>
                start.ToTrial(driven).RequirePossibleUntil(recording.Tracks.Times[^1])
            );
        return new Swing(recording, compared, start, view with { Survey = survey }) { Following = following };
    }

    public static Tracks Thinned(Tracks tracks) =>
        tracks.Thinned(Math.Clamp(MostPoints / tracks.Markers, 300, MostRows));

    // A place on the first marker's own path says only which end the root is at.
    private static Point? RootNear(Recording recording)
    {
        if (recording.Source.RootNear is not { } pixel)
            return null;
        Point near = recording.FromFrame(0, pixel);
        double Distance(int marker, double share) =>
            recording.Tracks.Path(marker).Select(near.DistanceTo).Quantile(share);
        return Distance(0, 0) > 0.02 * Distance(recording.Tracks.Tip, 1) ? near : null;
    }

    // Seen from behind, a span would be fitted upside down.
    private static void RequireSameSide(Recording recording, CableModel model, Tracks world)
    {
        Point given = model.ToRig().FarPlace,
            seen = Point.Median(world.Path(world.Tip));
        if (model.Ends is { IsHeld: true, IsDriven: false } && given.X * seen.X < -0.01 * Numbers.Square(model.Length))
            throw new InputException(
                $"{recording.Source.Path}: the far end lies to the {(seen.X < 0 ? "left" : "right")} of the root, but far_end.at puts it to the other side. Change the sign of its x."
            );
    }

    // The markers' own path shows the slack far better than their distance from the root does.
    private static Point FarPlaceOf(CableModel model, Survey survey, bool isPicture)
    {
        Tracks tracks = survey.Tracks.Map(new View(survey.Origin, 1, 0, isPicture).ToWorld);
        Point[] pose =
        [
            default,
            .. Enumerable
                .Range(0, tracks.Markers)
                .Select(marker => Point.Median(tracks.Path(marker)))
                .Where(point => point.IsSeen),
        ];
        double path = pose.Zip(pose.Skip(1), (near, far) => near.DistanceTo(far)).Sum();
        return Math.Min(pose[^1].Length / path, 0.9999) * model.Length * pose[^1].Unit;
    }

    private static double FirstSeen(Tracks tracks) =>
        tracks.Times[
            Enumerable.Range(0, tracks.Rows).First(row => tracks.Row(row).ToArray().Any(point => point.IsSeen))
        ];

    // The camera's geometry may come from the whole recording; nothing about the start may.
    private static (Tracks, Survey) FirstFifth(Recording recording, Tracks compared, Survey survey)
    {
        Tracks early = compared.Until(compared.Times[0] + CheckShare * compared.Duration);
        double noise = TrackNoise.Of(early);
        Tracks clean = TrackNoise.WithoutSpikes(early, noise);
        if (early.Rows < Survey.FewestRows || !Survey.Moves(clean, noise, recording.IsPicture))
        {
            throw new InputException(
                Invariant(
                    $"{recording.Source.Path}: a \"check\" recording gets its start from its first fifth, which must show the cable moving for {Survey.FewestRows} rows. Set recording.from to just before the release, or record for longer."
                )
            );
        }
        return (early, survey with { Tracks = clean, Noise = noise, Release = Release.Find(clean, noise) });
    }

    // From the markers if they are in metres. From the period if they are pixels, taking the cable as limp.
    private static double LengthOf(CableModel model, Survey survey, bool isPicture, double rate)
    {
        if (model.Markers?.At is { } at)
            return Math.Max(at[^1], model.Value(Parameter.Length));
        if (!isPicture)
            return survey.Reach;
        double gravity = model.Value(Parameter.Gravity, CableModel.StandardGravity);
        if (gravity == 0 || !model.SwingsFreely || (model.Has(Parameter.Length) && model.Root == RootType.Clamped))
            return model.Value(Parameter.Length, 1);
        double length = gravity / (rate * rate);
        for (int pass = 0; pass < 3; pass++)
        {
            Rig rig = model.With(Parameter.Length, length).ToRig(),
                limp = new(rig.Links, new Joint[rig.Count], rig.Mass > 0 ? rig.TipMass : 1, gravity, 0, []);
            length *= Numbers.Square(Math.Tau * Modes.LowestFrequency(limp) / rate);
        }
        return length;
    }
}
