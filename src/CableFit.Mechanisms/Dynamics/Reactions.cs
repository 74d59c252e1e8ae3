using CableFit.Mechanisms.Kinematics;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Mechanisms.Dynamics;

/// <summary>All that a joint's first body puts on its second, in the world's axes.</summary>
/// <param name="Force">In N.</param>
/// <param name="Moment">About the joint's point on the second body.</param>
/// <param name="Effort">Of that, the torque or force of its drive or motor.</param>
internal readonly record struct JointReaction(Point Force, Point Moment, double Effort);

/// <summary>The loads in a mechanism at one instant.</summary>
/// <param name="State">On its constraints.</param>
/// <param name="Accelerations">The rates of its speeds.</param>
/// <param name="Joints">One for each.</param>
/// <param name="Guides">For each point, the force that keeps it on its path.</param>
/// <param name="Tensions">Of each spring along a line.</param>
/// <param name="Energy">Kinetic and potential.</param>
/// <param name="Gap">The widest of any constraint, as the integrator left it, in metres.</param>
internal sealed record Reactions(
    MechanismState State,
    double[] Accelerations,
    JointReaction[] Joints,
    Point[] Guides,
    double[] Tensions,
    double Energy,
    double Gap
)
{
    /// <remarks>
    /// Rigid bodies do not say how redundant constraints share a load. The smallest shares are taken.
    /// </remarks>
    public static Reactions Of(Assembly assembly, ForwardDynamics dynamics, MechanismState state)
    {
        var (mechanism, linkage, constraints) = (assembly.Mechanism, assembly.Linkage, dynamics.Constraints);
        constraints.Update(state.Clock, state.Coordinates, state.Speeds);
        double gap = linkage.Size * constraints.Gaps.Append(0).Max(Math.Abs);
        state = state.Copy();
        constraints.Close(state.Clock, state.Coordinates, state.Speeds, assembly.Rank);
        dynamics.Solve(state);

        var loads = new BodyLoads(assembly, dynamics);
        double[] efforts = [.. dynamics.Springs.Actuators];
        foreach (var (joint, effort) in dynamics.Controllers.Joints.Zip(dynamics.Controllers.Efforts))
            efforts[joint] += effort;
        var multipliers = new Queue<double>(Multipliers(linkage, dynamics));
        Point Next(int axes, double unit) =>
            Point.Of(Numbers.Generate(3, axis => axis < axes ? multipliers.Dequeue() / unit : 0));
        foreach (Loop loop in linkage.Loops)
            loads.CloseLoop(loop.Joint, force: -1 * Next(3, linkage.Size), couple: -1 * Next(3, 1));
        foreach (int joint in constraints.Driven)
            efforts[joint] += multipliers.Dequeue() / linkage.Units[linkage.ScrewsOf(joint)[0].Speed];
        Point[] guides = Array.ConvertAll(mechanism.Points, point => Next(point.Path.Length, linkage.Size));
        foreach (var (point, force) in mechanism.Points.Zip(guides))
            loads.Apply(point, force);
        return new Reactions(
            state,
            [.. dynamics.Accelerations],
            loads.ThroughJoints(efforts),
            guides,
            Array.ConvertAll(dynamics.Springs.Lines, line => line.Tension),
            dynamics.Bodies.Energy + dynamics.Springs.Energy,
            gap
        );
    }

    private static IEnumerable<double> Multipliers(Linkage linkage, ForwardDynamics dynamics)
    {
        if (dynamics.Constraints.Rows == 0 || linkage.Speeds == 0)
            return new double[dynamics.Constraints.Rows];
        Vector<double> efforts = CreateVector.Dense(linkage.Speeds, i => dynamics.Unexplained(i) * linkage.Units[i]);
        return Assembly.LeastNorm(dynamics.Constraints.Matrix.Transpose(), efforts);
    }

    /// <summary>What each body still needs from the joints of the tree.</summary>
    private sealed class BodyLoads
    {
        private readonly Mechanism mechanism;
        private readonly Frames frames;

        // The ground's comes first.
        private readonly Wrench[] needed;
        private readonly Wrench[] onSecond;

        public BodyLoads(Assembly assembly, ForwardDynamics dynamics)
        {
            (mechanism, frames) = (assembly.Mechanism, dynamics.Constraints.Frames);
            needed =
            [
                default,
                .. mechanism.Bodies.Select((_, body) => dynamics.Bodies.Needed(body, dynamics.Accelerations)),
            ];
            onSecond = new Wrench[mechanism.Joints.Length];
            foreach (var (spring, line) in mechanism.Springs.Zip(dynamics.Springs.Lines))
            {
                Apply(spring.From, line.Tension * line.Direction);
                Apply(spring.To, -line.Tension * line.Direction);
            }
        }

        public void Apply(BodyPoint point, Point force) =>
            needed[point.Body + 1] -= Wrench.At(frames.PlaceOf(point), force);

        public void CloseLoop(int joint, Point force, Point couple) =>
            Pass(joint, Wrench.At(PlaceOf(joint), force, couple));

        /// <summary>From the leaves in, each joint gives its body all that this still needs.</summary>
        public JointReaction[] ThroughJoints(double[] efforts)
        {
            foreach (var (joint, body) in frames.Linkage.Branches.Reverse())
                Pass(
                    joint,
                    body == mechanism.Joints[joint].Second ? needed[body + 1] : default(Wrench) - needed[body + 1]
                );
            return
            [
                .. onSecond.Select(
                    (load, joint) => new JointReaction(load.Force, load.MomentAbout(PlaceOf(joint)), efforts[joint])
                ),
            ];
        }

        private Point PlaceOf(int joint) =>
            frames.PlaceOf(new BodyPoint(mechanism.Joints[joint].Second, mechanism.Joints[joint].At));

        private void Pass(int joint, Wrench load)
        {
            onSecond[joint] = load;
            needed[mechanism.Joints[joint].Second + 1] -= load;
            needed[mechanism.Joints[joint].First + 1] += load;
        }
    }
}
