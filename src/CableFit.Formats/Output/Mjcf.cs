using System.Xml.Linq;
using CableFit.Core.Dynamics;

namespace CableFit.Formats.Output;

/// <summary>A rig as a MuJoCo model. MuJoCo's z is our y, its joint angles are relative, and the start is the keyframe "start".</summary>
internal static class Mjcf
{
    // MuJoCo refuses a body with no inertia, which a point mass on a massless link would be.
    private const double LeastInertiaShare = 1e-10;

    public static string Write(string name, Trial trial)
    {
        Rig rig = trial.Rig;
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
        double step = Math.Min(0.001, 1 / MethodChooser.FastestRate(rig));
        string Relative(double[] values) => Join([.. Enumerable.Range(0, rig.Count).Select(joint => Rig.Across(values, joint))]);
        return new XElement(
                "mujoco",
                new XAttribute("model", name),
                rig.Drag > 0 ? new XComment(Invariant($" Not included: a drag of {rig.Drag:G6} kg/m^2, for which MuJoCo has no equal law. ")) : null,
                Element("compiler", ("angle", "radian"), ("inertiafromgeom", "false")),
                Element("option", ("timestep", Join(step)), ("integrator", "RK4"), ("gravity", Join(0, 0, -rig.Gravity)))
                    .With(Element("flag", ("contact", "disable"))),
                new XElement("worldbody", chain),
                new XElement(
                    "keyframe",
                    Element("key", ("name", "start"), ("qpos", Relative(trial.Start.Angles)), ("qvel", Relative(trial.Start.Rates)))
                )
            ) + "\n";
    }

    private static XElement Body(Rig rig, int index, IEnumerable<XElement> sites, XElement? next)
    {
        var (link, joint) = (rig.Links[index], rig.Joints[index]);

        // The tip's mass joins the last link's.
        double tip = next is null ? rig.TipMass : 0,
            mass = link.Mass + tip,
            center = (link.Mass * link.Center + tip * link.Length) / mass;
        double inertia = link.Inertia + link.Mass * Numbers.Square(link.Center - center) + tip * Numbers.Square(link.Length - center);
        inertia = Math.Max(inertia, LeastInertiaShare * mass * link.Length * link.Length);
        return Element("body", ("name", Invariant($"link{index + 1}")), ("pos", Join(0, 0, index == 0 ? 0 : -rig.Links[index - 1].Length)))
            .With(
                Element(
                    "joint",
                    ("name", Invariant($"joint{index + 1}")),
                    ("type", "hinge"),
                    ("axis", "0 -1 0"),
                    ("stiffness", Join(joint.Stiffness)),
                    ("damping", Join(joint.Damping)),
                    ("springref", Join(joint.RestAngle))
                ),
                Element("inertial", ("pos", Join(0, 0, -center)), ("mass", Join(mass)), ("diaginertia", Join(inertia, inertia, inertia))),
                Element(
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
}
