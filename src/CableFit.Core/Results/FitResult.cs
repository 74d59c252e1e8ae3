using CableFit.Core.Fitting;
using CableFit.Core.Optimization;
using CableFit.Core.Uncertainty;
using CableFit.Core.Vibration;

namespace CableFit.Core.Results;

/// <summary>Everything that a fit found. The result files and the report are functions of it.</summary>
internal sealed record FitResult(Experiment Experiment, CableModel Model, StopReason Status, FittedValue[] Values)
{
    public required RecordingFit[] Recordings { get; init; }

    /// <summary>Between <see cref="Values"/>; null when there are no intervals.</summary>
    public double[][]? Correlations { get; init; }

    public ErrorMap? Map { get; init; }

    /// <summary>The fit at each link count tried, coarsest first.</summary>
    public IReadOnlyList<Refinement> Refinements { get; init; } = [];

    public IReadOnlyList<FitStep> History { get; init; } = [];

    /// <summary>The number of simulations run.</summary>
    public int Evaluations { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>Present when the recordings are a fine model's motion.</summary>
    public Reduction? Reduction { get; init; }

    public Provenance Provenance { get; init; } = new([], []);

    /// <summary>Of the first recording's rig.</summary>
    public Linearization Linearize() => new(Recordings[0].Trial.Rig.FrozenAt(Recordings[0].Trial.Clock));

    public IEnumerable<RecordingFit> Fitted => Recordings.Where(recording => !recording.IsCheck);

    /// <summary>Over the recordings that were fitted.</summary>
    public ErrorSummary Error => ErrorSummary.Of(Fitted.SelectMany(recording => recording.Distances));

    /// <summary>Whether the model is plainly wrong for a recording that it was fitted to.</summary>
    public bool IsHopeless { get; init; }

    public bool Warns(string code) => Warnings.Any(warning => warning.Code == code);
}

/// <summary>Distances between measured and modelled markers, in metres, over the points that were seen.</summary>
internal readonly record struct ErrorSummary(double Mean, double Rms, double Max)
{
    /// <summary>The markers' distances from their own middle positions.</summary>
    public static ErrorSummary OfTravel(Tracks tracks) => Of(Enumerable.Range(0, tracks.Markers).SelectMany(tracks.Excursions));

    public static ErrorSummary Of(IEnumerable<double> distances)
    {
        double[] seen = [.. distances.Where(distance => !double.IsNaN(distance))];
        return seen.Length == 0
            ? new(double.NaN, double.NaN, double.NaN)
            : new(seen.Average(), Math.Sqrt(Numbers.Dot(seen, seen) / seen.Length), seen.Max());
    }
}

/// <summary>What a result was made from, and the seconds that each part of the work took.</summary>
internal sealed record Provenance(IReadOnlyList<InputFile> Inputs, IReadOnlyList<(string Part, double Seconds)> Timings)
{
    public static string Version => typeof(Provenance).Assembly.GetName().Version!.ToString(3);
}

internal sealed record InputFile(string Name, string Sha256);
