using CableFit.Core.Dynamics;
using CableFit.Core.Fitting;
using CableFit.Core.Views;

namespace CableFit.Core;

/// <summary>A checked experiment: the cable, its recordings and what to do with them. A free parameter may have no value yet.</summary>
/// <remarks>The model holds what the recordings share, and may be whole only with a recording's own set-up.</remarks>
internal sealed record Experiment(string Name, CableModel Model)
{
    /// <summary>Whether the link count is only where refining begins.</summary>
    public bool RefinesLinks { get; init; }

    /// <summary>Null leaves the choice to the recording, or the cable hanging at rest if there is none.</summary>
    public Start? Start { get; init; }

    /// <summary>One for all markers, or one for each. With none, it is found from the footage.</summary>
    public MarkerColor[] Colors { get; init; } = [];

    public Camera Camera { get; init; } = new();

    public IReadOnlyList<RecordingSource> Recordings { get; init; } = [];

    public FitSettings Fit { get; init; } = new();

    /// <summary>The times of a simulation's rows.</summary>
    public double[] Times { get; init; } = [];

    public double Tolerance { get; init; } = SimulationOptions.DefaultTolerance;

    /// <summary>The file that drives the root.</summary>
    public string? RootPath { get; init; }

    /// <summary>Likewise.</summary>
    public string? FarPath { get; init; }

    /// <summary>How many modes an arm's modal model keeps.</summary>
    public int KeptModes { get; init; } = Vibration.ModalStudy.UsualKept;

    /// <summary>Every file and folder that it names.</summary>
    public IEnumerable<string> Inputs =>
        Recordings
            .SelectMany(recording =>
                new[]
                {
                    recording.Supplied is null ? recording.Path : null,
                    recording.TimesPath,
                    recording.CorrectionsPath,
                }
            )
            .Concat([Camera.CalibrationPath, RootPath, FarPath])
            .OfType<string>()
            .Distinct();

    /// <summary>As one of its recordings has it.</summary>
    public Experiment For(RecordingSource recording) =>
        this with
        {
            Model = recording.SetUp.Applied(Model),
            Colors = recording.SetUp.Colors ?? Colors,
        };

    public Trial ToTrial() => (Start ?? new Start(StartShape.Hanging)).ToTrial(Model.ToRig());
}

/// <summary>One [[recording]] of an experiment. Its name is unique there, and names its output folder.</summary>
internal sealed record RecordingSource(string Name, string Path)
{
    public const double UsualLikelihood = 0.6;

    /// <summary>Tracks that a program gave, in metres or as its unit says. There is then no file, and the path is only a name.</summary>
    public SpatialTracks? Supplied { get; init; }

    public double From { get; init; } = double.NegativeInfinity;

    public double To { get; init; } = double.PositiveInfinity;

    /// <summary>The root, in the file's own coordinates and units.</summary>
    public Point? Origin { get; init; }

    /// <summary>Whether the root was given with three coordinates.</summary>
    public bool HasOriginDepth { get; init; }

    /// <summary>Whether the root was given with a unit, and so is not in the file's.</summary>
    public bool IsOriginInMetres { get; init; }

    /// <summary>A pixel at about the root, or on the marker next to it. It shows which end that is, and is no more than a first guess.</summary>
    public Point? RootNear { get; init; }

    /// <summary>A table of points that the user has corrected.</summary>
    public string? CorrectionsPath { get; init; }

    /// <summary>Of a tracks file's positions, whatever the file says.</summary>
    public string? LengthUnit { get; init; }

    /// <summary>Of its times, likewise.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>The markers to take, from the root; or what each column is.</summary>
    public string[] Columns { get; init; } = [];

    public Direction? Up { get; init; }

    /// <summary>A point that its tracker was less sure of counts as not seen.</summary>
    public double LeastLikelihood { get; init; } = UsualLikelihood;

    /// <summary>Rows a second, for input that has no times of its own.</summary>
    public double? Rate { get; init; }

    /// <summary>A table of times, for the same.</summary>
    public string? TimesPath { get; init; }

    /// <summary>Whether it is only predicted, not fitted.</summary>
    public bool IsCheck { get; init; }

    public SetUp SetUp { get; init; } = SetUp.Shared;
}

/// <summary>One way along one axis, counted from 0.</summary>
internal readonly record struct Direction(int Axis, int Sign)
{
    public override string ToString() => (Sign < 0 ? "-" : "") + "xyz"[Axis];
}

/// <summary>The [camera] table of an experiment.</summary>
/// <param name="CalibrationPath">A lens file.</param>
/// <param name="CaptureRate">The true frame rate of slow motion.</param>
internal sealed record Camera(string? CalibrationPath = null, double? CaptureRate = null);

/// <summary>Something the user should know about a result, and what to do about it.</summary>
internal sealed record Warning(string Code, string Problem, string Remedy)
{
    public string Message => $"{Problem} {Remedy}";
}
