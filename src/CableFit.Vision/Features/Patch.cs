using System.Numerics;
using System.Runtime.CompilerServices;

namespace CableFit.Vision.Features;

/// <summary>
/// How a feature looks, whatever is behind it. Each cell of a square has a colour times an opacity, and that opacity.
/// </summary>
internal sealed class Patch
{
    // A turned patch then has neighbours to blend for every cell that counts.
    private const int Margin = 1;

    // Enough directions that the mean over them is round.
    private const int RoundingTurns = 16;

    /// <summary>An empty one. Its rim counts less, so that little changes when something crosses it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Patch(int radius)
        : this(radius, new float[(2 * (radius + Margin) + 1) * (2 * (radius + Margin) + 1)])
    {
        for (int y = -radius; y <= radius; y++)
        {
            for (int x = -radius; x <= radius; x++)
            {
                float outward = (x * x + y * y) / ((radius + 0.5f) * (radius + 0.5f));
                Weights[Index(x, y)] = Math.Max(0, 1 - outward * outward);
            }
        }
    }

    private Patch(int radius, float[] weights) =>
        (Radius, Half, Side, Weights, Cells) = (
            radius,
            radius + Margin,
            2 * (radius + Margin) + 1,
            weights,
            new Vector4[weights.Length]
        );

    /// <summary>Of the cells that count.</summary>
    public int Radius { get; }

    /// <summary>From the middle cell to the last.</summary>
    public int Half { get; }

    public int Side { get; }

    public Vector4[] Cells { get; }

    public float[] Weights { get; }

    /// <summary>The share of it that hides the backdrop.</summary>
    public double Cover => Cells.Zip(Weights, (cell, weight) => cell.W * weight).Sum() / Weights.Sum();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Index(int x, int y) => (y + Half) * Side + x + Half;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Patch Towards(Patch other, double share)
    {
        var blend = new Patch(Radius, Weights);
        for (int i = 0; i < Cells.Length; i++)
            blend.Cells[i] = Vector4.Lerp(Cells[i], other.Cells[i], (float)share);
        return blend;
    }

    public Patch Turned(double angle)
    {
        var turned = new Patch(Radius);
        AddTo(turned, angle, default, 1);
        return turned;
    }

    /// <summary>The mean over all angles, for a feature that may have turned any way.</summary>
    public Patch Rounded()
    {
        var round = new Patch(Radius);
        for (int turn = 0; turn < RoundingTurns; turn++)
            AddTo(round, Math.Tau * turn / RoundingTurns, default, 1f / RoundingTurns);
        return round;
    }

    /// <summary>As it looks if it moves by so many cells while the shutter is open.</summary>
    public Patch Streaked(Point streak)
    {
        int steps = (int)Math.Round(streak.Length);
        if (steps < 2)
            return this;
        var streaked = new Patch(Radius + steps / 3);
        for (int step = 0; step < steps; step++)
            AddTo(streaked, 0, ((step + 0.5) / steps - 0.5) * streak, 1f / steps);
        return streaked;
    }

    /// <summary>Its cross-section at some offset from its middle, drawn out all along that direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Patch DrawnOut(Point offset)
    {
        var drawn = new Patch(Radius, Weights);
        Point along = offset.Unit;
        for (int y = -Radius; y <= Radius; y++)
        {
            for (int x = -Radius; x <= Radius; x++)
            {
                Point from = offset + new Point(x, y).Across(along);
                drawn.Cells[Index(x, y)] = Pixels.Between(Cells, Side, Half + (float)from.X, Half + (float)from.Y);
            }
        }
        return drawn;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTo(Patch sum, double angle, Point shift, float share)
    {
        var (sin, cos) = MathF.SinCos((float)angle);
        var (middleX, middleY) = (Half + (float)shift.X, Half + (float)shift.Y);
        for (int y = -sum.Half; y <= sum.Half; y++)
        {
            for (int x = -sum.Half; x <= sum.Half; x++)
                sum.Cells[sum.Index(x, y)] +=
                    share * Pixels.Between(Cells, Side, middleX + cos * x + sin * y, middleY - sin * x + cos * y);
        }
    }
}
