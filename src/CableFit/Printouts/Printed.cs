using CableFit.Core.Results;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;
using CableFit.Workflows;

namespace CableFit.Printouts;

/// <summary>Each workflow as the command line has it: it is run, and its outcome is put into a few lines.</summary>
internal static class Printed
{
    public static Printout Fit(Job job) =>
        FitPrintout.Of(FitWorkflow.Run(job).Result, job.OutputPath).WithDiverted(job.OutputPath);

    public static Printout Reduce(Job job, int[] linkCounts) =>
        FitPrintout.Of(ReduceWorkflow.Run(job, linkCounts).Result, job.OutputPath).WithDiverted(job.OutputPath);

    public static Printout Track(Job job) =>
        TrackPrintout.Of(TrackWorkflow.Run(job), job.OutputPath).WithDiverted(job.OutputPath);

    public static Printout Modes(Job job) =>
        ModesPrintout.Of(ModelWorkflows.FindModes(job), job.OutputPath).WithDiverted(job.OutputPath);

    public static Printout Simulate(Job job)
    {
        if (!MechanismReader.IsAlone(job.Settings))
        {
            SimulationResult cable = ModelWorkflows.Simulate(job);
            Printout printout = Simulated(job, cable.Tracks, cable.Disagreement, cable.Findings);
            if (MechanismReader.IsPresent(job.Settings))
                printout.Written(
                    "The mechanism, which the cable does not pull on",
                    job.OutputPath,
                    ResultNames.Carrier
                );
            return printout;
        }
        var ((motion, disagreement, findings), tracks) = MechanismWorkflows.Simulate(job);
        string?[] remarks = [MechanismWords.Mobility(motion.Assembly), MechanismWords.Redundancy(motion.Assembly)];
        Printout own = Simulated(job, tracks, disagreement, findings, remarks);
        own.Written("Joints", job.OutputPath, ResultNames.Joints);
        return own;
    }

    public static Printout Convert(Job job)
    {
        RawTracks tracks = FileWorkflows.Convert(job);
        string unit = tracks switch
        {
            { IsPixels: true } => "pixels",
            { Unit: null } => "the file's own unit, which it does not state",
            _ => "metres",
        };
        var printout = new Printout();
        printout.Warn(tracks.Findings);
        printout.Line(
            Invariant(
                $"Read as {tracks.Format}: {tracks.Times.Length} rows from {tracks.Times[0]:G6} to "
                    + $"{tracks.Times[^1]:G6} s, in {tracks.Dimensions}D, in {unit}."
            )
        );
        printout.Line($"Markers, numbered from 1: {Excerpt.Of(tracks.Names)}");
        printout.Written("Tracks", job.OutputPath, Command.Convert, ResultNames.Tracks);
        return printout;
    }

    public static Printout Calibrate(CalibrationJob job)
    {
        var (lens, rms, views, findings) = FileWorkflows.Calibrate(job);
        var printout = new Printout();
        printout.Warn(findings);
        printout.Line(
            Invariant(
                $"{views} views of {lens.Width} × {lens.Height} pixels give a focal length of {lens.Focal.X:F1} "
                    + $"pixels, with an RMS error of {rms:F2}."
            )
        );
        printout.Written($"Lens file for {Keys.CameraCalibration}", job.Folder, ResultNames.Lens);
        return printout;
    }

    private static Printout Simulated(
        Job job,
        Tracks tracks,
        double disagreement,
        IReadOnlyList<Finding> findings,
        params string?[] remarks
    )
    {
        var printout = new Printout();
        printout.Warn(findings);
        printout.Remarks(remarks);
        printout.Line(
            Invariant($"Simulated {tracks.Markers} markers for {tracks.Duration:G6} s in {tracks.Rows} rows. ")
                + SimulationWords.Accuracy(disagreement, findings)
        );
        printout.Written("Tracks", job.OutputPath, Command.Simulate, ResultNames.Tracks);
        printout.Written("Forces", job.OutputPath, ResultNames.Forces);
        printout.Written("Page", job.OutputPath, ResultNames.SimulationPage);
        return printout;
    }
}
