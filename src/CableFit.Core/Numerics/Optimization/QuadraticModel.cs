using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Core.Numerics;

/// <summary>
/// A sum of squares about one point, as Gauss-Newton sees it, and the damped steps that follow from that.
/// </summary>
internal sealed class QuadraticModel
{
    private readonly double[] point;
    private readonly Axis[] axes;
    private readonly Matrix<double> curvature;
    private readonly double[] slope;

    // What the damping of each unknown is relative to; 0 for one that is held, or has no effect.
    private readonly double[] scales;

    public QuadraticModel(double[] point, Axis[] axes, ResidualBlock[] blocks)
    {
        (this.point, this.axes) = (point, axes);
        (curvature, slope) = ResidualBlock.NormalEquations(blocks, axes.Length);
        scales = ScalesOf(curvature, axes);
    }

    /// <summary>Whether some unknown may move, but none has any effect.</summary>
    public bool IsFlat => axes.Any(axis => axis.Stride > 0) && scales.All(scale => scale == 0);

    /// <summary>By how much the model says that a step lowers the sum.</summary>
    public double Gain(double[] step) =>
        Math.Abs(2 * Numbers.Dot(slope, step) + Numbers.Dot(step, CurvatureTimes(step)));

    /// <summary>
    /// The damped step within the bounds and strides. The unknown that overshoots most is held at its limit, and the
    /// rest are solved again.
    /// </summary>
    /// <param name="damping">Marquardt's λ.</param>
    /// <param name="inValues">Whether an unknown that is a logarithm moves in a straight line in its value.</param>
    public double[] Step(double damping, bool inValues)
    {
        bool IsInValue(int i) => inValues && axes[i].IsLogarithm;
        double Room(int i, int direction) => axes[i].Clamp(point[i] + direction * axes[i].Stride) - point[i];
        double Limit(int i, int direction) => IsInValue(i) ? Math.Exp(Room(i, direction)) - 1 : Room(i, direction);

        var step = new double[axes.Length];
        List<int> free = [.. Enumerable.Range(0, axes.Length).Where(i => scales[i] > 0 && !IsPressedOnBound(i))];
        while (free.Count > 0)
        {
            double[] moves = Solve(free, step, damping);
            double[] limited = [.. free.Zip(moves, (i, move) => Math.Clamp(move, Limit(i, -1), Limit(i, 1)))];
            int[] overshooting = [.. Enumerable.Range(0, free.Count).Where(a => limited[a] != moves[a])];
            if (overshooting.Length == 0)
            {
                foreach (var (i, move) in free.Zip(moves))
                    step[i] = move;
                break;
            }
            int worst = overshooting.MinBy(a => limited[a] / moves[a]);
            step[free[worst]] = limited[worst];
            free.RemoveAt(worst);
        }
        return Numbers.Generate(step.Length, i => IsInValue(i) ? Math.Log(1 + step[i]) : step[i]);
    }

    // Marquardt damps each unknown by its own curvature. That leaves the weak ones, whose steps are the least linear,
    // the least damped, and they hold all others back. So none gets less than the median over one stride.
    private static double[] ScalesOf(Matrix<double> curvature, Axis[] axes)
    {
        double usual = axes.Select((axis, i) => curvature[i, i] * axis.Stride * axis.Stride)
            .Where(value => value > 0)
            .Median();
        double Scale(Axis axis, int i) =>
            curvature[i, i] > 0 && axis.Stride > 0 ? Math.Max(curvature[i, i], usual / (axis.Stride * axis.Stride)) : 0;
        return [.. axes.Select(Scale)];
    }

    // It is symmetric, so its columns serve as its rows.
    private double[] CurvatureTimes(double[] step) =>
        Numbers.Generate(step.Length, i => Numbers.Dot(step, curvature.AsColumnMajorArray().AsSpan(i * step.Length)));

    private bool IsPressedOnBound(int i) => slope[i] > 0 ? point[i] <= axes[i].Low : point[i] >= axes[i].High;

    // The moves of the free unknowns, given those of the ones that are held.
    private double[] Solve(List<int> free, double[] heldStep, double damping)
    {
        double[] units = [.. free.Select(i => 1 / Math.Sqrt(scales[i]))];
        var system = new Cholesky(free.Count, (a, b) =>
            curvature.At(free[a], free[b]) * units[a] * units[b] + (a == b ? damping : 0)
        );
        double[] fromHeld = CurvatureTimes(heldStep);
        double[] solution = system.Solve(
            Numbers.Generate(free.Count, a => -(slope[free[a]] + fromHeld[free[a]]) * units[a])
        );
        return Numbers.Generate(free.Count, a => double.IsFinite(solution[a]) ? solution[a] * units[a] : 0);
    }
}
