using CableFit.Core.Observation;

namespace CableFit.Core.Estimation;

/// <summary>A recording's view, as corrections to its survey. Each is null where it is not an unknown.</summary>
/// <param name="Survey">What is corrected.</param>
/// <param name="Shift">Of the root, as a share of the marked length.</param>
/// <param name="Picture">For tracks in pixels.</param>
/// <param name="Tilt">With its depth counted over the marked length.</param>
internal sealed record ViewEstimate(Survey Survey, Point? Shift, PictureCorrection? Picture, Tilt? Tilt)
{
    // With fewer markers the tilt could stand in for an error of the model, so it is freed only where it proves itself.
    private const int FewestForTilt = 3;

    // With fewer, the cable bends too much between markers for their spacing to show the tilt.
    private const int FewestForSpacing = 5;

    // The spacing is fitted on about this many points, which fix eight unknowns well, and on enough rows to see a
    // swing.
    private const int SpacingPoints = 1000,
        FewestSpacingRows = 20;

    // The spacing varies by a few times the noise, and by at least half a percent of a gap as the cable bends.
    private const double SpacingScaleInNoise = 4,
        LeastSpacingScale = 0.005;

    // How large each part of the tilt usually is.
    private static readonly double[] UsualTilt = [0.05, 0.05, 0.2, 0.2];

    private static readonly Axis CorrectionAxis = Axis.Unbounded(0.1);

    // Past this, a stretch together with a shear could no longer be undone.
    private static readonly Axis TiltAxis = new(-0.45, 0.45, 0.1);

    // The fit of the motion refines the view, so a rough answer will do.
    private static readonly StopRule SpacingSearch = new(15) { ValueTolerance = 1e-3 };

    /// <summary>Null unless several cameras saw the recording.</summary>
    public CameraEstimate? Cameras { get; init; }

    public bool IsPicture => Picture is not null;

    public bool HasTilt => Tilt is not null;

    public double[] Coordinates => [.. ShiftParts, .. PictureParts, .. TiltParts, .. Cameras?.Coordinates ?? []];

    public Axis[] Axes =>
        [
            .. ShiftParts.Concat(PictureParts).Select(_ => CorrectionAxis),
            .. TiltParts.Select(_ => TiltAxis),
            .. Cameras?.Axes ?? [],
        ];

    private double[] ShiftParts => Shift?.Coordinates(Survey.Tracks.Dimensions) ?? [];

    private double[] PictureParts => Picture is { } picture ? [picture.LogScale, picture.Roll] : [];

    private double[] TiltParts => Tilt is { } tilt ? [tilt.Stretch, tilt.Shear, tilt.Depth.X, tilt.Depth.Y] : [];

    /// <summary>Of tracks in metres whose root is where the survey says.</summary>
    public static ViewEstimate Known(Survey survey) => new(survey, null, null, null);

    public static ViewEstimate From(Survey survey, Recording recording, CableModel model)
    {
        // A root that follows its marker goes wherever that does, so the origin is a matter of choice.
        bool isOriginKnown = recording.Origin is not null || model.FollowsRoot;
        var view = new ViewEstimate(
            survey,
            isOriginKnown ? null : default(Point),
            recording.IsPicture ? default(PictureCorrection) : null,
            Tilt: null
        )
        {
            Cameras = recording.Filming is { } filming ? new CameraEstimate(filming, survey.Origin) : null,
        };
        double[] shares = model.Markers!.Shares();
        if (!view.IsPicture || shares.Length < FewestForTilt)
            return view;
        return shares.Length < FewestForSpacing
            ? view.WithTilt()
            : view.WithTilt().FittedToSpacing(shares, model.IsRootDriven);
    }

    /// <summary>The inverse of <see cref="Coordinates"/>.</summary>
    public ViewEstimate With(double[] coordinates)
    {
        int count = Shift is null ? 0 : Survey.Tracks.Dimensions;
        return new ViewEstimate(
            Survey,
            Shift is null ? null : Point.Of(coordinates.AsSpan(0, count)),
            Picture is null ? null : new PictureCorrection(coordinates[count], coordinates[count + 1]),
            Tilt is null
                ? null
                : new Tilt(coordinates[^4], coordinates[^3], new Point(coordinates[^2], coordinates[^1]))
        )
        {
            Cameras = Cameras is null ? null : Cameras with { Coordinates = coordinates[count..] },
        };
    }

    public ViewEstimate WithTilt() => IsPicture && !HasTilt ? this with { Tilt = default(Tilt) } : this;

    /// <summary>The tilt, or the cameras' corrections, in units of their usual sizes.</summary>
    public IEnumerable<double> PriorResiduals() =>
        Cameras?.PriorResiduals() ?? TiltParts.Zip(UsualTilt, (part, usual) => part / usual);

    /// <summary>
    /// The scale follows the model's marked length, so that a free length changes the timing and not the picture.
    /// </summary>
    public View ToView(double markedLength)
    {
        Point origin = Shift is { } shift ? Survey.Origin + Survey.MarkedLength * shift : Survey.Origin;
        if (Picture is not { } picture)
            return new View(origin, Cameras is null ? 1 : Survey.MarkedLength / markedLength, 0, IsPicture: false);
        double scale = Survey.MarkedLength * Math.Exp(picture.LogScale) / markedLength;
        Tilt perMetre = Tilt is { } tilt ? tilt with { Depth = tilt.Depth / markedLength } : default;
        return new View(origin, scale, Survey.Roll + picture.Roll, IsPicture: true, perMetre);
    }

    /// <summary>From the recording's tracks to the model's axes.</summary>
    public Func<Point, Point> ToWorld(double markedLength) =>
        Cameras?.ToWorld(ToView(markedLength)) ?? ToView(markedLength).ToWorld;

    // Seen square on, neighbouring markers stay the same distance apart wherever the cable is and however it points.
    private ViewEstimate FittedToSpacing(double[] shares, bool rootMoves)
    {
        Tracks tracks = Survey.Tracks.Thinned(Math.Max(FewestSpacingRows, SpacingPoints / shares.Length));
        double scale = Math.Max(
            SpacingScaleInNoise * Survey.Noise / Survey.MarkedLength,
            LeastSpacingScale / shares.Length
        );
        var loss = new Loss(Objective.Robust, scale);
        double Residual(Point[] world, int point)
        {
            int marker = point % shares.Length;
            double stretch =
                marker == 0
                    ? world[point].Length - shares[0]
                    : world[point].DistanceTo(world[point - 1]) - shares[marker] + shares[marker - 1];
            return double.IsNaN(stretch) || (marker == 0 && rootMoves) ? 0 : loss.Residual(new Point(stretch, 0)).X;
        }
        double[] Residuals(double[] coordinates)
        {
            ViewEstimate trial = With(coordinates);
            Point[] world = tracks.Map(trial.ToView(1).ToWorld).Points;

            // The spacing errs in the same way row after row, so the prior must weigh more than one point does.
            IEnumerable<double> priors = trial.PriorResiduals().Select(prior => Loss.DeviationsInScale * scale * prior);
            return [.. Numbers.Generate(world.Length, point => Residual(world, point)), .. priors];
        }

        // Spacing says nothing about which way is down. So the roll is held, and found again once the tilt is undone.
        Axis[] axes = Axes;
        axes[ShiftParts.Length + 1] = new Axis(0, 0, 0);
        ViewEstimate fitted = With(
            new LevenbergMarquardt(new SmallProblem(Residuals, axes), SpacingSearch).Minimize(Coordinates).Point
        );
        if (Survey.Roll == 0)
            return fitted;
        double roll = Survey.HangingDirection(Survey.Moving, fitted.ToView(1));
        return fitted with { Picture = fitted.Picture!.Value with { Roll = roll } };
    }
}

/// <summary>How a picture differs from its survey.</summary>
/// <param name="LogScale">The logarithm of a factor on its scale.</param>
/// <param name="Roll">Added to its roll.</param>
internal readonly record struct PictureCorrection(double LogScale, double Roll);
