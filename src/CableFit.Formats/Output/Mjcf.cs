using System.Xml.Linq;
using CableFit.Core.Dynamics;

namespace CableFit.Formats.Output;

/// <summary>
/// A rig as a MuJoCo model. MuJoCo's z is our y and its y our −z, its joints are relative, and the start is the
/// keyframe "start".
/// </summary>
internal static class Mjcf
{
    // MuJoCo refuses a body with no mass or inertia, which a hub, or a point mass on a massless link, would be.
    private const double LeastShare = 1e-10;

    // In seconds. It is short enough for a smooth picture, however slow the cable.
    private const double LongestStep = 0.001;

    // How thin the cable and its markers are drawn. They have no other effect.
    private const double CableRadiiInLength = 400;
    private const double MarkerRadiiInLength = 200;

    // Each body lies within the one before, and MuJoCo's XML parser may stop at a depth of 100 in one file.
    private const int MostNestedLinks = 90;

    private const string FrictionNote =
        " The cable's friction is given as each joint's frictionloss, the nearest that MuJoCo has. "
        + "It slips at the same moment, but has no stick stiffness and no memory, so small swings and the start "
        + "differ from CableFit's. ";

    /// <summary>The model, and after it the files that it includes if it has many links.</summary>
    public static IEnumerable<(string Name, string Text)> Files(string name, Trial trial)
    {
        var (file, root) = (ResultNames.Mjcf, Model(name, trial));
        for (
            int link = MostNestedLinks;
            root.Descendants("body").ElementAtOrDefault(MostNestedLinks) is { } rest;
            link += MostNestedLinks
        )
        {
            string next = Invariant($"model-from-link-{link + 1}.xml");
            rest.ReplaceWith(Element("include", ("file", next)));
            yield return (file, root + "\n");
            (file, root) = (next, new XElement("mujoco", rest));
        }
        yield return (file, root + "\n");
    }

    /// <summary>All in one text, which MuJoCo loads if there are few links.</summary>
    public static string Write(string name, Trial trial) => Model(name, trial) + "\n";

    private static XElement Model(string name, Trial trial)
    {
        Rig rig = trial.Rig.FrozenAt(trial.Clock);

        // Well inside RK4's stability limit, so that the fastest modes are followed too.
        double step = Math.Min(LongestStep, 1 / MethodChooser.FastestRate(rig with { Gyration = 0 }));
        XElement option = Element(
            "option",
            ("timestep", Join(step)),
            ("integrator", "RK4"),
            ("gravity", Join(0, 0, -rig.Gravity))
        );
        option.Add(Element("flag", ("contact", "disable")));

        var (pose, rates) = rig.Dimensions == 2 ? HingeStart(trial.Start) : BallStart(rig, trial.Start);
        XElement model = Element("mujoco", ("model", name));
        model.Add(Omissions(trial.Rig).Select(part => new XComment($" Not included: {part}. ")));
        if (rig.HasFriction)
            model.Add(new XComment(FrictionNote));
        model.Add(Element("compiler", ("angle", "radian"), ("inertiafromgeom", "false")), option);
        model.Add(new XElement("worldbody", Chain(rig)));
        model.Add(
            new XElement("keyframe", Element("key", ("name", "start"), ("qpos", Join(pose)), ("qvel", Join(rates))))
        );
        return model;
    }

    private static IEnumerable<string> Omissions(Rig rig)
    {
        if (rig.Drag > 0)
            yield return Invariant($"a drag of {rig.Drag:G6} kg/m^2, for which MuJoCo has no equal law");
        if (rig.Fluid != Fluid.None)
            yield return "the fluid";
        if (rig.Ends.IsHeld)
            yield return "the far end's support, so the tip is free";
        if (rig.Ends.IsDriven)
            yield return "the paths of the ends";
        if (rig.Ends.IsLoaded)
            yield return "the loads on the ends";
        if (rig.Dimensions == 3)
            yield return "twist as CableFit has it; a ball joint resists it with the bending constants";
    }

    private static (double[] Pose, double[] Rates) HingeStart(ChainState state)
    {
        static double[] Relative(double[] values) =>
            Numbers.Generate(values.Length, joint => Rig.Across(values, joint));
        return (Relative(state.Angles), Relative(state.Rates));
    }

    // Each link is the one before it, swung the shortest way. A ball's rate is in its own link's axes.
    private static (double[] Pose, double[] Rates) BallStart(Rig rig, ChainState state)
    {
        var (pose, rates) = (new List<double>(), new List<double>());
        Point[] directionRates = rig.DirectionRates(state);
        Quaternion attitude = Quaternion.Identity;
        Point lastTurning = default;
        foreach (var (index, direction) in rig.Directions(state.Angles).Index())
        {
            attitude = attitude.Then(RestTurn(rig, index));
            var swing = Quaternion.FromDown(attitude.Undo(direction));
            attitude = attitude.Then(swing);
            Point turning = direction.Cross(directionRates[index]);
            pose.AddRange(Theirs(swing));
            rates.AddRange(Theirs(attitude.Undo(turning - lastTurning)));
            lastTurning = turning;
        }
        return ([.. pose], [.. rates]);
    }

    // How a body lies on the one before it, or the first in the world, when its ball joint is at rest.
    private static Quaternion RestTurn(Rig rig, int index)
    {
        Point direction = rig.Joints[0].RestDirection;
        var root = Quaternion.FromDown(direction);
        var restBend = Quaternion.About(root.Undo(rig.RestBendFrame.AxisAt(direction)), rig.Joints[index].RestBend);
        return index == 0 ? root.Then(restBend) : restBend;
    }

    private static double[] Theirs(Point ours) => [ours.X, -ours.Z, ours.Y];

    private static double[] Theirs(Quaternion ours) => [ours.Real, .. Theirs(ours.Vector)];

    // Each link's body holds the next one's.
    private static XElement? Chain(Rig rig)
    {
        var markers = rig.MarkerPlaces().Index().ToLookup(marker => marker.Item.Link);
        XElement? chain = null;
        for (int link = rig.Count - 1; link >= 0; link--)
        {
            double length = rig.Links[link].Length;
            XElement body = Body(rig, link);
            body.Add(markers[link].Select(marker => Site(marker.Index, marker.Item.Share * length, rig)), chain);
            chain = body;
        }
        return chain;
    }

    private static XElement Body(Rig rig, int index)
    {
        double offset = index == 0 ? 0 : -rig.Links[index - 1].Length;
        XElement body = Element("body", ("name", Invariant($"link{index + 1}")), ("pos", Join(0, 0, offset)));
        if (rig.Dimensions == 3 && (index == 0 || rig.HasRestBend))
            body.SetAttributeValue("quat", Join(Theirs(RestTurn(rig, index))));
        body.Add(Joint(rig, index), Inertial(rig, index));
        if (rig.Links[index].Length > 0)
            body.Add(Capsule(rig.Links[index].Length, rig.Length / CableRadiiInLength));
        return body;
    }

    private static XElement Joint(Rig rig, int index)
    {
        Joint joint = rig.Joints[index];
        (string, string)[] hinge = [("type", "hinge"), ("axis", "0 -1 0"), ("springref", Join(joint.RestAngle))];
        (string, string)[] kind = rig.Dimensions == 2 ? hinge : [("type", "ball")];
        XElement element = Element("joint", [("name", Invariant($"joint{index + 1}")), .. kind]);
        element.SetAttributeValue("stiffness", Join(joint.Stiffness));
        element.SetAttributeValue("damping", Join(joint.Damping));
        double friction = (index == 0 ? rig.RootFriction : 0) + (joint.HasFriction ? joint.FrictionMoment : 0);
        if (friction > 0)
            element.SetAttributeValue("frictionloss", Join(friction));
        return element;
    }

    // The load's mass joins the last link's.
    private static XElement Inertial(Rig rig, int index)
    {
        Link link = rig.Links[index];
        var (loadMass, loadInertia) = index == rig.Count - 1 ? (rig.TipMass, rig.LoadInertia) : (0, 0);
        double loadCenter = link.Length + rig.Overhang(index);
        double mass = Math.Max(link.Mass + loadMass, LeastShare * rig.Mass);
        double center = (link.Mass * link.Center + loadMass * loadCenter) / mass;
        double inertia =
            link.Inertia
            + link.Mass * Numbers.Square(link.Center - center)
            + loadMass * Numbers.Square(loadCenter - center);
        inertia = Math.Max(inertia + loadInertia, LeastShare * mass * link.Length * link.Length);
        return Element(
            "inertial",
            ("pos", Join(0, 0, -center)),
            ("mass", Join(mass)),
            ("diaginertia", Join(inertia, inertia, inertia))
        );
    }

    private static XElement Capsule(double length, double radius) =>
        Element(
            "geom",
            ("type", "capsule"),
            ("fromto", Join(0, 0, 0, 0, 0, -length)),
            ("size", Join(radius)),
            ("contype", "0"),
            ("conaffinity", "0")
        );

    private static XElement Site(int marker, double along, Rig rig) =>
        Element(
            "site",
            ("name", Invariant($"marker{marker + 1}")),
            ("pos", Join(0, 0, -along)),
            ("size", Join(rig.Length / MarkerRadiiInLength)),
            ("rgba", "0.8 0.1 0.1 1")
        );

    private static XElement Element(string name, params (string Name, string Value)[] attributes) =>
        new(name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    private static string Join(params double[] values) =>
        string.Join(' ', values.Select(value => value.ToString("G14", CultureInfo.InvariantCulture)));
}
