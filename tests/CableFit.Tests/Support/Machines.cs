using System.Xml.Linq;
using CableFit.Formats.Experiments;
using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Geometry;
using CableFit.Mechanisms.Kinematics;
using CableFit.Mechanisms.Parts;

namespace CableFit.Tests.Support;

/// <summary>Mechanisms as experiment files, and as MuJoCo's.</summary>
internal static class Machines
{
    public const string Header = "[environment]\ngravity = 9.80665\n";

    public static readonly Point CrankPin = 0.2 * new Point(0.5, Math.Sqrt(0.75)),
        SliderPin = new(0.1 + Math.Sqrt(0.25 - 0.03), 0);

    /// <summary>A spatial arm with full inertia tensors, whose third joint slides.</summary>
    public static string SpatialArm =>
        Header
        + """
            [arm]
            table = [[0.1, "90 deg", 0.4, 0], [0.5, "-60 deg", 0.1, 0], [0.2, "45 deg", 0, "30 deg"]]
            [[body]]
            mass = 3
            center = [-0.05, -0.1, 0.02]
            inertia = [0.05, 0.04, 0.03, 0.004, -0.003, 0.002]
            [[body]]
            mass = 2
            center = [-0.25, 0.01, 0.03]
            inertia = [0.02, 0.06, 0.07, -0.005, 0.002, 0.001]
            [[body]]
            mass = 1
            center = [-0.1, 0.02, -0.05]
            inertia = [0.01, 0.012, 0.008, 0.001, 0.002, -0.001]
            [[joint]]
            [[joint]]
            [[joint]]
            type = "prismatic"

            """;

    /// <summary>Of thin rods, with its points on the crank's pin and the slider. Its joint 3 is the slide.</summary>
    public static string SliderCrank(string onCrank = "", string onSlide = "") =>
        Header
        + Rod("crank", 1, default, CrankPin)
        + Rod("coupler", 2, CrankPin, SliderPin)
        + Rod("slider", 3, SliderPin, SliderPin)
        + Hinge("ground", "crank", default, onCrank)
        + Hinge("crank", "coupler", CrankPin)
        + Joint("prismatic", "ground", "slider", SliderPin, new Point(1, 0), onSlide)
        + Hinge("coupler", "slider", SliderPin)
        + Mark("crank", CrankPin)
        + Mark("slider", SliderPin);

    /// <summary>Uniform and thin.</summary>
    public static string Rod(string name, double mass, Point from, Point to)
    {
        Point d = to - from;
        double[] tensor =
        [
            d.Y * d.Y + d.Z * d.Z,
            d.X * d.X + d.Z * d.Z,
            d.X * d.X + d.Y * d.Y,
            -d.X * d.Y,
            -d.X * d.Z,
            -d.Y * d.Z,
        ];
        return Body(name, mass, (from + to) / 2, Array.ConvertAll(tensor, entry => mass / 12 * entry));
    }

    public static string Body(string name, double mass, Point center, params double[] inertia) =>
        Invariant($"[[body]]\nname = '{name}'\nmass = {mass}\ncenter = {Toml(center)}\ninertia = {Toml(inertia)}\n");

    public static string Hinge(string first, string second, Point at, string more = "") =>
        Joint("revolute", first, second, at, Point.Out, more);

    public static string Joint(string type, string first, string second, Point at, Point axis, string more = "") =>
        $"[[joint]]\ntype = '{type}'\nbodies = ['{first}', '{second}']\nat = {Toml(at)}\naxis = {Toml(axis)}\n{more}\n";

    public static string Mark(string body, Point at) => $"[[point]]\nbody = '{body}'\nat = {Toml(at)}\n";

    public static string Toml(object value) => TomlWriter.Format(value);

    public static Mechanism Parse(string text) => MechanismReader.Read(Settings.Parse(text, "machine.toml"));

    public static MechanismMotion Run(this Mechanism mechanism, double[] times, double tolerance = 1e-9)
    {
        Assembly assembly = Planning.Assemble(mechanism, times[^1]);
        var (trial, options) = (
            new MechanismTrial(assembly, assembly.Start),
            new SimulationOptions { Tolerance = tolerance }
        );
        return new MechanismMotion(trial, MechanismRun.Points(trial, times, options), options);
    }

    /// <summary>
    /// For a mechanism at rest whose joints each lead from a body already placed, and whose loops close at hinges in
    /// one plane. Its sites come in the order of the bodies.
    /// </summary>
    public static string Mjcf(Mechanism mechanism)
    {
        static string Text(params double[] values) => string.Join(' ', values.Select(value => Invariant($"{value:R}")));
        static string Place(Point point) => Text(point.X, -point.Z, point.Y);
        static XElement Element(string name, params (string Key, object Value)[] attributes) =>
            new(name, attributes.Select(one => new XAttribute(one.Key, one.Value)));
        var linkage = new Linkage(mechanism);
        XElement[] bodies =
        [
            new("worldbody"),
            .. mechanism.Bodies.Select(body => Element("body", ("name", body.Name))),
        ];
        foreach (var (index, body) in linkage.Branches)
        {
            Pair joint = mechanism.Joints[index];

            // MuJoCo takes no inertia of zero.
            Inertia inertia = mechanism.InertiaOf(body);
            var (moments, products) = (inertia.Moments + new Point(1e-9, 1e-9, 1e-9), inertia.Products);
            string tensor = Text(moments.X, moments.Z, moments.Y, -products.Y, products.X, -products.Z);
            bodies[joint.First + 1].Add(bodies[body + 1]);
            bodies[body + 1]
                .Add(
                    Element(
                        "inertial",
                        ("pos", Place(mechanism.CenterOf(body))),
                        ("mass", inertia.Mass),
                        ("fullinertia", tensor)
                    ),
                    joint.Screws.Select(screw =>
                        Element(
                            "joint",
                            (
                                "type",
                                screw.Kind switch
                                {
                                    ScrewKind.Turn => "hinge",
                                    ScrewKind.Slide => "slide",
                                    _ => "ball",
                                }
                            ),
                            ("pos", Place(joint.At)),
                            ("axis", Place(screw.Kind == ScrewKind.Ball ? Point.Up : screw.Axis)),
                            ("stiffness", mechanism.Value(MechanismParameter.Against(screw.Kind).Stiffness, index)),
                            ("damping", mechanism.Value(MechanismParameter.Against(screw.Kind).Damping, index))
                        )
                    ),
                    mechanism
                        .Points.Where(point => point.Body == body)
                        .Select(point => Element("site", ("pos", Place(point.At))))
                );
        }

        // As stiff as the step allows.
        XElement Connect(Pair joint) =>
            Element(
                "connect",
                ("body1", mechanism.Bodies[joint.First].Name),
                ("body2", mechanism.Bodies[joint.Second].Name),
                ("anchor", Place(joint.At)),
                ("solref", "1e-9 1"),
                ("solimp", "0.9999 0.9999 0.001")
            );
        XElement option = Element(
            "option",
            ("timestep", 0.001),
            ("integrator", "RK4"),
            ("gravity", Place(-mechanism.Gravity * Point.Up))
        );
        option.Add(Element("flag", ("contact", "disable")));
        return new XElement(
            "mujoco",
            option,
            bodies[0],
            new XElement("equality", linkage.Loops.Select(loop => Connect(mechanism.Joints[loop.Joint]))),
            new XElement("keyframe", new XElement("key"))
        ).ToString();
    }
}
