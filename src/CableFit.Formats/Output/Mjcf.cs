using System.Xml.Linq;
using CableFit.Core.Dynamics;

namespace CableFit.Formats.Output;

/// <summary>A rig as a MuJoCo model. MuJoCo's z is our y and its y our −z, its joints are relative, and the start is the keyframe "start".</summary>
internal static class Mjcf
{
    // MuJoCo refuses a body with no mass or inertia, which a hub, or a point mass on a massless link, would be.
    private const double LeastShare = 1e-10;

    private const string FrictionNote =
        " The cable's friction is given as each joint's frictionloss, the nearest that MuJoCo has. It slips at the same moment, "
        + "but has no stick stiffness and no memory, so small swings and the start differ from CableFit's. ";

    public static string Write(string name, Trial trial)
    {
        Rig rig = trial.Rig.FrozenAt(trial.Clock);
        var seats = rig.MarkerSeats();
        XElement? chain = null;
        for (int link = rig.Count - 1; link >= 0; link--)
            chain = Body(
                rig,
                link,
                seats
                    .Index()
                    .Where(marker => marker.Item.Link == link)
                    .Select(marker => Site(marker.Index, marker.Item.Share * rig.Links[link].Length, rig)),
                chain
            );

        // Well inside RK4's stability limit, so that the fastest modes are followed too.
        double step = Math.Min(0.001, 1 / MethodChooser.FastestRate(rig with { Gyration = 0 }));
        var (pose, rates) =
            rig.Dimensions == 2
                ? (Relative(trial.Start.Angles), Relative(trial.Start.Rates))
                : BallStart(rig, trial.Start);
        return new XElement(
                "mujoco",
                new XAttribute("model", name),
                Omissions(trial.Rig).Select(part => new XComment($" Not included: {part}. ")),
                rig.HasFriction ? new XComment(FrictionNote) : null,
                Element("compiler", ("angle", "radian"), ("inertiafromgeom", "false")),
                Element(
                        "option",
                        ("timestep", Join(step)),
                        ("integrator", "RK4"),
                        ("gravity", Join(0, 0, -rig.Gravity))
                    )
                    .With(Element("flag", ("contact", "disable"))),
                new XElement("worldbody", chain),
                new XElement("keyframe", Element("key", ("name", "start"), ("qpos", Join(pose)), ("qvel", Join(rates))))
            ) + "\n";
    }

    private static IEnumerable<string> Omissions(Rig rig) =>
        new (bool Applies, string Part)[]
        {
            (rig.Drag > 0, Invariant($"a drag of {rig.Drag:G6} kg/m^2, for which MuJoCo has no equal law")),
            (rig.Fluid != Fluid.None, "the fluid"),
            (rig.Ends.IsHeld, "the far end's support, so the tip is free"),
            (rig.Ends.IsDriven, "the paths of the ends"),
            (rig.Ends.IsLoaded, "the loads on the ends"),
            (rig.Dimensions == 3, "twist as CableFit has it; a ball joint resists it with the bending constants"),
        }
            .Where(omission => omission.Applies)
            .Select(omission => omission.Part);

    private static double[] Relative(double[] values) =>
        Numbers.Generate(values.Length, joint => Rig.Across(values, joint));

    // Each link is the one before it, swung the shortest way. A ball's rate is in its own link's axes.
    private static (double[] Pose, double[] Rates) BallStart(Rig rig, ChainState state)
    {
        var (pose, rates) = (new List<double>(), new List<double>());
        Turn attitude = Turn.None;
        Point lastTurning = default;
        foreach (var (index, (direction, sway)) in rig.Directions(state.Angles).Zip(rig.Sways(state)).Index())
        {
            attitude = attitude.Then(RestTurn(rig, index));
            Turn swing = Turn.FromDown(attitude.Undo(direction));
            attitude = attitude.Then(swing);
            pose.AddRange(swing.Parts);
            rates.AddRange(Theirs(attitude.Undo(direction.Cross(sway) - lastTurning)));
            lastTurning = direction.Cross(sway);
        }
        return ([.. pose], [.. rates]);
    }

    // How a body lies on the one before it, or the first in the world, when its ball joint is at rest.
    private static Turn RestTurn(Rig rig, int index)
    {
        Turn root = Turn.FromDown(rig.Joints[0].RestDirection),
            curl = Turn.About(root.Undo(rig.CurlFrame.AxisAt(rig.Joints[0].RestDirection)), rig.Joints[index].Curl);
        return index == 0 ? root.Then(curl) : curl;
    }

    private static double[] Theirs(Point ours) => [ours.X, -ours.Z, ours.Y];

    private static XElement Body(Rig rig, int index, IEnumerable<XElement> sites, XElement? next)
    {
        var (link, joint) = (rig.Links[index], rig.Joints[index]);

        // The tip's mass joins the last link's.
        double tip = next is null ? rig.TipMass : 0,
            reach = link.Length + rig.Overhang(index),
            mass = Math.Max(link.Mass + tip, LeastShare * rig.Mass),
            center = (link.Mass * link.Center + tip * reach) / mass;
        double inertia =
            link.Inertia + link.Mass * Numbers.Square(link.Center - center) + tip * Numbers.Square(reach - center);
        inertia = Math.Max(
            inertia + (next is null ? rig.LoadInertia : 0),
            LeastShare * mass * link.Length * link.Length
        );
        double friction = (index == 0 ? rig.RootFriction : 0) + (joint.HasFriction ? joint.FrictionMoment : 0);
        (string, string)[] kind =
            rig.Dimensions == 2
                ? [("type", "hinge"), ("axis", "0 -1 0"), ("springref", Join(joint.RestAngle))]
                : [("type", "ball")];
        return Element(
                "body",
                ("name", Invariant($"link{index + 1}")),
                ("pos", Join(0, 0, index == 0 ? 0 : -rig.Links[index - 1].Length))
            )
            .With(
                rig.Dimensions == 3 && (index == 0 || rig.IsCurled)
                    ? new XAttribute("quat", Join(RestTurn(rig, index).Parts))
                    : null,
                Element(
                        "joint",
                        [
                            ("name", Invariant($"joint{index + 1}")),
                            .. kind,
                            ("stiffness", Join(joint.Stiffness)),
                            ("damping", Join(joint.Damping)),
                        ]
                    )
                    .With(friction > 0 ? new XAttribute("frictionloss", Join(friction)) : null),
                Element(
                    "inertial",
                    ("pos", Join(0, 0, -center)),
                    ("mass", Join(mass)),
                    ("diaginertia", Join(inertia, inertia, inertia))
                ),
                link.Length == 0
                    ? null
                    : Element(
                        "geom",
                        ("type", "capsule"),
                        ("fromto", Join(0, 0, 0, 0, 0, -link.Length)),
                        ("size", Join(rig.Length / 400)),
                        ("contype", "0"),
                        ("conaffinity", "0")
                    ),
                sites,
                next
            );
    }

    private static XElement Site(int marker, double along, Rig rig) =>
        Element(
            "site",
            ("name", Invariant($"marker{marker + 1}")),
            ("pos", Join(0, 0, -along)),
            ("size", Join(rig.Length / 200)),
            ("rgba", "0.8 0.1 0.1 1")
        );

    private static XElement Element(string name, params (string Name, string Value)[] attributes) =>
        new(name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    private static XElement With(this XElement element, params object?[] children)
    {
        element.Add(children);
        return element;
    }

    private static string Join(params double[] values) =>
        string.Join(' ', values.Select(value => value.ToString("G14", CultureInfo.InvariantCulture)));

    /// <summary>A unit quaternion. That of System.Numerics has only single precision.</summary>
    private readonly record struct Turn(double Real, Point Vector)
    {
        public double[] Parts => [Real, .. Theirs(Vector)];

        public static Turn None => new(1, default);

        public static Turn About(Point axis, double angle) => new(Math.Cos(angle / 2), Math.Sin(angle / 2) * axis);

        public static Turn FromDown(Point direction)
        {
            var (size, azimuth) = (Lean.Of(direction).Size, Lean.Of(direction).Azimuth);
            return About(Lean.AxisAt(azimuth), size);
        }

        public Turn Then(Turn inner) =>
            new(
                Real * inner.Real - Vector.Dot(inner.Vector),
                Real * inner.Vector + inner.Real * Vector + Vector.Cross(inner.Vector)
            );

        public Point Undo(Point vector) => vector + 2 * Vector.Cross(Vector.Cross(vector) - Real * vector);
    }
}
