using CableFit.Core.Vibration;

namespace CableFit;

/// <summary>A small vibration about the static pose.</summary>
public sealed class CableMode
{
    private CableMode(Mode mode, Point[] movements, Mode stuck)
    {
        StuckFrequency = stuck.Frequency;
        double[] Along(int axis) => Array.ConvertAll(movements, movement => movement[axis]);
        (Frequency, DampingRatio, X, Y, Z) = (mode.Frequency, mode.DampingRatio, Along(0), Along(1), Along(2));
    }

    /// <summary>Undamped, in Hz; 0 for a rigid turn. Any friction within the cable is taken to slip.</summary>
    public double Frequency { get; }

    /// <summary>The same in movements too small to make that friction slip.</summary>
    public double StuckFrequency { get; }

    /// <summary>The share of critical damping; NaN for a rigid turn.</summary>
    public double DampingRatio { get; }

    /// <summary>How far the root and then each link's far end move along x. The largest movement is 1.</summary>
    public IReadOnlyList<double> X { get; }

    /// <summary>The same along y.</summary>
    public IReadOnlyList<double> Y { get; }

    /// <summary>The same along z.</summary>
    public IReadOnlyList<double> Z { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Quantity.Number(Frequency)} Hz, damping ratio {Quantity.Number(DampingRatio, 3)}";

    internal static CableMode[] AllOf(ModalStudy study) =>
        [
            .. study.Modes.All.Zip((study.Stuck ?? study.Modes).All, (mode, stuck) =>
                new CableMode(mode, study.Modes.Movements(mode), stuck)
            ),
        ];
}
