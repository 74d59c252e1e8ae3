using CableFit.Formats;
using CableFit.Workflows;

namespace CableFit.Editing;

/// <summary>Takes pictures of a chessboard into a folder, and makes a lens file of them.</summary>
internal sealed class Chessboards(Confinement folder)
{
    /// <summary>Makes an empty folder for pictures of a chessboard, and answers with its name.</summary>
    public string BeginPhotos(ExperimentFile experiment)
    {
        lock (Uploads.Naming)
        {
            string path = Uploads.FreePath(folder.Require(experiment.Folder), "chessboard", "");
            Directory.CreateDirectory(path);
            return folder.NameOf(path);
        }
    }

    public Task<string> ReceivePhoto(string photos, Upload upload) =>
        Directory.Exists(folder.PathOf(photos))
            ? Uploads.Receive(folder.PathOf(photos), upload, folder.NameOf)
            : throw new InputException($"There is no folder {photos}. Choose the photos again.");

    /// <summary>Making a lens file from a folder of photos, or from the one video in it.</summary>
    public SlowWork<LensOverview> Calibration(ExperimentFile experiment, string photos, string pattern)
    {
        string given = folder.RequireInput(Path.TrimEndingDirectorySeparator(folder.PathOf(photos)));
        string[] files = Directory.Exists(given) ? Directory.GetFiles(given) : [given];
        string input = files is [var only] && InputFiles.IsNamedAsVideo(only) ? only : given;
        var (columns, rows) = Counts.OfCorners(pattern);
        string output = Job.DefaultFolder(given);
        LensOverview Make(IProgress<FitProgress> progress, CancellationToken cancellation)
        {
            var job = new CalibrationJob(input, columns, rows, output, progress, cancellation) { Confinement = folder };
            var (_, rms, views, findings) = FileWorkflows.Calibrate(job);
            string file = Paths.Relative(experiment.Folder, Path.Combine(output, ResultNames.Lens));
            return new LensOverview(file, views, rms, [.. Warnings.Of(findings).Select(warning => warning.Message)]);
        }
        return new(InputFiles.Digest(string.Join('\n', [pattern, given, .. files.Select(InputFiles.Stamp)])), Make);
    }
}
