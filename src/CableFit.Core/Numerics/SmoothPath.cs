using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CableFit.Core.Numerics;

/// <summary>A point's movement as a quintic B-spline with even knots, whose acceleration is smooth.</summary>
/// <param name="From">The first time that it covers.</param>
/// <param name="Spacing">From knot to knot.</param>
/// <param name="Controls">Five more than there are spans.</param>
internal sealed record SmoothPath(double From, double Spacing, Point[] Controls)
{
    public const int FewestPoints = 3;

    /// <summary>The controls of one span.</summary>
    public const int Order = 6;

    // A span for each row of a long recording would cost more than its smoothness is worth.
    private const int MostSpans = 50_000;

    // The knots are as close as the closest tenth of the rows, so that gaps do not widen them.
    private const double SpacingQuantile = 0.1;

    // In half decades, from a strength that keeps every point to one that leaves a cubic.
    private const int StrengthsTried = 39,
        LeastStrengthPower = -8;

    // Exact points have no cost, whose logarithm must still be a number.
    private const double LeastCost = 1e-300;

    // Fewer points than this are waypoints, and cannot show their noise.
    private const int FewestToSmooth = 20;

    // Of the controls: a penalty on the first leaves waypoints on the plainest curve, and one on the second cuts noise
    // off more sharply.
    private static readonly double[] ThirdDifference = [-1, 3, -3, 1],
        FourthDifference = [1, -4, 6, -4, 1];

    // For each of a span's six controls, the coefficients of its weight as a polynomial in the share of the span, times
    // 120.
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

    /// <summary>The weight of roughness against the errors, when it was fitted.</summary>
    public double Strength { get; private init; }

    /// <summary>The angular frequency above which smoothing took out more than half.</summary>
    public double Cutoff => Math.Min(Math.Pow(Strength, -0.5 / (FourthDifference.Length - 1)), Math.PI) / Spacing;

    /// <summary>The path through the points that were seen.</summary>
    /// <param name="times">Rising.</param>
    /// <param name="points">One for each.</param>
    /// <param name="strength">
    /// Null takes what makes the points most likely (REML), so that noise is smoothed away and exact points are kept.
    /// </param>
    public static SmoothPath Through(double[] times, Point[] points, double? strength = null)
    {
        int spans = (int)
            Math.Clamp(
                Math.Round((times[^1] - times[0]) / times.Differences().Quantile(SpacingQuantile)),
                1,
                MostSpans
            );
        SmoothPath still = Over(times[0], times[^1], new Point[ControlsFor(spans)]);
        Point middle = Point.Median(points);
        (int First, double[] Weights, Point Place)[] seen =
        [
            .. times
                .Zip(points)
                .Where(row => row.Second.IsSeen)
                .Select(row => (still.Locate(row.First).First, still.Weights(row.First), row.Second - middle)),
        ];
        bool isSmoothed = seen.Length >= FewestToSmooth;
        double[] difference = isSmoothed ? FourthDifference : ThirdDifference;
        static double StrengthAt(int halfDecades) => Math.Pow(10, halfDecades / 2.0 + LeastStrengthPower);
        int tries = isSmoothed ? StrengthsTried : 1;
        double[] strengths = strength is { } given ? [given] : Numbers.Generate(tries, StrengthAt);
        var best = strengths
            .Select(tried => (Strength: tried, Fit: Smoothed(seen, still.Controls.Length, difference, tried)))
            .MinBy(one => one.Fit.Deviance);
        return still with
        {
            Controls = Array.ConvertAll(best.Fit.Controls, control => control + middle),
            Strength = best.Strength,
        };
    }

    public static int ControlsFor(int spans) => spans + Order - 1;

    public static SmoothPath Over(double from, double to, Point[] controls) =>
        new(from, (to - from) / (controls.Length - Order + 1), controls);

    /// <summary>With a smoother path added to it.</summary>
    public SmoothPath Plus(SmoothPath other) =>
        this with
        {
            Controls = Numbers.Generate(Controls.Length, i =>
                Controls[i] + other.At(From + (i - (Order / 2 - 1)) * Spacing).Position
            ),
        };

    /// <summary>Exact for a change that is linear, and very near for a camera's.</summary>
    public SmoothPath Map(Func<Point, Point> change) =>
        this with
        {
            Controls = Array.ConvertAll(Controls, change.Invoke),
        };

    public (Point Position, Point Velocity, Point Acceleration) At(double time)
    {
        var (first, share) = Locate(time);
        var controls = MemoryMarshal.Cast<Point, Vec3<Lanes1>>(Controls.AsSpan(first, Order));
        Blend(controls, share, 1 / Spacing, out Vec3<Lanes1> position, out var velocity, out var acceleration);
        return (position[0], velocity[0], acceleration[0]);
    }

    /// <summary>The first control of the span that holds a time, and the share of that span that has passed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int First, double Share) Locate(double time)
    {
        double spans = (time - From) / Spacing;
        int first = (int)Math.Clamp(spans, 0, Controls.Length - Order);
        return (first, spans - first);
    }

    /// <summary>The movement within one span of a path in each lane, from that span's controls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Blend<T>(
        ReadOnlySpan<Vec3<T>> controls,
        in T share,
        in T spansPerSecond,
        out Vec3<T> position,
        out Vec3<T> velocity,
        out Vec3<T> acceleration
    )
        where T : unmanaged, ILanes<T>
    {
        position = velocity = acceleration = default;
        for (int k = 0; k < controls.Length; k++)
        {
            double[] polynomial = Basis[k];
            T weight = default;
            T slope = default;
            T halfCurvature = default;
            for (int power = polynomial.Length - 1; power >= 0; power--)
            {
                halfCurvature = T.MulAdd(share, halfCurvature, slope);
                slope = T.MulAdd(share, slope, weight);
                weight = T.MulAdd(share, weight, T.All(polynomial[power]));
            }
            position = position.Plus(weight, controls[k]);
            velocity = velocity.Plus(slope, controls[k]);
            acceleration = acceleration.Plus(halfCurvature, controls[k]);
        }
        position = T.All(1.0 / 120) * position;
        velocity = T.All(1.0 / 120) * spansPerSecond * velocity;
        acceleration = T.All(2.0 / 120) * spansPerSecond * spansPerSecond * acceleration;
    }

    private static (Point[] Controls, double Deviance) Smoothed(
        (int First, double[] Weights, Point Place)[] seen,
        int count,
        double[] difference,
        double strength
    )
    {
        var normal = new BandedMatrix(count, Order);
        var right = new Point[count];
        foreach (var (first, weights, place) in seen)
        {
            normal.AddSquare(first, weights, 1);
            for (int k = 0; k < Order; k++)
                right[first + k] += weights[k] * place;
        }
        int penalties = count - difference.Length + 1;
        for (int first = 0; first < penalties; first++)
            normal.AddSquare(first, difference, strength);
        double logDeterminant = normal.Factor();
        Point[] controls = normal.Solve(right);
        Point Mixed(int first, double[] weights) =>
            Point.Sum(weights.Select((weight, k) => weight * controls[first + k]));
        double cost =
            seen.Sum(row => (Mixed(row.First, row.Weights) - row.Place).LengthSquared)
            + strength * Enumerable.Range(0, penalties).Sum(first => Mixed(first, difference).LengthSquared);
        double deviance =
            (seen.Length - difference.Length + 1) * Math.Log(cost + LeastCost)
            + logDeterminant
            - penalties * Math.Log(strength);
        return (controls, double.IsNaN(deviance) ? double.PositiveInfinity : deviance);
    }

    private double[] Weights(double time)
    {
        double share = Locate(time).Share;
        return Array.ConvertAll(Basis, polynomial => MathNet.Numerics.Polynomial.Evaluate(share, polynomial) / 120);
    }
}
