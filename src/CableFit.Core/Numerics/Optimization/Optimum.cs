namespace CableFit.Core.Numerics;

/// <summary>The range of one unknown, and the largest move that is sensible in one go.</summary>
internal readonly record struct Axis(double Low, double High, double Stride, bool IsLogarithm = false)
{
    public static Axis Unbounded(double stride) => new(double.NegativeInfinity, double.PositiveInfinity, stride);

    public double Clamp(double value) => Math.Clamp(value, Low, High);
}

internal enum StopReason
{
    Converged,

    /// <summary>The function is flat along some axis, so the point is one of many that are as good.</summary>
    Plateau,

    /// <summary>No step gains anything, although the slopes say that this is no minimum.</summary>
    Stalled,
    IterationLimit,
    Interrupted,

    /// <summary>No point that was tried had a value.</summary>
    Rejected,
}

/// <summary>The best point found, however the search ended, with the best value after each iteration.</summary>
internal sealed record Optimum(double[] Point, double Value, StopReason Reason, IReadOnlyList<double> History);

/// <summary>When an optimiser stops.</summary>
internal sealed record StopRule(int Iterations)
{
    /// <summary>Over this many iterations, a search that is getting anywhere shows it.</summary>
    public const int CreepIterations = 10;

    /// <summary>Relative to the function's value.</summary>
    public double ValueTolerance { get; init; } = 1e-10;

    /// <summary>
    /// A search that gains less than this share in <see cref="CreepIterations"/> is creeping towards nothing that
    /// matters.
    /// </summary>
    public double CreepTolerance { get; init; }

    /// <summary>This many iterations in a row that gain less than the value's tolerance end the search.</summary>
    public int Patience { get; init; } = 3;

    /// <summary>
    /// A value that must be beaten. A search that would not get there in all its iterations, at its present pace, gives
    /// up.
    /// </summary>
    public double Goal { get; init; } = double.PositiveInfinity;

    /// <summary>A value that is low enough. Least squares stops there, although it may get lower.</summary>
    public double Enough { get; init; } = double.NegativeInfinity;

    /// <summary>
    /// Of the residuals, the share that count as independent. It sets the size of a standard deviation.
    /// </summary>
    public double IndependentShare { get; init; } = 1;

    /// <summary>The function's own error, below which a gain means nothing.</summary>
    public double LeastValue { get; init; }

    public double PointTolerance { get; init; } = 1e-8;

    /// <summary>Ends the search with the best point so far; it does not throw.</summary>
    public CancellationToken Interruption { get; init; }

    /// <summary>Told the best value after each iteration.</summary>
    public Action<double>? Watcher { get; init; }
}
