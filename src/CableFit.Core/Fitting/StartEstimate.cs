using CableFit.Core.Dynamics;
using CableFit.Core.Optimization;
using CableFit.Core.Statics;

namespace CableFit.Core.Fitting;

/// <summary>How a recorded swing begins, as unknowns of order one.</summary>
internal abstract record StartEstimate(double[] Coordinates)
{
    /// <summary>When the model begins to move, on the recording's clock.</summary>
    public abstract double Time { get; }

    public abstract Axis[] Axes { get; }

    /// <summary>For a shift of the instant, in periods of the swing.</summary>
    protected static Axis InstantAxis => new(-0.5, 0.5, 0.03);

    public abstract Start ToStart(Rig rig);

    /// <summary>Quantities of order one at most, which a fit keeps small where the markers say nothing about them.</summary>
    public virtual IEnumerable<double> Roughness() => [];

    /// <summary>With the unknowns that another model of the same cable needs.</summary>
    public virtual StartEstimate SuitedTo(CableModel model) => this;

    public virtual Trial ToTrial(CableModel model)
    {
        Rig rig = model.ToRig();
        return ToStart(rig).ToTrial(rig, Time);
    }
}

/// <summary>A start with nothing to estimate, as when a fine model's own motion is fitted.</summary>
/// <param name="Start">As it is.</param>
/// <param name="Drive">The factor on whatever moves the ends.</param>
internal sealed record KnownStart(Start Start, double Drive = 1) : StartEstimate([])
{
    public override double Time => 0;

    public override Axis[] Axes => [];

    public override Start ToStart(Rig rig) => Start;

    public override Trial ToTrial(CableModel model) =>
        base.ToTrial(Drive == 1 ? model : model with { Ends = model.Ends.Scaled(Drive) });
}

/// <summary>A cable at rest until some instant, which is the first coordinate.</summary>
/// <param name="Coordinates">The instant, then whatever fixes the pose.</param>
/// <param name="Guess">The instant that the first coordinate counts from.</param>
/// <param name="Period">The unit of the first coordinate.</param>
internal abstract record StillStart(double[] Coordinates, double Guess, double Period) : StartEstimate(Coordinates)
{
    public override double Time => Guess + Coordinates[0] * Period;
}

/// <summary>A cable held by its tip and let go. After the instant come the tip's one or two angles, and the sag.</summary>
/// <remarks>The sag is √(1 − chord/length), in which the shape stays smooth right up to taut. A straight cable has none.</remarks>
internal sealed record HeldStart(double[] Coordinates, StartShape Shape, bool HasSag, double Guess, double Period)
    : StillStart(Coordinates, Guess, Period)
{
    private const double LeastSag = 1e-4,
        MostSag = 0.999;

    public override Axis[] Axes => Numbers.Generate(Coordinates.Length, i => i == 0 ? InstantAxis
            : HasSag && i == Coordinates.Length - 1 ? new Axis(LeastSag, MostSag, 0.1)
            : Axis.Unbounded(0.2));

    public static HeldStart At(Rig rig, Point tip, StartShape shape, double time, double period)
    {
        var (x, z) = Lean.Of(tip);
        bool hasSag = rig.Count > 1 && shape != StartShape.Straight;
        double[] sag = hasSag
            ? [Math.Clamp(Math.Sqrt(Math.Max(0, 1 - tip.Length / rig.Length)), 100 * LeastSag, MostSag)]
            : [];
        return new HeldStart(rig.Dimensions == 2 ? [0, x, .. sag] : [0, x, z, .. sag], shape, hasSag, time, period);
    }

    public override Start ToStart(Rig rig) =>
        new(
            Shape,
            rig.Length
                * (1 - (HasSag ? Numbers.Square(Coordinates[^1]) : 0))
                * new Lean(Coordinates[1], rig.Dimensions == 3 ? Coordinates[2] : 0).Direction
        );
}

/// <summary>A cable at rest until its loads begin. A second coordinate is the angle of an arm that can rest anywhere.</summary>
internal sealed record RestingStart(double[] Coordinates, double Guess, double Period)
    : StillStart(Coordinates, Guess, Period)
{
    public override Axis[] Axes => new[] { InstantAxis, Axis.Unbounded(0.2) }[..Coordinates.Length];

    public override Start ToStart(Rig rig)
    {
        var hanging = new Start(StartShape.Hanging) { Clock = rig.Ends.Onset ?? Time };
        return Coordinates is [_, var turn]
            ? hanging with
            {
                Shape = StartShape.Angles,
                Given = ChainState.AtRest(Array.ConvertAll(hanging.Pose(rig).Angles, angle => angle + turn)),
            }
            : hanging;
    }
}

/// <summary>A cable held aside at one point and let go. After the instant come that point's share of the length, and the force.</summary>
/// <remarks>The force is in units of the rig's own scale, so that a trial of another stiffness is held about as far aside.</remarks>
internal sealed record PluckedStart(double[] Coordinates, double Guess, double Period)
    : StillStart(Coordinates, Guess, Period)
{
    public override Axis[] Axes =>
        [InstantAxis, new Axis(0, 1, 0.1), .. Coordinates.Skip(2).Select(_ => Axis.Unbounded(0.5))];

    public override Start ToStart(Rig rig) =>
        new(StartShape.Plucked)
        {
            Pluck = new Pluck(Coordinates[1] * rig.Length, Rest.ForceScale(rig) * Point.Of(Coordinates.AsSpan(2))),
        };
}
