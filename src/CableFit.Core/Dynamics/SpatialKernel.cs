using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CableFit.Core.Joints;
using static CableFit.Core.Numerics.LaneMath;

namespace CableFit.Core.Dynamics;

/// <summary>
/// The equations of a chain in space, whose coordinates are each link's unit vector d, and so are regular in every
/// pose.
/// </summary>
/// <remarks>
/// Positions are linear in d, so with A the acceleration of a link's joint and F the force that the chain beyond it
/// needs, the torque left over is <code>R = d × (J·d″ + m·c·A + l·F) + I(Ω′d + Ωd′) + τᵢ − τᵢ₊₁</code> and d·d″ =
/// −d′·d′ keeps its length.
/// With twist, two more blocks follow the vectors. Their rates are each link's spin Ω about its axis, of inertia I, and
/// each joint's twist; their values are not used. With friction, the rates of a last block are each joint's, as
/// vectors.
/// </remarks>
internal sealed partial class SpatialKernel<T> : Kernel<T>
    where T : unmanaged, ILanes<T>
{
    private readonly AlignedArray<LinkData> links;
    private readonly SpatialJoints<T> joints;
    private readonly bool hasTwist;
    private readonly T radius;

    public SpatialKernel(Trial[] trials, bool followsFastTwist)
        : base(trials, SizeWithoutFriction(trials[0].Rig) + 3 * FrictionCount(trials))
    {
        (links, joints, hasTwist, FirstFriction) = (
            new(Count),
            new(Rigs),
            Rigs[0].HasTwist,
            SizeWithoutFriction(Rigs[0])
        );
        radius = Gather<T>(lane => followsFastTwist ? Math.Sqrt(2 * Rigs[lane].Gyration) : 0);
        foreach (var (lane, own) in Rigs.Index())
        {
            double nominal = own.Mass;
            foreach (var (i, link) in own.Links.Index())
            {
                ref LinkData data = ref links.Span[i];
                (Each(ref data.Length)[lane], Each(ref data.Mass)[lane]) = (link.Length, link.Mass);
                (Each(ref data.Moment)[lane], Each(ref data.Inertia)[lane]) = (
                    FirstMoment(own, i),
                    TurningInertia(own, i)
                );

                // Without twist, any value will do that keeps the link's matrix regular.
                Each(ref data.SpinInertia)[lane] = hasTwist ? own.SpinInertia(i) : nominal * link.Length * link.Length;
            }
        }
    }

    public override int Turns => FirstTwist;

    private int FirstSpin => 3 * Count;

    private int FirstTwist => hasTwist ? 4 * Count : FirstSpin;

    private int FirstFriction { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Improve(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, Span<T> accelerations, double g)
    {
        Vec3<T> tip = Kinematics(coordinates, rates, accelerations, g);
        Vec3<T> flow = IsImmersed ? Immerse(Vectors(accelerations), g) : default;
        Eliminate(Ends.LoadAt(tip, flow, g), g);
        return Substitute(Frictions(rates), accelerations, g);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Movement(ReadOnlySpan<T> change)
    {
        ReadOnlySpan<Vec3<T>> changes = Vectors(change);
        Vec3<T> sum = default;
        T largest = default;
        for (int i = 0; i < changes.Length; i++)
        {
            // A turn about the axis counts for how far it moves the cable's surface.
            T surface = hasTwist ? radius * change[FirstSpin + i] : default;
            sum = sum.Plus(links.Span[i].Length, changes[i]);
            largest = T.Max(largest, T.MulAdd(surface, surface, sum.Dot(sum)));
        }
        return WithNaNOf(sum.X, largest);
    }

    public override void SetJoint(int index, int lane, Joint joint) => joints.Set(index, lane, joint);

    public override void Load(ChainState[] states, Span<T> coordinates, Span<T> rates)
    {
        foreach (var (lane, state) in states.Index())
        {
            var (directions, directionRates) = (Rigs[lane].Directions(state.Angles), Rigs[lane].DirectionRates(state));
            for (int i = 0; i < Count; i++)
                (Vectors(coordinates)[i][lane], Vectors(rates)[i][lane]) = (directions[i], directionRates[i]);
            for (int i = FirstSpin; i < FirstFriction; i++)
                Each(ref rates[i])[lane] = (
                    i < FirstTwist ? state.Spins?[i - FirstSpin] : state.Twists?[i - FirstTwist]
                ) ?? 0;
            for (int i = 0; i < Frictions(rates).Length; i++)
                Frictions(rates)[i][lane] = state.Frictions?[i] ?? default;
        }
    }

    public override ChainState StateOf(ReadOnlySpan<T> coordinates, ReadOnlySpan<T> rates, int lane)
    {
        return Rigs[lane].StateOf(Points(Vectors(coordinates), lane), Points(Vectors(rates), lane)) with
        {
            Spins = hasTwist ? OneLane(rates[FirstSpin..FirstTwist], lane) : null,
            Twists = hasTwist ? OneLane(rates[FirstTwist..FirstFriction], lane) : null,
            Frictions = Size > FirstFriction ? Points(Frictions(rates), lane) : null,
        };
    }

    public override ChainAcceleration AccelerationOf(ChainState state, ReadOnlySpan<T> accelerations) =>
        new(Points(Vectors(accelerations), 0))
        {
            Spins = hasTwist ? OneLane(accelerations[FirstSpin..FirstTwist], 0) : null,
            PinForce = Ends.PinForce[0],
        };

    protected override void Directions(ReadOnlySpan<T> coordinates, Span<Vec3<T>> along) =>
        Vectors(coordinates).CopyTo(along);

    protected override Vec3<T> TipMovement(ReadOnlySpan<T> change, ReadOnlySpan<Vec3<T>> along)
    {
        Vec3<T> sum = default;
        for (int i = 0; i < along.Length; i++)
            sum = sum.Plus(links.Span[i].Length, Vectors(change)[i]);
        return sum;
    }

    protected override void Pull(Span<T> values, ReadOnlySpan<Vec3<T>> along, in Vec3<T> force)
    {
        for (int i = 0; i < along.Length; i++)
            Vectors(values)[i] += links.Span[i].Length * force.Across(along[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Normalize(Span<T> coordinates, Span<T> rates)
    {
        Span<Vec3<T>> directions = Vectors(coordinates);
        Span<Vec3<T>> directionRates = Vectors(rates);
        for (int i = 0; i < directions.Length; i++)
        {
            directions[i] = T.All(1) / T.Sqrt(directions[i].Dot(directions[i])) * directions[i];
            directionRates[i] = directionRates[i].Across(directions[i]);
        }
    }

    private static int SizeWithoutFriction(Rig rig) => rig.HasTwist ? 5 * rig.Count + 1 : 3 * rig.Count;

    private static Point[] Points(ReadOnlySpan<Vec3<T>> vectors, int lane) =>
        Array.ConvertAll(vectors.ToArray(), vector => vector[lane]);

    private Span<Vec3<T>> Vectors(Span<T> values) => MemoryMarshal.Cast<T, Vec3<T>>(values[..FirstSpin]);

    private ReadOnlySpan<Vec3<T>> Vectors(ReadOnlySpan<T> values) =>
        MemoryMarshal.Cast<T, Vec3<T>>(values[..FirstSpin]);

    private Span<Vec3<T>> Frictions(Span<T> values) => MemoryMarshal.Cast<T, Vec3<T>>(values[FirstFriction..]);

    private ReadOnlySpan<Vec3<T>> Frictions(ReadOnlySpan<T> values) =>
        MemoryMarshal.Cast<T, Vec3<T>>(values[FirstFriction..]);
}
