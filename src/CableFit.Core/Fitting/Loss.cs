using System.Runtime.CompilerServices;

namespace CableFit.Core.Fitting;

/// <summary>An objective written as a sum of squares, so that both optimisers can work on it.</summary>
/// <param name="Objective">Which one.</param>
/// <param name="Scale">The miss beyond which a point begins to count as wild: three standard deviations of the usual one.</param>
internal readonly record struct Loss(Objective Objective, double Scale)
{
    // Rounds the corner of |x| at zero, where it has no derivative.
    private const double Corner = 0.01;

    /// <summary>The scale for these distances. Their 80th centile is 1.79 standard deviations, and ignores a fifth that are wild.</summary>
    public static double ScaleOf(IEnumerable<double> distances) => 3 / 1.79 * distances.Quantile(0.8);

    /// <summary>The markers that stand for the middle and the tip. A tip that is held shows nothing, so the one at a quarter takes its place.</summary>
    public static int[] MiddleAndTip(Rig rig)
    {
        int Nearest(double share) =>
            Enumerable.Range(0, rig.Markers.Length).MinBy(i => Math.Abs(rig.Markers[i] - share * rig.Markers[^1]));
        return [.. new[] { Nearest(0.5), Nearest(rig.Ends.IsHeld ? 0.25 : 1) }.Distinct()];
    }

    /// <summary>The miss, shrunk or stretched so that its square is its share of the objective.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Residual(Point miss)
    {
        switch (Objective)
        {
            case Objective.Robust:
                // Cauchy's loss, s²·ln(1 + d²/s²).
                double ratio = miss.LengthSquared / (Scale * Scale);
                return (ratio < 1e-4 ? 1 - ratio / 4 : Math.Sqrt(Math.Log(1 + ratio) / ratio)) * miss;
            case Objective.MeanDistance:
                return RootWeight(miss.LengthSquared) * miss;
            case Objective.MidAndTip:
                return new Point(
                    RootWeight(miss.X * miss.X) * miss.X,
                    RootWeight(miss.Y * miss.Y) * miss.Y,
                    RootWeight(miss.Z * miss.Z) * miss.Z
                );
            default:
                return miss;
        }
    }

    /// <summary>How much a point counts in the robust objective, from 1 down to 0.</summary>
    public double Weight(Point miss) => 1 / (1 + miss.LengthSquared / (Scale * Scale));

    /// <summary>A robust fit moves as least squares would on these: the misses times their weights w, over the gain, which is the mean of w².</summary>
    public (double[] Values, double Gain) Scores(Point[] misses, int dimensions)
    {
        Loss loss = this;
        double gain = misses.Where(miss => miss.IsSeen).Average(miss => Numbers.Square(loss.Weight(miss)));
        return (
            [
                .. misses
                    .Select(miss => miss.IsSeen ? loss.Weight(miss) / gain * miss : default)
                    .SelectMany(score => score.Coordinates(dimensions)),
            ],
            gain
        );
    }

    /// <summary>The distance that a mean cost per point stands for.</summary>
    public double Distance(double costPerPoint) =>
        Objective switch
        {
            Objective.MeanDistance => costPerPoint,
            Objective.MidAndTip => costPerPoint / 2,
            _ => Math.Sqrt(costPerPoint),
        };

    private double RootWeight(double squared) => 1 / Math.Sqrt(Math.Sqrt(squared + Numbers.Square(Corner * Scale)));
}
