using System.Collections.Immutable;
using CableFit.Core.Dynamics;
using CableFit.Core.Optimization;
using CableFit.Core.Views;

namespace CableFit.Core.Fitting;

/// <summary>One recording in a fit: the rows that are compared, and its own unknowns.</summary>
internal sealed record Swing(Recording Recording, Tracks Compared, StartEstimate Start, ViewEstimate View)
{
    public Survey Survey => View.Survey;

    /// <summary>Its place among the experiment's recordings.</summary>
    public int Index { get; init; }

    /// <summary>The recording's, with the present values of its own free keys.</summary>
    public SetUp SetUp { get; init; } = SetUp.Shared;

    /// <summary>The ends that move as their markers did.</summary>
    public Following Following { get; init; } = Following.Nothing;

    /// <summary>How many periods of the main swing follow the start.</summary>
    public double Periods => (Compared.Times[^1] - Start.Time) / Survey.Period;

    public double[] Coordinates => [.. Start.Coordinates, .. Following.Coordinates, .. View.Coordinates];

    public Axis[] Axes => [.. Start.Axes, .. Following.Axes, .. View.Axes];

    /// <summary>Quantities of order one at most, which a fit keeps small where the markers say nothing about them.</summary>
    public double[] Oddness => [.. Start.Roughness(), .. Following.Oddness(), .. View.Oddness()];

    public View ViewOf(Rig rig) => View.ToView(rig.Markers[^1]);

    public CableModel ModelOf(CableModel shared) => SetUp.Applied(shared);

    /// <summary>The shared model as it moves in this recording.</summary>
    public Trial TrialOf(CableModel shared)
    {
        CableModel model = ModelOf(shared);
        return Start.ToTrial(Following.Applied(model, View.ToView(model.Reach)));
    }

    public Swing With(double[] coordinates) =>
        this with
        {
            Start = Start with { Coordinates = coordinates[..Start.Coordinates.Length] },
            Following = Following with
            {
                Coordinates = coordinates[Start.Coordinates.Length..^View.Coordinates.Length],
            },
            View = View with { Coordinates = coordinates[^View.Coordinates.Length..] },
        };

    /// <summary>The rows up to so many periods after the start, and never too few to fit.</summary>
    public Tracks Window(double periods) =>
        Compared.Slice(
            0,
            Math.Min(
                Compared.Rows,
                Math.Max(
                    Compared.RowsBefore(Start.Time + periods * Survey.Period),
                    Compared.RowsBefore(Start.Time) + Survey.FewestRows
                )
            )
        );
}

/// <summary>One iteration on the way to an estimate, with the typical error in metres of the rows then compared.</summary>
internal readonly record struct FitStep(string Stage, double Error);

/// <summary>A value for everything that a fit can change, and how it was reached.</summary>
internal sealed record Estimate(CableModel Model, Swing[] Swings)
{
    public ImmutableList<FitStep> History { get; init; } = [];

    public StopReason Stop { get; init; }

    /// <summary>The model as the first recording has it.</summary>
    public CableModel FirstModel => Swings[0].ModelOf(Model);

    public double Periods => Swings.Max(swing => swing.Periods);

    /// <summary>The recordings' mean tracking noise, as a share of the reach.</summary>
    public double NoiseShare => Swings.Average(swing => swing.Survey.Noise / swing.Survey.Reach);
}
