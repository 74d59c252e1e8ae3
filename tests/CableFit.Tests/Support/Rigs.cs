using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Statics;
using CableFit.Workflows;

namespace CableFit.Tests.Support;

/// <summary>The rope and the rod of Menezes (2019), and other cables, for the tests and the benchmarks.</summary>
internal static class Rigs
{
    public static readonly Start RopeStart = new(StartShape.Settled, new Point(1.2, -2)),
        RodStart = new(StartShape.Settled, new Point(1.5, -2.9)),
        PowerCableStart = new(StartShape.Settled, new Point(0.21117678, -0.556251889));

    public static CableModel Rope => Cable(12, RootType.Joint, 2.585, 0.1409, 1.381, 0.0140667083, 0.0086812917);

    public static CableModel FineRope =>
        Cable(60, RootType.Pinned, 2.585, 0.1409, 1.381, 0.014, 0.002).With(Parameter.RootDamping, 0.01);

    public static CableModel Rod => Cable(60, RootType.Joint, 3.39, 0.1424, 1.47, 13.4041278, 0.0018984);

    /// <summary>A short, stiff cable with friction and a permanent bend.</summary>
    public static CableModel PowerCable =>
        Cable(12, RootType.Clamped, 0.6, 0.55 / 0.6, 0.2, 0.14, 0.006, markers: 4)
            .With(Parameter.FrictionMoment, 0.06)
            .With(Parameter.StickStiffness, 1.2)
            .With(Parameter.RestCurvature, -0.3, -2.2);

    /// <summary>The beam on a hub of Pereira (1999).</summary>
    public static CableModel Beam(int links, double damping = 0) =>
        Cable(links, RootType.Hub, 1.61, 1.35, 6.1, 77, damping, markers: 6)
            .With(Parameter.RootInertia, 0.37568)
            .With(Parameter.Gravity, 0);

    /// <summary>The umbilical of Zanela (2013) in seawater, with a bending couple and a twist on its tip.</summary>
    public static CableModel Umbilical(int links)
    {
        var ends = new Ends { Couple = new([0], [40 * Point.Out]), Twist = new([0], [20 * Point.Out]) };
        CableModel dry = Cable(links, RootType.Clamped, 24, 2.46615, 16, 628.3185, 792, markers: 8) with
        {
            Dimensions = 3,
            Ends = ends,
        };
        return dry.With(Parameter.Diameter, 0.02)
            .With(Parameter.TwistStiffness, 483)
            .With(Parameter.Density, 1025)
            .With(Parameter.DragCoefficient, 1.2)
            .With(Parameter.AddedMassCoefficient, 1)
            .With(Parameter.LoadVolume, 0.95 * 16 / 1025);
    }

    public static CableModel Span(this CableModel model, FarEnd far, params double[] place) =>
        (model with { Ends = model.Ends with { Far = far } }).With(Parameter.FarPlace, place);

    /// <summary>An end that moves as a function says, for some seconds.</summary>
    public static SmoothPath Path(double duration, Func<double, Point> place) =>
        SmoothPath.Through(Times(duration, 100), Array.ConvertAll(Times(duration, 100), place.Invoke));

    public static CableModel Cable(
        int links,
        RootType root,
        double length,
        double massPerLength,
        double tipMass,
        double stiffness,
        double damping,
        int markers = 12
    ) =>
        new CableModel(links, root, new MarkerLayout(markers))
            .With(Parameter.Length, length)
            .With(Parameter.MassPerLength, massPerLength)
            .With(Parameter.TipMass, tipMass)
            .With(Parameter.BendingStiffness, stiffness)
            .With(Parameter.BendingDamping, damping);

    public static CableModel Unknown(this CableModel model) =>
        model.Without(Parameter.BendingStiffness).Without(Parameter.BendingDamping);

    /// <summary>A whole fit, with no files.</summary>
    public static FitResult FitTo(this Experiment experiment, params Recording[] recordings) =>
        FitWorkflow.Identify(new FitContext(experiment), recordings);

    public static Trial From(this CableModel model, Start start, double release = 0) =>
        start.ToTrial(model.ToRig(), release);

    public static double[] Times(double duration, double rate = 30) =>
        Numbers.Generate((int)Math.Round(duration * rate) + 1, row => row / rate);

    public static Tracks Exact(this Trial trial, double[] times) =>
        Simulator.Run(trial, times, new SimulationOptions { Tolerance = 1e-8 }).Markers;

    public static double Between(this Random random, double low, double high) =>
        double.Lerp(low, high, random.NextDouble());

    public static Point Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Point.Along(Math.Tau * random.NextDouble());

    /// <summary>
    /// With noise of a standard deviation that, given a memory in seconds, is correlated in time and half shared by all
    /// markers.
    /// </summary>
    public static Tracks WithNoise(this Tracks tracks, double deviation, Random random, double memory = 0)
    {
        double kept = Math.Exp(-tracks.Interval / memory),
            shared = memory > 0 ? Math.Sqrt(0.5) : 0;
        Point Draw() => random.Gaussian() + (tracks.Dimensions == 3 ? random.Gaussian().X * Point.Out : default);
        Point[] states = Numbers.Generate(tracks.Markers + 1, _ => Draw());
        var points = new List<Point>();
        for (int row = 0; row < tracks.Rows; row++)
        {
            states = Array.ConvertAll(states, state => kept * state + Math.Sqrt(1 - kept * kept) * Draw());
            points.AddRange(
                tracks
                    .Row(row)
                    .ToArray()
                    .Zip(states, (point, own) =>
                        point + deviation * (shared * states[^1] + Math.Sqrt(1 - shared * shared) * own)
                    )
            );
        }
        return tracks.With([.. points]);
    }

    /// <summary>A plain rope, from limp to stiff, and where it is held. A pin has some damping of its own.</summary>
    public static (CableModel Rope, Start Start) RandomRope(Random random, RootType root)
    {
        double length = random.Between(0.5, 3),
            mass = random.Between(0.1, 1),
            stiffness = 9.81 * mass * length * length * Math.Pow(10, random.Between(-3, -1)),
            damping = stiffness * Math.Sqrt(length) * random.Between(0.02, 0.1);
        int markers = random.GetItems([2, 3, 4, 6, 12], 1)[0];
        CableModel rope = Cable(
            markers == 2 ? 10 : 12,
            root,
            length,
            mass / length,
            mass * random.Between(0, 2),
            stiffness,
            damping,
            markers
        );
        return (
            root == RootType.Pinned ? rope.With(Parameter.RootDamping, damping / length) : rope,
            new Start(StartShape.Settled, random.Between(0.88, 0.97) * length * Point.Along(random.Between(0.4, 0.9)))
        );
    }

    /// <summary>A chain in which nothing is equal or zero.</summary>
    public static Rig RandomRig(Random random, int links, bool isLossy = true)
    {
        Link[] chain = Numbers.Generate(links, _ => new Link(
            random.Between(0.2, 0.5),
            random.Between(0.1, 1),
            random.Between(0.05, 0.2),
            random.Between(0.001, 0.01)
        ));
        Joint[] joints = Numbers.Generate(links, _ => new Joint(
            random.Between(0.1, 3),
            isLossy ? random.Between(0.01, 0.1) : 0,
            random.Between(-0.2, 0.2)
        ));
        return new Rig(
            chain,
            joints,
            random.Between(0.1, 1),
            random.Between(1, 20),
            isLossy ? random.Between(0.1, 1) : 0,
            [0.1, chain.Sum(link => link.Length)]
        );
    }

    public static ChainState RandomState(Random random, int links, double size = 1) =>
        new(
            Numbers.Generate(links, _ => random.Between(-size, size)),
            Numbers.Generate(links, _ => random.Between(-size, size))
        );
}
