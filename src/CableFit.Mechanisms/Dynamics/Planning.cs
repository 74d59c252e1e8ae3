using CableFit.Core.Dynamics;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Dynamics;

/// <summary>Motors are to follow the points' paths, and those leave the mechanism some freedoms.</summary>
internal sealed record PathsLeaveFreedoms(int Count) : Refusal;

/// <summary>Makes a mechanism ready to run, with a target for every motor.</summary>
internal static class Planning
{
    // In seconds. Quintics through samples this close follow a movement of 10 Hz to twelve digits.
    private const double Spacing = 1e-3;

    // A longer plan has its samples farther apart.
    private const int MostSpans = 100_000;

    // Each sample is put onto the paths exactly, so the run between them only has to stay on its branch.
    private static readonly SimulationOptions Following = new() { KeepStates = true };

    /// <param name="mechanism">As it was given.</param>
    /// <param name="until">The last time on the laws' clock that is needed.</param>
    public static Assembly Assemble(Mechanism mechanism, double until)
    {
        if (mechanism.Joints.Any(joint => joint.Control is { Target: null }))
            mechanism = WithTargetsOfPaths(mechanism, Math.Max(until, Spacing));
        Pair Driven(Pair joint) =>
            joint.Control is { Type: ControlType.Ideal } ideal
                ? joint with
                {
                    Drive = ideal.Target,
                    Control = null,
                }
                : joint;
        var assembly = Assembly.Of(mechanism with { Joints = Array.ConvertAll(mechanism.Joints, Driven) });
        if (assembly.Mechanism.Joints.Any(joint => joint.Control is not null))
        {
            var dynamics = new ForwardDynamics(assembly);
            dynamics.Solve(assembly.Start);
            dynamics.RequireIndependentMotors();
        }
        return assembly;
    }

    // Inverse kinematics: the points are moved along their paths, and the joints are watched.
    private static Mechanism WithTargetsOfPaths(Mechanism mechanism, double until)
    {
        static Pair Passive(Pair joint) =>
            joint with
            {
                Drive = joint.Drive ?? joint.Control?.Target,
                Control = null,
                Rate = null,
            };
        var guided = Assembly.Of(
            mechanism with
            {
                Joints = Array.ConvertAll(mechanism.Joints, joint => Passive(joint) with { Start = null }),
            }
        );
        if (guided.Freedoms > 0)
            throw new RefusalException(new PathsLeaveFreedoms(guided.Freedoms));
        double[] times = Numbers.Spaced(0, until, 1 + (int)Math.Min(Math.Ceiling(until / Spacing), MostSpans));
        var constraints = new Constraints(guided.Mechanism, guided.Linkage);
        (MechanismState State, double[] Accelerations) Exact(MechanismState state)
        {
            var accelerations = new double[state.Speeds.Length];
            constraints.Close(state.Clock, state.Coordinates, state.Speeds, guided.Rank);
            constraints.Solve(constraints.Demands, accelerations);
            return (state, accelerations);
        }
        var samples = Array.ConvertAll(
            MechanismRun.Finished(new(guided, guided.Start), times, Following).States,
            Exact
        );
        Pair Aimed(Pair joint, int index)
        {
            if (joint.Control is not { Target: null } control)
                return joint;
            Screw screw = guided.Linkage.ScrewsOf(index)[0];
            Jet[] course = Array.ConvertAll(samples, sample => new Jet(
                sample.State.Coordinates[screw.Coordinate],
                sample.State.Speeds[screw.Speed],
                sample.Accelerations[screw.Speed]
            ));
            return joint with { Control = control with { Target = Law.Sampled(times[1], course) } };
        }
        return mechanism with
        {
            Joints = [.. mechanism.Joints.Select(Aimed)],
            Points = Array.ConvertAll(mechanism.Points, point => point with { Path = [] }),
        };
    }
}
