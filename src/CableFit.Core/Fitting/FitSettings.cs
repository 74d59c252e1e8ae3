namespace CableFit.Core.Fitting;

internal enum FitMethod
{
    Auto,
    NelderMead,
    LeastSquares,
}

internal enum Objective
{
    Robust,
    Squares,
    MeanDistance,
    MidAndTip,
}

internal readonly record struct Interval(double Low, double High);

/// <summary>The [fit] table of an experiment.</summary>
internal sealed record FitSettings
{
    public IReadOnlyList<Parameter> Free { get; init; } = [Parameter.BendingStiffness, Parameter.BendingDamping];

    public IReadOnlyDictionary<Parameter, Interval> Bounds { get; init; } = new Dictionary<Parameter, Interval>();

    public FitMethod Method { get; init; }

    public Objective Objective { get; init; }
}

/// <summary>What a fit is doing, and the typical error of its best model so far, in metres.</summary>
internal readonly record struct FitProgress(string Stage, double Error);
