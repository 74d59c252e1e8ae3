using System.Runtime.CompilerServices;
using CableFit.Core.Dynamics;
using CableFit.Mechanisms.Kinematics;

namespace CableFit.Mechanisms.Dynamics;

/// <summary>The motion needs more steps than are allowed, or is no longer finite.</summary>
internal sealed record MechanismTooViolent(double Time) : Refusal;

/// <summary>A batch of simulations of a mechanism that is under way.</summary>
internal interface IMechanismRun : IRun
{
    /// <summary>For each trial, why it was dropped; null while it goes on.</summary>
    Refusal?[] Faults { get; }

    /// <summary>Of the first trial in each row, if the options keep them.</summary>
    MechanismState[] States { get; }
}

/// <summary>Runs mechanisms with the integrator of the cables.</summary>
internal static class MechanismRun
{
    /// <summary>Some trials that fit into one batch. They must have one linkage and one clock.</summary>
    public static IMechanismRun Begin(MechanismTrial[] trials, double[] times, SimulationOptions options) =>
        (trials.Length == 1 ? 1 : options.Lanes) switch
        {
            1 => new MechanismRun<Lanes1>(trials, times, options),
            2 => new MechanismRun<Lanes2>(trials, times, options),
            4 => new MechanismRun<Lanes4>(trials, times, options),
            _ => new MechanismRun<Lanes8>(trials, times, options),
        };

    /// <summary>One that has to succeed, run to its end.</summary>
    public static IMechanismRun Finished(MechanismTrial trial, double[] times, SimulationOptions options)
    {
        IMechanismRun run = Begin([trial], times, options);
        run.AdvanceTo(1);
        return run.Faults[0] is { } fault ? throw new RefusalException(fault) : run;
    }

    /// <summary>The same for its points alone.</summary>
    public static Tracks Points(MechanismTrial trial, double[] times, SimulationOptions options) =>
        Finished(trial, times, options).Motions()[0]!.Markers;
}

/// <summary>The run of one mechanism in each lane. A lane that comes to a singular pose is dropped there.</summary>
internal sealed class MechanismRun<T> : SteppedRun<T>, IMechanismRun
    where T : unmanaged, ILanes<T>
{
    // A pivot is a hundred times what counts as zero. Above it, a redundant row has begun to hold. Below it, steps that
    // fail do so because of the pose.
    private const double ClearPivot = 100 * Elimination.LeastPivot;

    // Of the time in which the last pivot would reach zero. So no step can pass over a singular pose.
    private const double ApproachShare = 0.7;

    private readonly MechanismTrial[] trials;
    private readonly double[] times,
        lastPivots,
        pose;
    private readonly MechanismEquations<T> equations;
    private readonly Frames[] frames;
    private readonly Point[][] points;
    private readonly AlignedArray<T> coordinates,
        rates;

    public MechanismRun(MechanismTrial[] trials, double[] times, SimulationOptions options)
        : this(new MechanismEquations<T>(trials, options.StoppingTime), trials, times, options) { }

    private MechanismRun(
        MechanismEquations<T> equations,
        MechanismTrial[] trials,
        double[] times,
        SimulationOptions options
    )
        : base(equations, PlanOf(equations, trials, options), times, options)
    {
        (this.equations, this.trials, this.times) = (equations, trials, times);
        frames = Array.ConvertAll(trials, trial => new Frames(trial.Assembly.Mechanism, trial.Assembly.Linkage));
        lastPivots = Array.ConvertAll(equations.Lanes, lane => lane.Constraints.Elimination.LastPivot);
        points = Array.ConvertAll(trials, _ => new Point[times.Length * Mechanism.Points.Length]);
        (coordinates, rates, pose) = (new(equations.Size), new(equations.Size), new double[equations.Turns]);
        Faults = new Refusal?[trials.Length];
        States = new MechanismState[options.KeepStates ? times.Length : 0];
    }

    public Refusal?[] Faults { get; }

    public MechanismState[] States { get; }

    private Mechanism Mechanism => trials[0].Assembly.Mechanism;

    public override Motion?[] Motions() =>
        Numbers.Generate(trials.Length, lane =>
            IsLive(lane)
                ? new Motion(new Tracks(times, Mechanism.Points.Length, points[lane], 3), null, Attempts)
                : null
        );

    protected override void Drop(int lane)
    {
        base.Drop(lane);
        equations.Drop(lane);
        Constraints constraints = equations.Lanes[lane].Constraints;
        double clock = trials[lane].Start.Clock + Stepper.Now;
        Faults[lane] ??=
            lastPivots[lane] < ClearPivot
                ? new SingularPose(constraints.AtPivot(constraints.Elimination.Rank - 1), clock)
                : new MechanismTooViolent(clock);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double Inspect(double from, double to)
    {
        double longest = double.PositiveInfinity;
        for (int lane = 0; lane < trials.Length && equations.Lanes[0].Constraints.Rows > 0; lane++)
        {
            if (!IsLive(lane))
                continue;
            Constraints constraints = equations.Lanes[lane].Constraints;
            double pivot = constraints.Elimination.LastPivot;
            if (FaultOf(constraints, trials[lane].Start.Clock, to) is { } fault)
            {
                Faults[lane] = fault;
                Drop(lane);
            }
            else if (pivot < lastPivots[lane])
            {
                longest = Math.Min(longest, ApproachShare * (to - from) * pivot / (lastPivots[lane] - pivot));
            }
            lastPivots[lane] = pivot;
        }
        return longest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Interpolate(T shares)
    {
        Stepper.AnglesWithin(shares, coordinates.Span);
        if (Options.KeepStates)
            Stepper.RatesWithin(shares, rates.Span);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteRow(int lane, int row)
    {
        MechanismEquations<T>.Take(coordinates.Span, pose, lane);
        frames[lane].Place(pose);
        BodyPoint[] marked = trials[lane].Assembly.Mechanism.Points;
        for (int i = 0; i < marked.Length; i++)
            points[lane][row * marked.Length + i] = frames[lane].PlaceOf(marked[i]);
        if (lane == 0 && Options.KeepStates)
        {
            double clock = trials[0].Start.Clock + Math.Max(0, times[row] - trials[0].StartTime);
            States[row] = equations.StateOf(coordinates.Span, rates.Span, 0, clock);
        }
    }

    private static RunPlan PlanOf(MechanismEquations<T> equations, MechanismTrial[] trials, SimulationOptions options)
    {
        double FastestRate(ForwardDynamics dynamics, MechanismTrial trial)
        {
            dynamics.Solve(trial.Start);
            return dynamics.FastestRate();
        }
        double[] corners = trials[0].Assembly.Mechanism.Corners;
        return new RunPlan(
            Array.ConvertAll(trials, trial => trial.StartTime),
            corners.Select(time => time - trials[0].Start.Clock),
            IsLoaded: corners.Length > 0,
            new MethodChooser(equations.Lanes.Zip(trials, FastestRate).Aggregate(0.0, double.MaxNumber), options.Method)
        );
    }

    private static Refusal? FaultOf(Constraints constraints, double start, double elapsed)
    {
        var (elimination, clock) = (constraints.Elimination, start + elapsed);
        if (elimination.LastPivot < Elimination.LeastPivot)
            return new SingularPose(constraints.AtPivot(elimination.Rank - 1), clock);

        // A row that only seemed redundant shows that the start was singular.
        if (elimination.Leftover > ClearPivot)
            return new SingularPose(constraints.AtPivot(elimination.Rank), start);
        return Array.TrueForAll(constraints.Gaps, gap => Math.Abs(gap) < Constraints.WidestGap)
            ? null
            : new NotAssembled(constraints.WorstOf(constraints.Gaps), clock);
    }
}
