using CableFit.Core.Fitting;
using CableFit.Core.Optimization;
using CableFit.Core.Results;
using CableFit.Core.Vibration;
using CableFit.Core.Views;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;
using CableFit.Reports;
using CableFit.Reports.Charts;
using CableFit.Vision;

namespace CableFit;

/// <summary>Each command's whole work, from settings to files on disk.</summary>
internal static class Workflows
{
    public static FitResult Fit(Job job)
    {
        var work = new Workspace(job, Purpose.Fit);
        work.PrepareReport(ResultFiles.FittedExperiment);
        var loader = new Recordings(work.Experiment, job, work.Output);
        Recording[] recordings = work.Timed("recordings", loader.Load);
        FitResult result = work.Timed("fit", () =>
            new Fitter(work.Experiment, job.Progress, interruption: job.Interruption).Fit(recordings)
        );
        result = work.Concluded(result);
        result = result with
        {
            Recordings = Array.ConvertAll(result.Recordings, fit =>
                fit with
                {
                    Swing = fit.Swing with { Recording = loader.WithEvidence(fit.Recording) },
                }
            ),
        };
        work.Write(output => result = Workspace.AddReport(result, output));
        return result;
    }

    public static TrackedRecording[] Track(Job job)
    {
        var work = new Workspace(job, Purpose.Track);
        var loader = new Recordings(work.Experiment, job, work.Output);
        TrackedRecording[] tracked = Array.ConvertAll(Array.ConvertAll(loader.Load(), loader.WithEvidence), recording =>
        {
            CableModel model = work.Experiment.For(recording.Source).Model;
            double reach = model.Reach;
            Survey survey = FirstGuess.SurveyOf(recording, model);
            View view = ViewEstimate.From(survey, recording, model).ToView(reach > 0 ? reach : 1);
            return new TrackedRecording(recording, survey, view, HasScale: reach > 0 || !recording.IsPicture);
        });
        work.Write(output =>
        {
            foreach (TrackedRecording one in tracked)
                output.AddTracks(one.Recording, one.World);
            output.Add("track.json", ResultJson.Track(tracked));
        });
        return tracked;
    }

    public static SimulationResult Simulate(Job job)
    {
        var work = new Workspace(job, Purpose.Simulate);
        work.PrepareReport(ResultFiles.Tracks);
        SimulationResult result = work.OnExperiment(() => SimulationResult.Of(work.Experiment, job.Interruption));
        work.Write(output =>
        {
            output.Add(ResultFiles.SimulationPage, SimulationPage.Write(result));
            output.AddForces(ResultFiles.Forces, result.Forces.Value);
            output.Add(ResultFiles.Tracks, writer => TableWriter.Write(writer, result.Tracks));
        });
        return result;
    }

    public static ModalStudy Modes(Job job)
    {
        var work = new Workspace(job, Purpose.Modes);
        Experiment experiment = work.Experiment;
        ModalStudy study = work.OnExperiment(() =>
            ModalStudy.Of(experiment.Model, experiment.Start!.Clock, experiment.KeptModes)
        );
        work.Write(output =>
        {
            foreach (
                Figure figure in (study.Arm is null ? [] : ModeFigures.Bode(study.Arm)).Append(
                    ModeFigures.Shapes(study.Modes)
                )
            )
                Workspace.AddFigure(figure.Render(), output);
            output.AddModes(study);
        });
        return study;
    }

    public static LinearEquivalent LinearAt(Job job, double amplitude)
    {
        var work = new Workspace(job, Purpose.Modes);
        CableModel model = work.Experiment.Model;
        return work.OnExperiment(() =>
            LinearEquivalent.Of(
                Core.Vibration.Modes.Of(model.ToRig().FrozenAt(work.Experiment.Start!.Clock)),
                model,
                amplitude
            )
        );
    }

    /// <summary>Reduces to each link count. The largest is the result; each other goes into a folder of its own within the output.</summary>
    public static FitResult Reduce(Job job, IEnumerable<int> linkCounts)
    {
        var work = new Workspace(job, Purpose.Reduce);
        int[] counts = [.. linkCounts.Distinct().Order()];
        work.OnExperiment(() => Reducer.RequirePossible(work.Experiment, counts));
        work.PrepareReport(ResultFiles.FittedExperiment);
        Reducer reducer = work.Timed("fine model", () =>
            work.OnExperiment(() => new Reducer(work.Experiment, job.Interruption))
        );
        var results = new List<FitResult>();
        foreach (int links in counts.TakeWhile(_ => results is not [.., { Status: StopReason.Interrupted }]))
            results.Add(
                work.Timed(Invariant($"fit of {links} links"), () =>
                    work.OnExperiment(() => reducer.Reduce(links, job.Progress, job.Interruption))
                )
            );

        ReductionStep[] series =
        [
            .. results.Select(result => new ReductionStep(
                result.Model.LinkCount,
                result.Error.Mean,
                result.Recordings[^1].Error.Mean,
                result.Reduction!.SpeedUp
            )),
        ];
        FitResult[] all =
        [
            .. results.Select(result =>
                work.Concluded(result with { Reduction = result.Reduction! with { Series = series } })
            ),
        ];
        work.Write(output =>
        {
            foreach (FitResult coarser in all[..^1])
                Workspace.AddReport(coarser, output.Within(Invariant($"links-{coarser.Model.LinkCount}")));
            all[^1] = Workspace.AddReport(all[^1], output);
        });
        return all[^1];
    }

    /// <summary>Writes another program's tracks as tracks.csv, in their own origin, axes and order.</summary>
    public static RawTracks Convert(Job job)
    {
        if (
            new RecordingReader(job.Settings).Read() is not [var source]
            || InputFiles.KindOf(source.Path) != InputKind.Table
        )
            throw new InputException(
                $"{job.Settings.Source} is not one tracks file. Name a table, a workbook or a Tracker project; for a video, use cablefit track."
            );
        var output = new OutputFolder(
            job.OutputPath,
            new[] { job.Settings.Source, source.Path, source.TimesPath }.OfType<string>()
        );
        output.Reserve(ResultFiles.Tracks);
        RawTracks tracks = TracksReader.ReadRaw(source);
        output.Add(ResultFiles.Tracks, writer => TableWriter.Write(writer, tracks.Positions));
        output.Commit();
        return tracks;
    }

    /// <summary>Measures a lens from a folder of photos, or a video, of a chessboard with so many inner corners.</summary>
    public static Calibration Calibrate(
        string input,
        int columns,
        int rows,
        string folder,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    )
    {
        InputFiles.KindOf(input);
        var output = new OutputFolder(folder, [input]);
        Calibration calibration = new Calibrator(input, columns, rows).Calibrate(
            Recordings.Reporter(progress, "Finding the board"),
            cancellation
        );
        output.Add("calibration.json", ResultJson.Calibration(calibration));
        output.Add(ResultFiles.Lens, LensFile.Write(calibration.Lens));
        output.Commit();
        return calibration;
    }

    /// <summary>Writes a commented experiment file, never over an existing one.</summary>
    public static void Init(string path)
    {
        if (!InputFiles.IsExperiment(path))
            throw new InputException($"{path}: an experiment file's name ends in .toml. Choose such a name.");
        if (Path.Exists(path))
            throw new InputException($"{path} exists already, and was left as it is. Choose another name.");
        OutputFolder.WriteOne(path, (output, name) => output.Add(name, ExperimentWriter.Template()));
    }
}
