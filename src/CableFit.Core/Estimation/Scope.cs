namespace CableFit.Core.Estimation;

/// <summary>How much of the recordings a stage compares, and how.</summary>
/// <param name="Objective">What is made small.</param>
/// <param name="Periods">The window after each start, in periods of the main swing.</param>
/// <param name="IsRough">Whether to simulate loosely, and keep the values within their likely ranges.</param>
internal readonly record struct Scope(
    Objective Objective,
    double Periods = double.PositiveInfinity,
    bool IsRough = false
);
