using System.Runtime.CompilerServices;
using static CableFit.Core.Numerics.LaneMath;

namespace CableFit.Core.Dynamics;

/// <summary>What the steps of a run must suit.</summary>
/// <param name="StartTimes">Of each lane that is used, among the rows.</param>
/// <param name="Changes">The times since the start at which a load jumps, ascending.</param>
/// <param name="IsLoaded">Whether there are loads that may jump.</param>
/// <param name="Chooser">Of the method.</param>
internal sealed record RunPlan(double[] StartTimes, IEnumerable<double> Changes, bool IsLoaded, MethodChooser Chooser);

/// <summary>
/// One simulation in each lane, from start to end. The lanes share one sequence of steps, which keeps the differences
/// between them smooth. A lane that diverges, or that needs more steps than allowed, is dropped and the others go on.
/// </summary>
internal abstract class SteppedRun<T> : IRun
    where T : unmanaged, ILanes<T>
{
    // A step's share of the tolerance suits a run of up to this many; later steps get less, so that their errors do not
    // add up past it. They get no less than a tenth, or the cost of a long run would grow faster than its duration.
    private const double UsualSteps = 2000,
        LeastAllowanceShare = 0.1;

    // In seconds. It is short for any cable, and a few steps grow it to its right size.
    private const double FirstStep = 1e-4;

    // The usual controller: it aims a little below the allowance, and trusts its estimate within a factor of four.
    private const double Safety = 0.9,
        MostChange = 4;

    // As shares of the run: a time that is its beginning or its end but for rounding, a step that no longer moves the
    // clock, and the step with which the other lanes go on after that.
    private const double SameTimeShare = 1e-12,
        VanishingStepShare = 1e-14,
        RecoveryStepShare = 1e-9;

    // In seconds. A run with only one row still takes a step, to record it.
    private const double ShortestRun = 1e-9;

    // Often enough to stop at once, and rarely enough to cost nothing.
    private const int StepsBetweenChecks = 256;

    private readonly double[] times,
        startTimes;
    private readonly bool[] live;
    private readonly int[] nextRow;
    private readonly double end;
    private readonly bool isLoaded;

    // No step reaches across a change of the loads.
    private readonly Queue<double> stops;
    private double stop,
        step;
    private SimulationOptions options;
    private MethodChooser chooser;
    private StepBudget budget;

    protected SteppedRun(IEquations<T> equations, RunPlan plan, double[] times, SimulationOptions options)
    {
        (this.times, this.options, startTimes, isLoaded) = (times, options, plan.StartTimes, plan.IsLoaded);
        live = Numbers.Generate(Width<T>(), lane => lane < startTimes.Length);
        Stepper = new(equations, live);
        nextRow = new int[startTimes.Length];
        end = Math.Max(times[^1] - startTimes.Min(), ShortestRun);
        stops = new([
            .. plan.Changes.Where(time => time > SameTimeShare * end && time < (1 - SameTimeShare) * end),
            end,
        ]);
        (chooser, budget, step) = (plan.Chooser, new(options.MostSteps, end), Math.Min(FirstStep, end));
    }

    public SimulationOptions Options => options;

    public int RowsDone => nextRow[0];

    protected Stepper<T> Stepper { get; }

    protected int Attempts { get; private set; }

    private double Allowance =>
        Stepper.Now < options.ChaoticFrom
            ? options.Tolerance * Math.Clamp(UsualSteps / Attempts, LeastAllowanceShare, 1)
            : Math.Max(options.Tolerance, SimulationOptions.DefaultTolerance);

    public void Loosen() => options = options with { ChaoticFrom = Math.Min(options.ChaoticFrom, Stepper.Now) };

    public abstract Motion?[] Motions();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceTo(double share)
    {
        while (Stepper.Now < share * end && Array.IndexOf(live, true) >= 0)
        {
            if (Stepper.Now >= stop)
                PassStop();
            Attempts++;
            if (Attempts % StepsBetweenChecks == 0)
                options.Cancellation.ThrowIfCancellationRequested();
            var (method, now) = (chooser.Method, Stepper.Now);
            double size = Math.Min(step, stop - now);
            double reached = step >= stop - now ? stop : now + size;
            double error = Stepper.Attempt(method, size, Allowance);
            double longest = double.PositiveInfinity;
            if (error <= 1)
            {
                Record(now, size, isLast: reached == end);
                longest = Inspect(now, reached);
                Stepper.Accept(reached);
            }
            chooser.Observe(step);

            // A step that was cut short by a stop says nothing against the size that was meant.
            if (!(error <= 1 && size < step))
                step = size * Math.Clamp(Safety * Math.Pow(error, -1.0 / method.Order), 1 / MostChange, MostChange);
            step = Math.Min(step, longest);
            bool isHopeless = Stepper.Now < stop && (!budget.TrySpend(Stepper.Now) || step < VanishingStepShare * end);
            if (isHopeless)
            {
                Drop(Stepper.WorstLane);
                budget.Forgive(Stepper.Now);
                step = Math.Max(step, RecoveryStepShare * end);
            }
        }
    }

    protected bool IsLive(int lane) => live[lane];

    protected virtual void Drop(int lane) => live[lane] = false;

    /// <summary>Looks at a good step before it is taken.</summary>
    /// <returns>The longest that the next one may be.</returns>
    protected abstract double Inspect(double from, double to);

    /// <summary>Finds the state of each lane at a share of the step.</summary>
    protected abstract void Interpolate(T shares);

    /// <summary>Keeps one lane of that as a row.</summary>
    protected abstract void WriteRow(int lane, int row);

    private void PassStop()
    {
        stop = stops.Dequeue();
        if (isLoaded)
            Stepper.ChangeLoads((Stepper.Now + stop) / 2);
    }

    // Rows before a lane's start get its first pose.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(double now, double step, bool isLast)
    {
        while (true)
        {
            T shares = default;
            int due = 0;
            for (int lane = 0; lane < startTimes.Length; lane++)
            {
                if (!live[lane] || nextRow[lane] == times.Length)
                    continue;
                double elapsed = times[nextRow[lane]] - startTimes[lane] - now;
                if (elapsed <= step || isLast)
                {
                    Each(ref shares)[lane] = Math.Clamp(elapsed / step, 0, 1);
                    due |= 1 << lane;
                }
            }
            if (due == 0)
                return;
            Interpolate(shares);
            for (int lane = 0; lane < startTimes.Length; lane++)
            {
                if ((due >> lane & 1) != 0)
                {
                    WriteRow(lane, nextRow[lane]);
                    nextRow[lane]++;
                }
            }
        }
    }
}
