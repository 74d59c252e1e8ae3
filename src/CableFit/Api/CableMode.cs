using CableFit.Core.Results;
using CableFit.Core.Vibration;

namespace CableFit;

/// <summary>A small vibration about the static pose.</summary>
public sealed class CableMode
{
    private CableMode(Mode mode, Point[] movements)
    {
        double[] Along(int axis) => Array.ConvertAll(movements, movement => movement[axis]);
        (Frequency, DampingRatio, X, Y, Z) = (mode.Frequency, mode.DampingRatio, Along(0), Along(1), Along(2));
    }

    /// <summary>Undamped, in Hz; 0 for a rigid turn.</summary>
    public double Frequency { get; }

    /// <summary>The share of critical damping; NaN for a rigid turn.</summary>
    public double DampingRatio { get; }

    /// <summary>How far the root and then each link's far end move along x. The largest movement is 1.</summary>
    public IReadOnlyList<double> X { get; }

    /// <summary>The same along y.</summary>
    public IReadOnlyList<double> Y { get; }

    /// <summary>The same along z.</summary>
    public IReadOnlyList<double> Z { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Quantity.Number(Frequency)} Hz, damping ratio {Quantity.Number(DampingRatio, 3)}";

    internal static CableMode[] AllOf(Modes modes) => Array.ConvertAll(modes.All, mode => new CableMode(mode, modes.Movements(mode)));
}
