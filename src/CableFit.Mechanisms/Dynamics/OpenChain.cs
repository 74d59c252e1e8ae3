using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Dynamics;

/// <summary>The equations of a mechanism in one state, by its joints' own coordinates in the joints' order.</summary>
/// <remarks>They stand for all of its motion only if it has no loop and no ball.</remarks>
internal sealed class OpenChain
{
    private readonly Mechanism mechanism;
    private readonly Frames frames;
    private readonly RigidBodies bodies;
    private readonly int[] order;
    private readonly double[] passive;

    public OpenChain(Assembly assembly, double[] coordinates, double[] rates)
    {
        (mechanism, frames, order) = (
            assembly.Mechanism,
            new Frames(assembly.Mechanism, assembly.Linkage),
            OrderOf(assembly)
        );
        (bodies, passive) = (new RigidBodies(mechanism, frames), new double[order.Length]);
        var (pose, speeds) = (ByTree(coordinates), ByTree(rates));
        frames.Place(pose);
        frames.Move(speeds);
        bodies.Update();
        new Springs(mechanism, frames).Add(0, pose, speeds, passive);
    }

    /// <summary>The velocity terms and the gravity terms together.</summary>
    public double[] Bias => Array.ConvertAll(order, speed => bodies.Bias[speed]);

    public static bool Describes(Assembly assembly) =>
        assembly.Linkage.Loops.Count == 0 && assembly.Linkage.Coordinates == assembly.Linkage.Speeds;

    public double Mass(int row, int column) => bodies.Mass[order[row] * order.Length + order[column]];

    /// <summary>What motors must add for some accelerations, beside the springs and the dampers.</summary>
    public double[] EffortsFor(double[] accelerations)
    {
        double[] own = ByTree(accelerations);
        return Array.ConvertAll(order, speed => bodies.EffortFor(speed, own) - passive[speed]);
    }

    public Point PlaceOf(int point) => frames.PlaceOf(mechanism.Points[point]);

    /// <summary>For a unit rate of each coordinate, the velocity of a point and the turning of its body.</summary>
    public (Point Velocity, Point Turning)[] Jacobian(int point)
    {
        var columns = new (Point, Point)[order.Length];
        Linkage linkage = frames.Linkage;
        for (
            int speed = linkage.LastSpeedOf(linkage.FrameOf(mechanism.Points[point].Body));
            speed >= 0;
            speed = linkage.Before[speed]
        )
            columns[Array.IndexOf(order, speed)] = (frames.Axes[speed].At(PlaceOf(point)), frames.Axes[speed].Angular);
        return columns;
    }

    private static int[] OrderOf(Assembly assembly) =>
        [
            .. assembly
                .Mechanism.Joints.SelectMany((_, joint) => assembly.Linkage.ScrewsOf(joint))
                .Select(screw => screw.Speed),
        ];

    private double[] ByTree(double[] values) =>
        Numbers.Generate(order.Length, speed => values[Array.IndexOf(order, speed)]);
}
