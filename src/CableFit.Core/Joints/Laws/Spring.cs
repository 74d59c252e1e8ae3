using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CableFit.Core.Joints;

/// <summary>The moment kb, for a bend b.</summary>
internal struct Spring<T> : IForceLaw<T>
    where T : unmanaged, ILanes<T>
{
    private T stiffness;

    public void Set(int lane, in Joint joint) => LaneMath.Each(ref stiffness)[lane] = joint.Stiffness;

    [MethodImpl(AggressiveInlining)]
    public readonly T AddMoment(T sum, T bend, T rate) => T.MulAdd(stiffness, bend, sum);

    [MethodImpl(AggressiveInlining)]
    public readonly Vec3<T> AddMoment(in Vec3<T> sum, in Vec3<T> bend, in Vec3<T> rate) => sum.Plus(stiffness, bend);

    [MethodImpl(AggressiveInlining)]
    public readonly T AddSlope(T sum, T bendSquared, T bendChange, T rateChange) =>
        T.MulAdd(stiffness, bendChange, sum);

    public readonly T AddEnergy(T sum, T bendSquared) => T.MulAdd(T.All(0.5) * stiffness, bendSquared, sum);

    public readonly T AddLoss(T sum, T rateSquared) => sum;
}
