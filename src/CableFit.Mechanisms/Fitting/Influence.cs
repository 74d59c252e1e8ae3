using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Uncertainty;
using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Fitting;

/// <summary>What some values do to a mechanism's equations of motion, in any state that it could be in.</summary>
internal static class Influence
{
    // In radians: far enough from the mechanism's own motion to have nothing special about it.
    private const double Aside = 1;

    // In seconds: just after a law's jump, so that no pulse is missed, however short.
    private const double JustAfter = 1e-6;

    /// <summary>As <see cref="Lookalikes.Effects"/>.</summary>
    /// <param name="assembly">With a value for each.</param>
    /// <param name="values">Which.</param>
    /// <param name="duration">Of the laws that count.</param>
    /// <param name="rate">Of the main swing.</param>
    public static double[]?[] Of(Assembly assembly, FreeValue[] values, double duration, double rate)
    {
        MechanismState[] states = States(assembly, Lookalikes.StatesFor(values.Length), duration, rate);
        var estimate = new MechanismEstimate(assembly, []);

        // Weighed by the masses as they are, so that the spin of a thin rod, which is all rounding, does not count.
        var own = new ForwardDynamics(assembly);
        double[][] masses = Array.ConvertAll(states, state =>
        {
            own.Solve(state);
            return own.Bodies.Mass.ToArray();
        });
        double[] Accelerations(double[] point)
        {
            var dynamics = new ForwardDynamics(estimate.With(values, point));
            IEnumerable<double> Weighed(MechanismState state, int place)
            {
                dynamics.Solve(state);
                int size = state.Speeds.Length;
                return Numbers.Generate(size, i =>
                    assembly.Linkage.Units[i]
                    * Numbers.Dot(dynamics.Accelerations, masses[place].AsSpan(i * size, size))
                );
            }
            return [.. states.SelectMany(Weighed)];
        }
        return Lookalikes.Effects(Accelerations, Array.ConvertAll(values, value => value.Read(estimate)));
    }

    // A run gives the drives' poses at some times. All that they leave free is then drawn at random.
    private static MechanismState[] States(Assembly assembly, int count, double duration, double rate)
    {
        MechanismState[] bases = [assembly.Start];
        if (assembly.Mechanism.IsForced)
        {
            IEnumerable<double> jumps = assembly
                .Mechanism.Corners.Where(time => time >= 0 && time < duration)
                .Take(count);
            double[] times =
            [
                .. Numbers.Spaced(0, duration, count).Concat(jumps.Select(time => time + JustAfter)).Order(),
            ];
            IMechanismRun run = MechanismRun.Begin(
                [new(assembly, assembly.Start)],
                times,
                new SimulationOptions { KeepStates = true }
            );
            run.AdvanceTo(1);
            bases = [.. run.States.Take(run.RowsDone).DefaultIfEmpty(assembly.Start)];
        }
        var (finder, random) = (new PoseFinder(assembly, dimensions: 3), new Random(count));
        MechanismState Drawn(int i)
        {
            MechanismState state = finder.Wandered(bases[i % bases.Length], Aside, random);
            double[] faster = finder.Combined(
                finder.Movements(state),
                Numbers.Generate(assembly.Freedoms, _ => 2 * random.NextDouble() - 1),
                rate
            );
            return state with { Speeds = [.. state.Speeds.Zip(faster, (speed, more) => speed + more)] };
        }
        return Numbers.Generate(Math.Max(count, bases.Length), Drawn);
    }
}
