using System.Runtime.CompilerServices;

namespace CableFit.Mechanisms.Parts;

/// <summary>The constants that a joint has against one kind of movement.</summary>
internal sealed record JointConstants(Parameter Stiffness, Parameter Damping, Parameter Friction, Parameter Rest)
{
    public Parameter[] All => [Stiffness, Damping, Friction, Rest];
}

/// <summary>The physical values of a mechanism. Each is a list, with every body, joint or spring in it.</summary>
internal static class MechanismParameter
{
    // About their natural sizes. Springs and dampers are guessed far worse than masses are.
    private static readonly Decades OfSpring = new(-1.5, 1),
        OfLoss = new(-2, 1);

    // Of the inertia's own torques. A mechanism that swings for a while loses about so much in a radian.
    private const double LossShare = 0.01;

    public static readonly Parameter Mass = Parameter.OfEntries("kg", s => s.Mass / s.Links);

    public static readonly Parameter Center = Place();

    /// <summary>It is NaN for a joint whose place is not given by itself, as an arm's is not.</summary>
    public static readonly Parameter JointPlace = Place();

    public static readonly Parameter PointPlace = Place();

    public static readonly Parameter Moments = Parameter.OfEntries(
        "kg m^2",
        s => s.Inertia / (12 * Math.Pow(s.Links, 3)),
        components: ["xx", "yy", "zz"]
    );

    public static readonly Parameter Products = Parameter.OfEntries(
        "kg m^2",
        s => s.Inertia / (12 * s.Links),
        Sign.Any,
        components: ["xy", "xz", "yz"]
    );

    public static readonly JointConstants Turning = new(
        Parameter.OfEntries("N m/rad", s => s.Inertia * s.Rate * s.Rate, likely: OfSpring, name: "TurningStiffness"),
        Parameter.OfEntries("N m s/rad", s => LossShare * s.Inertia * s.Rate, likely: OfLoss, name: "TurningDamping"),
        Parameter.OfEntries(
            "N m",
            s => LossShare * s.Inertia * s.Rate * s.Rate,
            likely: OfLoss,
            name: "TurningFriction"
        ),
        Parameter.OfEntries("rad", _ => Math.PI, Sign.Any, name: "RestAngle")
    );

    public static readonly JointConstants Sliding = new(
        Parameter.OfEntries("N/m", s => s.Mass * s.Rate * s.Rate, likely: OfSpring, name: "SlidingStiffness"),
        Parameter.OfEntries("N s/m", s => LossShare * s.Mass * s.Rate, likely: OfLoss, name: "SlidingDamping"),
        Parameter.OfEntries(
            "N",
            s => LossShare * s.Mass * s.Length * s.Rate * s.Rate,
            likely: OfLoss,
            name: "SlidingFriction"
        ),
        Parameter.OfEntries("m", s => s.Length, Sign.Any, name: "RestTravel")
    );

    public static readonly Parameter SpringStiffness = Parameter.OfEntries(
        "N/m",
        Sliding.Stiffness.NaturalSize,
        likely: OfSpring
    );

    public static readonly Parameter SpringDamping = Parameter.OfEntries(
        "N s/m",
        Sliding.Damping.NaturalSize,
        likely: OfLoss
    );

    public static readonly Parameter SpringLength = Parameter.OfEntries("m", s => s.Length);

    public static Parameter[] Places => [Center, JointPlace, PointPlace];

    public static Parameter[] OfJoints => [.. Turning.All, .. Sliding.All];

    public static Parameter[] All =>
        [
            Mass,
            Center,
            Moments,
            Products,
            JointPlace,
            .. OfJoints,
            PointPlace,
            SpringStiffness,
            SpringDamping,
            SpringLength,
        ];

    public static JointConstants Against(ScrewKind kind) => kind == ScrewKind.Slide ? Sliding : Turning;

    /// <summary>Whether a joint of some type can have one of <see cref="OfJoints"/>.</summary>
    public static bool Suits(Parameter constant, Pair joint)
    {
        JointConstants kind = Sliding.All.Contains(constant) ? Sliding : Turning;
        ScrewKind[] moving = Array.FindAll(joint.Coordinates, one => Against(one) == kind);

        // Dry friction and a place of rest belong to one line of movement.
        if (constant == kind.Rest)
            return moving.Length == 1;
        return constant == kind.Friction ? moving is [_] or [ScrewKind.Turn, ScrewKind.Turn] : moving.Length > 0;
    }

    private static Parameter Place([CallerMemberName] string name = "") =>
        Parameter.OfEntries("m", s => s.Length, Sign.Any, components: ["x", "y", "z"], name: name);
}
