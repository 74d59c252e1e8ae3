using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace CableFit.Workbench;

/// <summary>Lets in only the user who started the workbench, and only from its own page.</summary>
/// <remarks>
/// The token is the first part of every path. A cookie would also be sent to every other port of this machine.
/// </remarks>
internal sealed class Gate
{
    // 192 bits, which nobody can guess.
    private const int TokenDigits = 48;

    // A browser leaves this port out of an address.
    private const int HttpPort = 80;

    private const string Policy =
        "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";

    public string Token { get; } = RandomNumberGenerator.GetHexString(TokenDigits, lowercase: true);

    public Task Admit(HttpContext context, RequestDelegate next)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // Another name for this address is how a web site would get its own scripts in.
        if (
            request.Host.Host is not ("127.0.0.1" or "localhost")
            || (request.Host.Port ?? HttpPort) != context.Connection.LocalPort
        )
            return Refuse(context, "The workbench answers only to the address that cablefit ui printed.");
        if (request.Headers.Origin is [_, ..] origin && origin != $"http://{request.Host}")
            return Refuse(context, "The workbench takes requests only from its own page.");
        if (request.Path == "/" && IsToken(request.Query["token"]))
            return Results.Redirect($"/{Token}/").ExecuteAsync(context);
        if (request.Path.Value?.Split('/') is not [_, var first, _, ..] || !IsToken(first))
            return Refuse(
                context,
                "This address lacks the workbench's token, which is new at each start. "
                    + "Open the one that cablefit ui printed last."
            );
        (request.PathBase, request.Path) = ($"/{Token}", new PathString(request.Path.Value[(Token.Length + 1)..]));
        return next(context);
    }

    private static Task Refuse(HttpContext context, string reason) =>
        Results.Text(reason, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context);

    private bool IsToken(string? text) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(text ?? ""), Encoding.UTF8.GetBytes(Token));
}
