using System.Runtime.CompilerServices;
using static CableFit.Core.Dynamics.LaneMath;

namespace CableFit.Core.Dynamics;

/// <summary>
/// One simulation in each lane, from start to end. The lanes share one sequence of steps, which keeps the differences
/// between them smooth. A lane that diverges, or that needs more steps than allowed, is dropped and the others go on.
/// </summary>
internal sealed class LaneRun<T>
    where T : unmanaged, ILanes<T>
{
    // A step's share of the tolerance suits a run of up to this many; later steps get less, so that their errors do not add up past it.
    private const double UsualSteps = 2000;

    private readonly Trial[] trials;
    private readonly double[] times;
    private readonly SimulationOptions options;
    private readonly PlanarKernel<T> kernel;
    private readonly Stepper<T> stepper;
    private readonly bool[] live;
    private readonly int[] nextRow;
    private readonly (int Link, double Share)[][] seats;
    private readonly Point[][] points;
    private readonly ChainState[][]? states;
    private readonly AlignedArray<T> angles,
        rates,
        xs,
        ys;

    public LaneRun(Trial[] trials, double[] times, SimulationOptions options)
    {
        (this.trials, this.times, this.options) = (trials, times, options);
        Trial[] padded = Numbers.Generate(Width<T>(), lane => trials[Math.Min(lane, trials.Length - 1)]);
        live = Numbers.Generate(Width<T>(), lane => lane < trials.Length);
        kernel = new(Array.ConvertAll(padded, trial => trial.Rig));
        stepper = new(kernel, Array.ConvertAll(padded, trial => trial.Start), live);
        nextRow = new int[trials.Length];
        seats = Array.ConvertAll(trials, trial => trial.Rig.MarkerSeats());
        points = Array.ConvertAll(trials, trial => new Point[times.Length * trial.Rig.Markers.Length]);
        states = options.KeepStates ? Array.ConvertAll(trials, _ => new ChainState[times.Length]) : null;
        (angles, rates, xs, ys) = (new(kernel.Count), new(kernel.Count), new(kernel.Count + 1), new(kernel.Count + 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Motion?[] Run()
    {
        double end = Math.Max(times[^1] - trials.Min(trial => trial.StartTime), 1e-9);
        double now = 0,
            step = Math.Min(1e-4, end),
            refill = options.MostSteps * 0.75 / end,
            burst = Math.Min(options.MostSteps * 0.25, 1e6),
            spent = 0;
        var chooser = new MethodChooser(trials.Max(trial => MethodChooser.FastestRate(trial.Rig)), options.Method);
        int attempts = 0;
        while (now < end && Array.IndexOf(live, true) >= 0)
        {
            if (++attempts % 256 == 0)
                options.Cancellation.ThrowIfCancellationRequested();
            Tableau method = chooser.Method;
            bool isLast = step >= end - now;
            step = Math.Min(step, end - now);
            double error = stepper.Attempt(method, step, options.Tolerance * Math.Min(1, UsualSteps / attempts));
            if (error <= 1)
            {
                Record(now, step, isLast);
                stepper.Accept();
                now = isLast ? end : now + step;
            }
            chooser.Observe(step);
            step *= Math.Clamp(0.9 * Math.Pow(error, -1.0 / method.Order), 0.25, 4);
            if (now < end && (++spent > burst + refill * now || step < 1e-14 * end))
            {
                live[stepper.WorstLane] = false;
                (spent, step) = (Math.Min(spent, refill * now + burst / 2), Math.Max(step, 1e-9 * end));
            }
        }
        return Numbers.Generate(trials.Length, lane =>
            live[lane] ? new Motion(new Tracks(times, seats[lane].Length, points[lane]), states?[lane], attempts) : null
        );
    }

    // Rows before a lane's start get its first pose.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(double now, double step, bool isLast)
    {
        while (true)
        {
            T shares = default;
            int due = 0;
            for (int lane = 0; lane < trials.Length; lane++)
            {
                if (!live[lane] || nextRow[lane] == times.Length)
                    continue;
                double elapsed = times[nextRow[lane]] - trials[lane].StartTime - now;
                if (elapsed <= step || isLast)
                {
                    Each(ref shares)[lane] = Math.Clamp(elapsed / step, 0, 1);
                    due |= 1 << lane;
                }
            }
            if (due == 0)
                return;
            stepper.AnglesWithin(shares, angles.Span);
            kernel.Nodes(angles.Span, xs.Span, ys.Span);
            if (states is not null)
                stepper.RatesWithin(shares, rates.Span);
            for (int lane = 0; lane < trials.Length; lane++)
            {
                if ((due >> lane & 1) != 0)
                    WriteRow(lane, nextRow[lane]++);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteRow(int lane, int row)
    {
        Span<T> x = xs.Span,
            y = ys.Span;
        int index = row * seats[lane].Length;
        foreach (var (link, share) in seats[lane])
        {
            points[lane][index++] = new Point(
                double.Lerp(Each(ref x[link])[lane], Each(ref x[link + 1])[lane], share),
                double.Lerp(Each(ref y[link])[lane], Each(ref y[link + 1])[lane], share)
            );
        }
        if (states is not null)
            states[lane][row] = new ChainState(OneLane(angles, lane), OneLane(rates, lane));
    }

    private double[] OneLane(AlignedArray<T> values, int lane) => Numbers.Generate(kernel.Count, i => Each(ref values.Span[i])[lane]);
}
