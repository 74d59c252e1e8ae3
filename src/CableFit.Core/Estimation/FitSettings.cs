using CableFit.Core.Observation;

namespace CableFit.Core.Estimation;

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

    /// <summary>A function that a program gave.</summary>
    Own,
}

/// <summary>What an experiment says about its fit.</summary>
internal sealed record FitSettings
{
    public IReadOnlyList<Parameter> Free { get; init; } = [Parameter.BendingStiffness, Parameter.BendingDamping];

    /// <summary>For a key of which only some values are free, their places in its list.</summary>
    public IReadOnlyDictionary<Parameter, int[]> Entries { get; init; } = new Dictionary<Parameter, int[]>();

    /// <summary>Whether the fit frees further keys where the recordings call for them.</summary>
    public bool ChoosesTerms { get; init; }

    /// <summary>Whether it chooses the root's type too.</summary>
    public bool ChoosesRoot { get; init; }

    /// <summary>Whether it may take more links than the default number.</summary>
    public bool ChoosesLinks { get; init; }

    public IReadOnlyDictionary<Parameter, Interval> Bounds { get; init; } = new Dictionary<Parameter, Interval>();

    public FitMethod Method { get; init; }

    public Objective Objective { get; init; }

    /// <summary>
    /// The misfit of one recording's measured and modelled markers in metres, if the objective is the user's own.
    /// </summary>
    public Func<Tracks, Tracks, double>? Own { get; init; }

    /// <summary>Whether a key is free in a recording with this set-up.</summary>
    public bool Frees(Parameter key, SetUp setUp) =>
        setUp.Free.Contains(key) || (Free.Contains(key) && !setUp.Replaces(key));
}
