using System.Security.Cryptography;
using System.Text;

namespace CableFit.Reports.Page;

/// <summary>What all the pages have in common.</summary>
internal static class Document
{
    /// <summary>
    /// A content security policy under which a page works, and one that only pretends to be ours can do nothing.
    /// </summary>
    public static string Policy
    {
        get
        {
            string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Script.Markup)));
            return $"sandbox allow-scripts; default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
                + $"script-src 'sha256-{hash}'";
        }
    }

    private static Html Script => Resource("player.js");

    private static Html Style => Resource("report.css");

    /// <summary>A whole page, which needs no other file.</summary>
    public static Html Of(string title, Html body) =>
        Html.Of(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title}</title>
            <style>{Style}</style></head>
            <body>{body}<script>{Script}</script></body>
            </html>

            """
        );

    public static Html Header(string kind, string name) => Html.Of($"<header><p>{kind}</p><h1>{name}</h1></header>");

    public static Html Banner(Verdict verdict)
    {
        var (trust, headline, detail) = verdict;
        return Html.Of($"<div class=\"verdict {Name(trust)}\"><strong>{headline}</strong><p>{detail}</p></div>");
    }

    public static Html WarningsOf(IReadOnlyList<Finding> findings)
    {
        static Html Entry(Warning warning) =>
            Html.Of(
                $"<div class=\"warning\"><p><b>{warning.Problem}</b> <code>{warning.Code}</code></p>"
                    + $"<p>{warning.Remedy}</p></div>"
            );
        return findings.Count == 0
            ? Html.Empty
            : Html.Join([Html.Of($"<h2>Warnings</h2>"), .. Warnings.Of(findings).Select(Entry)]);
    }

    private static Html Resource(string name)
    {
        using var reader = new StreamReader(typeof(Document).Assembly.GetManifestResourceStream(name)!);
        return new Html(reader.ReadToEnd());
    }
}
