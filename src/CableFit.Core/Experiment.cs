using CableFit.Core.Dynamics;
using CableFit.Core.Fitting;

namespace CableFit.Core;

/// <summary>A checked experiment: the cable, its recordings and what to do with them. A free parameter may have no value yet.</summary>
internal sealed record Experiment(string Name, CableModel Model)
{
    /// <summary>Whether the link count is only where refining begins.</summary>
    public bool RefinesLinks { get; init; }

    /// <summary>Null leaves the choice to the recording, or the cable hanging at rest if there is none.</summary>
    public Start? Start { get; init; }

    /// <summary>In degrees; null finds it from the footage.</summary>
    public double? MarkerHue { get; init; }

    public IReadOnlyList<RecordingSource> Recordings { get; init; } = [];

    public FitSettings Fit { get; init; } = new();

    /// <summary>The times of a simulation's rows.</summary>
    public double[] Times { get; init; } = [];

    public double Tolerance { get; init; } = SimulationOptions.DefaultTolerance;

    public Trial ToTrial()
    {
        Rig rig = Model.ToRig();
        return new Trial(rig, (Start ?? new Start(StartShape.Hanging)).Pose(rig));
    }
}

/// <summary>One [[recording]] of an experiment. Its name is unique there, and names its output folder.</summary>
internal sealed record RecordingSource(string Name, string Path)
{
    public double From { get; init; } = double.NegativeInfinity;

    public double To { get; init; } = double.PositiveInfinity;

    public Point? Origin { get; init; }

    /// <summary>Whether it is only predicted, not fitted.</summary>
    public bool IsCheck { get; init; }
}

/// <summary>The markers of one recording in its own coordinates: pixels of a picture, or metres.</summary>
internal sealed record Recording(RecordingSource Source, Tracks Tracks, bool IsPicture)
{
    public Footage? Footage { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}

/// <summary>What a video was like, with a few of its frames to show.</summary>
internal sealed record Footage(int Width, int Height, double MarkerHue, IReadOnlyList<Still> Stills);

/// <summary>One frame as a JPEG, perhaps scaled down.</summary>
internal sealed record Still(double Time, byte[] Jpeg);

/// <summary>Something the user should know about a result, and what to do about it.</summary>
internal sealed record Warning(string Code, string Problem, string Remedy)
{
    public string Message => $"{Problem} {Remedy}";
}
