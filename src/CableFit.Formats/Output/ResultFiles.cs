using CableFit.Core.Results;
using CableFit.Core.Statics;
using CableFit.Formats.Experiments;
using CableFit.Formats.Tables;

namespace CableFit.Formats.Output;

/// <summary>The names and contents of the files that go beside a report.</summary>
internal static class ResultFiles
{
    public const string FittedExperiment = "fitted.toml",
        Fit = "fit.json",
        Report = "report.html",
        SummaryTable = "summary.csv",
        SummaryPage = "summary.html",
        Tracks = "tracks.csv",
        Pixels = "pixels.csv",
        Model = "model.csv",
        Supplied = "supplied.csv",
        Lens = "lens.yml";

    public static void AddFit(this OutputFolder output, FitResult result)
    {
        foreach (RecordingFit recording in result.Recordings)
        {
            output.AddTracks(recording.Recording, recording.Measured);
            output.Add(Path.Combine(recording.Name, Model), writer => TableWriter.Write(writer, recording.Model));
        }
        output.AddMatrices(result.Recordings[0].Trial.Rig);
        output.Add("model.xml", Mjcf.Write(result.Experiment.Name, result.Recordings[0].Trial));
        output.Add(FittedExperiment, ExperimentWriter.Fitted(result, output.Location));
        output.Add(Fit, ResultJson.Fit(result));
    }

    /// <summary>A recording's pixels if it has any, and its tracks in metres if they are known.</summary>
    public static void AddTracks(this OutputFolder output, Recording recording, Tracks? world)
    {
        if (recording.Source.Supplied is { } supplied)
            output.Add(Path.Combine(recording.Source.Name, Supplied), writer => TableWriter.Write(writer, supplied));
        if (recording.IsPicture)
            output.Add(Path.Combine(recording.Source.Name, Pixels), writer => TableWriter.Write(writer, recording.Pixels, isPicture: true));
        if (recording.Footage?.ContactSheet is { } sheet)
            output.Add(Path.Combine(recording.Source.Name, "doubtful-frames.jpg"), sheet);
        if (world is not null)
            output.Add(Path.Combine(recording.Source.Name, Tracks), writer => TableWriter.Write(writer, world));
    }

    public static void AddMatrices(this OutputFolder output, Rig rig)
    {
        output.Add("stiffness.csv", writer => TableWriter.Write(writer, DenseEquations.Stiffness(rig)));
        output.Add("damping.csv", writer => TableWriter.Write(writer, DenseEquations.Damping(rig)));
        output.Add("mass.csv", writer => TableWriter.Write(writer, DenseEquations.Mass(rig, Equilibrium.Hanging(rig))));
    }
}
