namespace CableFit.Core.Dynamics;

/// <summary>The bending moment against the curvature, where a cable with friction flexes most.</summary>
/// <param name="Place">The distance along the cable.</param>
/// <param name="Curvatures">Row by row, in 1/m. In 3D, about the axis of most bending.</param>
/// <param name="Moments">In the same rows and about the same axis, in N m.</param>
/// <param name="Slips">The amplitude of the bend, over the bend in which the friction builds up.</param>
internal sealed record BendingLoop(double Place, double[] Curvatures, double[] Moments, double Slips)
{
    /// <summary>
    /// If not, the friction stays under three quarters of its moment, and acts as little more than a spring.
    /// </summary>
    public bool DoesSlip => Slips >= 1;

    /// <summary>At the times from the trial's start on. Null without friction, or if it cannot be simulated.</summary>
    /// <param name="trial">Of the model.</param>
    /// <param name="model">Gives the length of cable that each joint stands for.</param>
    /// <param name="times">Ascending.</param>
    /// <param name="options">Of the simulation.</param>
    public static BendingLoop? Of(Trial trial, CableModel model, double[] times, SimulationOptions options)
    {
        Rig rig = trial.Rig;
        times = [.. times.Where(time => time >= trial.StartTime).DefaultIfEmpty(trial.StartTime)];
        int[] withFriction = [.. Enumerable.Range(0, rig.Count).Where(joint => rig.Joints[joint].HasFriction)];
        if (
            withFriction.Length == 0
            || Simulator.Run([trial], times, options with { KeepStates = true })[0] is not { } motion
        )
            return null;

        // The root's moment may be the mounting's as much as the cable's.
        int[] joints = withFriction.Length > 1 && withFriction[0] == 0 ? withFriction[1..] : withFriction;
        Func<ChainState, double, Balance> balanceOf = Balance.Along(trial);
        Balance[] rows = [.. motion.States!.Zip(times, (state, time) => balanceOf(state, time - trial.StartTime))];
        BendingLoop At(int joint)
        {
            Point[] bends = Array.ConvertAll(rows, row => row.JointLoads[joint].Bend);
            Point axis = rig.Dimensions == 2 ? Point.Out : Point.MainAxis(bends);
            double tributaryLength = model.Value(Parameter.StickStiffness) / rig.Joints[joint].StickStiffness;
            return new BendingLoop(
                rig.Links.Take(joint).Sum(link => link.Length),
                Array.ConvertAll(bends, bend => bend.Dot(axis) / tributaryLength),
                Array.ConvertAll(rows, row => row.JointLoads[joint].Torque.Dot(axis)),
                rig.Joints[joint].SlipPerRadian * (bends.Max(axis.Dot) - bends.Min(axis.Dot)) / 2
            );
        }
        return joints.Select(At).MaxBy(loop => loop.Slips);
    }
}
