using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CableFit.Core.Joints;

/// <summary>
/// Two laws side by side. They are type arguments and not a list, so that the compiler joins them into the kernel.
/// </summary>
internal struct InParallel<T, TFirst, TSecond> : IForceLaw<T>
    where T : unmanaged, ILanes<T>
    where TFirst : unmanaged, IForceLaw<T>
    where TSecond : unmanaged, IForceLaw<T>
{
    private TFirst first;
    private TSecond second;

    public void Set(int lane, in Joint joint)
    {
        first.Set(lane, joint);
        second.Set(lane, joint);
    }

    [MethodImpl(AggressiveInlining)]
    public T AddMoment(T sum, T bend, T rate) => first.AddMoment(second.AddMoment(sum, bend, rate), bend, rate);

    [MethodImpl(AggressiveInlining)]
    public Vec3<T> AddMoment(in Vec3<T> sum, in Vec3<T> bend, in Vec3<T> rate) =>
        second.AddMoment(first.AddMoment(sum, bend, rate), bend, rate);

    [MethodImpl(AggressiveInlining)]
    public T AddSlope(T sum, T bendSquared, T bendChange, T rateChange)
    {
        sum = first.AddSlope(sum, bendSquared, bendChange, rateChange);
        return second.AddSlope(sum, bendSquared, bendChange, rateChange);
    }

    public T AddEnergy(T sum, T bendSquared) => second.AddEnergy(first.AddEnergy(sum, bendSquared), bendSquared);

    public T AddLoss(T sum, T rateSquared) => second.AddLoss(first.AddLoss(sum, rateSquared), rateSquared);
}
