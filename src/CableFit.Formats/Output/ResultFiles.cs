using CableFit.Core.Dynamics;
using CableFit.Core.Observation;
using CableFit.Core.Results;
using CableFit.Core.Vibration;
using CableFit.Formats.Experiments;
using CableFit.Formats.Tables;
using MathNet.Numerics.LinearAlgebra;

namespace CableFit.Formats.Output;

/// <summary>The files that go beside a report.</summary>
internal static class ResultFiles
{
    public static void AddFit(this OutputFolder output, FitResult result)
    {
        foreach (WholeRecording recording in result.Wholes)
            output.AddRecording(recording, result);
        output.AddMatrices(result.Linearize().Matrices);
        if (result.MainEquivalent is { } equivalent)
        {
            output.AddMatrix("equivalent-stiffness.csv", equivalent.Springs);
            output.AddMatrix("equivalent-damping.csv", equivalent.Damping);
        }
        foreach (var (name, text) in Mjcf.Files(result.Experiment.Name, result.Recordings[0].Trial))
            output.Add(name, text);
        output.Add(ResultNames.FittedExperiment, ExperimentWriter.Fitted(result, output.Location));
        output.Add(ResultNames.Fit, FitJson.Of(result));
    }

    /// <summary>A recording's pixels if it has any, and its tracks in metres if they are known.</summary>
    public static void AddTracks(this OutputFolder output, Recording recording, Tracks? world)
    {
        foreach (Recording clip in recording.Clips)
        {
            OutputFolder own = output.Within(clip.Source.Name);
            if (clip.Source.Supplied is { } supplied)
                own.Add(ResultNames.Supplied, writer => TableWriter.Write(writer, supplied));
            if (clip.IsPicture)
                own.Add(ResultNames.Pixels, writer => TableWriter.Write(writer, clip.Pixels, isPicture: true));
        }

        if (world is not null)
            output.Within(recording.Source.Name).AddTable(ResultNames.Tracks, world);
    }

    public static void AddTable(this OutputFolder output, string name, Tracks tracks) =>
        output.Add(name, writer => TableWriter.Write(writer, tracks));

    public static void AddForces(this OutputFolder output, ForceHistory forces)
    {
        ForceColumn[] columns = ForceColumn.AllOf(forces);
        string[] header = Array.ConvertAll(columns, column => column.Name);
        IEnumerable<double> Cells(ForceRow row) => columns.Select(column => column.Value(row));
        output.Add(ResultNames.Forces, writer => TableWriter.Write(writer, header, forces.Rows.Select(Cells)));
    }

    public static void AddModes(this OutputFolder output, ModalStudy study)
    {
        output.AddMatrices(study.Matrices);
        if (study.Arm is { } arm)
        {
            output.Within("state-space").AddStateSpace(arm.Whole);
            output.Within("modal-model").AddStateSpace(arm.Cut);
            string[] header = ["frequency", "hub_magnitude", "hub_phase", "tip_magnitude", "tip_phase"];
            static double[] Cells(Response at) =>
                [at.Rate / Math.Tau, at.Hub.Magnitude, at.Hub.Phase, at.Tip.Magnitude, at.Tip.Phase];
            output.Add("bode.csv", writer => TableWriter.Write(writer, header, arm.Bode.Select(Cells)));
        }
        output.Add(ResultNames.Modes, ModesJson.Of(study));
    }

    private static void AddRecording(this OutputFolder output, WholeRecording whole, FitResult result)
    {
        CableModel model = result.Model;
        RecordingFit recording = whole.Parts[0];
        output.AddTracks(whole.Recording, whole.Measured);
        OutputFolder own = output.Within(recording.Name);
        own.AddTable(ResultNames.Model, whole.Model);
        own.AddForces(recording.Forces.Value);
        foreach (RecordingFit later in whole.Parts[1..])
            output.Within(later.Name).AddForces(later.Forces.Value);

        var (ends, times) = (recording.Trial.Rig.Ends, recording.Measured.Times);
        if (result.HasOwnRootPath)
            own.AddTable(ResultNames.RootPath, ends.RootDrive!.ToTracks(times, isRoot: true, model.Dimensions));
        if (model.FollowsFarEnd)
            own.AddTable(ResultNames.FarPath, ends.FarDrive!.ToTracks(times, isRoot: false, model.Dimensions));
    }

    private static void AddMatrices(this OutputFolder output, Matrix<double>[] matrices)
    {
        foreach (var (name, matrix) in ResultNames.Matrices.Zip(matrices))
            output.AddMatrix(name, matrix);
    }

    private static void AddStateSpace(this OutputFolder output, StateSpace system)
    {
        output.AddMatrix("A.csv", system.A);
        output.AddMatrix("B.csv", system.B);
        output.AddMatrix("C.csv", system.C);
        output.AddMatrix("D.csv", CreateMatrix.Dense<double>(system.C.RowCount, system.B.ColumnCount));
    }

    private static void AddMatrix(this OutputFolder output, string name, Matrix<double> matrix) =>
        output.Add(name, writer => TableWriter.Write(writer, matrix));
}
