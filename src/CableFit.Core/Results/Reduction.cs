using CableFit.Core.Vibration;

namespace CableFit.Core.Results;

/// <summary>How a reduced model compares with the fine one that it was fitted to.</summary>
/// <param name="Fine">The fine model's modes.</param>
/// <param name="Reduced">The reduced model's.</param>
/// <param name="FineSeconds">The time that one simulation of the fine model took.</param>
/// <param name="ReducedSeconds">The same for the reduced model.</param>
internal sealed record Reduction(Modes Fine, Modes Reduced, double FineSeconds, double ReducedSeconds)
{
    public double SpeedUp => FineSeconds / ReducedSeconds;

    /// <summary>Every link count that was asked for, ascending.</summary>
    public IReadOnlyList<ReductionStep> Series { get; init; } = [];
}

/// <summary>The mean errors of one link count, on the fitted release and on the other.</summary>
internal readonly record struct ReductionStep(int Links, double Error, double CheckError, double SpeedUp)
{
    public static ReductionStep Of(FitResult reduced) =>
        new(reduced.Model.LinkCount, reduced.Error.Mean, reduced.Recordings[^1].Error.Mean, reduced.Reduction!.SpeedUp);
}
