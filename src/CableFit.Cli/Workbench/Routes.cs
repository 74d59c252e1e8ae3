using CableFit.Formats.Output;
using CableFit.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace CableFit.Cli.Workbench;

/// <summary>What the page can ask for. Files are named by their paths within the folder, and recordings count from 0.</summary>
internal static class Routes
{
    private static readonly Dictionary<string, string> PageTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    public static void Map(IEndpointRouteBuilder routes, Shelf shelf)
    {
        routes.MapGet("/{name=index.html}", PageFile);
        RouteGroupBuilder api = routes.MapGroup("/api");
        api.MapGet("/folder", shelf.List);
        api.MapPost("/demo", shelf.BeginDemo);
        api.MapPost("/experiment", shelf.Begin);
        api.MapPut("/upload", (string name, HttpRequest request) =>
        {
            request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
                Limits.UploadBytes;
            return shelf.Receive(name, request.ContentLength, request.Body, request.HttpContext.RequestAborted);
        });

        api.MapGet("/experiment", (string path) => shelf.Open(path).State());
        api.MapPost("/settings", (string path, int recording, Dictionary<string, string?> changes) =>
            shelf.Open(path).File.Change(recording, changes)
        );
        api.MapGet("/clip", (string path, int recording) => shelf.Open(path).Clip(recording));
        api.MapGet("/frame", async (string path, int recording, int frame, HttpResponse response) =>
        {
            byte[] jpeg = await shelf.Open(path).Frame(recording, frame);

            // The page adds the clip's stamp to the address, so a changed file is fetched again.
            response.Headers.CacheControl = "private, max-age=3600";
            return Results.Bytes(jpeg, "image/jpeg");
        });
        api.MapGet("/tracks", (string path, int recording) => shelf.Open(path).Tracks(recording));
        api.MapPost("/corrections", (string path, int recording, PointEdit[] edits) =>
            shelf.Open(path).File.Correct(recording, edits)
        );
        api.MapDelete("/corrections", (string path, int recording) =>
            shelf.Open(path).File.ClearCorrections(recording)
        );

        api.MapPost("/fit", (string path) => shelf.Open(path).StartFit());
        api.MapGet("/fit", (string path) => Results.Json(shelf.Open(path).FitState()));
        api.MapDelete("/fit", (string path) => shelf.Open(path).CancelFit());
        api.MapGet(
            "/replay",
            (string path, int recording, double stiffness, double damping, CancellationToken aborted) =>
                shelf.Open(path).Replay(recording, stiffness, damping, aborted)
        );
        api.MapGet("/report", (string path, HttpResponse response) =>
        {
            response.Headers.ContentSecurityPolicy = Report.Policy;
            return Results.Stream(shelf.Open(path).Results.Open(ResultFiles.Report), PageTypes[".html"]);
        });
        api.MapGet("/download", (string path, string name) =>
            Results.Stream(shelf.Open(path).Results.Open(name), "application/octet-stream", Path.GetFileName(name))
        );
        api.MapGet("/archive", (string path) =>
        {
            ResultsFolder results = shelf.Open(path).Results;
            string[] names = results.Names();
            return Results.Stream(stream => results.Pack(names, stream), "application/zip", results.Name + ".zip");
        });
    }

    private static IResult PageFile(string name) =>
        PageTypes.TryGetValue(Path.GetExtension(name), out string? type)
        && typeof(Routes).Assembly.GetManifestResourceStream(name) is { } stream
            ? Results.Stream(stream, type)
            : Results.NotFound();
}
