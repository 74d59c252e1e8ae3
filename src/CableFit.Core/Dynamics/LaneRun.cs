using System.Runtime.CompilerServices;
using static CableFit.Core.Numerics.LaneMath;

namespace CableFit.Core.Dynamics;

/// <summary>The run of one chain in each lane.</summary>
internal sealed class LaneRun<T> : SteppedRun<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Trial[] trials;
    private readonly double[] times;
    private readonly Kernel<T> kernel;
    private readonly (int Link, double Share)[][] places;
    private readonly Point[][] points;
    private readonly ChainState[][]? states;
    private readonly AlignedArray<T> angles,
        rates;
    private readonly AlignedArray<Vec3<T>> nodes;

    public LaneRun(Trial[] trials, double[] times, SimulationOptions options)
        : this(KernelOf(trials, options), trials, times, options) { }

    private LaneRun(Kernel<T> kernel, Trial[] trials, double[] times, SimulationOptions options)
        : base(kernel, PlanOf(trials, options), times, options)
    {
        (this.kernel, this.trials, this.times) = (kernel, trials, times);
        places = Array.ConvertAll(trials, trial => trial.Rig.MarkerPlaces());
        points = Array.ConvertAll(trials, trial => new Point[times.Length * trial.Rig.Markers.Length]);
        states = options.KeepStates ? Array.ConvertAll(trials, _ => new ChainState[times.Length]) : null;
        (angles, rates, nodes) = (new(kernel.Size), new(kernel.Size), new(kernel.Count + 1));
    }

    public override Motion?[] Motions() =>
        Numbers.Generate(trials.Length, lane =>
            IsLive(lane)
                ? new Motion(
                    new Tracks(times, places[lane].Length, points[lane], trials[lane].Rig.Dimensions),
                    states?[lane],
                    Attempts
                )
                : null
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double Inspect(double from, double to)
    {
        if (Options.Watcher is not null)
            Watch(from, to);
        return double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Interpolate(T shares)
    {
        Stepper.AnglesWithin(shares, angles.Span);
        kernel.Nodes(angles.Span, nodes.Span);
        if (states is not null)
            Stepper.RatesWithin(shares, rates.Span);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteRow(int lane, int row)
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

    private static Kernel<T> KernelOf(Trial[] trials, SimulationOptions options) =>
        Kernel.Of<T>(Numbers.Generate(Width<T>(), lane => trials[Math.Min(lane, trials.Length - 1)]), options);

    private static RunPlan PlanOf(Trial[] trials, SimulationOptions options)
    {
        var (ends, clock) = (trials[0].Rig.Ends, trials[0].Clock);
        double fastestRate = trials.Max(trial =>
            MethodChooser.FastestRate(trial.Rig.FrozenAt(trial.Clock), options.StoppingTime)
        );

        // An explicit step cannot pass over a vibration.
        Tableau? method = options.Method
            ?? (trials[0].Rig.HasTwist && !options.FollowsFastTwist ? Tableau.Implicit : null);
        return new RunPlan(
            Array.ConvertAll(trials, trial => trial.StartTime),
            ends.Changes.Select(time => time - clock),
            ends.IsLoaded,
            new MethodChooser(fastestRate, method)
        );
    }

    private void Watch(double from, double to) => Options.Watcher!(from, to, time =>
        {
            T share = T.All((time - from) / (to - from));
            Stepper.AnglesWithin(share, angles.Span);
            Stepper.RatesWithin(share, rates.Span);
            return kernel.StateOf(angles.Span, rates.Span, 0);
        });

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
