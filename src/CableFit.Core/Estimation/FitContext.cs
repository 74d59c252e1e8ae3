using System.Runtime.CompilerServices;
using CableFit.Core.Dynamics;
using CableFit.Core.Statics;

namespace CableFit.Core.Estimation;

/// <summary>
/// What the stages of one fit share: its experiment, the count of simulations, progress and interruption.
/// </summary>
internal sealed record FitContext(
    Experiment Experiment,
    StageWatcher? Watcher = null,
    CancellationToken Interruption = default
)
{
    /// <summary>
    /// The tolerance of a rough simulation, as a share of the length. It only has to tell valleys apart.
    /// </summary>
    public const double RoughToleranceShare = 1e-4;

    // A trial that needs more steps than this for each swing is far too stiff to be the answer.
    private const double StepsPerPeriod = 30_000,
        RoughStepsPerPeriod = 5_000;

    // The jolt of a start takes as many steps as a couple of swings do.
    private const double PeriodsForStart = 2;

    // Copies of the context share one count.
    private readonly StrongBox<int> evaluations = new();

    public SimulationOptions Simulation { get; init; } =
        new() { Tolerance = Experiment.Tolerance, FollowsFastTwist = false };

    public FitSettings Settings => Experiment.Fit;

    public int Evaluations => evaluations.Value;

    public bool IsInterrupted => Interruption.IsCancellationRequested;

    /// <summary>The same fit, with simulations that need be no better than some tolerance.</summary>
    public FitContext Loosened(double tolerance) =>
        this with
        {
            Simulation = Simulation with { Tolerance = Math.Max(Simulation.Tolerance, tolerance) },
        };

    /// <summary>Counts some simulations of a thing of some length, and gives the options for them.</summary>
    public SimulationOptions Counted(int trials, double length, double periods, bool isRough)
    {
        Interlocked.Add(ref evaluations.Value, trials);
        double rough = isRough ? RoughToleranceShare * length : 0;
        return Simulation with
        {
            Tolerance = Math.Max(Simulation.Tolerance, rough),
            MostSteps = (PeriodsForStart + periods) * (isRough ? RoughStepsPerPeriod : StepsPerPeriod),
        };
    }

    /// <summary>Each trial's markers; null for one that is rejected.</summary>
    public Tracks?[] Simulate(Trial[] trials, double[] times, double periods, bool isRough)
    {
        SimulationOptions options = Counted(trials.Length, trials[0].Rig.Length, periods, isRough);

        // A cable that is held aside and let go stays in one plane, where it costs a sixth of what it does in space.
        (Trial Trial, VerticalPlane Plane)[] flat =
        [
            .. trials.Select(VerticalPlane.Flattened).OfType<(Trial, VerticalPlane)>(),
        ];
        if (flat.Length < trials.Length)
            return Array.ConvertAll(Simulator.Run(trials, times, options), motion => motion?.Markers);
        Motion?[] motions = Simulator.Run(Array.ConvertAll(flat, one => one.Trial), times, options);
        return [.. motions.Zip(flat, (motion, one) => motion is null ? null : one.Plane.Turned(motion.Markers))];
    }

    public void Report(Stage stage, double error = double.NaN) => Watcher?.Invoke(stage, error);
}
