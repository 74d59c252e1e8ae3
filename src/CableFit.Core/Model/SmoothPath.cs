namespace CableFit.Core.Model;

/// <summary>A point's movement as a quintic B-spline with even knots, whose acceleration is smooth.</summary>
/// <param name="From">The first time that it covers.</param>
/// <param name="Spacing">From knot to knot.</param>
/// <param name="Controls">Five more than there are spans.</param>
internal sealed record SmoothPath(double From, double Spacing, Point[] Controls)
{
    public const int FewestPoints = 3;

    private const int Order = 6,
        MostSpans = 50_000;

    // Fewer points than this are waypoints, and cannot show their noise.
    private const int FewestToSmooth = 20;

    private static readonly double[] ThirdDifference = [-1, 3, -3, 1];

    // For each of a span's six controls, the coefficients of its weight as a polynomial in the share of the span, times 120.
    private static readonly double[][] Basis =
    [
        [1, -5, 10, -10, 5, -1],
        [26, -50, 20, 20, -20, 5],
        [66, 0, -60, 0, 30, -10],
        [26, 50, 20, -20, -20, 10],
        [1, 5, 10, 10, 5, -5],
        [0, 0, 0, 0, 0, 1],
    ];

    public double To => From + Spacing * (Controls.Length - Order + 1);

    /// <summary>
    /// The path through the points that were seen. Jerk is penalised by as much as makes the points most likely (REML),
    /// so noise is smoothed away and exact points are kept.
    /// </summary>
    public static SmoothPath Through(double[] times, Point[] points)
    {
        int spans = (int)Math.Clamp(Math.Round((times[^1] - times[0]) / times.Differences().Quantile(0.1)), 1, MostSpans);
        var empty = new SmoothPath(times[0], (times[^1] - times[0]) / spans, new Point[spans + Order - 1]);
        Point middle = Point.Median(points);
        (int First, double[] Weights, Point Place)[] seen =
        [
            .. times.Zip(points).Where(row => row.Second.IsSeen).Select(row => (empty.SpanOf(row.First), empty.Weights(row.First), row.Second - middle)),
        ];
        double[] strengths = seen.Length < FewestToSmooth ? [1e-8] : Numbers.Generate(37, i => Math.Pow(10, i / 2.0 - 8));
        Point[] best = strengths.Select(strength => Smoothed(seen, empty.Controls.Length, strength)).MinBy(fit => fit.Unlikeliness).Controls;
        return empty with { Controls = Array.ConvertAll(best, control => control + middle) };
    }

    /// <summary>Exact for a change that is linear, and very near for a camera's.</summary>
    public SmoothPath Map(Func<Point, Point> change) => this with { Controls = Array.ConvertAll(Controls, change.Invoke) };

    public (Point Position, Point Velocity, Point Acceleration) At(double time)
    {
        int first = SpanOf(time);
        double share = (time - From) / Spacing - first;
        Point position = default,
            velocity = default,
            acceleration = default;
        for (int power = Order - 1; power >= 0; power--)
        {
            Point coefficient = default;
            for (int k = 0; k < Order; k++)
                coefficient += Basis[k][power] * Controls[first + k];
            acceleration = share * acceleration + 2 * velocity;
            velocity = share * velocity + position;
            position = share * position + coefficient;
        }
        return (position / 120, velocity / (120 * Spacing), acceleration / (120 * Spacing * Spacing));
    }

    private static (Point[] Controls, double Unlikeliness) Smoothed((int First, double[] Weights, Point Place)[] seen, int count, double strength)
    {
        var normal = new BandedMatrix(count, Order);
        var right = new Point[count];
        foreach (var (first, weights, place) in seen)
        {
            normal.AddSquare(first, weights, 1);
            for (int k = 0; k < Order; k++)
                right[first + k] += weights[k] * place;
        }
        int penalties = count - ThirdDifference.Length + 1;
        for (int first = 0; first < penalties; first++)
            normal.AddSquare(first, ThirdDifference, strength);
        double logDeterminant = normal.Factor();
        Point[] controls = normal.Solve(right);
        Point Blend(int first, double[] weights) => Point.Sum(weights.Select((weight, k) => weight * controls[first + k]));
        double cost =
            seen.Sum(row => (Blend(row.First, row.Weights) - row.Place).LengthSquared)
            + strength * Enumerable.Range(0, penalties).Sum(first => Blend(first, ThirdDifference).LengthSquared);
        double unlikeliness = (seen.Length - FewestPoints) * Math.Log(cost + 1e-300) + logDeterminant - penalties * Math.Log(strength);
        return (controls, double.IsNaN(unlikeliness) ? double.PositiveInfinity : unlikeliness);
    }

    private int SpanOf(double time) => (int)Math.Clamp((time - From) / Spacing, 0, Controls.Length - Order);

    private double[] Weights(double time)
    {
        double share = (time - From) / Spacing - SpanOf(time);
        return Array.ConvertAll(Basis, polynomial => MathNet.Numerics.Polynomial.Evaluate(share, polynomial) / 120);
    }
}
