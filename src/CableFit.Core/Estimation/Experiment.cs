using CableFit.Core.Dynamics;
using CableFit.Core.Observation;
using CableFit.Core.Statics;
using CableFit.Core.Vibration;

namespace CableFit.Core.Estimation;

/// <summary>
/// A checked experiment: the cable, its recordings and what to do with them. A free parameter may have no value yet.
/// </summary>
/// <remarks>The model holds what the recordings share, and may be whole only with a recording's own set-up.</remarks>
internal sealed record Experiment(string Name, CableModel Model)
{
    /// <summary>
    /// Whether the markers are a mechanism's points. The model then only says what a tracker needs to know of them.
    /// </summary>
    public bool IsOfMechanism { get; init; }

    /// <summary>Whether the link count is only where refining begins.</summary>
    public bool RefinesLinks { get; init; }

    /// <summary>Whether the link count is only the one that suits the markers.</summary>
    public bool HasUsualLinks { get; init; }

    /// <summary>Whether the fitted model may have more links than it began with.</summary>
    public bool MayAddLinks => RefinesLinks || Fit.ChoosesLinks;

    public StatedUncertainty Uncertainty { get; init; } = StatedUncertainty.Usual;

    /// <summary>Null leaves the choice to the recording, or the cable hanging at rest if there is none.</summary>
    public Start? Start { get; init; }

    /// <summary>One for all markers, or one for each. With none, it is found from the footage.</summary>
    public MarkerColor[] Colors { get; init; } = [];

    public MarkerKind Kind { get; init; }

    public Camera Camera { get; init; } = new();

    public IReadOnlyList<RecordingSource> Recordings { get; init; } = [];

    public FitSettings Fit { get; init; } = new();

    /// <summary>The times of a simulation's rows.</summary>
    public double[] Times { get; init; } = [];

    public double Tolerance { get; init; } = SimulationOptions.DefaultTolerance;

    /// <summary>The file that drives the root.</summary>
    public string? RootPath { get; init; }

    /// <summary>The file that drives the far end.</summary>
    public string? FarPath { get; init; }

    public ModalSettings Modes { get; init; } = new();

    /// <summary>Every file and folder that it names.</summary>
    public IEnumerable<string> Inputs =>
        Recordings
            .SelectMany(recording => recording.Files)
            .Concat([Camera.CalibrationPath, RootPath, FarPath])
            .OfType<string>()
            .Distinct();

    /// <summary>As one of its recordings has it.</summary>
    public Experiment For(RecordingSource recording) =>
        this with
        {
            Model = recording.SetUp.Applied(Model),
            Colors = recording.SetUp.Colors ?? Colors,
            Kind = recording.SetUp.Kind ?? Kind,
        };

    public Trial ToTrial() => (Start ?? new Start(StartShape.Hanging)).ToTrial(Model.ToRig());
}
