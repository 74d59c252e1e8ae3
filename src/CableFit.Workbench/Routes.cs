using CableFit.Editing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace CableFit.Workbench;

/// <summary>
/// What the page can ask for. Files are named by their paths within the folder, and recordings count from 0.
/// </summary>
internal sealed class Routes(WorkFolder folder, OpenExperiments experiments)
{
    private static readonly Dictionary<string, string> PageTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    public void MapTo(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/{name=index.html}", PageFile);
        RouteGroupBuilder api = routes.MapGroup("/api");

        api.MapGet("/folder", Folder);
        api.MapPost("/demo", () => new BegunReply(folder.BeginDemo()));
        api.MapPost("/experiment", (string recording) => new BegunReply(folder.Begin(recording)));
        api.MapPost("/model", (string? path) => new BegunReply(folder.BeginModel(path is null ? null : FileAt(path))));
        api.MapPut("/upload", async (string name, HttpRequest request) =>
            new BegunReply(await folder.Receive(UploadOf(name, request)))
        );

        api.MapGet("/keys", () => Keys.WithDerived.Select(KeyReply.Of));
        api.MapGet("/stamp", Stamp);
        api.MapGet("/experiment", (string path) => experiments.OverviewOf(FileAt(path)));
        api.MapPost("/settings", (string path, int recording, Dictionary<string, string?> changes) =>
            FileAt(path).Change(recording, changes)
        );

        api.MapGet("/files", (string path) => folder.FilesFor(FileAt(path)));
        api.MapPut("/attachment", (string path, int recording, string? key, string name, HttpRequest request) =>
            folder.Attach(FileAt(path), recording, key, UploadOf(name, request))
        );
        api.MapPost("/photos", (string path) => new BegunReply(folder.Chessboards.BeginPhotos(FileAt(path))));
        api.MapPut("/photo", async (string photos, string name, HttpRequest request) =>
            new BegunReply(await folder.Chessboards.ReceivePhoto(photos, UploadOf(name, request)))
        );
        api.MapPost("/lens", (string path, string photos, string pattern) =>
            experiments
                .Named(path)
                .Lens.Of(folder.Chessboards.Calibration(FileAt(path), photos, pattern))
                .Reply(lens => lens)
        );

        api.MapGet("/table", (string path, int recording) => FileAt(path).Table(recording));
        api.MapGet("/clip", (string path, int recording) => Clip(path, recording).Reply(clip => clip.Overview));
        api.MapGet("/frame", Frame);
        api.MapGet("/tracks", Tracks);
        api.MapPost("/corrections", (string path, int recording, PointEdit[] edits) =>
            FileAt(path).Correct(recording, edits)
        );
        api.MapDelete("/corrections", (string path, int recording) => FileAt(path).ClearCorrections(recording));

        api.MapPost("/fit", (string path) => experiments.Named(path).Fit.Start(FileAt(path).Fit));
        api.MapPost("/reduce", (string path, string links) =>
            experiments.Named(path).Fit.Start(FileAt(path).Reduction(links))
        );
        api.MapGet("/fit", (string path) => TypedResults.Json(experiments.Named(path).Fit.State()));
        api.MapDelete("/fit", (string path) => experiments.Named(path).Fit.Cancel());

        api.MapPost("/campaign", (string path, [FromBody] string[] files) =>
            experiments.Named(path).Campaign.Start(files)
        );
        api.MapGet("/campaign", (string path) => experiments.Named(path).Campaign.State());
        api.MapDelete("/campaign", (string path) => experiments.Named(path).Campaign.Cancel());

        // By its path, so that a summary's links lead to its reports.
        api.MapGet("/results/{**name}", Result);
        api.MapGet("/replay", Play);
        api.MapGet("/report", Report);
        api.MapGet("/download", Download);
        api.MapGet("/archive", Archive);
    }

    private static Results<FileStreamHttpResult, NotFound> PageFile(string name)
    {
        if (
            PageTypes.TryGetValue(Path.GetExtension(name), out string? type)
            && typeof(Routes).Assembly.GetManifestResourceStream(name) is { } stream
        )
            return TypedResults.Stream(stream, type);
        return TypedResults.NotFound();
    }

    private ExperimentFile FileAt(string path) => experiments.Named(path).File;

    private FolderReply Folder()
    {
        var (files, recordings) = folder.Contents();
        return new FolderReply(
            folder.Root,
            Limits.UploadBytes,
            Array.ConvertAll(files, experiments.OverviewOf),
            recordings
        );
    }

    // Asking for it does not count as working on an experiment, so it frees no other's frames.
    private StampReply Stamp(string? path)
    {
        var (files, recordings) = path is null ? folder.Contents() : ([folder.Experiment(path)], []);
        return new StampReply(
            string.Join(' ', [.. files.Select(file => file.Stamp()), .. recordings]),
            files.Any(experiments.IsFitting)
        );
    }

    private static Upload UploadOf(string name, HttpRequest request)
    {
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
            Limits.UploadBytes;
        if (request.ContentLength > Limits.UploadBytes)
            throw new BadHttpRequestException(
                Invariant(
                    $"{name} is past the limit of {Limits.UploadBytes >> 30} GB. "
                        + $"Copy it into the folder yourself, and pick it from the list."
                ),
                StatusCodes.Status413PayloadTooLarge
            );
        return new Upload(name, request.Body, request.HttpContext.RequestAborted);
    }

    private Background<OpenClip> Clip(string path, int recording)
    {
        OpenExperiment experiment = experiments.Named(path);
        return experiment.Clip.Of(experiment.File.Preview(recording).Clip());
    }

    private async Task<FileContentHttpResult> Frame(string path, int recording, int frame, HttpResponse response)
    {
        byte[] jpeg = (await Clip(path, recording).Outcome).Jpeg(frame);

        // The page adds the clip's stamp to the address, so a changed file is fetched again.
        response.Headers.CacheControl = "private, max-age=3600";
        return TypedResults.Bytes(jpeg, "image/jpeg");
    }

    private Task<Results<Ok<TracksOverview>, Ok<PendingReply>>> Tracks(string path, int recording)
    {
        OpenExperiment experiment = experiments.Named(path);
        RecordingPreview preview = experiment.File.Preview(recording);
        return experiment.Tracks.Of(preview.Tracks()).Reply(preview.Overview);
    }

    private Task<Results<Ok<ReplayOverview>, Ok<PendingReply>>> Play(
        string path,
        int recording,
        double stiffness,
        double damping,
        CancellationToken aborted
    )
    {
        OpenExperiment experiment = experiments.Named(path);
        Replay.RequireFactors(stiffness, damping);
        Background<IReplay> loading = experiment.Replay.Of(experiment.File.Results.ReplayOf(recording));
        return loading.Reply(replay => replay.Overview(stiffness, damping, aborted));
    }

    private async Task<ContentHttpResult> Report(string path, HttpResponse response)
    {
        ExperimentFile file = FileAt(path);
        string page = await file.Results.Report(isOutdated: file.Overview().Result?.IsCurrent == false);
        response.Headers.ContentSecurityPolicy = ResultsFolder.ReportPolicy;
        return TypedResults.Text(page, PageTypes[".html"]);
    }

    private FileStreamHttpResult Result(string name, HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = ResultsFolder.ReportPolicy;
        return Path.GetExtension(name) == ".html"
            ? TypedResults.Stream(folder.OpenResult(name), PageTypes[".html"])
            : TypedResults.Stream(folder.OpenResult(name), "application/octet-stream", Path.GetFileName(name));
    }

    private FileStreamHttpResult Download(string path, string name) =>
        TypedResults.Stream(FileAt(path).Results.Open(name), "application/octet-stream", Path.GetFileName(name));

    private PushStreamHttpResult Archive(string path)
    {
        ResultsFolder results = FileAt(path).Results;
        string[] names = results.Names();
        return TypedResults.Stream(stream => results.Pack(names, stream), "application/zip", results.Name + ".zip");
    }
}
