using CableFit.Core.Dynamics;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Dynamics;

/// <summary>A mechanism's motion from its own values and start, with its error measured as a cable's is.</summary>
/// <param name="Motion">Of the tightest run.</param>
/// <param name="Disagreement">How far its points and joints may be from the exact motion.</param>
/// <param name="Findings">About the run.</param>
internal sealed record MechanismSimulation(MechanismMotion Motion, double Disagreement, IReadOnlyList<Finding> Findings)
{
    // A hopeless run is followed for some seconds at most, and a vibration of 2 kHz still is to its end.
    private const double StepsPerSecond = 2e5,
        FewestSteps = 1e6;

    public static MechanismSimulation Of(
        Mechanism mechanism,
        double[] times,
        SimulationOptions options,
        Action<CheckProgress>? watcher = null
    )
    {
        options = options with { MostSteps = Math.Clamp(StepsPerSecond * times[^1], FewestSteps, options.MostSteps) };
        Assembly assembly = Planning.Assemble(mechanism, times[^1]);
        var trial = new MechanismTrial(assembly, assembly.Start);

        // So that a fault is told as itself.
        MechanismRun.Finished(trial, [times[^1]], options);

        // The points alone may not show every error.
        Mechanism own = assembly.Mechanism;
        IEnumerable<BodyPoint> centers = own.Bodies.Select((_, body) => new BodyPoint(body, own.CenterOf(body)));
        MechanismTrial watched = trial with
        {
            Assembly = assembly with { Mechanism = own with { Points = [.. own.Points, .. centers] } },
        };
        var (motion, disagreement, tightest, doubt) = CheckedRun.Of(
            tried => MechanismRun.Begin([watched], times, tried),
            assembly.Linkage.Size,
            times,
            options,
            watcher
        );
        int count = own.Points.Length;
        var points = new Tracks(
            times,
            count,
            Numbers.Generate(times.Length * count, i => motion.Markers[i / count, i % count]),
            3
        );
        return new MechanismSimulation(
            new MechanismMotion(trial, points, tightest),
            disagreement,
            doubt is null ? [] : [doubt]
        );
    }
}
