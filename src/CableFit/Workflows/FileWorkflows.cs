using CableFit.Core.Observation;
using CableFit.Formats;
using CableFit.Formats.Experiments;
using CableFit.Formats.Lenses;
using CableFit.Formats.Output;
using CableFit.Formats.Tables;
using CableFit.Vision;

namespace CableFit.Workflows;

/// <summary>The work that makes one input file for a fit: tracks, a lens or an experiment.</summary>
internal static class FileWorkflows
{
    /// <summary>Writes another program's tracks as tracks.csv, in their own origin, axes and order.</summary>
    public static RawTracks Convert(Job job)
    {
        if (
            new RecordingReader(job.Settings).Read() is not [var source]
            || InputFiles.KindOf(source.Path) != InputKind.Table
        )
            throw new InputException(
                $"{job.Settings.Source} is not one tracks file. Name a table, a workbook or another program's export; "
                    + $"for a video, use cablefit track."
            );
        string?[] inputs = [job.Settings.Source, source.Path, source.TimesPath];
        using var output = ResultFolder.Take(OutputFolder.At(job.OutputPath, inputs.OfType<string>()), Command.Convert);
        output.Files.Reserve(ResultNames.Tracks);
        job.Announce($"Converting {Path.GetFileName(source.Path)}");
        RawTracks tracks = output.Attempt(() => TracksReader.ReadRaw(source));
        output.Files.Add(ResultNames.Tracks, writer => TableWriter.Write(writer, tracks.Positions));
        output.Commit();
        return tracks;
    }

    /// <summary>Measures a lens from a folder of photos, or a video, of a chessboard.</summary>
    public static Calibration Calibrate(CalibrationJob job)
    {
        InputFiles.KindOf(job.Input);
        using var output = ResultFolder.Take(
            OutputFolder.At(job.Folder, [job.Input], job.Confinement),
            Command.Calibrate
        );
        var calibrator = new Calibrator(job.Input, job.Columns, job.Rows);
        Calibration calibration = output.Attempt(() =>
            calibrator.Calibrate(ProgressWords.ShareWatcher(job.Progress, "Finding the board"), job.Interruption)
        );
        output.Files.Add("calibration.json", FootageJson.Of(calibration));
        output.Files.Add(ResultNames.Lens, LensFile.Write(calibration.Lens));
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

/// <summary>One measurement of a lens.</summary>
/// <param name="Input">A folder of photos, or a video.</param>
/// <param name="Columns">Inner corners across the board.</param>
/// <param name="Rows">Inner corners down it.</param>
/// <param name="Folder">For the results.</param>
/// <param name="Progress">Told of the share that is done.</param>
/// <param name="Interruption">Stops it with an exception.</param>
internal sealed record CalibrationJob(
    string Input,
    int Columns,
    int Rows,
    string Folder,
    IProgress<FitProgress>? Progress,
    CancellationToken Interruption
)
{
    /// <summary>That the results must not leave.</summary>
    public Confinement? Confinement { get; init; }
}
