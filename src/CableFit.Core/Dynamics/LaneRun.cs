using System.Runtime.CompilerServices;
using static CableFit.Core.Numerics.LaneMath;

namespace CableFit.Core.Dynamics;

/// <summary>
/// One simulation in each lane, from start to end. The lanes share one sequence of steps, which keeps the differences
/// between them smooth. A lane that diverges, or that needs more steps than allowed, is dropped and the others go on.
/// </summary>
internal sealed class LaneRun<T> : IRun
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

    private readonly Trial[] trials;
    private readonly double[] times;
    private readonly Kernel<T> kernel;
    private readonly Stepper<T> stepper;
    private readonly bool[] live;
    private readonly int[] nextRow;
    private readonly (int Link, double Share)[][] places;
    private readonly Point[][] points;
    private readonly ChainState[][]? states;
    private readonly AlignedArray<T> angles,
        rates;
    private readonly AlignedArray<Vec3<T>> nodes;
    private readonly double end;

    // No step reaches across a change of the loads.
    private readonly Queue<double> stops;
    private double stop,
        step;
    private SimulationOptions options;
    private MethodChooser chooser;
    private StepBudget budget;
    private int attempts;

    public LaneRun(Trial[] trials, double[] times, SimulationOptions options)
    {
        (this.trials, this.times, this.options) = (trials, times, options);
        Trial[] padded = Numbers.Generate(Width<T>(), lane => trials[Math.Min(lane, trials.Length - 1)]);
        live = Numbers.Generate(Width<T>(), lane => lane < trials.Length);
        kernel = Kernel.Of<T>(padded, options);
        stepper = new(kernel, Array.ConvertAll(padded, trial => trial.Start), live);
        nextRow = new int[trials.Length];
        places = Array.ConvertAll(trials, trial => trial.Rig.MarkerPlaces());
        points = Array.ConvertAll(trials, trial => new Point[times.Length * trial.Rig.Markers.Length]);
        states = options.KeepStates ? Array.ConvertAll(trials, _ => new ChainState[times.Length]) : null;
        (angles, rates, nodes) = (new(kernel.Size), new(kernel.Size), new(kernel.Count + 1));
        end = Math.Max(times[^1] - trials.Min(trial => trial.StartTime), ShortestRun);
        IEnumerable<double> changes = trials[0].Rig.Ends.Changes.Select(time => time - trials[0].Clock);
        stops = new([.. changes.Where(time => time > SameTimeShare * end && time < (1 - SameTimeShare) * end), end]);
        double fastestRate = trials.Max(trial =>
            MethodChooser.FastestRate(trial.Rig.FrozenAt(trial.Clock), options.StoppingTime)
        );

        // An explicit step cannot pass over a vibration.
        Tableau? method = options.Method
            ?? (trials[0].Rig.HasTwist && !options.FollowsFastTwist ? Tableau.Implicit : null);
        (chooser, budget, step) = (new(fastestRate, method), new(options.MostSteps, end), Math.Min(FirstStep, end));
    }

    public SimulationOptions Options => options;

    public int RowsDone => nextRow[0];

    private double Allowance =>
        stepper.Now < options.ChaoticFrom
            ? options.Tolerance * Math.Clamp(UsualSteps / attempts, LeastAllowanceShare, 1)
            : Math.Max(options.Tolerance, SimulationOptions.DefaultTolerance);

    public void Loosen() => options = options with { ChaoticFrom = Math.Min(options.ChaoticFrom, stepper.Now) };

    public Motion?[] Motions() =>
        Numbers.Generate(trials.Length, lane =>
            live[lane]
                ? new Motion(
                    new Tracks(times, places[lane].Length, points[lane], trials[lane].Rig.Dimensions),
                    states?[lane],
                    attempts
                )
                : null
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceTo(double share)
    {
        while (stepper.Now < share * end && Array.IndexOf(live, true) >= 0)
        {
            if (stepper.Now >= stop)
                PassStop();
            attempts++;
            if (attempts % StepsBetweenChecks == 0)
                options.Cancellation.ThrowIfCancellationRequested();
            var (method, now) = (chooser.Method, stepper.Now);
            double size = Math.Min(step, stop - now);
            double reached = step >= stop - now ? stop : now + size;
            double error = stepper.Attempt(method, size, Allowance);
            if (error <= 1)
            {
                Record(now, size, isLast: reached == end);
                if (options.Watcher is not null)
                    Watch(now, reached);
                stepper.Accept(reached);
            }
            chooser.Observe(step);

            // A step that was cut short by a stop says nothing against the size that was meant.
            if (!(error <= 1 && size < step))
                step = size * Math.Clamp(Safety * Math.Pow(error, -1.0 / method.Order), 1 / MostChange, MostChange);
            bool isHopeless = stepper.Now < stop && (!budget.TrySpend(stepper.Now) || step < VanishingStepShare * end);
            if (isHopeless)
            {
                live[stepper.WorstLane] = false;
                budget.Forgive(stepper.Now);
                step = Math.Max(step, RecoveryStepShare * end);
            }
        }
    }

    private void PassStop()
    {
        stop = stops.Dequeue();
        if (trials[0].Rig.Ends.IsLoaded)
            stepper.ChangeLoads((stepper.Now + stop) / 2);
    }

    private void Watch(double from, double to) => options.Watcher!(from, to, time =>
        {
            T share = T.All((time - from) / (to - from));
            stepper.AnglesWithin(share, angles.Span);
            stepper.RatesWithin(share, rates.Span);
            return kernel.StateOf(angles.Span, rates.Span, 0);
        });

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
            kernel.Nodes(angles.Span, nodes.Span);
            if (states is not null)
                stepper.RatesWithin(shares, rates.Span);
            for (int lane = 0; lane < trials.Length; lane++)
            {
                if ((due >> lane & 1) != 0)
                {
                    WriteRow(lane, nextRow[lane]);
                    nextRow[lane]++;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteRow(int lane, int row)
    {
        Span<Vec3<T>> chain = nodes.Span;
        Span<Point> markers = points[lane].AsSpan(row * places[lane].Length, places[lane].Length);
        for (int marker = 0; marker < markers.Length; marker++)
        {
            var (link, share) = places[lane][marker];
            markers[marker] = (1 - share) * chain[link][lane] + share * chain[link + 1][lane];
        }
        if (kernel.Ends.IsDriven)
            Carry(markers, lane, trials[lane].Clock + Math.Max(0, times[row] - trials[lane].StartTime));
        states?[lane][row] = kernel.StateOf(angles.Span, rates.Span, lane);
    }

    // The chain moves with its root, and a marker beyond an end rides on that end's grip.
    private void Carry(Span<Point> markers, int lane, double clock)
    {
        Rig rig = trials[lane].Rig;
        Point root = rig.Ends.RootDrive?.End.At(clock).Position ?? default;
        foreach (ref Point marker in markers)
            marker += root;
        if (markers.Length > 0 && rig.Ends.RootDrive?.Grip is not null && rig.Markers[0] < 0)
            markers[0] = root + rig.Markers[0] * rig.RootAt(clock).Direction;
        if (
            markers.Length > 0
            && rig.Ends.FarDrive?.Grip is not null
            && places[lane][^1] is (var last, > 1 and var share)
        )
            markers[^1] = rig.FarAt(clock).Position + (share - 1) * rig.Links[last].Length * rig.FarAt(clock).Direction;
    }
}
