using CableFit.Core.Joints;

namespace CableFit.Core.Dynamics;

/// <summary>
/// The forces at one instant, and how well the simulation has kept its energy and its constraint until then.
/// </summary>
/// <param name="Time">Among the rows.</param>
/// <param name="Root">The force of the cable on the root's support.</param>
/// <param name="RootMoment">Its moment on that support.</param>
/// <param name="Far">The force on the far support.</param>
/// <param name="FarMoment">The moment on the far support.</param>
/// <param name="Tensions">At each joint.</param>
/// <param name="Twist">Of the whole cable, in radians.</param>
/// <param name="Energy">As in <see cref="Balance.Energy"/>.</param>
/// <param name="EnergyResidual">The energy gained since the start that nothing has supplied.</param>
/// <param name="Gap">From the tip to where it should be held.</param>
internal sealed record ForceRow(
    double Time,
    Point Root,
    Point RootMoment,
    Point Far,
    Point FarMoment,
    double[] Tensions,
    double Twist,
    double Energy,
    double EnergyResidual,
    double Gap
);

/// <summary>A trial's forces row by row, and where its energy went.</summary>
internal sealed record ForceHistory(Rig Rig, ForceRow[] Rows, EnergyFlow Flow)
{
    // Of Gauss's rule with two points, as shares of an interval.
    private static readonly double[] GaussPoints = [0.5 - 0.5 / Math.Sqrt(3), 0.5 + 0.5 / Math.Sqrt(3)];

    /// <summary>At the times from the trial's start on. Of more than the limit allows, it keeps one in N.</summary>
    public static ForceHistory Of(
        Trial trial,
        double[] times,
        SimulationOptions options,
        Action<double>? shareWatcher = null
    )
    {
        int stride = (int)Math.Ceiling((double)times.Length * trial.Rig.Count / Limits.Forces);
        var due = new Queue<double>(
            times.Where((time, row) => time >= trial.StartTime && row % stride == 0).DefaultIfEmpty(trial.StartTime)
        );
        Func<ChainState, double, Balance> balanceOf = Balance.Along(trial);
        double firstEnergy = balanceOf(trial.Start, 0).Energy;
        var rows = new List<ForceRow>();
        EnergyFlow flow = default;

        // Power is summed within each of the integrator's own steps, so that the residual shows its error and not the
        // rows' spacing. That costs several times the steps themselves, of which a lossless rig has the most.
        double[] shares = KeepsItsEnergy(trial.Rig) ? [] : GaussPoints;
        void AddPower(double from, double to, Func<double, ChainState> stateAt)
        {
            foreach (double share in shares)
            {
                double time = double.Lerp(from, to, share);
                flow = flow.Plus((to - from) / 2, balanceOf(stateAt(time), time).Power);
            }
        }
        void Watch(double from, double to, Func<double, ChainState> stateAt)
        {
            while (due.Count > 0 && due.Peek() - trial.StartTime <= to)
            {
                double time = due.Dequeue();
                AddPower(from, time - trial.StartTime, stateAt);
                from = time - trial.StartTime;
                ChainState state = stateAt(from);
                Balance now = balanceOf(state, from);
                rows.Add(RowOf(time, trial.Rig, state, now, now.Energy - firstEnergy - flow.Supplied + flow.Lost));
                shareWatcher?.Invoke((double)rows.Count / (rows.Count + due.Count));
            }
            AddPower(from, to, stateAt);
        }
        Simulator.Run(
            trial with
            {
                Rig = trial.Rig with { Markers = [] },
            },
            [times[^1]],
            options with
            {
                Watcher = Watch,
            }
        );
        return new ForceHistory(trial.Rig, [.. rows], flow);
    }

    private static bool KeepsItsEnergy(Rig rig) =>
        !rig.Ends.IsDriven
        && !rig.Ends.IsLoaded
        && !rig.HasFriction
        && (rig.Drag, rig.RootFriction, rig.Fluid) == (0, 0, Fluid.None)
        && rig.Joints.Append(rig.FarJoint)
            .Select(joint => JointLaw<Lanes1>.Of(joint))
            .All(law => law.Twisting.AddLoss(law.Bending.AddLoss(0, 1), 1).Value == 0);

    private static ForceRow RowOf(double time, Rig rig, ChainState state, Balance balance, double energyResidual)
    {
        // The last twist is the far clamp's, which is part of the cable only if there is one.
        double twist = state.Twists?.SkipLast(rig.Ends.Far == FarEnd.Clamped ? 0 : 1).Sum() ?? 0;
        return new ForceRow(
            time,
            -1 * balance.Forces[0],
            balance.RootMoment,
            -1 * balance.PinForce,
            -1 * balance.JointTorques[^1],
            balance.Tensions,
            twist,
            balance.Energy,
            energyResidual,
            balance.Gap
        );
    }
}
