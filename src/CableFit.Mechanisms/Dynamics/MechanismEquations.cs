using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CableFit.Core.Dynamics;
using CableFit.Mechanisms.Kinematics;
using static CableFit.Core.Numerics.LaneMath;

namespace CableFit.Mechanisms.Dynamics;

/// <summary>One simulation to run. Until <paramref name="StartTime"/> the mechanism keeps its first pose.</summary>
internal sealed record MechanismTrial(Assembly Assembly, MechanismState Start, double StartTime = 0);

/// <summary>Mechanisms that differ only in their values, one in each lane, as the integrator sees them.</summary>
/// <remarks>
/// Pivots and friction branch differently in each, so the lanes are solved one by one, and only share their steps. The
/// linkage's coordinates are followed by some whose rates are the controllers' integrals, and then the work.
/// </remarks>
internal sealed class MechanismEquations<T> : IEquations<T>
    where T : unmanaged, ILanes<T>
{
    private readonly MechanismTrial[] trials;
    private readonly Linkage linkage;
    private readonly double[] levers,
        coordinates,
        rates,
        accelerations,
        speeds;
    private readonly bool[] isDropped;
    private double elapsed,
        loadsElapsed;

    public MechanismEquations(MechanismTrial[] trials, double stoppingTime)
    {
        (this.trials, linkage, isDropped) = (trials, trials[0].Assembly.Linkage, new bool[trials.Length]);
        Lanes = Array.ConvertAll(trials, trial => new ForwardDynamics(trial.Assembly, stoppingTime));
        Size = Turns + Lanes[0].Controllers.Count + 1;
        (coordinates, rates, accelerations) = (new double[Size], new double[Size], new double[Size]);
        speeds = new double[linkage.Speeds];

        // A quaternion changes by half its turn.
        double[] LeversOf(Screw screw) =>
            screw.Kind switch
            {
                ScrewKind.Slide => [1],
                ScrewKind.Turn => [linkage.Size],
                _ => [.. Enumerable.Repeat(2 * linkage.Size, Versor.Size)],
            };
        levers = [.. linkage.Screws.SelectMany(LeversOf)];
    }

    public ForwardDynamics[] Lanes { get; }

    public int Size { get; }

    public int Turns => linkage.Coordinates;

    /// <summary>Leaves a lane out from now on.</summary>
    public void Drop(int lane) => isDropped[lane] = true;

    public void Begin(Span<T> coordinates, Span<T> rates)
    {
        foreach (var (lane, trial) in trials.Index())
        {
            Array.Clear(this.rates);
            linkage.ToRates(trial.Start.Coordinates, trial.Start.Speeds, this.rates);
            trial.Start.Integrals?.CopyTo(this.rates, Turns);
            Put(trial.Start.Coordinates, coordinates, lane);
            Put(this.rates, rates, lane);
        }
    }

    public void MoveTo(double elapsed) => this.elapsed = elapsed;

    public void HoldLoads(double elapsed) => loadsElapsed = elapsed;

    public void Rewind() { }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accelerate(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, Span<T> accelerations) =>
        Improve(coordinates, rates, accelerations, 0);

    public void AccelerateAfresh(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, Span<T> accelerations) =>
        Accelerate(coordinates, rates, accelerations);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Improve(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, Span<T> accelerations, double g)
    {
        T changes = default;
        for (int lane = 0; lane < Lanes.Length; lane++)
        {
            if (isDropped[lane])
                continue;
            Take(coordinates, this.coordinates, lane);
            Take(rates, this.rates, lane);
            if (g > 0)
                Take(accelerations, this.accelerations, lane);
            Solve(lane, g);
            for (int i = 0; i < levers.Length && g > 0; i++)
                Each(ref changes)[lane] += Numbers.Square(
                    levers[i] * (this.accelerations[i] - Each(ref accelerations[i])[lane])
                );
            Put(this.accelerations, accelerations, lane);
        }
        return changes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Movement(ReadOnlySpan<T> change)
    {
        T sum = default;
        for (int i = 0; i < levers.Length; i++)
            sum = T.MulAdd(T.All(levers[i] * levers[i]) * change[i], change[i], sum);
        return sum;
    }

    // The last stage of a step is its new state, so the constraints are still factored there.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accept(Span<T> coordinates, Span<T> rates)
    {
        if (Lanes[0].Constraints.Rows == 0 && linkage.Coordinates == linkage.Speeds)
            return;
        for (int lane = 0; lane < Lanes.Length; lane++)
        {
            Take(coordinates, this.coordinates, lane);
            Take(rates, this.rates, lane);
            linkage.ToSpeeds(this.coordinates, this.rates, speeds);
            Lanes[lane].Constraints.Correct(this.coordinates, speeds);
            linkage.ToRates(this.coordinates, speeds, this.rates);
            Put(this.coordinates, coordinates, lane);
            Put(this.rates, rates, lane);
        }
    }

    /// <summary>One lane of the integrator's state.</summary>
    public MechanismState StateOf(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, int lane, double clock)
    {
        var state = new MechanismState(new double[Turns], new double[linkage.Speeds], clock);
        Take(coordinates, state.Coordinates, lane);
        Take(rates, this.rates, lane);
        linkage.ToSpeeds(state.Coordinates, this.rates, state.Speeds);
        return state with { Integrals = this.rates[Turns..^1], Work = this.rates[^1] };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Take(ReadOnlySpan<T> all, Span<double> own, int lane)
    {
        ReadOnlySpan<double> numbers = MemoryMarshal.Cast<T, double>(all);
        for (int i = 0; i < own.Length; i++)
            own[i] = numbers[i * Width<T>() + lane];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(ReadOnlySpan<double> own, Span<T> all, int lane)
    {
        Span<double> numbers = MemoryMarshal.Cast<T, double>(all);
        for (int i = 0; i < own.Length; i++)
            numbers[i * Width<T>() + lane] = own[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(int lane, double g)
    {
        ForwardDynamics dynamics = Lanes[lane];
        if (g > 0)
        {
            Response.AddTimes(g * g, accelerations, coordinates);
            Response.AddTimes(g, accelerations, rates);
            linkage.ToSpeeds(coordinates, accelerations, dynamics.Accelerations);
        }
        else
        {
            Array.Clear(dynamics.Accelerations);
        }
        linkage.ToSpeeds(coordinates, rates, speeds);
        double clock = trials[lane].Start.Clock;
        dynamics.Solve(new Instant(clock + elapsed, clock + loadsElapsed), coordinates, speeds, rates.AsSpan(Turns), g);
        linkage.ToRates(coordinates, dynamics.Accelerations, accelerations, speeds);
        dynamics.Controllers.Errors.CopyTo(accelerations, Turns);
        accelerations[^1] = dynamics.Power;
    }
}
