namespace CableFit.Core.Dynamics;

/// <summary>How far a <see cref="CheckedRun"/> has come.</summary>
/// <param name="Round">From 1. Each is ten times tighter than the last.</param>
/// <param name="Share">Of that round.</param>
/// <param name="Chaos">From the moment that it is plain that no further round will help.</param>
internal readonly record struct CheckProgress(int Round, double Share, SensitiveMotion? Chaos);

/// <summary>
/// One simulation whose error is measured, since a sensitive motion magnifies the error of each step.
/// </summary>
/// <param name="Motion">Of the tightest run.</param>
/// <param name="Disagreement">Its largest distance from the run before.</param>
/// <param name="Tightest">The options that it ran with.</param>
/// <param name="Doubt">Null if the two agree within the tolerance.</param>
internal sealed record CheckedRun(
    Motion Motion,
    double Disagreement,
    SimulationOptions Tightest,
    SensitiveMotion? Doubt
)
{
    // Of the length. Below it, rounding takes over from the integrator's error.
    private const double TightestShare = 1e-11;

    // A motion that still disagrees after this many is chaotic.
    private const int MostRounds = 4;

    // A round cuts the disagreement by about its factor on the tolerance, and by this much at best.
    private const double Tightening = 10,
        BestCut = 15;

    // Of the length. Beside such a gap, no error of the later steps matters.
    private const double PartedShare = 0.01;

    // The runs pause this often, to be compared and to say how far they are.
    private const int Pauses = 200;

    /// <summary>Repeats a run ever more tightly, until two agree within the tolerance or plainly never will.</summary>
    public static CheckedRun Of(
        Trial trial,
        double[] times,
        SimulationOptions options,
        Action<CheckProgress>? watcher = null
    )
    {
        trial.RequirePossibleUntil(times[^1]);
        return Of(own => Simulator.Begin([trial], times, own), trial.Rig.Length, times, options, watcher);
    }

    /// <summary>The same for anything that can be run, and whose size is some length.</summary>
    public static CheckedRun Of(
        Func<SimulationOptions, IRun> begin,
        double length,
        double[] times,
        SimulationOptions options,
        Action<CheckProgress>? watcher
    )
    {
        IRun looser = begin(options);
        CheckedRun? best = null;
        for (int round = 1; round <= MostRounds; round++)
        {
            double tolerance = Math.Max(options.Tolerance / Math.Pow(Tightening, round), TightestShare * length);
            IRun tighter = begin(options with { Tolerance = tolerance });
            var gap = new RunGap(looser, tighter, times, options.Tolerance);
            double hopeless = options.Tolerance * Math.Pow(BestCut, MostRounds - round);
            for (int pause = 1; pause <= Pauses; pause++)
            {
                double share = (double)pause / Pauses;
                if (gap.Largest > Math.Max(hopeless, PartedShare * length))
                {
                    tighter.Loosen();
                    tighter.AdvanceTo(share);
                }
                else
                {
                    gap.AdvanceTo(share);
                }
                watcher?.Invoke(new CheckProgress(round, share, gap.Largest > hopeless ? gap.Doubt : null));
            }
            if (tighter.Motions() is not [{ } motion])
                return best ?? Unchecked(looser, gap);
            (best, looser) = (new CheckedRun(motion, gap.Largest, tighter.Options, gap.Doubt), tighter);
            if (gap.Doubt is null || gap.Largest > hopeless)
                break;
        }
        return best!;
    }

    // The first run, when the one that was to check it needed too many steps.
    private static CheckedRun Unchecked(IRun run, RunGap gap)
    {
        run.AdvanceTo(1);
        Motion motion = run.Motions()[0] ?? throw new RefusalException(new MotionTooViolent());
        return new CheckedRun(motion, gap.Largest, run.Options, gap.Doubt);
    }
}
