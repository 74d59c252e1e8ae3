namespace CableFit.Core.Estimation;

/// <summary>
/// A marker's place and velocity at one instant, from a short polynomial through its track from then on.
/// </summary>
internal static class LocalMotion
{
    // A velocity is taken over so short a part of a swing that a parabola follows it, but over six rows at least.
    private const double WindowsInPeriod = 12,
        LeastWindowInRows = 5.5;

    // A window longer than a sixth of a swing needs a cubic, which follows the motion better, and the noise too.
    private const double CubicWindowsInPeriod = 6;

    // A line through fewer points would be all noise.
    private const int FewestWindowRows = 3;

    /// <summary>Both are unseen if the marker is.</summary>
    public static (Point Position, Point Velocity) Of(Tracks world, int marker, double time, double period)
    {
        double window = Math.Max(period / WindowsInPeriod, LeastWindowInRows * world.Interval);
        bool IsUsable(int row) => world.Times[row] >= time && world[row, marker].IsSeen;
        int[] rows = [.. Enumerable.Range(0, world.RowsBefore(time + window)).Where(IsUsable)];
        if (rows.Length < FewestWindowRows || world.Times[rows[0]] > time + window / 2)
            return (Point.Unseen, Point.Unseen);
        double[] lags = Array.ConvertAll(rows, row => (world.Times[row] - time) / window);
        int degree = Math.Min(rows.Length - 2, window > period / CubicWindowsInPeriod ? 3 : 2);
        double[] Curve(int axis) =>
            MathNet.Numerics.Fit.Polynomial(lags, Array.ConvertAll(rows, row => world[row, marker][axis]), degree);
        double[][] curves = Numbers.Generate(world.Dimensions, Curve);
        Point Coefficient(int power) => Point.Of(Array.ConvertAll(curves, curve => curve[power]));
        return (Coefficient(0), Coefficient(1) / window);
    }
}
