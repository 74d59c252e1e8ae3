using CableFit.Core.Choice;
using CableFit.Core.Fitting;
using CableFit.Core.Optimization;
using CableFit.Core.Uncertainty;
using CableFit.Core.Vibration;

namespace CableFit.Core.Results;

/// <summary>Everything that a fit found. The result files and the report are functions of it.</summary>
/// <param name="Experiment">With the keys that were in the end free.</param>
/// <param name="Shared">What the recordings' models have in common.</param>
/// <param name="Status">Why the optimiser stopped.</param>
/// <param name="Values">The shared ones, and the fitted recordings' own.</param>
internal sealed record FitResult(Experiment Experiment, CableModel Shared, StopReason Status, FittedValue[] Values)
{
    public required RecordingFit[] Recordings { get; init; }

    /// <summary>The first recording's.</summary>
    public CableModel Model => Recordings[0].Cable;

    /// <summary>Whether some recording has values or markers of its own.</summary>
    public bool HasSetUps => Recordings.Any(recording => recording.Swing.SetUp != SetUp.Shared);

    /// <summary>What was tried in choosing the model.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public LoadDoubt? LoadDoubt { get; init; }

    /// <summary>Of the first recording's friction, widest swing first; none if it has no friction.</summary>
    public LinearEquivalent[] Equivalents => field ??= IsHopeless ? [] : AmplitudeStudy.Equivalents(Recordings[0]);

    /// <summary>The one whose matrices are written: that of a swing half as wide as the widest.</summary>
    public LinearEquivalent? MainEquivalent => Equivalents.ElementAtOrDefault(1);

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

    /// <summary>A recording's own values. Those that were given, or fitted only to begin a prediction, have no interval.</summary>
    public IEnumerable<FittedValue> OwnValuesOf(RecordingFit recording) =>
        Parameter
            .All.Where(recording.Swing.SetUp.Values.ContainsKey)
            .SelectMany(key =>
                recording
                    .Swing.SetUp.Values[key]
                    .Select(
                        (value, index) =>
                            Array.Find(Values, fitted =>
                                (fitted.Owner, fitted.Parameter, fitted.Index) == (recording.Swing.Index, key, index)
                            )
                            ?? new FittedValue(key, index, value, double.NaN, double.NaN, false, false)
                            {
                                Owner = recording.Swing.Index,
                            }
                    )
            );

    public bool Warns(string code) => Warnings.Any(warning => warning.Code == code);
}

/// <summary>Distances between measured and modelled markers, in metres, over the points that were seen.</summary>
internal readonly record struct ErrorSummary(double Mean, double Rms, double Max)
{
    /// <summary>The markers' distances from their own middle positions.</summary>
    public static ErrorSummary OfTravel(Tracks tracks) =>
        Of(Enumerable.Range(0, tracks.Markers).SelectMany(tracks.Excursions));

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
