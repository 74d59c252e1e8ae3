using CableFit.Editing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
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
        api.MapPut("/upload", Upload);

        api.MapGet("/experiment", (string path) => experiments.OverviewOf(FileAt(path)));
        api.MapPost("/settings", (string path, int recording, Dictionary<string, string?> changes) =>
            FileAt(path).Change(recording, changes)
        );

        api.MapGet("/clip", (string path, int recording) => Clip(path, recording).Reply(clip => clip.Overview));
        api.MapGet("/frame", Frame);
        api.MapGet("/tracks", Tracks);
        api.MapPost("/corrections", (string path, int recording, PointEdit[] edits) =>
            FileAt(path).Correct(recording, edits)
        );
        api.MapDelete("/corrections", (string path, int recording) => FileAt(path).ClearCorrections(recording));

        api.MapPost("/fit", (string path) => experiments.Named(path).Fit.Start());
        api.MapGet("/fit", (string path) => TypedResults.Json(experiments.Named(path).Fit.State()));
        api.MapDelete("/fit", (string path) => experiments.Named(path).Fit.Cancel());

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

    private async Task<BegunReply> Upload(string name, HttpRequest request)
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
        return new BegunReply(await folder.Receive(name, request.Body, request.HttpContext.RequestAborted));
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
        Background<Replay> loading = experiment.Replay.Of(experiment.File.Results.ReplayOf(recording));
        return loading.Reply(replay => replay.Overview(stiffness, damping, aborted));
    }

    private FileStreamHttpResult Report(string path, HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = ResultsFolder.ReportPolicy;
        return TypedResults.Stream(FileAt(path).Results.OpenReport(), PageTypes[".html"]);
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
