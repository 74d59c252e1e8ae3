using System.Runtime.Intrinsics;

namespace CableFit.Core.Dynamics;

/// <summary>
/// Told of each step that is taken, with its times since the start, and a way to get the state at any time within it.
/// </summary>
internal delegate void StepWatcher(double from, double to, Func<double, ChainState> stateAt);

/// <summary>A simulation's markers, its states if they were asked for, and the steps it attempted.</summary>
internal sealed record Motion(Tracks Markers, ChainState[]? States, int Steps);

internal sealed record SimulationOptions
{
    /// <summary>In metres: well below what any camera resolves.</summary>
    public const double DefaultTolerance = 1e-5;

    /// <summary>The position error aimed for over the whole run, in metres.</summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>A run is rejected as soon as it is on course to need more steps than this.</summary>
    public double MostSteps { get; init; } = 2e7;

    public bool KeepStates { get; init; }

    /// <summary>For a run of one trial.</summary>
    public StepWatcher? Watcher { get; init; }

    /// <summary>The lanes in a batch: 1, 2, 4 or 8.</summary>
    public int Lanes { get; init; } = WidestLanes();

    /// <summary>Null chooses as the run goes.</summary>
    public Tableau? Method { get; init; }

    public CancellationToken Cancellation { get; init; }

    private static int WidestLanes()
    {
        if (Vector512.IsHardwareAccelerated)
            return 8;
        return Vector256.IsHardwareAccelerated ? 4 : 2;
    }
}

/// <summary>
/// Runs simulations, in lanes and on all cores. Which trials share a batch never depends on the number of threads.
/// </summary>
internal static class Simulator
{
    // Of the cable's length. Below it, rounding takes over from the integrator's error.
    private const double TightestShare = 1e-11;

    // Each is ten times tighter. A motion that still disagrees after this many is chaotic.
    private const int MostRounds = 4;

    /// <summary>One simulation that has to succeed.</summary>
    public static Motion Run(Trial trial, double[] times, SimulationOptions options) =>
        Run([trial], times, options)[0] ?? throw new RefusalException(new MotionTooViolent());

    /// <summary>
    /// One simulation whose error is measured, since a sensitive motion magnifies the error of each step:
    /// it is repeated ten times more tightly until two runs agree within the tolerance, four times at most.
    /// </summary>
    /// <returns>The tightest run, its largest distance from the one before, and the options that it ran with.</returns>
    public static (Motion Motion, double Disagreement, SimulationOptions Tightest) RunChecked(
        Trial trial,
        double[] times,
        SimulationOptions options
    )
    {
        trial.RequirePossibleUntil(times[^1]);
        var (motion, disagreement, tightest) = (Run(trial, times, options), double.PositiveInfinity, options);
        for (int round = 1; round <= MostRounds && disagreement > options.Tolerance; round++)
        {
            var next = options with
            {
                Tolerance = Math.Max(options.Tolerance / Math.Pow(10, round), TightestShare * trial.Rig.Length),
            };
            if (Run([trial], times, next)[0] is not { } tighter)
                break;
            (disagreement, motion, tightest) = (tighter.Markers.DistancesTo(motion.Markers).Max(), tighter, next);
        }
        return (motion, disagreement, tightest);
    }

    /// <summary>The motions of trials that have the same number of links. A rejected trial gives null.</summary>
    public static Motion?[] Run(IReadOnlyList<Trial> trials, double[] times, SimulationOptions options)
    {
        Trial[][] batches = [.. trials.Chunk(options.Lanes)];
        return
        [
            .. Numbers
                .GenerateInParallel(batches.Length, i => RunBatch(batches[i], times, options))
                .SelectMany(motions => motions),
        ];
    }

    // Spare lanes cost less than compiling the kernel for another width.
    private static Motion?[] RunBatch(Trial[] trials, double[] times, SimulationOptions options) =>
        (trials.Length == 1 ? 1 : options.Lanes) switch
        {
            1 => new LaneRun<Lanes1>(trials, times, options).Run(),
            2 => new LaneRun<Lanes2>(trials, times, options).Run(),
            4 => new LaneRun<Lanes4>(trials, times, options).Run(),
            _ => new LaneRun<Lanes8>(trials, times, options).Run(),
        };
}
