using System.Runtime.CompilerServices;
using static CableFit.Core.Numerics.LaneMath;

namespace CableFit.Core.Dynamics;

internal static class Kernel
{
    /// <param name="trials">One for each lane, whose rigs differ only in their numbers.</param>
    /// <param name="options">Null for the usual ones.</param>
    public static Kernel<T> Of<T>(Trial[] trials, SimulationOptions? options = null)
        where T : unmanaged, ILanes<T> =>
        trials[0].Rig.Dimensions == 2
            ? new PlanarKernel<T>(trials, options?.StoppingTime ?? SimulationOptions.UsualStoppingTime)
            : new SpatialKernel<T>(trials, options?.FollowsFastTwist ?? true);
}

/// <summary>
/// A chain's equations of motion in O(n), one rig in each lane, in coordinates q of the kernel's own choosing.
/// </summary>
internal abstract class Kernel<T> : IEquations<T>
    where T : unmanaged, ILanes<T>
{
    private readonly ChainState[] starts;
    private readonly AlignedArray<T> lengths;
    private readonly AlignedArray<Vec3<T>> directions;

    protected Kernel(Trial[] trials, int size)
    {
        starts = Array.ConvertAll(trials, trial => trial.Start);
        Rig[] rigs = Array.ConvertAll(trials, trial => trial.Rig);
        (Rigs, Count, Size, Ends) = (rigs, rigs[0].Count, size, new LaneEnds<T>(trials));
        (lengths, directions, Gravity) = (new(Count), new(Count), Gather<T>(lane => rigs[lane].Gravity));
        for (int i = 0; i < Count; i++)
            lengths.Span[i] = Gather<T>(lane => rigs[lane].Links[i].Length);
        IsImmersed = rigs.Any(rig => rig.Drag > 0 || rig.Fluid != Fluid.None || rig.Pluck.Force != default);
        Immersions = new(IsImmersed ? Count : 0);
        for (int lane = 0; lane < rigs.Length && IsImmersed; lane++)
        {
            foreach (var (i, (force, moment)) in rigs[lane].Lifts().Index())
            {
                ref Immersion link = ref Immersions.Span[i];
                // The load's added mass is in the link's first moment, but has no weight.
                double unweighted =
                    (rigs[lane].Fluid.TipDisplaced + rigs[lane].Fluid.TipAddedMass) * rigs[lane].Overhang(i);
                (link.Lift[lane], link.LiftMoment[lane]) = (force, moment + rigs[lane].Gravity * unweighted * Point.Up);
                Each(ref link.Drag)[lane] = rigs[lane].Drag * rigs[lane].Links[i].Length;
                Each(ref link.AddedMass)[lane] = rigs[lane].Fluid.AddedMass * rigs[lane].Links[i].Length;
            }
        }
    }

    /// <summary>The number of links.</summary>
    public int Count { get; }

    public int Size { get; }

    public abstract int Turns { get; }

    public LaneEnds<T> Ends { get; }

    protected Rig[] Rigs { get; }

    protected T Gravity { get; }

    /// <summary>Whether anything but gravity acts along the links.</summary>
    protected bool IsImmersed { get; }

    protected AlignedArray<Immersion> Immersions { get; }

    /// <remarks>
    /// With g = 0 the equations are linear, and unless the tip is held the step gives the exact accelerations.
    /// </remarks>
    public abstract T Improve(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, Span<T> accelerations, double g);

    public abstract T Movement(ReadOnlySpan<T> change);

    /// <summary>Changes the law of a joint, or with the index after the last that of the far clamp.</summary>
    public abstract void SetJoint(int index, int lane, Joint joint);

    public abstract void Load(ChainState[] states, Span<T> coordinates, Span<T> rates);

    public abstract ChainState StateOf(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, int lane);

    /// <summary>Of the first lane, in a form that is the same for every kernel.</summary>
    public abstract ChainAcceleration AccelerationOf(ChainState state, ReadOnlySpan<T> accelerations);

    public void Begin(Span<T> coordinates, Span<T> rates) => Load(starts, coordinates, rates);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(double elapsed) => Ends.MoveTo(elapsed);

    public void HoldLoads(double elapsed) => Ends.HoldLoads(elapsed);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accelerate(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, Span<T> accelerations)
    {
        Improve(coordinates, rates, accelerations, 0);

        // Each sweep gains some six digits of the pin's force.
        if (Ends.IsHeld)
            Improve(coordinates, rates, accelerations, 0);
    }

    public void AccelerateAfresh(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, Span<T> accelerations)
    {
        accelerations.Clear();
        for (int round = Ends.IsHeld ? 2 : 1; round > 0; round--)
            Accelerate(coordinates, rates, accelerations);
        Ends.KeepPin();
    }

    public void Rewind() => Ends.RewindPin();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accept(Span<T> coordinates, Span<T> rates)
    {
        Normalize(coordinates, rates);
        if (Ends.IsHeld)
            ReturnToPin(coordinates, rates);
    }

    /// <summary>The root and each link's far end, from the root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Nodes(ReadOnlySpan<T> coordinates, Span<Vec3<T>> nodes)
    {
        Directions(coordinates, nodes[1..]);
        Span<T> length = lengths.Span;
        for (int i = 0; i < length.Length; i++)
            nodes[i + 1] = nodes[i].Plus(length[i], nodes[i + 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static T WithNaNOf(T witness, T value) => T.MulAdd(witness, default, value);

    protected static double[] OneLane(ReadOnlySpan<T> values, int lane) =>
        Array.ConvertAll(values.ToArray(), lanes => Each(ref lanes)[lane]);

    /// <summary>
    /// The number of joints whose friction is part of the state: all of them, the far clamp too, or none.
    /// </summary>
    protected static int FrictionCount(Trial[] trials) =>
        trials.Any(trial => trial.Rig.HasFriction) ? trials[0].Rig.Count + 1 : 0;

    protected static double FirstMoment(Rig rig, int link) =>
        rig.Links[link].Mass * rig.Links[link].Center + rig.OverhangMoment(link);

    /// <summary>About a link's own joint, with that of the fluid which turns with it about its middle.</summary>
    protected static double TurningInertia(Rig rig, int link) =>
        rig.Links[link].JointInertia
        + rig.Fluid.AddedMass * Math.Pow(rig.Links[link].Length, 3) / 12
        + rig.OverhangInertia(link);

    protected abstract void Directions(ReadOnlySpan<T> coordinates, Span<Vec3<T>> along);

    /// <summary>For a small change of the coordinates, or for their rates.</summary>
    protected abstract Vec3<T> TipMovement(ReadOnlySpan<T> change, ReadOnlySpan<Vec3<T>> along);

    /// <summary>Turns each link by the torque that a force on the tip would put on it.</summary>
    protected abstract void Pull(Span<T> values, ReadOnlySpan<Vec3<T>> along, in Vec3<T> force);

    /// <summary>Restores what holds between coordinates that are more than the chain's freedoms.</summary>
    protected virtual void Normalize(Span<T> coordinates, Span<T> rates) { }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReturnToPin(Span<T> coordinates, Span<T> rates)
    {
        Ends.KeepPin();
        Span<Vec3<T>> along = directions.Span;
        Directions(coordinates, along);
        Vec3<T> gap = Ends.Far.Position - Ends.Root.Position;
        Mat3<T> compliance = default;
        for (int i = 0; i < along.Length; i++)
        {
            gap -= lengths.Span[i] * along[i];
            compliance.AddAcross(lengths.Span[i] * lengths.Span[i], along[i]);
        }
        compliance.Factor();
        Pull(coordinates, along, compliance.Solve(gap));
        Normalize(coordinates, rates);
        Pull(rates, along, compliance.Solve(Ends.Far.Velocity - Ends.Root.Velocity - TipMovement(rates, along)));
    }

    /// <summary>A link's constants in the fluid, and then the mass that it has across itself over one step.</summary>
    protected struct Immersion
    {
        public Vec3<T> Lift,
            LiftMoment;
        public T Drag,
            AddedMass,
            StepMass;
    }
}
