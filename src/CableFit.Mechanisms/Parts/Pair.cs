namespace CableFit.Mechanisms.Parts;

internal enum PairType
{
    Revolute,
    Prismatic,
    Cylindrical,
    Spherical,
    Universal,
    Planar,
    Fixed,

    /// <summary>It holds nothing, and gives a body that flies its six coordinates.</summary>
    Free,
}

internal enum ControlType
{
    Pid,
    ComputedTorque,

    /// <summary>Whatever effort keeps the joint on its target.</summary>
    Ideal,
}

/// <summary>A motor that steers a joint towards a target.</summary>
/// <param name="Type">Its law.</param>
/// <param name="Gains">On the error, on its integral and on its rate.</param>
/// <param name="Target">Null for the one that a point's path needs.</param>
/// <param name="Limit">Of its effort, either way.</param>
internal sealed record Control(ControlType Type, Point Gains, Law? Target, double Limit = double.PositiveInfinity);

internal enum ScrewKind
{
    Turn,
    Slide,
    Ball,
}

/// <summary>
/// A joint between two bodies, in the world's axes at the given pose. The second moves against the first.
/// </summary>
internal sealed record Pair(PairType Type, int First, int Second, Point At, Point Axis)
{
    /// <summary>A universal joint's, which turns with the second body; a planar joint's first way of sliding.</summary>
    public Point SecondAxis { get; init; }

    /// <summary>Its coordinates at the start; null for whatever the other joints need, which is else zero.</summary>
    public double[]? Start { get; init; }

    /// <summary>Their rates, in the same way.</summary>
    public double[]? Rate { get; init; }

    /// <summary>What its coordinate is forced to be.</summary>
    public Law? Drive { get; init; }

    /// <summary>An actuator's torque or force.</summary>
    public Law? Effort { get; init; }

    public Control? Control { get; init; }

    /// <summary>Whether it has one coordinate, and so can have a motor.</summary>
    public bool IsSimple => Type is PairType.Revolute or PairType.Prismatic;

    public bool HasMotor => Drive is not null || Effort is not null || Control is not null;

    /// <summary>The plain movements that it is made of, from the first body to the second.</summary>
    public (ScrewKind Kind, Point Axis)[] Screws =>
        Type switch
        {
            PairType.Revolute => [(ScrewKind.Turn, Axis)],
            PairType.Prismatic => [(ScrewKind.Slide, Axis)],
            PairType.Cylindrical => [(ScrewKind.Turn, Axis), (ScrewKind.Slide, Axis)],
            PairType.Spherical => [(ScrewKind.Ball, default)],
            PairType.Universal => [(ScrewKind.Turn, Axis), (ScrewKind.Turn, SecondAxis)],
            PairType.Planar =>
            [
                (ScrewKind.Slide, SecondAxis),
                (ScrewKind.Slide, Axis.Cross(SecondAxis)),
                (ScrewKind.Turn, Axis),
            ],
            PairType.Free =>
            [
                .. Numbers.Generate(3, axis => (ScrewKind.Slide, Rotation.None[axis])),
                (ScrewKind.Ball, default),
            ],
            _ => [],
        };

    /// <summary>What each of its coordinates is. A ball's three are its axis times its angle.</summary>
    public ScrewKind[] Coordinates =>
        [.. Screws.SelectMany(screw => Enumerable.Repeat(screw.Kind, screw.Kind == ScrewKind.Ball ? 3 : 1))];
}
