using CableFit.Mechanisms.Parts;

namespace CableFit.Presentation;

/// <summary>The keys that describe a mechanism.</summary>
internal static class MechanismKeys
{
    /// <summary>The tables that may be repeated, as [[body]].</summary>
    public const string BodyTable = "body",
        JointTable = "joint",
        PointTable = "point",
        SpringTable = "spring";

    /// <summary>The name of the body that never moves.</summary>
    public const string Ground = "ground";

    public static readonly string[] RepeatedTables = [BodyTable, JointTable, PointTable, SpringTable];

    // Filled by the declarations below, in their order.
    private static readonly List<Key> Declared = [];

    public static readonly Key BodyName = Add(
        new("body.name", "Body name", KeyKind.Text, "What joints and points call it")
    );
    public static readonly Key BodyMass = Add(Key.Of(MechanismParameter.Mass, "body.mass", "Body mass", "Its mass"));
    public static readonly Key BodyCenter = Add(
        Key.Of(MechanismParameter.Center, "body.center", "Body centre", "Its centre of mass, as x, y, z")
    );
    public static readonly Key BodyInertia = Add(
        Key.Of(
            MechanismParameter.Moments,
            "body.inertia",
            "Body inertia",
            "About that centre: xx, yy, zz, and perhaps xy, xz, yz",
            "0"
        )
    );
    public static readonly Key BodyProducts = Add(
        Key.Of(
            MechanismParameter.Products,
            "body.products",
            "Body products of inertia",
            "The entries xy, xz, yz by themselves",
            "0"
        )
    );

    public static readonly Key JointType = Add(
        new(
            "joint.type",
            "Joint type",
            KeyKind.Choice,
            "revolute, prismatic, cylindrical, spherical, universal, planar, fixed or free"
        )
        {
            Choices =
            [
                new("revolute", "Revolute: a hinge"),
                new("prismatic", "Prismatic: a slide"),
                new("cylindrical", "Cylindrical: both"),
                new("spherical", "Spherical: a ball"),
                new("universal", "Universal: two hinges"),
                new("planar", "Planar: on a plane"),
                new("fixed", "Fixed"),
                new("free", "Free: no hold at all"),
            ],
        }
    );
    public static readonly Key JointBodies = Add(
        new(
            "joint.bodies",
            "Joined bodies",
            KeyKind.Words,
            "Two names, one of which may be ground; the second moves against the first"
        )
    );
    public static readonly Key JointAt = Add(
        Key.Of(MechanismParameter.JointPlace, "joint.at", "Joint place", "Where it is, as x, y, z")
    );
    public static readonly Key JointAxis = Add(
        new(
            "joint.axis",
            "Joint axis",
            KeyKind.Numbers,
            "The direction that it turns about or slides along; a plane's normal"
        )
    );
    public static readonly Key JointSecondAxis = Add(
        new(
            "joint.second_axis",
            "Second axis",
            KeyKind.Numbers,
            "A universal joint's axis on its second body; a planar joint's first way of sliding"
        )
        {
            Default = "across the first",
        }
    );
    public static readonly Key JointStart = Add(
        new(
            "joint.start",
            "Joint start",
            KeyKind.Numbers,
            "Its coordinates at the start, from the given pose, in rad or m"
        )
        {
            Default = "0, or as needed",
        }
    );
    public static readonly Key JointRate = Add(
        new("joint.rate", "Joint rate", KeyKind.Numbers, "Their rates at the start, in rad/s or m/s")
        {
            Default = "0, or as needed",
        }
    );
    public static readonly Key JointStiffness = Add(
        Key.Of(
            MechanismParameter.Turning.Stiffness,
            "joint.stiffness",
            "Turning stiffness",
            "Its spring against turning",
            "0"
        )
    );
    public static readonly Key JointDamping = Add(
        Key.Of(
            MechanismParameter.Turning.Damping,
            "joint.damping",
            "Turning damping",
            "Its damper against turning",
            "0"
        )
    );
    public static readonly Key JointFriction = Add(
        Key.Of(
            MechanismParameter.Turning.Friction,
            "joint.friction",
            "Turning friction",
            "Its dry friction against turning",
            "0"
        )
    );
    public static readonly Key JointRestAngle = Add(
        Key.Of(
            MechanismParameter.Turning.Rest,
            "joint.rest_angle",
            "Rest angle",
            "The turn at which its spring is slack",
            "0"
        )
    );
    public static readonly Key JointSlideStiffness = Add(
        Key.Of(
            MechanismParameter.Sliding.Stiffness,
            "joint.slide_stiffness",
            "Sliding stiffness",
            "Its spring against sliding",
            "0"
        )
    );
    public static readonly Key JointSlideDamping = Add(
        Key.Of(
            MechanismParameter.Sliding.Damping,
            "joint.slide_damping",
            "Sliding damping",
            "Its damper against sliding",
            "0"
        )
    );
    public static readonly Key JointSlideFriction = Add(
        Key.Of(
            MechanismParameter.Sliding.Friction,
            "joint.slide_friction",
            "Sliding friction",
            "Its dry friction against sliding",
            "0"
        )
    );
    public static readonly Key JointRestTravel = Add(
        Key.Of(
            MechanismParameter.Sliding.Rest,
            "joint.rest_travel",
            "Rest travel",
            "The travel at which its spring is slack",
            "0"
        )
    );
    public static readonly Key JointDrive = Add(
        new(
            "joint.drive",
            "Joint drive",
            KeyKind.History,
            "What its angle or travel is forced to be: a formula in t, or [[time, value], ...]"
        )
    );
    public static readonly Key JointEffort = Add(
        new(
            "joint.effort",
            "Joint effort",
            KeyKind.History,
            "An actuator's torque or force: a formula, or [[time, value], ...]"
        )
    );
    public static readonly Key JointControl = Add(
        new("joint.control", "Control", KeyKind.Choice, "pid, computed-torque or ideal")
        {
            Default = "None",
            Choices =
            [
                new("pid", "PID"),
                new("computed-torque", "Computed torque"),
                new("ideal", "Ideal: exactly on target"),
            ],
        }
    );
    public static readonly Key JointTarget = Add(
        new(
            "joint.target",
            "Control target",
            KeyKind.History,
            "What the control aims at: a formula in t, or [[time, value], ...]"
        )
        {
            Default = "from the points' paths",
        }
    );
    public static readonly Key JointGains = Add(
        new("joint.gains", "Control gains", KeyKind.Numbers, "The factors on the error, its integral and its rate")
    );
    public static readonly Key JointLimit = Add(
        new("joint.limit", "Control limit", KeyKind.Number, "The largest torque or force of the control's motor")
        {
            Default = "none",
        }
    );

    public static readonly Key PointBody = Add(
        new("point.body", "Point on", KeyKind.Text, "The name of the body that it is on")
    );
    public static readonly Key PointAt = Add(
        Key.Of(MechanismParameter.PointPlace, "point.at", "Point place", "Where it is, as x, y, z")
    );
    public static readonly Key PointPath = Add(
        new(
            "point.path",
            "Point path",
            KeyKind.Words,
            "Where it must go: a formula in t for each axis, or [[time, x, y, z], ...]"
        )
    );

    public static readonly Key SpringBodies = Add(
        new("spring.bodies", "Spring between", KeyKind.Words, "Two names, one of which may be ground")
    );
    public static readonly Key SpringFrom = Add(
        new("spring.from", "Spring from", KeyKind.Numbers, "Its end on the first body, as x, y, z") { Unit = "m" }
    );
    public static readonly Key SpringTo = Add(
        new("spring.to", "Spring to", KeyKind.Numbers, "Its end on the second body, as x, y, z") { Unit = "m" }
    );
    public static readonly Key SpringStiffness = Add(
        Key.Of(MechanismParameter.SpringStiffness, "spring.stiffness", "Spring stiffness", "Along its line", "0")
    );
    public static readonly Key SpringDamping = Add(
        Key.Of(MechanismParameter.SpringDamping, "spring.damping", "Spring damping", "Along its line", "0")
    );
    public static readonly Key SpringLength = Add(
        Key.Of(
            MechanismParameter.SpringLength,
            "spring.length",
            "Spring length",
            "At which it is slack",
            "as in the given pose"
        )
    );
    public static readonly Key SpringPull = Add(
        new(
            "spring.pull",
            "Spring pull",
            KeyKind.History,
            "An actuator's pull along it: a formula, or [[time, value], ...]"
        )
        {
            Unit = "N",
        }
    );

    public static readonly Key ArmTable = Add(
        new(
            "arm.table",
            "Denavit-Hartenberg table",
            KeyKind.History,
            "One row for each link, as [[a, alpha, d, theta], ...]"
        )
    );
    public static readonly Key ArmUp = Add(
        new("arm.up", "Upward axis of the arm", KeyKind.Choice, "The axis of the arm's base that points up: z or y")
        {
            Default = "z",
            Choices = [new("z", "z"), new("y", "y")],
        }
    );

    public static IReadOnlyList<Key> All => Declared;

    private static Key Add(Key key)
    {
        Declared.Add(key);
        return key;
    }
}
