using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CableFit.Core.Joints;

/// <summary>The viscous moment cw, for a rate of bending w.</summary>
internal struct Damper<T> : IForceLaw<T>
    where T : unmanaged, ILanes<T>
{
    private T damping;

    public void Set(int lane, in Joint joint) => LaneMath.Each(ref damping)[lane] = joint.Damping;

    [MethodImpl(AggressiveInlining)]
    public readonly T AddMoment(T sum, T bend, T rate) => T.MulAdd(damping, rate, sum);

    [MethodImpl(AggressiveInlining)]
    public readonly Vec3<T> AddMoment(in Vec3<T> sum, in Vec3<T> bend, in Vec3<T> rate) => sum.Plus(damping, rate);

    [MethodImpl(AggressiveInlining)]
    public readonly T AddSlope(T sum, T bendSquared, T bendChange, T rateChange) => T.MulAdd(damping, rateChange, sum);

    public readonly T AddEnergy(T sum, T bendSquared) => sum;

    public readonly T AddLoss(T sum, T rateSquared) => T.MulAdd(damping, rateSquared, sum);
}
