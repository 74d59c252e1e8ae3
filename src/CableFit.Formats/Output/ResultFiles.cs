using CableFit.Core.Dynamics;
using CableFit.Core.Results;
using CableFit.Core.Vibration;
using CableFit.Formats.Experiments;
using CableFit.Formats.Tables;
using MathNet.Numerics.LinearAlgebra;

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
        Forces = "forces.csv",
        RootPath = "root-path.csv",
        FarPath = "far-end-path.csv",
        SimulationPage = "simulation.html",
        Lens = "lens.yml";

    public static void AddFit(this OutputFolder output, FitResult result)
    {
        foreach (RecordingFit recording in result.Recordings)
        {
            output.AddTracks(recording.Recording, recording.Measured);
            output.Add(Path.Combine(recording.Name, Model), writer => TableWriter.Write(writer, recording.Model));
            output.AddForces(Path.Combine(recording.Name, Forces), recording.Forces.Value);
            void AddPath(string name, Drive? drive, bool isRoot) =>
                output.Add(Path.Combine(recording.Name, name), writer =>
                    TableWriter.Write(
                        writer,
                        drive!.ToTracks(recording.Measured.Times, isRoot, result.Model.Dimensions)
                    )
                );
            if (result.Model.FollowsRoot)
                AddPath(RootPath, recording.Trial.Rig.Ends.RootDrive, isRoot: true);
            if (result.Model.FollowsFarEnd)
                AddPath(FarPath, recording.Trial.Rig.Ends.FarDrive, isRoot: false);
        }
        output.AddMatrices(result.Linearize());
        if (result.MainEquivalent is { } equivalent)
        {
            output.Add("equivalent-stiffness.csv", writer => TableWriter.Write(writer, equivalent.Springs));
            output.Add("equivalent-damping.csv", writer => TableWriter.Write(writer, equivalent.Damping));
        }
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
            output.Add(Path.Combine(recording.Source.Name, Pixels), writer =>
                TableWriter.Write(writer, recording.Pixels, isPicture: true)
            );
        if (recording.Footage?.ContactSheet is { } sheet)
            output.Add(Path.Combine(recording.Source.Name, "doubtful-frames.jpg"), sheet);
        if (world is not null)
            output.Add(Path.Combine(recording.Source.Name, Tracks), writer => TableWriter.Write(writer, world));
    }

    public static void AddForces(this OutputFolder output, string name, ForceHistory forces)
    {
        var columns = forces.Columns;
        output.Add(name, writer =>
            TableWriter.Write(
                writer,
                Array.ConvertAll(columns, column => column.Name),
                forces.Rows.Select(row => columns.Select(column => column.Value(row)))
            )
        );
    }

    public static void AddModes(this OutputFolder output, ModalStudy study)
    {
        output.AddMatrices(study.Modes.Linear);
        if (study.Arm is { } arm)
        {
            output.AddStateSpace("state-space", arm.Whole);
            output.AddStateSpace("modal-model", arm.Cut);
            output.Add("bode.csv", writer =>
                TableWriter.Write(
                    writer,
                    ["frequency", "hub_magnitude", "hub_phase", "tip_magnitude", "tip_phase"],
                    arm.Bode.Select(at =>
                        new[] { at.Rate / Math.Tau, at.Hub.Magnitude, at.Hub.Phase, at.Tip.Magnitude, at.Tip.Phase }
                    )
                )
            );
        }
        output.Add("modes.json", ResultJson.Modes(study));
    }

    private static void AddMatrices(this OutputFolder output, Linearization linear)
    {
        output.Add("stiffness.csv", writer => TableWriter.Write(writer, linear.Springs));
        output.Add("damping.csv", writer => TableWriter.Write(writer, linear.Damping));
        output.Add("mass.csv", writer => TableWriter.Write(writer, linear.Mass));
    }

    private static void AddStateSpace(this OutputFolder output, string folder, StateSpace system)
    {
        foreach (
            var (name, matrix) in new[]
            {
                ("A", system.A),
                ("B", system.B),
                ("C", system.C),
                ("D", CreateMatrix.Dense<double>(2, 1)),
            }
        )
            output.Add(Path.Combine(folder, name + ".csv"), writer => TableWriter.Write(writer, matrix));
    }
}
