using System.Runtime.CompilerServices;

namespace CableFit.Core.Estimation;

/// <summary>An objective written as a sum of squares, so that both optimisers can work on it.</summary>
/// <param name="Objective">Which one.</param>
/// <param name="Scale">The error beyond which a point begins to count as an outlier.</param>
internal readonly record struct Loss(Objective Objective, double Scale)
{
    /// <summary>Noise alone rarely puts a point farther off than this many standard deviations.</summary>
    public const double DeviationsInScale = 3;

    // The 80th centile of the distances ignores a fifth that are outliers. For noise in a plane it is 1.79 standard
    // deviations.
    private const double ScaleQuantile = 0.8,
        DeviationsAtQuantile = 1.79;

    // Of the scale. It rounds the corner of |x| at zero, where that has no derivative.
    private const double Corner = 0.01;

    // Below this, ln(1 + x)/x loses its digits, and two terms of its series are exact enough.
    private const double SmallRatio = 1e-4;

    public static double ScaleOf(IEnumerable<double> distances) =>
        DeviationsInScale / DeviationsAtQuantile * distances.Quantile(ScaleQuantile);

    /// <summary>
    /// Below the integrator's own tolerance an error means nothing, so that counts as the least noise.
    /// </summary>
    public static double LeastScale(double tolerance) => DeviationsInScale * tolerance;

    /// <summary>
    /// The markers that stand for the middle and the tip. A tip that is held shows nothing, so the one at a quarter
    /// takes its place.
    /// </summary>
    public static int[] MiddleAndTip(Rig rig)
    {
        int Nearest(double share) =>
            Enumerable.Range(0, rig.Markers.Length).MinBy(i => Math.Abs(rig.Markers[i] - share * rig.Markers[^1]));
        var (middle, tip) = (Nearest(0.5), Nearest(rig.Ends.IsHeld ? 0.25 : 1));
        return middle == tip ? [middle] : [middle, tip];
    }

    /// <summary>The error, shrunk or stretched so that its square is its share of the objective.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Residual(Point error)
    {
        switch (Objective)
        {
            case Objective.Robust:
                return Shrink(error.LengthSquared / (Scale * Scale)) * error;
            case Objective.MeanDistance:
                return RootWeight(error.LengthSquared) * error;
            case Objective.MidAndTip:
                return new Point(SignedRoot(error.X), SignedRoot(error.Y), SignedRoot(error.Z));
            default:
                return error;
        }
    }

    /// <summary>The derivative of <see cref="Residual"/> at an error.</summary>
    public LossSlope SlopeAt(Point error)
    {
        static Point Even(double factor) => new(factor, factor, factor);
        double squared = error.LengthSquared;
        switch (Objective)
        {
            case Objective.Robust:
                double ratio = squared / (Scale * Scale);
                double shrink = Shrink(ratio);
                double byRatio = ratio < SmallRatio ? -0.5 : (1 / (shrink * (1 + ratio)) - shrink) / ratio;
                return new LossSlope(Even(shrink), error, byRatio / (Scale * Scale));
            case Objective.MeanDistance:
                return new LossSlope(Even(RootWeight(squared)), error, RootWeightSlope(squared));
            case Objective.MidAndTip:
                return new LossSlope(
                    new Point(SignedRootSlope(error.X), SignedRootSlope(error.Y), SignedRootSlope(error.Z))
                );
            default:
                return new LossSlope(Even(1));
        }
    }

    /// <summary>How much a point counts in the robust objective, from 1 down to 0.</summary>
    public double Weight(Point error) => 1 / (1 + error.LengthSquared / (Scale * Scale));

    /// <summary>
    /// A robust fit moves as least squares would on these: the errors times their weights w, over the gain, which is
    /// the mean of w².
    /// </summary>
    public (double[] Values, double Gain) Scores(Point[] errors, int dimensions)
    {
        Loss loss = this;
        double gain = errors.Where(error => error.IsSeen).Average(error => Numbers.Square(loss.Weight(error)));
        IEnumerable<Point> scores = errors.Select(error => error.IsSeen ? loss.Weight(error) / gain * error : default);
        return ([.. scores.SelectMany(score => score.Coordinates(dimensions))], gain);
    }

    /// <summary>The distance that a mean cost per point stands for.</summary>
    public double Distance(double costPerPoint) =>
        Objective switch
        {
            Objective.MeanDistance => costPerPoint,
            Objective.MidAndTip => costPerPoint / 2,
            _ => Math.Sqrt(costPerPoint),
        };

    // For Cauchy's loss, s²·ln(1 + d²/s²), from d²/s².
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Shrink(double ratio) =>
        ratio < SmallRatio ? 1 - ratio / 4 : Math.Sqrt(Math.Log(1 + ratio) / ratio);

    private double SignedRoot(double value) => RootWeight(value * value) * value;

    private double SignedRootSlope(double value) =>
        RootWeight(value * value) + RootWeightSlope(value * value) * value * value;

    // Twice its derivative by the square.
    private double RootWeightSlope(double squared) => -0.5 * Math.Pow(RootWeight(squared), 5);

    private double RootWeight(double squared) => 1 / Math.Sqrt(Math.Sqrt(squared + Numbers.Square(Corner * Scale)));
}

/// <summary>
/// How a point's residual changes with its error: by a factor on each axis, and more along the error.
/// </summary>
/// <remarks>The default is that of a point which does not count.</remarks>
internal readonly record struct LossSlope(Point Factors, Point Error = default, double AlongError = 0)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Times(Point change) =>
        new Point(Factors.X * change.X, Factors.Y * change.Y, Factors.Z * change.Z)
        + AlongError * Error.Dot(change) * Error;
}
