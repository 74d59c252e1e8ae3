using System.Net;
using System.Text.Json.Serialization;
using CableFit.Editing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CableFit.Workbench;

/// <summary>The workbench's web server, for one user and one folder.</summary>
internal static class Server
{
    // A request that is still being answered must not keep Ctrl-C waiting.
    private static readonly TimeSpan LongestShutdown = TimeSpan.FromSeconds(2);

    /// <summary>Serves until it is interrupted.</summary>
    /// <param name="path">All that can be read or written.</param>
    /// <param name="port">0 takes any that is free.</param>
    /// <param name="faults">Takes the program's own faults.</param>
    /// <param name="announce">Told the address, token included, once it answers.</param>
    /// <param name="interruption">Stops it.</param>
    public static async Task Run(
        string path,
        int port,
        TextWriter faults,
        Action<string> announce,
        CancellationToken interruption
    )
    {
        var folder = WorkFolder.Open(path);
        await using WebApplication app = Build(port);
        var gate = new Gate();
        using var experiments = new OpenExperiments(folder);
        app.Use(gate.Admit).Use((context, next) => Explain(context, next, folder, faults)).UseRouting();
        new Routes(folder, experiments).MapTo(app);
        try
        {
            await app.StartAsync(interruption);
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            throw new InputException(
                Invariant($"port {port} is in use or not allowed. Name another with --port, or leave it out.")
            );
        }
        announce($"{app.Urls.Single()}/?token={gate.Token}");
        await app.WaitForShutdownAsync(interruption);
    }

    private static WebApplication Build(int port)
    {
        // An empty builder reads no configuration, so nothing in the environment can add an address.
        var options = new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory };
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(options);
        builder.WebHost.UseKestrelCore();
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = Limits.ExperimentBytes;
        });
        builder.Services.AddRoutingCore();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = LongestShutdown);
        builder.Services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals;
            json.SerializerOptions.RespectNullableAnnotations = true;
            json.SerializerOptions.RespectRequiredConstructorParameters = true;
        });
        return builder.Build();
    }

    private static async Task Explain(HttpContext context, RequestDelegate next, WorkFolder folder, TextWriter faults)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            int status = error switch
            {
                BadHttpRequestException bad => bad.StatusCode,
                OperationCanceledException => StatusCodes.Status409Conflict,
                _ when Failure.IsExpected(error) => StatusCodes.Status422UnprocessableEntity,
                _ => StatusCodes.Status500InternalServerError,
            };
            if (status == StatusCodes.Status500InternalServerError)
                faults.WriteLine(error);
            await Results.Json(folder.Describe(error), statusCode: status).ExecuteAsync(context);
        }
    }
}
