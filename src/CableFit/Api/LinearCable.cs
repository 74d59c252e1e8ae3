using CableFit.Core.Vibration;

namespace CableFit;

/// <summary>
/// Springs and dampers that stand in for a cable with friction, in its slowest mode and at one amplitude.
/// </summary>
public sealed class LinearCable
{
    private readonly LinearEquivalent equivalent;

    internal LinearCable(LinearEquivalent equivalent) =>
        (this.equivalent, Stiffness, Damping) = (
            equivalent,
            equivalent.Springs.ToRowArrays(),
            equivalent.Damping.ToRowArrays()
        );

    /// <summary>Undamped, in Hz.</summary>
    public double Frequency => equivalent.Frequency;

    /// <summary>The share of critical damping.</summary>
    public double DampingRatio => equivalent.DampingRatio;

    /// <summary>Of a uniform cable that stores as much, in N m².</summary>
    public double BendingStiffness => equivalent.BendingStiffness;

    /// <summary>Of one that loses as much, in N m² s.</summary>
    public double BendingDamping => equivalent.BendingDamping;

    /// <summary>The rows of K in absolute link angles, in N m/rad.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Stiffness { get; }

    /// <summary>The rows of C, in N m s/rad.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Damping { get; }
}
