using CableFit.Core.Optimization;
using CableFit.Core.Views;

namespace CableFit.Core.Fitting;

/// <summary>A recording's view as corrections to its survey: the root unless it is given, then a picture's scale and roll, then its tilt.</summary>
internal sealed record ViewEstimate(double[] Coordinates, Survey Survey, bool IsOriginKnown, bool IsPicture)
{
    // With fewer markers the tilt could stand in for an error of the model, so it is freed only where it proves itself.
    private const int FewestForTilt = 3;

    // With fewer, the cable bends too much between markers for their spacing to show the tilt.
    private const int FewestForSpacing = 5;

    // How large each part of the tilt usually is, with the depth counted over the cable's reach.
    private static readonly double[] UsualTilt = [0.05, 0.05, 0.2, 0.2];

    public Axis[] Axes =>
        Numbers.Generate(Coordinates.Length, i => i < FirstOfTilt ? Axis.Unbounded(0.1) : new Axis(-0.45, 0.45, 0.1));

    public bool HasTilt => Coordinates.Length > FirstOfTilt;

    private int FirstOfPicture => IsOriginKnown ? 0 : Survey.Tracks.Dimensions;

    private int FirstOfTilt => FirstOfPicture + (IsPicture ? 2 : 0);

    /// <param name="survey">Of the recording.</param>
    /// <param name="recording">Whose view it is.</param>
    /// <param name="model">Its cable.</param>
    public static ViewEstimate From(Survey survey, Recording recording, CableModel model)
    {
        // A root that follows its marker goes wherever that does, so the origin is a matter of choice.
        double[] shares = model.Markers!.Shares();
        var view = new ViewEstimate([], survey, recording.Origin is not null || model.FollowsRoot, recording.IsPicture);
        view = view with { Coordinates = new double[view.FirstOfTilt] };
        return !view.IsPicture || shares.Length < FewestForTilt ? view
            : shares.Length < FewestForSpacing ? view.WithTilt()
            : view.WithTilt().FittedToSpacing(shares, model.IsRootDriven);
    }

    public ViewEstimate WithTilt() =>
        IsPicture && !HasTilt ? this with { Coordinates = [.. Coordinates, 0, 0, 0, 0] } : this;

    /// <summary>The tilt in units of its usual size, which a fit keeps small where the markers say nothing about it.</summary>
    public IEnumerable<double> Oddness() => Coordinates.Skip(FirstOfTilt).Zip(UsualTilt, (part, usual) => part / usual);

    /// <summary>The scale follows the last marker's distance, so that a free length changes the timing and not the picture.</summary>
    public View ToView(double reach)
    {
        double[] c = Coordinates;
        Point origin = IsOriginKnown
            ? Survey.Origin
            : Survey.Origin + Survey.Reach * Point.Of(c.AsSpan(0, FirstOfPicture));
        Tilt tilt = HasTilt ? new Tilt(c[^4], c[^3], new Point(c[^2], c[^1]) / reach) : default;
        return IsPicture
            ? new View(
                origin,
                Survey.Reach * Math.Exp(c[FirstOfPicture]) / reach,
                Survey.Roll + c[FirstOfPicture + 1],
                true,
                tilt
            )
            : new View(origin, 1, 0, false);
    }

    // Seen square on, neighbouring markers stay the same distance apart wherever the cable is and however it points.
    private ViewEstimate FittedToSpacing(double[] shares, bool rootMoves)
    {
        Tracks tracks = Survey.Tracks.Thinned(Math.Max(20, 1000 / shares.Length));
        var loss = new Loss(Objective.Robust, Math.Max(4 * Survey.Noise / Survey.Reach, 0.005 / shares.Length));
        int roll = FirstOfPicture + 1;
        double[] Residuals(double[] coordinates)
        {
            ViewEstimate trial = this with { Coordinates = coordinates };
            Point[] world = tracks.Map(trial.ToView(1).ToWorld).Points;
            double[] stretches = Numbers.Generate(world.Length, i =>
            {
                int marker = i % shares.Length;
                double stretch =
                    marker == 0
                        ? world[i].Length - shares[0]
                        : world[i].DistanceTo(world[i - 1]) - shares[marker] + shares[marker - 1];
                return double.IsNaN(stretch) || (marker == 0 && rootMoves) ? 0 : loss.Residual(new Point(stretch, 0)).X;
            });
            return [.. stretches, .. trial.Oddness().Select(odd => 3 * loss.Scale * odd)];
        }

        Axis[] axes = Axes;
        axes[roll] = new Axis(0, 0, 0);
        var fitted = this with
        {
            Coordinates = new LevenbergMarquardt(
                new SmallProblem(Residuals, axes),
                new StopRule(15) { ValueTolerance = 1e-3 }
            )
                .Minimize(Coordinates)
                .Point,
        };

        // Spacing says nothing about which way is down, and undoing the tilt has moved it.
        if (Survey.Roll != 0)
            fitted.Coordinates[roll] = Survey.HangingDirection(Survey.Moving, fitted.ToView(1));
        return fitted;
    }
}
