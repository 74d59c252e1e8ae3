using CableFit.Core.Statics;

namespace CableFit.Core.Estimation;

/// <summary>The instant at which a cable at rest begins to move.</summary>
/// <param name="Guess">On the recording's clock.</param>
/// <param name="Period">Of the main swing.</param>
/// <param name="Shift">The unknown: how many periods later it really is.</param>
internal readonly record struct ReleaseTime(double Guess, double Period, double Shift = 0);

/// <summary>A cable at rest until some instant, whose shift is the first coordinate.</summary>
internal abstract record StillStart(ReleaseTime Release) : StartEstimate
{
    public override double Time => Release.Guess + Release.Shift * Release.Period;

    /// <summary>In radians. A longer step could leave the valley of the right pose.</summary>
    protected static Axis AngleAxis => Axis.Unbounded(0.2);

    protected ReleaseTime ReleaseIn(double[] coordinates) => Release with { Shift = coordinates[0] };
}

/// <summary>A cable held by its tip and let go.</summary>
/// <param name="Release">When it is let go.</param>
/// <param name="Shape">In which it is held.</param>
/// <param name="Direction">From the root to the tip.</param>
/// <param name="Sag">
/// √(1 − chord/length), in which the shape stays smooth right up to taut; null for a straight cable.
/// </param>
/// <param name="Dimensions">In the plane, the direction has only one angle.</param>
internal sealed record HeldStart(ReleaseTime Release, StartShape Shape, Lean Direction, double? Sag, int Dimensions)
    : StillStart(Release)
{
    // A taut cable and one whose tip is on the root have no shape that a small change could follow.
    private const double LeastSag = 1e-4,
        MostSag = 0.999;

    // A guess keeps clear of the bound, so that it can move either way.
    private const double LeastGuessedSag = 100 * LeastSag;

    private static readonly Axis SagAxis = new(LeastSag, MostSag, 0.1);

    public override double[] Coordinates => [Release.Shift, .. Angles, .. Sags];

    public override Axis[] Axes => [ShiftAxis, .. Angles.Select(_ => AngleAxis), .. Sags.Select(_ => SagAxis)];

    private double[] Angles => Dimensions == 2 ? [Direction.X] : [Direction.X, Direction.Z];

    private double[] Sags => Sag is { } sag ? [sag] : [];

    public static HeldStart At(Rig rig, Point tip, StartShape shape, double time, double period)
    {
        bool canSag = rig.Count > 1 && shape != StartShape.Straight;
        double sag = Math.Clamp(Math.Sqrt(Math.Max(0, 1 - tip.Length / rig.Length)), LeastGuessedSag, MostSag);
        Lean direction = rig.Dimensions == 2 ? Lean.Of(tip) with { Z = 0 } : Lean.Of(tip);
        return new HeldStart(new ReleaseTime(time, period), shape, direction, canSag ? sag : null, rig.Dimensions);
    }

    public override HeldStart With(double[] coordinates) =>
        this with
        {
            Release = ReleaseIn(coordinates),
            Direction = new Lean(coordinates[1], Dimensions == 2 ? 0 : coordinates[2]),
            Sag = Sag is null ? null : coordinates[^1],
        };

    public override Start ToStart(Rig rig)
    {
        double chord = rig.Length * (1 - Numbers.Square(Sag ?? 0));
        return new Start(Shape, chord * Direction.Direction);
    }
}

/// <summary>A cable at rest until its loads begin.</summary>
/// <param name="Release">When they begin.</param>
/// <param name="Turn">The angle of an arm that can rest anywhere; null if it has only one pose at rest.</param>
internal sealed record RestingStart(ReleaseTime Release, double? Turn) : StillStart(Release)
{
    public override double[] Coordinates => Turn is { } turn ? [Release.Shift, turn] : [Release.Shift];

    public override Axis[] Axes => Turn is null ? [ShiftAxis] : [ShiftAxis, AngleAxis];

    public override RestingStart With(double[] coordinates) =>
        new(ReleaseIn(coordinates), Turn is null ? null : coordinates[1]);

    public override Start ToStart(Rig rig)
    {
        var hanging = new Start(StartShape.Hanging) { Clock = rig.Ends.Onset ?? Time };
        if (Turn is not { } turn)
            return hanging;
        double[] angles = Array.ConvertAll(hanging.Pose(rig).Angles, angle => angle + turn);
        return hanging with { Shape = StartShape.Angles, Given = ChainState.AtRest(angles) };
    }
}

/// <summary>A cable held aside at one point and let go.</summary>
/// <param name="Release">When it is let go.</param>
/// <param name="Place">That point's distance from the root, as a share of the length.</param>
/// <param name="Force">
/// In units of the rig's own scale, so that a trial of another stiffness is held about as far aside.
/// </param>
/// <param name="Dimensions">Of the force.</param>
internal sealed record PluckedStart(ReleaseTime Release, double Place, Point Force, int Dimensions)
    : StillStart(Release)
{
    private static readonly Axis PlaceAxis = new(0, 1, 0.1);
    private static readonly Axis ForceAxis = Axis.Unbounded(0.5);

    public override double[] Coordinates => [Release.Shift, Place, .. Force.Coordinates(Dimensions)];

    public override Axis[] Axes => [ShiftAxis, PlaceAxis, .. Enumerable.Repeat(ForceAxis, Dimensions)];

    public override PluckedStart With(double[] coordinates) =>
        new(ReleaseIn(coordinates), coordinates[1], Point.Of(coordinates.AsSpan(2)), Dimensions);

    public override Start ToStart(Rig rig) =>
        new(StartShape.Plucked) { Pluck = new Pluck(Place * rig.Length, rig.ForceScale * Force) };
}
