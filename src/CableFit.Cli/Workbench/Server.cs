using System.Net;
using System.Text.Json.Serialization;
using CableFit.Formats;
using CableFit.Vision.Frames;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CableFit.Cli.Workbench;

/// <summary>The workbench's web server, for one user and one folder.</summary>
internal static class Server
{
    /// <summary>Serves until it is interrupted.</summary>
    /// <param name="folder">All that can be read or written.</param>
    /// <param name="port">0 takes any that is free.</param>
    /// <param name="terminal">For faults.</param>
    /// <param name="announce">Told the address, token included, once it answers.</param>
    /// <param name="interruption">Stops it.</param>
    public static async Task Run(
        string folder,
        int port,
        Terminal terminal,
        Action<string> announce,
        CancellationToken interruption
    )
    {
        if (!Directory.Exists(folder))
            throw new InputException(
                $"{folder} is not a folder. Name the one that holds your recordings, or make it first."
            );
        FrameReader.RefusePlaylists();

        // An empty builder reads no configuration, so nothing in the environment can add an address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(IPAddress.Loopback, port);
                (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, Limits.ExperimentBytes);
            });
        builder
            .Services.AddRoutingCore()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2));
        builder.Services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals;
            json.SerializerOptions.RespectNullableAnnotations =
                json.SerializerOptions.RespectRequiredConstructorParameters = true;
        });

        await using WebApplication app = builder.Build();
        var gate = new Gate();
        using var shelf = new Shelf(new Confinement(folder));
        app.Use(gate.Admit).Use((context, next) => Explain(context, next, shelf, terminal)).UseRouting();
        Routes.Map(app, shelf);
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

    private static async Task Explain(HttpContext context, RequestDelegate next, Shelf shelf, Terminal terminal)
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
                _ => Failure.IsExpected(error)
                    ? StatusCodes.Status422UnprocessableEntity
                    : StatusCodes.Status500InternalServerError,
            };
            if (status == StatusCodes.Status500InternalServerError)
                terminal.Errors.WriteLine(error);
            await Results.Json(shelf.Describe(error), statusCode: status).ExecuteAsync(context);
        }
    }
}
