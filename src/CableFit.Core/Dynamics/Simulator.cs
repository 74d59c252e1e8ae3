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

    /// <summary>
    /// In seconds. Friction that slows a point by 10 m/s² then misplaces it by the default tolerance.
    /// </summary>
    public const double UsualStoppingTime = 1e-3;

    /// <summary>The position error aimed for over the whole run, in metres.</summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>
    /// From this long after the start, errors of any size have grown as large as the motion. The steps are then those
    /// of a short run at <see cref="DefaultTolerance"/>, unless the tolerance is looser, and only keep the motion
    /// likely.
    /// </summary>
    public double ChaoticFrom { get; init; } = double.PositiveInfinity;

    /// <summary>A run is rejected as soon as it is on course to need more steps than this.</summary>
    public double MostSteps { get; init; } = 2e7;

    /// <summary>
    /// Otherwise an error of the twist counts only for how it moves the joints. The steps then pass over vibrations of
    /// the twist, which are very fast and which no marker shows.
    /// </summary>
    public bool FollowsFastTwist { get; init; } = true;

    /// <summary>Within which dry friction stops what it can hold. The error of that goes as its square.</summary>
    public double StoppingTime => UsualStoppingTime * Math.Sqrt(Math.Min(1, Tolerance / DefaultTolerance));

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
    /// <summary>One simulation that has to succeed.</summary>
    public static Motion Run(Trial trial, double[] times, SimulationOptions options) =>
        Run([trial], times, options)[0] ?? throw new RefusalException(new MotionTooViolent());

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

    /// <summary>
    /// Some trials that fit into one batch. Spare lanes cost less than compiling the kernel for another width.
    /// </summary>
    public static IRun Begin(Trial[] trials, double[] times, SimulationOptions options) =>
        (trials.Length == 1 ? 1 : options.Lanes) switch
        {
            1 => new LaneRun<Lanes1>(trials, times, options),
            2 => new LaneRun<Lanes2>(trials, times, options),
            4 => new LaneRun<Lanes4>(trials, times, options),
            _ => new LaneRun<Lanes8>(trials, times, options),
        };

    private static Motion?[] RunBatch(Trial[] trials, double[] times, SimulationOptions options)
    {
        IRun run = Begin(trials, times, options);
        run.AdvanceTo(1);
        return run.Motions();
    }
}
