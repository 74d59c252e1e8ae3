namespace CableFit.Core.Dynamics;

/// <summary>The forces at one instant, and how well the simulation has kept its books until then.</summary>
/// <param name="Time">Among the rows.</param>
/// <param name="Root">What the cable exerts on the root's support.</param>
/// <param name="RootMoment">Likewise.</param>
/// <param name="Far">On the far support.</param>
/// <param name="FarMoment">Likewise.</param>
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
    private static readonly double GaussOffset = 0.5 / Math.Sqrt(3);

    /// <summary>The columns of forces.csv.</summary>
    public (string Name, Func<ForceRow, double> Value)[] Columns
    {
        get
        {
            (string, Func<ForceRow, double>)[] Parts(string name, string axes, Func<ForceRow, Point> vector) =>
                [.. axes.Select(axis => (name + axis, (Func<ForceRow, double>)(row => vector(row)[axis - 'x'])))];
            var (forces, moments) = Rig.Dimensions == 2 ? ("xy", "z") : ("xyz", "xyz");
            return
            [
                ("t", row => row.Time),
                .. Parts("root_f", forces, row => row.Root),
                .. Parts("root_m", moments, row => row.RootMoment),
                .. Parts("far_f", Rig.Ends.IsHeld ? forces : "", row => row.Far),
                .. Parts("far_m", Rig.Ends.Far == FarEnd.Clamped ? moments : "", row => row.FarMoment),
                .. Rows[0]
                    .Tensions.Select(
                        (_, joint) =>
                            (Invariant($"tension{joint + 1}"), (Func<ForceRow, double>)(row => row.Tensions[joint]))
                    ),
                .. Rig.HasTwist ? [("twist", row => row.Twist)] : Array.Empty<(string, Func<ForceRow, double>)>(),
                ("energy", row => row.Energy),
                ("energy_residual", row => row.EnergyResidual),
                ("constraint_residual", row => row.Gap),
            ];
        }
    }

    /// <summary>At the times from the trial's start on. Of more than the limit allows, it keeps one in so many.</summary>
    public static ForceHistory Of(Trial trial, double[] times, SimulationOptions options)
    {
        int stride = (int)Math.Ceiling((double)times.Length * trial.Rig.Count / Limits.Forces);
        var due = new Queue<double>(
            times.Where((time, row) => time >= trial.StartTime && row % stride == 0).DefaultIfEmpty(trial.StartTime)
        );
        Func<ChainState, double, Balance> balanceOf = Balance.Along(trial);
        double first = balanceOf(trial.Start, 0).Energy;
        var rows = new List<ForceRow>();
        EnergyFlow flow = default;

        // Power is summed within each of the integrator's own steps, so that the residual shows its error and not the rows' spacing.
        void Watch(double from, double to, Func<double, ChainState> stateAt)
        {
            void Sum(double until)
            {
                foreach (double share in (ReadOnlySpan<double>)[0.5 - GaussOffset, 0.5 + GaussOffset])
                    flow = flow.Plus(
                        (until - from) / 2,
                        balanceOf(stateAt(double.Lerp(from, until, share)), double.Lerp(from, until, share)).Power
                    );
                from = until;
            }
            while (due.TryPeek(out double time) && time - trial.StartTime <= to)
            {
                Sum(time - trial.StartTime);
                ChainState state = stateAt(from);
                Balance now = balanceOf(state, from);
                double residual = now.Energy - first - flow.Supplied + flow.Lost,
                    twist = state.Twists?.SkipLast(trial.Rig.Ends.Far == FarEnd.Clamped ? 0 : 1).Sum() ?? 0;
                rows.Add(
                    new(
                        due.Dequeue(),
                        -1 * now.Forces[0],
                        now.RootMoment,
                        -1 * now.PinForce,
                        -1 * now.JointTorques[^1],
                        now.Tensions,
                        twist,
                        now.Energy,
                        residual,
                        now.Gap
                    )
                );
            }
            Sum(to);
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
}
