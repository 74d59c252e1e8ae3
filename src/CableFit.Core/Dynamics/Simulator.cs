using System.Runtime.Intrinsics;

namespace CableFit.Core.Dynamics;

/// <summary>One simulation to run. Until <paramref name="StartTime"/> the chain keeps its first pose.</summary>
internal sealed record Trial(Rig Rig, ChainState Start, double StartTime = 0);

/// <summary>A simulation's markers, its states if they were asked for, and the steps it attempted.</summary>
internal sealed record Motion(Tracks Markers, ChainState[]? States, int Steps);

internal sealed record SimulationOptions
{
    public const double DefaultTolerance = 1e-5;

    /// <summary>The position error aimed for over the whole run, in metres.</summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>A run is rejected as soon as it is on course to need more steps than this.</summary>
    public double MostSteps { get; init; } = 2e7;

    public bool KeepStates { get; init; }

    /// <summary>The lanes in a batch: 1, 2, 4 or 8.</summary>
    public int Lanes { get; init; } =
        Vector512.IsHardwareAccelerated ? 8
        : Vector256.IsHardwareAccelerated ? 4
        : 2;

    /// <summary>Null chooses as the run goes.</summary>
    public Tableau? Method { get; init; }

    public CancellationToken Cancellation { get; init; }
}

/// <summary>Runs simulations, in lanes and on all cores. Which trials share a batch never depends on the number of threads.</summary>
internal static class Simulator
{
    // Of the cable's length. Below it, rounding takes over from the integrator's error.
    private const double TightestShare = 1e-11;

    /// <summary>One simulation that has to succeed.</summary>
    public static Motion Run(Trial trial, double[] times, SimulationOptions options) =>
        Run([trial], times, options)[0]
        ?? throw new InputException(
            "the motion is too violent to follow to simulation.tolerance. Check the units of the stiffness and the masses, "
                + "start from \"settled\", add some damping, or raise the tolerance."
        );

    /// <summary>
    /// One simulation whose error is measured, since a sensitive motion magnifies the error of each step:
    /// it is repeated ten times more tightly until two runs agree within the tolerance, four times at most.
    /// </summary>
    /// <returns>The tightest run, and its largest distance from the one before.</returns>
    public static (Motion Motion, double Disagreement) RunChecked(Trial trial, double[] times, SimulationOptions options)
    {
        Motion motion = Run(trial, times, options);
        double disagreement = double.PositiveInfinity;
        for (int round = 1; round <= 4 && disagreement > options.Tolerance; round++)
        {
            double tolerance = Math.Max(options.Tolerance / Math.Pow(10, round), TightestShare * trial.Rig.Length);
            if (Run([trial], times, options with { Tolerance = tolerance })[0] is not { } tighter)
                break;
            (disagreement, motion) = (tighter.Markers.DistancesTo(motion.Markers).Max(), tighter);
        }
        return (motion, disagreement);
    }

    /// <summary>The motions of trials that have the same number of links. A rejected trial gives null.</summary>
    public static Motion?[] Run(IReadOnlyList<Trial> trials, double[] times, SimulationOptions options)
    {
        Trial[][] batches = [.. trials.Chunk(options.Lanes)];
        return [.. Numbers.GenerateInParallel(batches.Length, i => RunBatch(batches[i], times, options)).SelectMany(motions => motions)];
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
