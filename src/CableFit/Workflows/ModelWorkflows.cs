using CableFit.Core.Dynamics;
using CableFit.Core.Estimation;
using CableFit.Core.Results;
using CableFit.Core.Vibration;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Mechanisms.Dynamics;
using CableFit.Reports;
using CableFit.Reports.Charts;

namespace CableFit.Workflows;

/// <summary>What follows from an experiment's own values, with no recording.</summary>
internal static class ModelWorkflows
{
    public static SimulationResult Simulate(Job job) => Workspace.Run(job, Purpose.Simulate, Simulate);

    public static ModalStudy FindModes(Job job) => Workspace.Run(job, Purpose.Modes, FindModes);

    public static LinearEquivalent LinearAt(Job job, double amplitude) =>
        Workspace.Run(job, Purpose.Modes, work => work.OnExperiment(() => LinearAt(work.Experiment, amplitude)));

    public static Rig RigOf(Job job) => Workspace.Run(job, Purpose.Modes, work => work.Experiment.Model.ToRig());

    private static SimulationResult Simulate(Workspace work)
    {
        work.PrepareReport(ResultNames.Tracks);
        SimulationResult result = work.OnExperiment(() =>
            SimulationResult.Of(
                work.Experiment,
                work.SimulationWatcher(),
                ProgressWords.ShareWatcher(work.Progress, "Finding the forces"),
                work.Interruption
            )
        );
        work.Write(output =>
        {
            // The page needs both, and each is a run of its own.
            _ = Task.Run(() => result.Shape.Value);
            ForceHistory forces = result.Forces.Value;
            work.Announce("Writing the results");
            MechanismMotion? carrier = MechanismWorkflows.OfCarrier(work);
            if (carrier is not null)
                output.Within(ResultNames.Carrier).AddSimulation(carrier, result.Tracks.Dimensions);
            output.Add(ResultNames.SimulationPage, SimulationPage.Write(result, carrier));
            output.AddForces(forces);
            output.AddTable(ResultNames.Tracks, result.Tracks);
        });
        return result;
    }

    private static ModalStudy FindModes(Workspace work)
    {
        Experiment experiment = work.Experiment;
        work.Announce("Finding the modes");
        ModalStudy study = work.OnExperiment(() =>
            ModalStudy.Of(experiment.Model, experiment.Start!.Clock, experiment.Modes)
        );
        work.Write(output =>
        {
            Figure[] bode = study.Arm is null ? [] : ModeFigures.Bode(study.Arm);
            Figure[] errors = study.Exact.Length == 0 ? [] : [ModeFigures.Convergence(study.Convergence.Value)];
            Figure[] figures = [.. bode, .. errors, ModeFigures.Shapes(study.Modes)];
            output.AddFigures(figures.Select(figure => figure.Render()));
            output.AddModes(study);
        });
        return study;
    }

    private static LinearEquivalent LinearAt(Experiment experiment, double amplitude)
    {
        Modes modes = Modes.Of(experiment.Model.ToRig().FrozenAt(experiment.Start!.Clock));
        return LinearEquivalent.Of(modes, experiment.Model, amplitude);
    }
}
