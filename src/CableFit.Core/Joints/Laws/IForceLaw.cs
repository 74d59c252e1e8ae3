namespace CableFit.Core.Joints;

/// <summary>A moment that a joint puts against its present bend and rate of bending, in each lane.</summary>
/// <remarks>
/// A new law is a struct beside this file, and an entry in <see cref="JointLaw{T}.Bending"/>. The kernels, the balance
/// of forces, the poses at rest and the modes then all have it. Each method adds the law's own part to a sum.
/// </remarks>
internal interface IForceLaw<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Takes one lane's constants.</summary>
    void Set(int lane, in Joint joint);

    /// <summary>In the plane.</summary>
    T AddMoment(T sum, T bend, T rate);

    /// <summary>In space, where the bend and its rate are vectors along their axes.</summary>
    Vec3<T> AddMoment(in Vec3<T> sum, in Vec3<T> bend, in Vec3<T> rate);

    /// <summary>The change of the moment for small changes of the bend and of its rate, about some bend.</summary>
    T AddSlope(T sum, T bendSquared, T bendChange, T rateChange);

    /// <summary>What it stores.</summary>
    T AddEnergy(T sum, T bendSquared);

    /// <summary>The power that it takes.</summary>
    T AddLoss(T sum, T rateSquared);
}
