namespace CableFit.Tests.Support;

/// <summary>The rope and the rod of Menezes (2019), and other cables, for the tests and the benchmarks.</summary>
internal static class Rigs
{
    public static readonly Start RopeStart = new(StartShape.Settled, new Point(1.2, -2)),
        RodStart = new(StartShape.Settled, new Point(1.5, -2.9));

    public static CableModel Rope => Cable(12, RootType.Joint, 2.585, 0.1409, 1.381, 0.0140667083, 0.0086812917);

    public static CableModel FineRope => Cable(60, RootType.Pinned, 2.585, 0.1409, 1.381, 0.014, 0.002).With(Parameter.RootDamping, 0.01);

    public static CableModel Rod => Cable(60, RootType.Joint, 3.39, 0.1424, 1.47, 13.4041278, 0.0018984);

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

    public static CableModel Unknown(this CableModel model) => model.Without(Parameter.BendingStiffness).Without(Parameter.BendingDamping);

    public static Trial From(this CableModel model, Start start, double release = 0) => new(model.ToRig(), start.Pose(model.ToRig()), release);

    public static double[] Times(double duration, double rate = 30) => Numbers.Generate((int)Math.Round(duration * rate) + 1, row => row / rate);

    public static Tracks Exact(this Trial trial, double[] times) => Simulator.Run(trial, times, new SimulationOptions { Tolerance = 1e-8 }).Markers;

    public static double Between(this Random random, double low, double high) => double.Lerp(low, high, random.NextDouble());

    public static Point Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Point.Along(Math.Tau * random.NextDouble());

    /// <summary>With noise of a standard deviation that, given a memory in seconds, is correlated in time and half shared by all markers.</summary>
    public static Tracks WithNoise(this Tracks tracks, double deviation, Random random, double memory = 0)
    {
        double kept = Math.Exp(-tracks.Interval / memory),
            shared = memory > 0 ? Math.Sqrt(0.5) : 0;
        Point[] states = Numbers.Generate(tracks.Markers + 1, _ => random.Gaussian());
        var points = new List<Point>();
        for (int row = 0; row < tracks.Rows; row++)
        {
            states = Array.ConvertAll(states, state => kept * state + Math.Sqrt(1 - kept * kept) * random.Gaussian());
            points.AddRange(
                tracks
                    .Row(row)
                    .ToArray()
                    .Zip(states, (point, own) => point + deviation * (shared * states[^1] + Math.Sqrt(1 - shared * shared) * own))
            );
        }
        return new Tracks(tracks.Times, tracks.Markers, [.. points]);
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
        new(Numbers.Generate(links, _ => random.Between(-size, size)), Numbers.Generate(links, _ => random.Between(-size, size)));
}
