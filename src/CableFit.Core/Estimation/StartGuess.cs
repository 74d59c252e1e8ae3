using CableFit.Core.Dynamics;
using CableFit.Core.Statics;

namespace CableFit.Core.Estimation;

/// <summary>A first guess at each kind of start, from the markers about one instant.</summary>
/// <param name="model">The cable, with any followed ends driven.</param>
/// <param name="world">Its markers, in metres from the root.</param>
/// <param name="time">Of the start.</param>
/// <param name="period">Of the main swing.</param>
/// <param name="noise">The standard deviation of a coordinate, in metres.</param>
internal sealed class StartGuess(CableModel model, Tracks world, double time, double period, double noise)
{
    // Finer chains are guessed with this many links, since a guess needs no more.
    private const int MostLinks = 40;

    // The markers fix one angle each, and motion over time fixes a couple more.
    private const int PlacesBeyondMarkers = 2;

    // Three places can show a bend. Each further one costs two simulations in every Jacobian.
    private const int FewestPlaces = 3,
        MostPlaces = 16;

    // One for each marker of a usual span. Each costs a small search.
    private const int PlucksTried = 12;

    // Of the length. A pluck right on a support moves nothing, so its search would find no slope.
    private const double FirstPluckPlace = 0.02,
        LastPluckPlace = 0.98;

    // Of the rig's scale of force: enough to move the cable clearly, and too little to pull it taut.
    private const double FirstPluckForce = 0.3;

    // The fit refines the pluck, so a rough answer will do.
    private static readonly StopRule PluckSearch = new(20) { ValueTolerance = 1e-3 };

    private readonly Rig rig = Coarse(model);

    /// <summary>The start of a trial, set free to take any pose and speed.</summary>
    public static MeasuredStart Freed(CableModel model, Trial trial, double period) =>
        MeasuredStart
            .Through(trial.Rig, trial.Start, PlaceCount(model), trial.StartTime, Math.Tau / period)
            .WithFreeInstant();

    /// <summary>The state at the instant, from a short polynomial through each marker's track.</summary>
    public MeasuredStart InMotion()
    {
        Rig frozen = rig.FrozenAt(time);
        EndState root = model.ToRig().RootAt(time);
        bool IsOnGrip(int marker) =>
            frozen.Markers[marker] < 0 || frozen.Markers[marker] > (1 + MarkerLayout.OnTipShare) * frozen.Length;
        (Point Position, Point Velocity)[] markers = Numbers.Generate(world.Markers, marker =>
            IsOnGrip(marker) ? (Point.Unseen, Point.Unseen) : LocalMotion.Of(world, marker, time, period)
        );
        var pose = new PoseEstimator(frozen, noise);
        double[] angles = pose.Angles(Array.ConvertAll(markers, marker => marker.Position - root.Position));
        double[] rates = pose.Rates(angles, Array.ConvertAll(markers, marker => marker.Velocity - root.Velocity));
        return Through(new ChainState(angles, rates));
    }

    /// <summary>
    /// The pose in which the cable is held, whatever holds it, with the instant of release left free.
    /// </summary>
    public MeasuredStart AfterHold() => Through(ChainState.AtRest(HeldAngles())).WithFreeInstant();

    /// <summary>With the tip where it is held, whether or not a marker is on it.</summary>
    public HeldStart HeldByTip(StartShape shape)
    {
        Point last = HeldMarkers()[^1];
        bool isTipSeen = last.IsSeen && rig.Markers[^1] > MarkerLayout.NearTipShare * rig.Length;
        return HeldStart.At(model.ToRig(), isTipSeen ? last : rig.Nodes(HeldAngles())[^1], shape, time, period);
    }

    /// <summary>The pluck that best gives the shape in which the cable is held.</summary>
    public PluckedStart Plucked()
    {
        Point[] held = HeldMarkers();
        var blank = new PluckedStart(new ReleaseTime(time, period), Place: 0, Force: default, rig.Dimensions);
        double[] Residuals(double[] coordinates)
        {
            Point[] modelled = rig.MarkerPositions(blank.With(coordinates).ToStart(rig).Pose(rig).Angles);
            IEnumerable<Point> errors = modelled.Zip(held, (own, seen) =>
                seen.IsSeen ? (own - seen) / rig.Length : default
            );
            return [.. errors.SelectMany(error => error.Coordinates(rig.Dimensions))];
        }

        // The instant has no part in the held shape.
        var problem = new SmallProblem(Residuals, [new Axis(0, 0, 0), .. blank.Axes[1..]]);
        Point[] aside = Numbers.Generate(held.Length, marker =>
            held[marker] - Point.Median(world.From(time).Path(marker))
        );
        Optimum From(int marker)
        {
            double place = Math.Clamp(rig.Markers[marker] / rig.Length, FirstPluckPlace, LastPluckPlace);
            PluckedStart first = blank with { Place = place, Force = FirstPluckForce * aside[marker].Unit };
            return new LevenbergMarquardt(problem, PluckSearch).Minimize(first.Coordinates);
        }

        // Each link is a valley of its own, and a pull along the cable moves it most elsewhere. This many places are
        // tried.
        Optimum best = Enumerable
            .Range(0, held.Length)
            .Where(marker => aside[marker].Length > 0)
            .OrderByDescending(marker => aside[marker].Length)
            .Take(PlucksTried)
            .Select(From)
            .MinBy(optimum => optimum.Value)!;
        return blank.With(best.Point);
    }

    /// <summary>At rest until the loads begin. An arm that nothing turns back rests where its markers are.</summary>
    public RestingStart Resting()
    {
        var onset = new ReleaseTime(time, period);
        if (rig is not { Gravity: 0, Dimensions: 2, Ends.IsHeld: false } || rig.Joints[0].Stiffness > 0)
            return new RestingStart(onset, Turn: null);
        Point[] unturned = rig.MarkerPositions(new Start(StartShape.Hanging).Pose(rig).Angles);
        static Point CosineAndSine(Point seen, Point own) =>
            seen.IsSeen ? new Point(own.Dot(seen), own.Normal.Dot(seen)) : default;
        Point turn = Point.Sum(HeldMarkers().Zip(unturned, CosineAndSine));
        return new RestingStart(onset, Math.Atan2(turn.Y, turn.X));
    }

    private static int PlaceCount(CableModel model)
    {
        Rig rig = Coarse(model);
        if (model.RigidLinks is not null)
            return rig.Count;
        return Math.Min(rig.Count, Math.Clamp(rig.Markers.Length + PlacesBeyondMarkers, FewestPlaces, MostPlaces));
    }

    private static Rig Coarse(CableModel model)
    {
        if (model.LinkCount <= MostLinks || model.RigidLinks is not null)
            return model.ToRig();
        CableModel uniform = model.Without(Parameter.JointStiffness, Parameter.JointDamping);
        return (uniform with { LinkCount = MostLinks }).ToRig();
    }

    private MeasuredStart Through(ChainState state) =>
        MeasuredStart.Through(rig, state, PlaceCount(model), time, Math.Tau / period);

    private double[] HeldAngles() => new PoseEstimator(rig, noise).Angles(HeldMarkers());

    private Point[] HeldMarkers()
    {
        Tracks held = world.Slice(0, Math.Max(1, world.RowsBefore(time)));
        return Numbers.Generate(world.Markers, marker => Point.Median(held.Path(marker)));
    }
}
