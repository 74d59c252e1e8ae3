using System.Runtime.CompilerServices;
using CableFit.Core.Joints;
using static CableFit.Core.Numerics.LaneMath;

namespace CableFit.Core.Dynamics;

/// <summary>The planar chain's equations of motion in O(n), one rig in each lane.</summary>
/// <remarks>
/// A link at angle θ lies along e = (sin θ, −cos θ) and has the normal n = (cos θ, sin θ). With a the acceleration of
/// its joint (the root's is gravity, upwards) and F the force that the chain beyond it needs, the torque left over is
/// <code>R = Jα + n·(m·c·a + l·F) + τᵢ − τᵢ₊₁</code>
/// for inertia J about the joint, centre c and joint torques τ. With friction, a second block follows the angles.
/// Its rates are the friction in each joint; its values are not used.
/// </remarks>
internal sealed partial class PlanarKernel<T> : Kernel<T>
    where T : unmanaged, ILanes<T>
{
    private readonly AlignedArray<LinkData> links;
    private readonly AlignedArray<PlanarJoint<T>> joints;
    private readonly T tipMass,
        rootFriction,
        farAngle;
    private readonly double stoppingTime;
    private readonly bool hasPlainEnds,
        hasHub,
        hasRootFriction,
        isGripped;

    public PlanarKernel(Trial[] trials, double stoppingTime = SimulationOptions.UsualStoppingTime)
        : base(trials, trials[0].Rig.Count + FrictionCount(trials))
    {
        (this.stoppingTime, hasHub) = (stoppingTime, Rigs[0].HasHub);
        T Of(Func<Rig, double> value) => Gather<T>(lane => value(Rigs[lane]));
        (tipMass, rootFriction, farAngle) = (
            Of(rig => rig.TipMass),
            Of(rig => rig.RootFriction),
            Of(rig => rig.FarJoint.RestAngle)
        );
        hasPlainEnds = Rigs.All(rig => rig.Ends == Model.Ends.Plain && rig.Fluid == Fluid.None);
        (hasRootFriction, isGripped) = (
            Rigs.Any(rig => rig.RootFriction > 0),
            Rigs[0].Ends.RootDrive?.Grip is not null
        );
        (links, joints) = (new(Count), new(Count + 1));
        foreach (var (lane, rig) in Rigs.Index())
        {
            for (int i = 0; i <= Count; i++)
                SetJoint(i, lane, rig.JointAt(i));
            foreach (var (i, link) in rig.Links.Index())
            {
                ref LinkData data = ref links.Span[i];
                (Each(ref data.Length)[lane], Each(ref data.Mass)[lane]) = (link.Length, link.Mass);
                (Each(ref data.Moment)[lane], Each(ref data.Inertia)[lane]) = (
                    FirstMoment(rig, i),
                    TurningInertia(rig, i)
                );
                Each(ref data.RestAngle)[lane] = rig.Joints[i].RestAngle;
                data.MassXX = data.MassYY = data.Mass;
            }
        }
    }

    public override int Turns => Count;

    private bool HasFriction => Size > Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Improve(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, Span<T> accelerations, double g)
    {
        Sines(coordinates, accelerations, g);
        Kinematics(coordinates, rates, accelerations, g, out T tipX, out T tipY);
        if (!hasPlainEnds)
            BendFarClamp(coordinates[Count - 1], rates[Count - 1], accelerations[Count - 1], T.All(g));
        if (HasFriction)
            AddFriction(rates[Count..], g);
        Vec3<T> flow = IsImmersed ? Immerse(rates, accelerations, g) : default;
        T compliance;
        if (hasPlainEnds)
            compliance = Eliminate(
                new TipLoad<T> { Force = new(tipMass * tipX, tipMass * tipY, default), Mass = tipMass },
                default,
                default,
                g
            );
        else
            compliance = EliminateWithEnds(Ends.LoadAt(new(tipX, tipY, default), flow, g), g);
        if (hasRootFriction)
            ApplyRootFriction(rates[0], accelerations[0], compliance, g);
        T largest = Substitute(accelerations);
        if (HasFriction)
            SetFrictionRates(rates[Count..], accelerations[Count..], g);
        return largest;
    }

    public override void SetJoint(int index, int lane, Joint joint) => joints.Span[index].Law.Set(lane, joint);

    public override void Load(ChainState[] states, Span<T> coordinates, Span<T> rates)
    {
        for (int i = 0; i < Count; i++)
            (coordinates[i], rates[i]) = (
                Gather<T>(lane => states[lane].Angles[i]),
                Gather<T>(lane => states[lane].Rates[i])
            );
        for (int i = Count; i < Size; i++)
            rates[i] = Gather<T>(lane => states[lane].Frictions?[i - Count].Z ?? 0);
    }

    public override ChainState StateOf(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, int lane) =>
        new(OneLane(coordinates[..Count], lane), OneLane(rates[..Count], lane))
        {
            Frictions = HasFriction
                ? Array.ConvertAll(OneLane(rates[Count..], lane), moment => moment * Point.Out)
                : null,
        };

    public override ChainAcceleration AccelerationOf(ChainState state, ReadOnlySpan<T> accelerations) =>
        ChainAcceleration.Planar(state, OneLane(accelerations[..Count], 0)) with
        {
            PinForce = Ends.PinForce[0],
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Movement(ReadOnlySpan<T> change)
    {
        Span<LinkData> chain = links.Span;
        T x = default;
        T y = default;

        // A rotor moves no joint, and counts as if the first link turned with it.
        T ofRotor = hasHub ? chain[1].Length * change[0] : default;
        T largest = ofRotor * ofRotor;
        for (int i = 0; i < chain.Length; i++)
        {
            T across = chain[i].Length * change[i];
            x = T.MulAdd(across, chain[i].Cos, x);
            y = T.MulAdd(across, chain[i].Sin, y);
            largest = T.Max(largest, Dot(x, y, x, y));
        }
        return WithNaNOf(x, largest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Directions(ReadOnlySpan<T> coordinates, Span<Vec3<T>> along)
    {
        for (int i = 0; i < along.Length; i++)
        {
            SinCos(coordinates[i], out T sin, out T cos);
            along[i] = new(sin, default(T) - cos, default);
        }
    }

    protected override Vec3<T> TipMovement(ReadOnlySpan<T> change, ReadOnlySpan<Vec3<T>> along)
    {
        Vec3<T> sum = default;
        for (int i = 0; i < along.Length; i++)
            sum = sum.Plus(links.Span[i].Length * change[i], along[i]);
        return new(default(T) - sum.Y, sum.X, default);
    }

    protected override void Pull(Span<T> values, ReadOnlySpan<Vec3<T>> along, in Vec3<T> force)
    {
        for (int i = 0; i < along.Length; i++)
            values[i] = T.MulAdd(links.Span[i].Length, along[i].X * force.Y - along[i].Y * force.X, values[i]);
    }

    // A link's constants, then its scratch for one Newton step.
    private struct LinkData
    {
        /// <summary>l, m, m·c, J about its joint, and its joint's rest angle.</summary>
        public T Length,
            Mass,
            Moment,
            Inertia,
            RestAngle;

        /// <summary>Of θ.</summary>
        public T Sin,
            Cos;

        /// <summary>l·n, and l·w. Here w = ∂q/∂α, for q = αn − ω²e with θ and ω following α.</summary>
        public T LeverX,
            LeverY,
            SwingX,
            SwingY;

        /// <summary>The force that its own motion needs, and the part of its tension that resists a turn.</summary>
        public T ForceX,
            ForceY,
            OwnPull;

        /// <summary>
        /// The torque that is left over about its joint, and its inertia against a turn over the step.
        /// </summary>
        public T Residual,
            StepInertia;

        /// <summary>How its own force and torque change with a shift and with a turn.</summary>
        public T MassXX,
            MassXY,
            MassYY,
            ForcePerTurnX,
            ForcePerTurnY,
            TorquePerShiftX,
            TorquePerShiftY;

        /// <summary>Turn = TurnPerTurn·previousTurn − TurnPerShift·shift − TurnBias.</summary>
        public T TurnPerShiftX,
            TurnPerShiftY,
            TurnPerTurn,
            TurnBias,
            Turn;

        /// <summary>Its turn under a unit torque.</summary>
        public T Compliance;

        /// <summary>A mass at its middle that acts only along its normal, as a fluid does.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddMassAcross(in T fluid)
        {
            T half = Length * T.All(0.5);
            T fluidX = fluid * Cos;
            T fluidY = fluid * Sin;
            StepInertia = T.MulAdd(fluid * half, half, StepInertia);
            ForcePerTurnX = T.MulAdd(fluidX, half, ForcePerTurnX);
            ForcePerTurnY = T.MulAdd(fluidY, half, ForcePerTurnY);
            TorquePerShiftX = T.MulAdd(fluidX, half, TorquePerShiftX);
            TorquePerShiftY = T.MulAdd(fluidY, half, TorquePerShiftY);
            MassXX = T.MulAdd(fluidX, Cos, Mass);
            MassXY = fluidX * Sin;
            MassYY = T.MulAdd(fluidY, Sin, Mass);
        }
    }
}
