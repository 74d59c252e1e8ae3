using System.Runtime.CompilerServices;
using static CableFit.Core.Numerics.LaneMath;

namespace CableFit.Core.Dynamics;

/// <summary>One end in each lane. The angle is a planar grip's, and 0 without one.</summary>
internal struct LaneEnd<T>
    where T : unmanaged, ILanes<T>
{
    public Vec3<T> Position,
        Velocity,
        Acceleration,
        Direction,
        Turning;
    public T Angle;

    public void Set(int lane, in EndState end, bool isGripped)
    {
        (Position[lane], Velocity[lane], Acceleration[lane]) = (end.Position, end.Velocity, end.Acceleration);
        (Direction[lane], Turning[lane]) = (end.Direction, end.Turning);
        Each(ref Angle)[lane] = isGripped ? end.Direction.Angle : 0;
    }
}

/// <summary>
/// What the tip needs from the chain: a force, which is tension, plus an error force and a mass for any change of its
/// acceleration.
/// </summary>
internal struct TipLoad<T>
    where T : unmanaged, ILanes<T>
{
    public Vec3<T> Force,
        Correction;
    public T Mass;
}

/// <summary>All that acts on the chain's two ends at one instant, for either kernel.</summary>
/// <remarks>
/// A held tip is solved by the method of multipliers. It is given a huge mass that counts only for accelerations which
/// the pin forbids, and after each sweep the force on that mass is moved into the pin's force. The sweep itself needs
/// no change.
/// </remarks>
internal sealed class LaneEnds<T>
    where T : unmanaged, ILanes<T>
{
    // The pin's mass, in masses of the cable. The nearer to taut, the harder the chain resists a pull along it, so it
    // goes as 1/slack. Under the least a sweep gains too few digits, and over the most it loses too many.
    private const double PinMassTimesSlack = 1e4,
        LeastPinMass = 1e6,
        MostPinMass = 1e9;

    // Drag grows by between once and twice the resistance, according to the direction.
    private const double DragSlope = 1.5;

    public LaneEnd<T> Root,
        Far;
    public Vec3<T> Couple,
        PinForce;
    public T Torque,
        Twist;

    private readonly Trial[] trials;
    private readonly Current current;
    private readonly bool isRootDriven,
        isFarEndDriven;
    private readonly LanePath<T>? rootPath,
        farPath;
    private readonly T gravity,
        tipMass,
        addedMass,
        buoyancy,
        drag,
        pinMass;
    private Vec3<T> thrust,
        keptPinForce,
        pinError;

    public LaneEnds(Trial[] trials)
    {
        T Of(Func<Rig, double> value) => Gather<T>(lane => value(trials[lane].Rig));
        Rig first = trials[0].Rig;
        (this.trials, current, IsHeld) = (trials, first.Fluid.Current, first.Ends.IsHeld);
        (isRootDriven, isFarEndDriven) = (first.Ends.RootDrive is not null, first.Ends.FarDrive is not null);
        rootPath = LanePath<T>.Of(trials, ends => ends.RootDrive);
        farPath = LanePath<T>.Of(trials, ends => ends.FarDrive);
        (gravity, tipMass, addedMass) = (
            Of(rig => rig.Gravity),
            Of(rig => rig.TipMass),
            Of(rig => rig.Fluid.TipAddedMass)
        );
        (buoyancy, drag) = (Of(rig => rig.Gravity * rig.Fluid.TipDisplaced), Of(rig => rig.Fluid.TipDrag));
        LoadOffset = Of(rig => rig.LoadOffset);

        double slack = Slack.Of(first.FrozenAt(trials[0].Clock));
        double cableMass = first.Mass + first.Fluid.AddedMass * first.Length;
        pinMass = T.All(IsHeld ? Math.Clamp(PinMassTimesSlack / slack, LeastPinMass, MostPinMass) * cableMass : 0);
        PlaceRoot(0);
        PlaceFarEnd(0);
        HoldLoads(0);
    }

    public bool IsHeld { get; }

    /// <summary>How far the load's centre lies beyond the tip.</summary>
    public T LoadOffset { get; }

    public bool IsDriven => isRootDriven || isFarEndDriven;

    /// <summary>Moves driven ends to a time since the start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(double elapsed)
    {
        if (rootPath is not null)
            rootPath.Move(ref Root, elapsed);
        else if (isRootDriven)
            PlaceRoot(elapsed);
        if (farPath is not null)
            farPath.Move(ref Far, elapsed);
        else if (isFarEndDriven)
            PlaceFarEnd(elapsed);
    }

    /// <summary>Takes the loads that act at a time since the start, and keeps them until it is told another.</summary>
    public void HoldLoads(double elapsed)
    {
        foreach (var (lane, trial) in trials.Index())
        {
            var (ends, clock) = (trial.Rig.Ends, trial.Clock + elapsed);
            (thrust[lane], Couple[lane]) = (ends.Force.At(clock), ends.Couple.At(clock));
            (Each(ref Torque)[lane], Each(ref Twist)[lane]) = (ends.Torque.At(clock).Z, ends.Twist.At(clock).Z);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vec3<T> CurrentAt(T height)
    {
        var (depths, velocities) = (current.Depths, current.Velocities);
        var flow = Vec3<T>.All(velocities[0]);
        for (int i = 1; i < depths.Length; i++)
        {
            T share = Clamp(
                (height + T.All(depths[i - 1])) * T.All(1 / (depths[i - 1] - depths[i])),
                default,
                T.All(1)
            );
            flow = flow.Plus(share, Vec3<T>.All(velocities[i] - velocities[i - 1]));
        }
        return flow;
    }

    /// <summary>The load's drag times its lever beyond the tip, for its velocity through the fluid.</summary>
    public Vec3<T> LoadDragMoment(in Vec3<T> flow) => LoadOffset * drag * flow.Length * flow;

    /// <param name="acceleration">The tip's, with gravity's added upwards.</param>
    /// <param name="flow">The load's velocity through the fluid; zero where there is none.</param>
    /// <param name="g">As in <see cref="Kernel{T}.Improve"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TipLoad<T> LoadAt(in Vec3<T> acceleration, in Vec3<T> flow, double g)
    {
        Vec3<T> own = acceleration;
        own.Y -= gravity;
        T resistance = drag * flow.Length;
        Vec3<T> force = (tipMass * acceleration).Plus(addedMass, own).Plus(resistance, flow) - thrust - PinForce;
        force.Y -= buoyancy;
        pinError = own - Far.Acceleration;

        return new TipLoad<T>
        {
            Force = force,
            Correction = pinMass * pinError,
            Mass = T.MulAdd(T.All(DragSlope * g), resistance, tipMass + addedMass + pinMass),
        };
    }

    /// <summary>Ends a sweep that changed the tip's acceleration by this much.</summary>
    public void UpdatePin(in Vec3<T> change) => PinForce -= pinMass * (pinError + change);

    public void KeepPin() => keptPinForce = PinForce;

    /// <summary>Forgets the pin's force of a step that was not taken.</summary>
    public void RewindPin() => PinForce = keptPinForce;

    private void PlaceRoot(double elapsed)
    {
        for (int lane = 0; lane < trials.Length; lane++)
        {
            Rig rig = trials[lane].Rig;
            Root.Set(lane, rig.RootAt(trials[lane].Clock + elapsed), rig.Ends.RootDrive?.Grip is not null);
        }
    }

    private void PlaceFarEnd(double elapsed)
    {
        for (int lane = 0; lane < trials.Length; lane++)
        {
            Rig rig = trials[lane].Rig;
            Far.Set(lane, rig.FarAt(trials[lane].Clock + elapsed), rig.Ends.FarDrive?.Grip is not null);
        }
    }
}
