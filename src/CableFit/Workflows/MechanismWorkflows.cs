using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Mechanisms.Dynamics;
using CableFit.Mechanisms.Fitting;
using CableFit.Mechanisms.Kinematics;
using CableFit.Reports;

namespace CableFit.Workflows;

/// <summary>What is done with a mechanism.</summary>
internal static class MechanismWorkflows
{
    /// <summary>Of one that carries no cable.</summary>
    /// <returns>Also its points as tracks.csv has them.</returns>
    public static (MechanismSimulation Result, Tracks Tracks) Simulate(Job job) =>
        Workspace.Run(job, Purpose.Simulate, Simulate);

    /// <summary>Without its drives and motors.</summary>
    public static Assembly Assemble(Job job)
    {
        if (!MechanismReader.IsPresent(job.Settings))
            throw job.Settings.Missing(MechanismKeys.BodyName);
        var mechanism = MechanismReader.Read(job.Settings);
        return Refusals.Within(job.Settings.Source, () => Assembly.Of(mechanism.Unforced));
    }

    /// <summary>
    /// The motion of the one that carries an experiment's cable, in the cable's rows; null if there is none.
    /// </summary>
    public static MechanismMotion? OfCarrier(Workspace work)
    {
        if (!MechanismReader.IsPresent(work.Settings))
            return null;
        double clock = work.Experiment.Start?.Clock ?? 0;
        return Run(work, Array.ConvertAll(work.Experiment.Times, time => clock + time), watcher: null).Motion;
    }

    public static MechanismFit Identify(Workspace work, FitContext context, Recording[] recordings)
    {
        var mechanism = MechanismReader.Read(work.Settings);
        return work.OnExperiment(() => MechanismFitting.Identify(context, mechanism, recordings));
    }

    private static (MechanismSimulation, Tracks) Simulate(Workspace work)
    {
        Experiment experiment = work.Experiment;
        work.PrepareReport(ResultNames.Tracks);
        MechanismSimulation result = Run(work, experiment.Times, work.SimulationWatcher());
        work.Write(output =>
        {
            work.Announce("Writing the results");
            output.Add(ResultNames.SimulationPage, SimulationPage.Write(experiment.Name, result));
            output.AddSimulation(result.Motion, experiment.Model.Dimensions);
        });
        return (result, result.Motion.Points.In(experiment.Model.Dimensions));
    }

    private static MechanismSimulation Run(Workspace work, double[] times, Action<CheckProgress>? watcher)
    {
        var mechanism = MechanismReader.Read(work.Settings);
        var options = new SimulationOptions { Tolerance = work.Experiment.Tolerance, Cancellation = work.Interruption };
        return work.OnExperiment(() => MechanismSimulation.Of(mechanism, times, options, watcher));
    }
}
